#include "analytic/linear/stationary.h"

#include <string.h>

/* Elimination is tried first if it takes no more steps than these, which is about what iteration
 * would take. After iteration has failed it may take up to a minute or so. */
static const double cheap_steps = 2e7, cheap_steps_per_transition = 400, last_resort_steps = 1e11;

/* Elimination keeps probabilities accurate down to this. */
static const double least_eliminated = 1e-300;

/* Leaves the probabilities alone unless it succeeds. */
static ll_status eliminate(const ll_generator *generator, ll_band band, double *probability,
                           const atomic_bool *stop, ll_stationary *outcome)
{
    ll_arena arena = {0};
    double *solved = LL_NEW(&arena, double, band.size);
    ll_wide *weights = LL_NEW(&arena, ll_wide, band.size);
    ll_band_init(&band, band.size, band.below, band.above, &arena);
    ll_status status =
        arena.failed ? LL_NO_MEMORY : ll_solve_in_band(generator, &band, solved, weights, stop);
    if (status == LL_OK) {
        const double residual = ll_generator_residual(generator, solved, LL_WATCHED);
        status = residual <= LL_CHAIN_TOLERANCE ? LL_OK : LL_FAILED;
        if (status == LL_OK) {
            memcpy(probability, solved, band.size * sizeof *solved);
            *outcome = (ll_stationary){.residual = residual, .least = least_eliminated};
        }
    }
    ll_arena_free(&arena);
    return status;
}

ll_status ll_find_stationary(const ll_generator *generator, double *probability, ll_budget budget,
                             ll_stationary *outcome, ll_error *error)
{
    const ll_band band = ll_band_around(generator);
    const double vectors = (double)(sizeof(double) + sizeof(ll_wide)) * band.size;
    const bool fits = ll_band_bytes(band.size, band.below, band.above) + vectors <= budget.bytes;
    const double steps = (double)band.size * band.below * band.above;
    const bool is_cheap =
        steps <= cheap_steps + cheap_steps_per_transition * generator->first[generator->size];
    ll_status status = LL_FAILED;
    if (fits && is_cheap)
        status = eliminate(generator, band, probability, budget.stop, outcome);
    if (status == LL_FAILED)
        status = ll_iterate_to_stationary(generator, probability, budget, outcome, error);
    if (status == LL_FAILED && fits && !is_cheap && steps <= last_resort_steps)
        status = eliminate(generator, band, probability, budget.stop, outcome);
    return ll_explain(status, error);
}
