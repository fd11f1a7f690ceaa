#include "analytic/linear/stationary.h"

#include <string.h>

/* Leaves the probabilities alone unless it succeeds. */
static ll_status eliminate(const ll_generator *generator, ll_band band, double *probability,
                           ll_stationary *outcome)
{
    ll_arena arena = {0};
    double *solved = LL_NEW(&arena, double, band.size);
    ll_wide *weights = LL_NEW(&arena, ll_wide, band.size);
    ll_status status = LL_NO_MEMORY;
    if (ll_band_init(&band, band.size, band.below, band.above, &arena) && !arena.failed) {
        const bool is_sound = ll_solve_in_band(generator, &band, solved, weights);
        const double residual = ll_generator_residual(generator, solved, LL_WATCHED);
        status = is_sound && residual <= LL_CHAIN_TOLERANCE ? LL_OK : LL_FAILED;
        if (status == LL_OK) {
            memcpy(probability, solved, band.size * sizeof *solved);
            *outcome = (ll_stationary){.residual = residual, .least = 1e-300};
        }
    }
    ll_arena_free(&arena);
    return status;
}

ll_status ll_find_stationary(const ll_generator *generator, double *probability, double bytes,
                             ll_stationary *outcome, ll_error *error)
{
    const ll_band band = ll_band_around(generator);
    const bool fits = ll_band_bytes(band.size, band.below, band.above) + 24.0 * band.size <= bytes;
    const double steps = (double)band.size * band.below * band.above;
    const bool is_cheap = steps <= 2e7 + 400.0 * generator->first[generator->size];
    ll_status status =
        fits && is_cheap ? eliminate(generator, band, probability, outcome) : LL_FAILED;
    if (status == LL_NO_MEMORY)
        return ll_no_memory(error);
    if (status == LL_OK)
        return LL_OK;
    status = ll_iterate_to_stationary(generator, probability, bytes, outcome, error);
    if (status == LL_FAILED && fits && !is_cheap && steps <= 1e11 &&
        eliminate(generator, band, probability, outcome) == LL_OK)
        return LL_OK;
    return status;
}
