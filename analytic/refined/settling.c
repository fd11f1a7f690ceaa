/* The unknowns are log(x + SMALL), and the residual is what the map adds to them. */
#include "analytic/refined/settling.h"

#include "analytic/fixed_point/continuation.h"
#include "analytic/linear/anderson.h"

#include <math.h>

#define SMALL 1e-6
#define TOLERANCE 1e-6
#define PROBE 1e-6
#define DAMPING 0.8
#define PROGRESS 0.5 /* the share of the best residual so far that a step must get below */

/* How far an implicit step missed its forecast, and what that does to the pace. */
#define CLOSE_MISS 0.3
#define FAIR_MISS 0.8
#define WORST_KEPT_MISS 2.0
#define BOLD_GROWTH 4.0
#define WARY_GROWTH 1.5
#define RETREAT 0.3

enum { DEPTH = 8, PATIENCE = 25, IMPLICIT_STEPS = 40, POLISHING = 3 };

typedef struct {
    ll_map map;
    int left; /* applications */
    ll_continuation steps;
} search;

double ll_settling_bytes(double size)
{
    return sizeof(double) * size * LL_CONTINUATION_VECTORS + ll_anderson_bytes(size, DEPTH);
}

static double value_of(double logarithm)
{
    return fmax(fmin(exp(logarithm), LL_LARGEST_MAPPED) - SMALL, 0);
}

static ll_status evaluate(void *context, ll_iterate at)
{
    search *work = context;
    for (int i = 0; i < work->map.size; i++)
        at.residual[i] = value_of(at.guess[i]);
    work->map.apply(work->map.context, at.residual);
    work->left--;
    for (int i = 0; i < work->map.size; i++)
        at.residual[i] = log(at.residual[i] + SMALL) - at.guess[i];
    return LL_OK;
}

/* Infinite if any residual is not a number. */
static double largest_residual(const search *work)
{
    const double *residual = work->steps.now.residual;
    double largest = 0;
    for (int i = 0; i < work->map.size; i++)
        largest = isnan(residual[i]) ? INFINITY : fmax(largest, fabs(residual[i]));
    return largest;
}

/* Damped steps with Anderson's acceleration, for as long as they make progress. */
static void accelerate(search *work, ll_anderson *anderson)
{
    const ll_iterate now = work->steps.now;
    double best = INFINITY, largest = largest_residual(work);
    ll_anderson_restart(anderson);
    for (int stalled = 0; stalled < PATIENCE && work->left > 0 && largest > TOLERANCE; stalled++) {
        for (int i = 0; i < work->map.size; i++)
            now.guess[i] += anderson->change[i] = (float)(DAMPING * now.residual[i]);
        if (largest > 1) {
            ll_anderson_restart(anderson);
        } else {
            ll_anderson_step(anderson);
            for (int i = 0; i < work->map.size; i++)
                now.guess[i] += anderson->further[i] = fmaxf(-1, fminf(anderson->further[i], 1));
        }
        evaluate(work, now);
        largest = largest_residual(work);
        if (largest < PROGRESS * best) {
            best = largest;
            stalled = 0;
        }
    }
}

/* Implicit steps cross the slow drifts and damp the cycles that stall plain ones. */
static void continue_implicitly(search *work)
{
    ll_continuation *steps = &work->steps;
    steps->pace = 1;
    for (int n = 0; n < IMPLICIT_STEPS && work->left > 0 && largest_residual(work) > TOLERANCE;
         n++) {
        double miss = 0;
        ll_find_directions(steps);
        ll_try_step(steps, &miss);
        if (miss < WORST_KEPT_MISS)
            ll_keep_step(steps);
        steps->pace *= miss < CLOSE_MISS ? BOLD_GROWTH : miss < FAIR_MISS ? WARY_GROWTH : RETREAT;
    }
}

/* Values far below SMALL follow from the others, and get their own digits here. */
static void polish(const search *work, double *values)
{
    for (int i = 0; i < work->map.size; i++)
        values[i] = value_of(work->steps.now.guess[i]);
    for (int n = 0; n < POLISHING; n++)
        work->map.apply(work->map.context, values);
}

/* Whether neither a whole round of search nor plain steps after it have moved the results. */
static bool results_stand(search *work, double *values)
{
    evaluate(work, work->steps.now);
    const bool has_stood = work->map.repeats(work->map.context);
    polish(work, values);
    return work->map.repeats(work->map.context) && has_stood;
}

static bool converge(search *work, ll_anderson *anderson, double *values)
{
    for (int i = 0; i < work->map.size; i++)
        work->steps.now.guess[i] = log(values[i] + SMALL);
    evaluate(work, work->steps.now);
    for (;;) {
        accelerate(work, anderson);
        continue_implicitly(work);
        if (largest_residual(work) <= TOLERANCE)
            break;
        if (work->left <= 0 || largest_residual(work) == INFINITY)
            return false;
        if (results_stand(work, values))
            return true;
    }
    polish(work, values);
    return true;
}

ll_status ll_settle_map(ll_map map, double *values, int most)
{
    ll_arena arena = {0};
    ll_anderson anderson;
    search work = {map, most, {map.size, evaluate, &work, PROBE, .ceiling = INFINITY}};
    ll_status status = LL_NO_MEMORY;
    if (ll_start_continuation(&work.steps, &arena) &&
        ll_anderson_init(&anderson, map.size, DEPTH, &arena))
        status = converge(&work, &anderson, values) ? LL_OK : LL_FAILED;
    ll_arena_free(&arena);
    return status;
}
