#include "analytic/linear/iteration.h"

#include "analytic/linear/bottleneck.h"
#include "analytic/linear/cycles.h"
#include "analytic/linear/multilevel.h"
#include "analytic/linear/overrelax.h"
#include "analytic/linear/wave_sweeps.h"

#include <assert.h>
#include <math.h>

enum {
    PAIRS = 4, /* of sweeps in a cycle */
    DEPTH = 4, /* of Anderson's acceleration, where memory allows */
    LEAST_DEPTH_IN_WAVES = 2,
    WAVE_BYTES = sizeof(double) + LL_WAVE_SWEEP_BYTES,
    MOST_CYCLES_ALONE = 100,
    PATIENCE = 12,                 /* the cycles in which changes must fall by `least_fall` */
    BEFORE_CAREFUL = 2 * PATIENCE, /* cycles */
    LEVELS_AGE = 8,                /* cycles after which drifted levels are always built anew */
    SWEEP_BYTES = sizeof(double) + LL_OVERRELAXATION_BYTES
};

static const double least_fall = 0.3, far_change = 1;

/* Levels suit the probabilities that they were built for. They are built anew when the changes
 * since then sum to `most_drift`, as soon as those of one cycle are below `calm`. */
static const double most_drift = 3, calm = 0.1;

/* Sums above this do not feel the states that are dropped. */
static const double trusted = 1e-200;

static const double most_residual = 10 * LL_CHAIN_TOLERANCE;

/* How far sweeps and levels overshoot. */
typedef struct {
    double overshoot, boost;
} pace;

/* For sweeps alone; with levels; and with levels where that never settles. */
static const pace bold = {1.7, 0}, usual = {1.5, 0.4}, careful = {1, 0};

typedef struct {
    const ll_generator *generator;
    double *probability;
    ll_budget budget;
    ll_cycles cycles;
    ll_overrelaxation sweeps;
    ll_level *levels;
    const pace *pace;
    double residual;
    ll_arena arena;        /* of one way of iterating */
    ll_arena levels_arena; /* of the levels and the acceleration, which start afresh together */
} iteration;

double ll_stationary_least_bytes(double states, double transitions)
{
    const double with_levels = ll_levels_bytes(states, transitions) + ll_anderson_bytes(states, 1);
    return SWEEP_BYTES * states + fmax(LL_GROUPING_BYTES * states, with_levels);
}

/* The deepest acceleration that fits, or 0. */
static int depth_within(int size, double bytes)
{
    int depth = DEPTH;
    while (depth > 0 && ll_anderson_bytes(size, depth) > bytes)
        depth--;
    return depth;
}

/* False if the iteration cannot go on. */
static bool end_cycle(iteration *work)
{
    const bool is_finite = ll_end_cycle(&work->cycles);
    ll_report_progress(work->budget.done, ll_share_converged(&work->cycles));
    return is_finite && !ll_must_stop(work->budget.stop);
}

static bool is_slow(const ll_cycles *cycles)
{
    return ll_fall_over(cycles, PATIENCE) > least_fall;
}

/* Sweeps in waves, or without if that is NULL. LL_FAILED as soon as it proves slow. */
static ll_status sweep_until_converged(iteration *work, const ll_wave_sweeps *in_waves)
{
    ll_cycles *cycles = &work->cycles;
    while (cycles->count < MOST_CYCLES_ALONE) {
        ll_begin_cycle(cycles);
        if (in_waves)
            ll_sweep_waves(in_waves, PAIRS);
        else
            ll_overrelax(&work->sweeps, work->generator, work->probability, PAIRS);
        if (!end_cycle(work) || is_slow(cycles))
            return LL_FAILED;
        if (ll_has_converged(cycles))
            return LL_OK;
    }
    return LL_FAILED;
}

/* The last probabilities that were all finite. */
static const double *last_sound(const ll_cycles *cycles)
{
    return isnan(ll_last_change(cycles)) ? cycles->before : cycles->probability;
}

/* As on any grid, the best factor is 2 / (1 + c / width). Here the width is that of the likely
 * states, which grows as the root of the number of waves. The constant c was measured. */
static double overshoot_for(const ll_waves *waves)
{
    const double c = 2, boldest = 1.82;
    return fmin(fmax(2 / (1 + c / sqrt(waves->wave_count)), bold.overshoot), boldest);
}

static ll_status sweep_waves(iteration *work, const ll_waves *waves)
{
    ll_cycles *cycles = &work->cycles;
    ll_wave_sweeps sweeps;
    cycles->size = waves->block_count * LL_LANES;
    const double bytes = work->budget.bytes - waves->bytes - (double)WAVE_BYTES * cycles->size;
    cycles->before = LL_NEW_LARGE(&work->arena, double, cycles->size);
    if (!ll_anderson_init(&cycles->anderson, cycles->size, depth_within(cycles->size, bytes),
                          &work->arena) ||
        !ll_wave_sweeps_init(&sweeps, waves, work->generator, work->probability,
                             overshoot_for(waves), &work->arena))
        return LL_NO_MEMORY;
    cycles->probability = sweeps.probability;
    const ll_status status = sweep_until_converged(work, &sweeps);
    ll_read_slots(waves, last_sound(cycles), work->probability);
    return status;
}

static ll_status start_plain_sweeps(iteration *work, const pace *chosen)
{
    ll_cycles *cycles = &work->cycles;
    cycles->size = work->generator->size;
    cycles->probability = work->probability;
    cycles->before = LL_NEW_LARGE(&work->arena, double, cycles->size);
    if (!ll_overrelaxation_init(&work->sweeps, work->generator, &work->arena))
        return LL_NO_MEMORY;
    work->pace = chosen;
    ll_set_overshoot(&work->sweeps, work->generator, chosen->overshoot);
    return LL_OK;
}

static ll_status start_afresh(iteration *work, bool has_levels)
{
    const int size = work->generator->size;
    double bytes = work->budget.bytes - (double)SWEEP_BYTES * size;
    ll_arena *arena = &work->levels_arena;
    ll_arena_free(arena);
    if (has_levels)
        LL_TRY(ll_build_levels(&work->levels, work->generator, work->probability, &bytes, arena));
    const int depth = depth_within(size, bytes);
    if (depth == 0)
        return LL_TOO_LARGE;
    return ll_anderson_init(&work->cycles.anderson, size, depth, arena) ? LL_OK : LL_NO_MEMORY;
}

static void keep_last_sound(iteration *work)
{
    const double *sound = last_sound(&work->cycles);
    for (int i = 0; i < work->generator->size; i++)
        work->probability[i] = sound[i];
}

static ll_status sweep_plainly(iteration *work)
{
    LL_TRY(start_plain_sweeps(work, &bold));
    LL_TRY(start_afresh(work, false));
    const ll_status status = sweep_until_converged(work, NULL);
    keep_last_sound(work);
    return status;
}

/* Sweeps that overshoot can settle in a loop, which ends each cycle where it began. */
static ll_status check_balance(iteration *work)
{
    work->residual = ll_generator_residual(work->generator, work->probability, LL_WATCHED);
    return work->residual <= most_residual ? LL_OK : LL_FAILED;
}

static void release(iteration *work)
{
    ll_arena_free(&work->levels_arena);
    ll_arena_free(&work->arena);
}

/* Enough for most chains. LL_FAILED if it proves slow, or if its answer is in doubt. */
static ll_status sweep_alone(iteration *work)
{
    const int size = work->generator->size;
    const double slot_bytes = WAVE_BYTES + ll_anderson_bytes(size, LEAST_DEPTH_IN_WAVES) / size;
    ll_waves waves;
    ll_status status = ll_make_waves(&waves, work->generator, work->budget, slot_bytes);
    if (status == LL_OK)
        status = sweep_waves(work, &waves);
    ll_waves_free(&waves);
    if (status == LL_NOT_APPLICABLE)
        status = sweep_plainly(work);
    release(work);
    LL_TRY(status);
    LL_TRY(check_balance(work));
    return ll_check_well_knit(work->generator, work->probability, LL_WATCHED);
}

/* Overshooting slows the first cycles, in which some states are still wrong by large factors. */
static bool is_far(const ll_cycles *cycles)
{
    return !(ll_last_change(cycles) <= far_change);
}

static void set_pace(iteration *work, const pace *chosen)
{
    if (chosen == work->pace)
        return;
    work->pace = chosen;
    ll_set_overshoot(&work->sweeps, work->generator, chosen->overshoot);
    ll_anderson_restart(&work->cycles.anderson);
}

/* It gives up a pace that overshoots if that throws it far from the answer again, or is slow. */
static ll_status sweep_with_levels(iteration *work, const pace *near_answer)
{
    ll_cycles *cycles = &work->cycles;
    for (int i = 0; i < work->generator->size; i++)
        work->probability[i] = fmax(work->probability[i], LL_PROBABILITY_FLOOR);
    LL_TRY(start_plain_sweeps(work, &careful));
    LL_TRY(start_afresh(work, true));
    double drift = 0;
    for (int age = 1, near = 0; cycles->count < LL_MOST_CYCLES; age++) {
        set_pace(work, is_far(cycles) ? &careful : near_answer);
        near += !is_far(cycles);
        ll_begin_cycle(cycles);
        ll_correct(work->levels, work->pace->boost);
        ll_overrelax(&work->sweeps, work->generator, work->probability, PAIRS);
        if (!end_cycle(work))
            break;
        drift += ll_last_change(cycles);
        if (drift > most_drift && (ll_last_change(cycles) < calm || age >= LEVELS_AGE)) {
            LL_TRY(start_afresh(work, true));
            drift = age = 0;
        } else if (ll_is_at_rest(cycles) || (age > LL_RATE_WINDOW && ll_has_converged(cycles))) {
            return check_balance(work);
        }
        if (work->pace != &careful &&
            (is_far(cycles) || (near >= BEFORE_CAREFUL && is_slow(cycles))))
            break;
    }
    keep_last_sound(work);
    return LL_FAILED;
}

/* Each way goes on from where the one before it failed. */
static ll_status iterate(iteration *work)
{
    const pace *const paces[] = {&usual, &careful, NULL};
    ll_status status = sweep_alone(work);
    for (int p = 0; paces[p] && status == LL_FAILED && !ll_must_stop(work->budget.stop); p++) {
        status = sweep_with_levels(work, paces[p]);
        release(work);
    }
    return ll_must_stop(work->budget.stop) ? LL_STOPPED : status;
}

static ll_status drop_unwatched(const ll_generator *generator, double *probability)
{
    bool has_dropped = false;
    double total = 0;
    for (int i = 0; i < generator->size; i++) {
        has_dropped |= probability[i] <= LL_WATCHED;
        total += probability[i];
    }
    if (has_dropped)
        LL_TRY(ll_check_one_peak(generator, probability, LL_WATCHED));
    for (int i = 0; i < generator->size; i++)
        probability[i] = probability[i] > LL_WATCHED ? probability[i] / total : 0;
    return LL_OK;
}

ll_status ll_iterate_to_stationary(const ll_generator *generator, double *probability,
                                   ll_budget budget, ll_stationary *outcome, ll_error *error)
{
    assert(generator->size > 1);
    iteration work = {.generator = generator, .probability = probability, .budget = budget};
    ll_status status = iterate(&work);
    *outcome = (ll_stationary){work.cycles.count, work.residual, trusted};
    if (status == LL_OK)
        status = drop_unwatched(generator, probability);
    if (status == LL_TOO_LARGE)
        return ll_fail_advising(
            error, status,
            ll_say("solving the exact chain of %d states would pass the limit on memory",
                   generator->size),
            ll_say("make the system smaller"));
    if (status == LL_FAILED)
        return ll_fail(error, status, "the exact chain of %d states did not converge in %d cycles",
                       generator->size, outcome->cycles);
    return ll_explain(status, error);
}
