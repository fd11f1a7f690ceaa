#include "analytic/linear/iteration.h"

#include "analytic/linear/anderson.h"
#include "analytic/linear/bottleneck.h"
#include "analytic/linear/multilevel.h"
#include "analytic/linear/overrelax.h"

#include <math.h>
#include <string.h>

enum { MOST_CYCLES = 400, PAIRS = 4, DEPTH = 4, WINDOW = 4, PATIENCE = 12, LEVELS_AGE = 8 };
enum { SWEEP_BYTES = sizeof(double) + LL_OVERRELAXATION_BYTES };

/* Sums above this do not feel the states that are dropped. */
static const double trusted = 1e-200;

/* How far sweeps and levels overshoot. The careful pace is for chains on which that never settles.
 */
typedef struct {
    double overshoot, boost;
} pace;

static const pace bold = {1.7, 0}, usual = {1.5, 0.4}, careful = {1, 0};

typedef struct {
    const ll_generator *generator;
    double *probability, *before;
    double bytes;
    const atomic_bool *stop;
    ll_overrelaxation sweeps;
    ll_arena arena;   /* of the levels and the acceleration */
    ll_level *levels; /* NULL while sweeps alone are tried */
    ll_anderson anderson;
    double drift; /* bounds how far any probability has moved since the levels were built */
    const pace *pace;
    int cycles;
    double changes[MOST_CYCLES];
} iteration;

double ll_stationary_least_bytes(double states, double transitions)
{
    return SWEEP_BYTES * states + fmax(36 * states, 8 * states + ll_anderson_bytes(states, 1) +
                                                        10 * states + 3 * transitions);
}

static double total_of(const double *probability, int size)
{
    double total = 0;
    for (int i = 0; i < size; i++)
        total += probability[i];
    return total;
}

static ll_status start_afresh(iteration *work, bool has_levels)
{
    const int size = work->generator->size;
    double bytes = work->bytes;
    ll_arena_free(&work->arena);
    if (has_levels)
        LL_TRY(ll_build_levels(&work->levels, work->generator, work->probability, &bytes,
                               &work->arena));
    int depth = DEPTH;
    while (depth > 0 && ll_anderson_bytes(size, depth) > bytes)
        depth--;
    if (depth == 0)
        return LL_TOO_LARGE;
    work->drift = 0;
    return ll_anderson_init(&work->anderson, size, depth, &work->arena) ? LL_OK : LL_NO_MEMORY;
}

/* One cycle. Changes are relative, 2 (new - old) / (new + old); returns the largest. */
static double improve(iteration *work)
{
    const int size = work->generator->size;
    double *probability = work->probability, largest = 0;
    memcpy(work->before, probability, size * sizeof *probability);
    if (work->levels)
        ll_correct(work->levels, work->pace->boost);
    ll_overrelax(&work->sweeps, work->generator, probability, PAIRS);
    const double scale = 1 / total_of(probability, size);
    if (!(scale > 0 && scale < INFINITY))
        return NAN;
    for (int i = 0; i < size; i++) {
        const double now = probability[i] *= scale, sum = now + work->before[i];
        const double change = sum > LL_WATCHED ? 2 * (now - work->before[i]) / sum : 0;
        work->anderson.change[i] = (float)change;
        largest = fabs(change) > largest ? fabs(change) : largest;
    }
    return largest;
}

/* Returns the largest relative step. */
static double extrapolate(iteration *work)
{
    ll_anderson_step(&work->anderson);
    float *further = work->anderson.further, largest = 0;
    for (int i = 0; i < work->generator->size; i++) {
        const float step = further[i] = further[i] > 1 ? 1 : further[i] < -1 ? -1 : further[i];
        work->probability[i] *= (2.0 + step) / (2.0 - step);
        largest = fabsf(step) > largest ? fabsf(step) : largest;
    }
    return largest;
}

/* False if the numbers have left the range of a double, or the caller asks to stop. */
static bool run_cycle(iteration *work)
{
    double change = improve(work);
    if (change > 1)
        ll_anderson_restart(&work->anderson);
    else if (change > 0)
        change += extrapolate(work);
    work->changes[work->cycles++] = change;
    work->drift += change;
    return !isnan(change) && !ll_must_stop(work->stop);
}

/* The last change over the one so many cycles before it. */
static double fall_over(const iteration *work, int cycles)
{
    const double *last = &work->changes[work->cycles - 1];
    return work->cycles > cycles ? *last / last[-cycles] : NAN;
}

/* What is left is about the sum of all later changes, at the rate at which they have been falling.
 * A change at the level of rounding has no rate. */
static bool has_converged(const iteration *work)
{
    const double change = work->changes[work->cycles - 1];
    return change < 1e-13 ||
           change <= LL_CHAIN_TOLERANCE * (1 - pow(fall_over(work, WINDOW), 1.0 / WINDOW));
}

static void set_pace(iteration *work, const pace *chosen)
{
    work->pace = chosen;
    ll_set_overshoot(&work->sweeps, work->generator, chosen->overshoot);
}

/* Enough for most chains. LL_FAILED as soon as it proves slow, or if its answer is in doubt. */
static ll_status sweep_alone(iteration *work)
{
    set_pace(work, &bold);
    LL_TRY(start_afresh(work, false));
    while (work->cycles < MOST_CYCLES / 4 && run_cycle(work) && !(fall_over(work, PATIENCE) > 0.3))
        if (has_converged(work))
            return ll_is_well_knit(work->generator, work->probability, LL_WATCHED, work->before)
                       ? LL_OK
                       : LL_FAILED;
    return LL_FAILED;
}

static ll_status sweep_with_levels(iteration *work)
{
    set_pace(work, &usual);
    LL_TRY(start_afresh(work, true));
    for (int age = 1; work->cycles < MOST_CYCLES && run_cycle(work); age++) {
        const int last = work->cycles - 1;
        if (work->drift > 3 && (work->changes[last] < 0.1 || age >= LEVELS_AGE)) {
            LL_TRY(start_afresh(work, true));
            age = 0;
        } else if (has_converged(work) && (age > WINDOW || work->changes[last] < 1e-13)) {
            return LL_OK;
        }
        if (work->pace == &usual && work->cycles >= 5 * PATIENCE &&
            fall_over(work, PATIENCE) > 0.3) {
            set_pace(work, &careful);
            ll_anderson_restart(&work->anderson);
        }
    }
    return LL_FAILED;
}

static ll_status iterate(iteration *work)
{
    const ll_status status = sweep_alone(work);
    if (status != LL_FAILED || ll_must_stop(work->stop))
        return status;
    const int size = work->generator->size;
    const bool overflowed = isnan(work->changes[work->cycles - 1]);
    for (int i = 0; i < size; i++)
        work->probability[i] =
            fmax((overflowed ? work->before : work->probability)[i], LL_PROBABILITY_FLOOR);
    return sweep_with_levels(work);
}

static ll_status finish(const ll_generator *generator, double *probability, ll_stationary *outcome)
{
    outcome->residual = ll_generator_residual(generator, probability, LL_WATCHED);
    outcome->least = trusted;
    if (!(outcome->residual <= 10 * LL_CHAIN_TOLERANCE))
        return LL_FAILED;
    bool has_dropped = false;
    for (int i = 0; i < generator->size; i++)
        has_dropped |= probability[i] <= LL_WATCHED;
    if (has_dropped)
        LL_TRY(ll_check_one_peak(generator, probability, LL_WATCHED));
    const double total = total_of(probability, generator->size);
    for (int i = 0; i < generator->size; i++)
        probability[i] = probability[i] > LL_WATCHED ? probability[i] / total : 0;
    return LL_OK;
}

ll_status ll_iterate_to_stationary(const ll_generator *generator, double *probability,
                                   ll_budget budget, ll_stationary *outcome, ll_error *error)
{
    ll_arena arena = {0};
    iteration work = {.generator = generator,
                      .probability = probability,
                      .before = LL_NEW(&arena, double, generator->size),
                      .stop = budget.stop,
                      .bytes = budget.bytes - (double)SWEEP_BYTES * generator->size};
    ll_status status =
        ll_overrelaxation_init(&work.sweeps, generator, &arena) ? iterate(&work) : LL_NO_MEMORY;
    ll_arena_free(&work.arena);
    ll_arena_free(&arena);
    *outcome = (ll_stationary){.cycles = work.cycles};
    if (ll_must_stop(budget.stop))
        status = LL_STOPPED;
    if (status == LL_OK)
        status = finish(generator, probability, outcome);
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
