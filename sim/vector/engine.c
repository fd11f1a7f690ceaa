/* The vector engine: how long its chains warm up and run. docs/vector-engine.md has the reasons.
 *
 * Stopping at a time, or at a count of arrivals, favours some states over others. So the warm-up
 * and the run each end after a number of steps that was fixed long before. */
#include "sim/engine.h"
#include "sim/vector/paths.h"
#include "sim/vector/tally.h"
#include "sim/warmup.h"

#include <math.h>
#include <stdlib.h>

#define LONG_WARMUP 1e10 /* calls */

enum {
    FEW_MODES = 16,          /* the engines break even at about 40 */
    MOST_MODES = 10000,      /* far beyond where the event engine is faster */
    BURST_WORK = 1 << 17,    /* steps times modes between looks at the watch: about 1 ms */
    LEAST_WARMUP_STEPS = 16, /* in each half */
    RANDOM_PERIODS = 32,     /* at most, at the end of a warm-up with batches */
    SHORTEST_STRIDE = 7,     /* in a long run */
    LONGEST_STRIDE = 31,
    LEAST_SAMPLES = 256,      /* in a lane, before any step goes unsampled */
    HISTOGRAM_STEPS = 1 << 16 /* at least, between moves of the occupancy times to their totals */
};

typedef struct {
    ll_ensemble *ensemble;
    ll_advance *advance;
    ll_watch *watch;
    int longest_burst, longest_stride;
    double steps, arrivals; /* since the start, warm-up included: of one lane, and of all */
    int64_t reported;
    double clock[LL_LANES];
    double settling_steps; /* enough to forget a state */
    double largest_batch;  /* the largest mean size; 1 without batches */
} run;

static ll_status burst(run *r, int steps, ll_error *error)
{
    const double before = ll_ensemble_arrivals(r->ensemble);
    r->advance(r->ensemble, steps);
    for (int l = 0; l < LL_LANES; l++)
        r->clock[l] += r->ensemble->time.recent.lane[l];
    ll_ensemble_collect(r->ensemble);
    r->steps += steps;
    r->arrivals += ll_ensemble_arrivals(r->ensemble) - before;
    if (!r->watch)
        return LL_OK;
    const int64_t arrivals = llround(r->arrivals);
    atomic_fetch_add_explicit(&r->watch->calls_done, arrivals - r->reported, memory_order_relaxed);
    r->reported = arrivals;
    if (atomic_load_explicit(&r->watch->stop, memory_order_relaxed))
        return ll_fail(error, LL_STOPPED, "stopped");
    return LL_OK;
}

static ll_status run_until(run *r, double steps, ll_error *error)
{
    while (r->steps < steps)
        LL_TRY(burst(r, (int)fmin(steps - r->steps, r->longest_burst), error));
    return LL_OK;
}

static double slowest_clock(const run *r)
{
    double slowest = r->clock[0];
    for (int l = 1; l < LL_LANES; l++)
        slowest = fmin(slowest, r->clock[l]);
    return slowest;
}

/* At most 2: each call or batch arrives, and each call departs unless it is lost. */
static double steps_per_call(const run *r)
{
    if (r->steps == 0)
        return 2;
    const double events = r->steps * LL_LANES + ll_ensemble_calls_in_progress(r->ensemble);
    return fmin(fmax(events / r->arrivals, 1 / r->largest_batch), 2);
}

/* Runs every lane for half the time, and so learns how many steps the other half takes. */
static ll_status start_warmup(run *r, double warmup, ll_error *error)
{
    LL_TRY(run_until(r, LEAST_WARMUP_STEPS, error));
    while (slowest_clock(r) < warmup / 2) {
        const double missing = r->steps * (warmup / 2 / slowest_clock(r) - 1);
        const double next = fmin(ceil(missing / 2) + LEAST_WARMUP_STEPS, r->steps);
        LL_TRY(burst(r, (int)fmin(next, r->longest_burst), error));
    }
    /* From an empty link, the first half had that many departures too few. */
    r->settling_steps = r->steps + ceil(ll_ensemble_calls_in_progress(r->ensemble) / LL_LANES);
    return LL_OK;
}

/* Where few calls are lost the chain nearly has period 2. Coin tosses make either phase as
 * likely as the other. Batches of n calls make the period n + 1, and need a longer random wait. */
static ll_status finish_warmup(run *r, ll_random *random, ll_error *error)
{
    const int heads = __builtin_popcountll(ll_random_word(random) >> 56);
    const double periods =
        r->largest_batch > 1 ? RANDOM_PERIODS * ll_unit_interval(ll_random_word(random)) : 0;
    const double wait = heads + floor(periods * (r->largest_batch + 1));
    return run_until(r, r->steps + r->settling_steps + wait, error);
}

static void move_times(double *to, double *from, int size, double scale)
{
    for (int j = 0; j < size; j++) {
        if (from[j] != 0) {
            to[j] += scale * from[j];
            from[j] = 0;
        }
    }
}

/* Rounded up to an even number of samples. */
static double whole_periods(const run *r, double steps)
{
    const double period = 2.0 * r->ensemble->stride;
    return period * ceil(steps / period);
}

/* `pace` is the expected steps per call. It is corrected only while the end is far away. */
static ll_status measure(run *r, double calls, double pace, double *occupancy, int size,
                         ll_error *error)
{
    ll_ensemble *ensemble = r->ensemble;
    const double start = r->steps, steps = calls * pace / LL_LANES;
    const double far = 2 * r->settling_steps + LEAST_SAMPLES;
    ll_ensemble_forget(ensemble);
    /* Odd, because the number of calls in progress alternates. */
    ensemble->stride = (int)fmin(steps / LEAST_SAMPLES, r->longest_stride) | 1;
    /* The periods of small batches share no factor with 1 or 7. */
    if (r->largest_batch > 1)
        ensemble->stride = ensemble->stride < SHORTEST_STRIDE ? 1 : SHORTEST_STRIDE;
    ensemble->to_sample = 0;
    double end = start + whole_periods(r, steps), moved = start;
    while (end - r->steps > far) {
        LL_TRY(burst(r, (int)fmin(ceil((end - r->steps) / 4), r->longest_burst), error));
        const double left = (calls - ll_ensemble_arrivals(ensemble)) * steps_per_call(r) / LL_LANES;
        end = start + whole_periods(r, r->steps - start + fmax(left, r->settling_steps));
        if (r->steps - moved >= HISTOGRAM_STEPS + size) {
            move_times(occupancy, ensemble->histogram, size, ensemble->stride);
            moved = r->steps;
        }
    }
    LL_TRY(run_until(r, end, error));
    move_times(occupancy, ensemble->histogram, size, ensemble->stride);
    return LL_OK;
}

static ll_status simulate(const ll_system *system, const ll_replication *replication,
                          ll_tally *tally, ll_arena *arena, ll_error *error)
{
    run r = {.watch = replication->watch, .largest_batch = ll_largest_mean_batch(system)};
    LL_TRY(ll_choose_path(getenv("LOSSLAB_SIMD"), &r.advance, error));
    ll_random random;
    ll_random_start(&random, replication->seed, replication->number);
    const int size = ll_occupancy_size(system);
    double *histogram = LL_NEW(arena, double, size);
    r.ensemble = ll_ensemble_new(system, &random, arena);
    if (!r.ensemble || !histogram)
        return ll_no_memory(error);
    r.ensemble->histogram = histogram;
    r.longest_burst = BURST_WORK / (r.ensemble->mode_count + 4) + 1;
    /* A state lasts about as many steps as it has calls: closer samples would add little. */
    r.longest_stride =
        (int)fmin(fmax(ll_calls_in_progress(system), SHORTEST_STRIDE), LONGEST_STRIDE);

    if (replication->warmup > 0)
        LL_TRY(start_warmup(&r, replication->warmup, error));
    const double pace = steps_per_call(&r);
    if (replication->warmup > 0)
        LL_TRY(finish_warmup(&r, &random, error));
    LL_TRY(measure(&r, (double)replication->calls, pace, tally->occupancy, size, error));
    ll_ensemble_tally(r.ensemble, system, tally);
    return LL_OK;
}

static double warmup_calls(const ll_system *system, double warmup)
{
    const double rate = ll_arrival_rate(system);
    return rate > 0 && warmup > 0 ? LL_LANES * (rate * warmup + LEAST_WARMUP_STEPS) : 0;
}

/* A lost call takes a step here, while the event engine's warm-up can skip it. */
static ll_status check_overload(const ll_system *system, ll_error *error)
{
    const double warmup = ll_automatic_warmup(system), calls = warmup_calls(system, warmup);
    if (calls < LONG_WARMUP ||
        calls < 100 * LL_LANES * ll_events_engine.warmup_calls(system, warmup))
        return LL_OK;
    return ll_fail(error, LL_TOO_LARGE,
                   "the load is so far above the capacity that the markov engine would lose about "
                   "%.2g calls in each warm-up",
                   calls);
}

static ll_status accepts(const ll_system *system, ll_error *error)
{
    if (ll_count_modes(system) > MOST_MODES)
        return ll_fail(error, LL_TOO_LARGE,
                       "the markov engine visits every mode of every class at each event, and this "
                       "scenario has %d, more than %d",
                       ll_count_modes(system), MOST_MODES);
    LL_TRY(check_overload(system, error));
    ll_advance *advance = NULL;
    return ll_choose_path(getenv("LOSSLAB_SIMD"), &advance, error);
}

static ll_status run_replication(const ll_system *system, const ll_replication *replication,
                                 ll_tally *tally, ll_error *error)
{
    LL_TRY(accepts(system, error));
    if (ll_arrival_rate(system) == 0) {
        ll_tally_without_traffic(system, tally);
        return LL_OK;
    }
    ll_arena arena = {0};
    const ll_status status = simulate(system, replication, tally, &arena, error);
    ll_arena_free(&arena);
    return status;
}

bool ll_suits_vector(const ll_system *system)
{
    ll_error ignored;
    return ll_count_modes(system) <= FEW_MODES &&
           ll_engine_accepts(&ll_vector_engine, system, &ignored) == LL_OK;
}

const ll_engine ll_vector_engine = {
    .name = "markov",
    .supports =
        LL_CLASSIC_LINK_FEATURES | LL_CALL_LIMITS | LL_BATCHES | LL_COMPLETE_BATCHES | LL_PASCAL,
    .counts_calls = false,
    .calls_per_second = 2e8,
    .default_budget = 5e10,
    .accepts = accepts,
    .warmup_calls = warmup_calls,
    .run = run_replication,
};
