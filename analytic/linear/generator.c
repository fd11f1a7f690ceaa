#include "analytic/linear/generator.h"

#include <math.h>

double ll_generator_bytes(double states, double transitions, bool is_coded)
{
    return (sizeof(int) + sizeof(double)) * states +
           (sizeof(int) + (is_coded ? sizeof(uint16_t) : sizeof(double))) * transitions;
}

static inline double inflow(const ll_generator *generator, const double *probability, int state)
{
    return ll_inflow(generator, probability, generator->first[state], generator->first[state + 1]);
}

static inline void relax(const ll_generator *generator, double *probability, int state)
{
    const double balanced = inflow(generator, probability, state) * generator->stay[state];
    probability[state] = balanced > LL_PROBABILITY_FLOOR ? balanced : LL_PROBABILITY_FLOOR;
}

void ll_sweep_up(const ll_generator *generator, double *probability)
{
    for (int j = 0; j < generator->size; j++)
        relax(generator, probability, j);
}

void ll_sweep_down(const ll_generator *generator, double *probability)
{
    for (int j = generator->size - 1; j >= 0; j--)
        relax(generator, probability, j);
}

double ll_generator_residual(const ll_generator *generator, const double *probability, double least)
{
    double worst = 0;
    for (int j = 0; generator->size > 1 && j < generator->size; j++) {
        if (probability[j] <= least)
            continue;
        const double gap =
            fabs(inflow(generator, probability, j) * generator->stay[j] / probability[j] - 1);
        if (gap > worst || isnan(gap))
            worst = gap;
    }
    return worst;
}

ll_band ll_band_around(const ll_generator *generator)
{
    ll_band band = {.size = generator->size};
    for (int j = 0; j < generator->size; j++) {
        for (int t = generator->first[j]; t < generator->first[j + 1]; t++) {
            const int rise = j - generator->source[t];
            band.above = rise > band.above ? rise : band.above;
            band.below = -rise > band.below ? -rise : band.below;
        }
    }
    return band;
}

ll_status ll_solve_in_band(const ll_generator *generator, const ll_band *band, double *probability,
                           ll_wide *scratch, const atomic_bool *stop)
{
    ll_band_clear(band);
    for (int j = 0; j < generator->size; j++)
        for (int t = generator->first[j]; t < generator->first[j + 1]; t++)
            ll_band_row(band, generator->source[t])[j] += ll_rate_of(generator, t);
    bool is_sound = true;
    for (int k = band->size - 1; k > 0; k--) {
        if (ll_must_stop(stop))
            return LL_STOPPED;
        is_sound &= ll_band_remove(band, k);
    }
    ll_band_weigh(band, scratch);
    ll_shares_of(scratch, generator->size, probability);
    return is_sound ? LL_OK : LL_FAILED;
}
