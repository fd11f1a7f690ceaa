#include "analytic/markov/stationary.h"

#include "analytic/markov/anderson.h"
#include "analytic/markov/multilevel.h"

#include <math.h>
#include <string.h>

enum { MOST_CYCLES = 400, DEPTH = 4, WINDOW = 4 };

/* On the relative error of every state that is watched. */
static const double tolerance = 1e-9;

/* The floor disturbs the states near it, so those below `watched` are dropped in the end. Sums
 * above `trusted` do not feel that. */
static const double watched = 1e-220, trusted = 1e-200;

typedef struct {
    const ll_markov *markov;
    double *probability, *before;
    double bytes;
    ll_arena arena; /* of the levels and the acceleration */
    ll_level *levels;
    ll_anderson anderson;
    double drift; /* bounds how far any probability has moved since the levels were built */
    double changes[MOST_CYCLES];
} iteration;

double ll_stationary_least_bytes(double states, double transitions)
{
    return 8 * states + fmax(36 * states, 8 * states + ll_anderson_bytes(states, 1) + 10 * states +
                                              3 * transitions);
}

static double total_of(const double *probability, int size)
{
    double total = 0;
    for (int i = 0; i < size; i++)
        total += probability[i];
    return total;
}

static ll_status regroup(iteration *work)
{
    const int size = work->markov->size;
    double bytes = work->bytes;
    ll_arena_free(&work->arena);
    LL_TRY(ll_build_levels(&work->levels, work->markov, work->probability, &bytes, &work->arena));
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
    const int size = work->markov->size;
    double *probability = work->probability, largest = 0;
    memcpy(work->before, probability, size * sizeof *probability);
    ll_cycle(work->levels);
    const double scale = 1 / total_of(probability, size);
    if (!(scale > 0 && scale < INFINITY))
        return NAN;
    for (int i = 0; i < size; i++) {
        const double now = probability[i] *= scale, sum = now + work->before[i];
        const double change = sum > watched ? 2 * (now - work->before[i]) / sum : 0;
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
    for (int i = 0; i < work->markov->size; i++) {
        const float step = further[i] = further[i] > 1 ? 1 : further[i] < -1 ? -1 : further[i];
        work->probability[i] *= (2.0 + step) / (2.0 - step);
        largest = fabsf(step) > largest ? fabsf(step) : largest;
    }
    return largest;
}

/* What is left is about the sum of all later changes, at the rate at which they have been falling.
 * A change at the level of rounding has no rate. */
static bool has_converged(const double *changes, int cycle)
{
    if (changes[cycle] < 1e-13)
        return true;
    if (cycle < WINDOW)
        return false;
    const double rate = pow(changes[cycle] / changes[cycle - WINDOW], 1.0 / WINDOW);
    return changes[cycle] <= tolerance * (1 - rate);
}

static ll_status iterate(iteration *work, int *cycles)
{
    ll_sweep_down(work->markov, work->probability);
    ll_sweep_up(work->markov, work->probability);
    ll_sweep_down(work->markov, work->probability);
    LL_TRY(regroup(work));
    for (int cycle = 0, age = 1; cycle < MOST_CYCLES; cycle++, age++) {
        const double change = improve(work);
        if (isnan(change))
            break;
        if (change > 1)
            ll_anderson_restart(&work->anderson);
        const double step = change > 1 ? 0 : extrapolate(work);
        work->changes[cycle] = change + step;
        work->drift += change + step;
        *cycles = cycle + 1;
        if (work->drift > 3 && (change < 0.1 || age >= 8)) {
            LL_TRY(regroup(work));
            age = 0;
        } else if (has_converged(work->changes, cycle)) {
            return LL_OK;
        }
    }
    return LL_FAILED;
}

/* Whether all watched states reach the likeliest without passing near the floor. Otherwise the
 * floor has decided how two peaks share the probability. */
static bool is_one_peak(const ll_markov *markov, const double *probability, int *queue, bool *seen)
{
    queue[0] = 0;
    for (int i = 0; i < markov->size; i++)
        if (probability[i] > probability[queue[0]])
            queue[0] = i;
    seen[queue[0]] = true;
    for (int head = 0, tail = 1; head < tail; head++) {
        for (int t = markov->first[queue[head]]; t < markov->first[queue[head] + 1]; t++) {
            const int source = markov->source[t];
            if (!seen[source] && probability[source] > 1e20 * LL_PROBABILITY_FLOOR) {
                seen[source] = true;
                queue[tail++] = source;
            }
        }
    }
    for (int i = 0; i < markov->size; i++)
        if (probability[i] > watched && !seen[i])
            return false;
    return true;
}

static ll_status finish(const ll_markov *markov, double *probability, ll_stationary *outcome,
                        ll_arena *arena)
{
    outcome->residual = ll_markov_residual(markov, probability, watched);
    outcome->least = trusted;
    if (!(outcome->residual <= 10 * tolerance))
        return LL_FAILED;
    bool has_dropped = false;
    for (int i = 0; i < markov->size; i++)
        has_dropped |= probability[i] <= watched;
    if (has_dropped) {
        int *queue = LL_NEW(arena, int, markov->size);
        bool *seen = LL_NEW(arena, bool, markov->size);
        if (arena->failed)
            return LL_NO_MEMORY;
        if (!is_one_peak(markov, probability, queue, seen))
            return LL_FAILED;
    }
    const double total = total_of(probability, markov->size);
    for (int i = 0; i < markov->size; i++)
        probability[i] = probability[i] > watched ? probability[i] / total : 0;
    return LL_OK;
}

ll_status ll_iterate_to_stationary(const ll_markov *markov, double *probability, double bytes,
                                   ll_stationary *outcome, ll_error *error)
{
    ll_arena arena = {0};
    iteration work = {.markov = markov,
                      .probability = probability,
                      .before = LL_NEW(&arena, double, markov->size),
                      .bytes = bytes - 8.0 * markov->size};
    *outcome = (ll_stationary){0};
    ll_status status = work.before ? iterate(&work, &outcome->cycles) : LL_NO_MEMORY;
    ll_arena_free(&work.arena);
    if (status == LL_OK)
        status = finish(markov, probability, outcome, &arena);
    ll_arena_free(&arena);
    if (status == LL_TOO_LARGE)
        return ll_fail(error, status,
                       "solving the exact chain of %d states would pass the limit on memory; "
                       "simulate, or make the system smaller",
                       markov->size);
    if (status == LL_FAILED)
        return ll_fail(
            error, status,
            "the exact chain of %d states did not converge in %d cycles; simulate instead",
            markov->size, outcome->cycles);
    return status == LL_OK ? LL_OK : ll_no_memory(error);
}

/* Leaves the probabilities alone unless it succeeds. */
static ll_status eliminate(const ll_markov *markov, ll_band band, double *probability,
                           ll_stationary *outcome)
{
    ll_arena arena = {0};
    double *solved = LL_NEW(&arena, double, band.size);
    ll_wide *weights = LL_NEW(&arena, ll_wide, band.size);
    ll_status status = LL_NO_MEMORY;
    if (ll_band_init(&band, band.size, band.below, band.above, &arena) && !arena.failed) {
        const bool is_sound = ll_solve_in_band(markov, &band, solved, weights);
        const double residual = ll_markov_residual(markov, solved, watched);
        status = is_sound && residual <= tolerance ? LL_OK : LL_FAILED;
        if (status == LL_OK) {
            memcpy(probability, solved, band.size * sizeof *solved);
            *outcome = (ll_stationary){.residual = residual, .least = 1e-300};
        }
    }
    ll_arena_free(&arena);
    return status;
}

ll_status ll_find_stationary(const ll_markov *markov, double *probability, double bytes,
                             ll_stationary *outcome, ll_error *error)
{
    const ll_band band = ll_band_around(markov);
    const bool fits = ll_band_bytes(band.size, band.below, band.above) + 24.0 * band.size <= bytes;
    const double steps = (double)band.size * band.below * band.above;
    const bool is_cheap = steps <= 2e7 + 400.0 * markov->first[markov->size];
    ll_status status = fits && is_cheap ? eliminate(markov, band, probability, outcome) : LL_FAILED;
    if (status == LL_NO_MEMORY)
        return ll_no_memory(error);
    if (status == LL_OK)
        return LL_OK;
    status = ll_iterate_to_stationary(markov, probability, bytes, outcome, error);
    if (status == LL_FAILED && fits && !is_cheap && steps <= 1e11 &&
        eliminate(markov, band, probability, outcome) == LL_OK)
        return LL_OK;
    return status;
}
