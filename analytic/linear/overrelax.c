#include "analytic/linear/overrelax.h"

/* Sweeps read half of each row, which defeats the processor's own prefetching. */
enum { LOOK_AHEAD = 512 };

bool ll_overrelaxation_init(ll_overrelaxation *sweeps, const ll_generator *generator,
                            ll_arena *arena)
{
    *sweeps = (ll_overrelaxation){LL_NEW_LARGE(arena, int, generator->size),
                                  LL_NEW_LARGE(arena, float, generator->size),
                                  LL_NEW_LARGE(arena, double, generator->size)};
    for (int j = 0; !arena->failed && j < generator->size; j++) {
        int t = generator->first[j];
        while (t < generator->first[j + 1] && generator->source[t] < j)
            t++;
        sweeps->middle[j] = t;
    }
    return !arena->failed;
}

void ll_set_overshoot(const ll_overrelaxation *sweeps, const ll_generator *generator, double most)
{
    double *downward = sweeps->behind;
    for (int j = generator->size - 1; j >= 0; j--) {
        downward[j] = 0;
        for (int t = sweeps->middle[j]; t < generator->first[j + 1]; t++)
            downward[generator->source[t]] += ll_rate_of(generator, t);
    }
    for (int j = 0; j < generator->size; j++)
        sweeps->factor[j] = ll_overshoot_of(downward[j] * generator->stay[j], most);
}

static inline void relax(const ll_overrelaxation *sweeps, double *probability, int state,
                         double inflow, double stay)
{
    probability[state] = ll_overshot(probability[state], (inflow + sweeps->behind[state]) * stay,
                                     sweeps->factor[state]);
    sweeps->behind[state] = inflow;
}

static inline void prefetch(const ll_generator *generator, int transition, int transitions)
{
    if ((unsigned)transition >= (unsigned)transitions)
        return;
    __builtin_prefetch(generator->source + transition);
    if (generator->code)
        __builtin_prefetch(generator->code + transition);
}

/* A state's inflow from the side ahead has not changed since the last sweep, so a pair of sweeps
 * reads each transition once (Conrad and Wallach). */
void ll_overrelax(const ll_overrelaxation *sweeps, const ll_generator *generator,
                  double *probability, int pairs)
{
    const ll_generator chain = *generator;
    const ll_overrelaxation by_state = *sweeps;
    const int *first = chain.first, *middle = by_state.middle, transitions = first[chain.size];
    for (int j = 0; j < chain.size; j++) {
        prefetch(&chain, middle[j] + LOOK_AHEAD, transitions);
        by_state.behind[j] = ll_inflow(&chain, probability, middle[j], first[j + 1]);
    }
    for (int pair = 0; pair < pairs; pair++) {
        for (int j = 0; j < chain.size; j++) {
            prefetch(&chain, first[j] + LOOK_AHEAD, transitions);
            relax(&by_state, probability, j, ll_inflow(&chain, probability, first[j], middle[j]),
                  chain.stay[j]);
        }
        for (int j = chain.size - 1; j >= 0; j--) {
            prefetch(&chain, middle[j] - LOOK_AHEAD, transitions);
            relax(&by_state, probability, j,
                  ll_inflow(&chain, probability, middle[j], first[j + 1]), chain.stay[j]);
        }
    }
}
