#include "analytic/markov/markov.h"

#include <math.h>

double ll_markov_bytes(double states, double transitions, bool is_coded)
{
    return 12 * states + (is_coded ? 6 : 12) * transitions;
}

static inline double inflow(const ll_markov *markov, const double *probability, int state)
{
    return ll_inflow(markov, probability, markov->first[state], markov->first[state + 1]);
}

static inline void relax(const ll_markov *markov, double *probability, int state)
{
    const double balanced = inflow(markov, probability, state) * markov->stay[state];
    probability[state] = balanced > LL_PROBABILITY_FLOOR ? balanced : LL_PROBABILITY_FLOOR;
}

void ll_sweep_up(const ll_markov *markov, double *probability)
{
    for (int j = 0; j < markov->size; j++)
        relax(markov, probability, j);
}

void ll_sweep_down(const ll_markov *markov, double *probability)
{
    for (int j = markov->size - 1; j >= 0; j--)
        relax(markov, probability, j);
}

double ll_markov_residual(const ll_markov *markov, const double *probability, double least)
{
    double worst = 0;
    for (int j = 0; markov->size > 1 && j < markov->size; j++) {
        if (probability[j] <= least)
            continue;
        const double gap =
            fabs(inflow(markov, probability, j) * markov->stay[j] / probability[j] - 1);
        if (gap > worst || isnan(gap))
            worst = gap;
    }
    return worst;
}

ll_band ll_band_around(const ll_markov *markov)
{
    ll_band band = {.size = markov->size};
    for (int j = 0; j < markov->size; j++) {
        for (int t = markov->first[j]; t < markov->first[j + 1]; t++) {
            const int rise = j - markov->source[t];
            band.above = rise > band.above ? rise : band.above;
            band.below = -rise > band.below ? -rise : band.below;
        }
    }
    return band;
}

bool ll_solve_in_band(const ll_markov *markov, const ll_band *band, double *probability,
                      ll_wide *scratch)
{
    ll_band_clear(band);
    for (int j = 0; j < markov->size; j++)
        for (int t = markov->first[j]; t < markov->first[j + 1]; t++)
            ll_band_row(band, markov->source[t])[j] += ll_rate_of(markov, t);
    const bool is_sound = ll_band_eliminate(band);
    ll_band_weigh(band, scratch);
    ll_shares_of(scratch, markov->size, probability);
    return is_sound;
}
