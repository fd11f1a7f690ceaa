/* The choice of an engine for a user who names none.
 *
 * A plain run needs calls in proportion to 1 / blocking, and splitting about as many at any
 * blocking. So one short plain run, which finds the rarest loss or sees none, settles it. */
#include "model/prospects.h"
#include "sim/engine.h"
#include "sim/regions.h"
#include "sim/warmup.h"

#include <math.h>

/* Where splitting and the other engine take equally long. A step of the event engine costs about
 * the same with any number of modes, while the other two visit every mode. */
static const double even_with_vector = 5e-4, even_with_events_per_mode = 0.02;
/* The pilot would lose this many calls at that blocking, and spans at least so many relaxations. */
static const double pilot_losses = 200, pilot_relaxations = 100;
static const double most_pilot_calls = 1e8;
/* So that the choice has no random numbers in common with the run. */
static const uint64_t pilot_seed_mask = 0x9E3779B97F4A7C15U;

static double share_in(const ll_tally *tally, int row)
{
    return tally->base[row] > 0 ? tally->amount[row] / tally->base[row] : 0;
}

/* Of the classes with traffic that can be blocked. One with few calls may have lost none, so its
 * time congestion counts too. */
static double rarest_loss(const ll_system *system, const ll_tally *tally, const double *peaks)
{
    double rarest = 1;
    for (int k = 0; k < system->class_count; k++) {
        const int calls = ll_row_of(system, LL_OF_CLASS, k, LL_CALL_CONGESTION);
        const int time = ll_row_of(system, LL_OF_CLASS, k, LL_TIME_CONGESTION);
        if (system->classes[k].rate > 0 && !ll_cannot_block(system, &system->rows[calls], peaks))
            rarest = fmin(rarest, fmax(share_in(tally, calls), share_in(tally, time)));
    }
    return rarest;
}

static ll_status find_rarest_loss(const ll_engine *plain, const ll_system *system,
                                  const ll_replication *pilot, double *rarest, ll_error *error)
{
    ll_arena arena = {0};
    ll_tally tally = {.amount = LL_NEW(&arena, double, system->row_count),
                      .base = LL_NEW(&arena, double, system->row_count),
                      .occupancy = LL_NEW(&arena, double, ll_occupancy_size(system))};
    double *peaks = LL_NEW(&arena, double, system->link_count);
    const ll_status status =
        arena.failed ? ll_no_memory(error) : ll_engine_run(plain, system, pilot, &tally, error);
    if (status == LL_OK) {
        ll_peak_demands(system, peaks);
        *rarest = rarest_loss(system, &tally, peaks);
    }
    ll_arena_free(&arena);
    return status;
}

ll_status ll_choose_engine(const ll_system *system, uint64_t seed, ll_watch *watch,
                           const ll_engine **engine, ll_error *error)
{
    const bool suits_vector = ll_suits_vector(system);
    *engine = suits_vector ? &ll_vector_engine : &ll_events_engine;
    ll_error refusal;
    if (ll_engine_accepts(&ll_splitting_engine, system, &refusal) != LL_OK)
        return LL_OK;
    const double even =
        suits_vector ? even_with_vector : even_with_events_per_mode / ll_count_modes(system);
    const double relaxation_calls = ll_arrival_rate(system) * ll_relaxation_time(system);
    const double calls = fmax(pilot_losses / even, pilot_relaxations * relaxation_calls);
    const ll_replication pilot = {.seed = seed ^ pilot_seed_mask,
                                  .calls = (int64_t)fmin(calls, most_pilot_calls),
                                  .warmup = ll_automatic_warmup(system),
                                  .watch = watch};
    double rarest = 1;
    LL_TRY(find_rarest_loss(*engine, system, &pilot, &rarest, error));
    if (rarest < even)
        *engine = &ll_splitting_engine;
    return LL_OK;
}
