/* Plain sweeps for as long as they converge fast, and then continuation. That also crosses the long
 * flat valleys that overload makes where links of nearly equal size share their traffic. */
#include "analytic/fixed_point/fixed_point.h"

#include "analytic/fixed_point/continuation.h"

#include <math.h>

#define PROBE 1e-7
#define MODEL_TOLERANCE 0.5 /* how far a step may miss its forecast */
#define FAST_DECAY 0.7      /* of the residual, in one plain sweep */
#define BOLD_GROWTH 4.0
#define WARY_GROWTH 1.5
#define FASTEST_PACE 1e12
#define SLOWEST_PACE 1e-6

enum { FIRST_SWEEPS = 4 };

typedef struct {
    const ll_fixed_point *problem;
    ll_error *error;
    int sweeps;
    double least_change;
} sweeper;

double ll_fixed_point_bytes(int size)
{
    return (double)LL_CONTINUATION_VECTORS * size * sizeof(double);
}

static ll_status find_residual(void *context, ll_iterate at)
{
    sweeper *self = context;
    self->sweeps++;
    LL_TRY(self->problem->sweep(self->problem->context, at.guess, at.residual, self->error));
    for (int i = 0; i < self->problem->size; i++)
        at.residual[i] -= at.guess[i];
    return LL_OK;
}

static bool goes_against_flow(const ll_continuation *s)
{
    double product = 0;
    for (int i = 0; i < s->size; i++)
        product += (s->trial.guess[i] - s->now.guess[i]) * s->now.residual[i] /
                   (s->scale[i] * s->scale[i]);
    return product < 0;
}

static ll_status take_step(ll_continuation *s, bool keeps_to_flow)
{
    double miss = 0;
    LL_TRY(ll_find_directions(s));
    LL_TRY(ll_try_step(s, &miss));
    while ((!(miss <= MODEL_TOLERANCE) || (keeps_to_flow && goes_against_flow(s))) &&
           s->pace > SLOWEST_PACE) {
        s->pace /= BOLD_GROWTH;
        LL_TRY(ll_try_step(s, &miss));
    }
    s->pace =
        fmin(s->pace * (miss < MODEL_TOLERANCE / 2 ? BOLD_GROWTH : WARY_GROWTH), FASTEST_PACE);
    ll_keep_step(s);
    return LL_OK;
}

/* Also sets the scales, so that a large unknown's error is relative, and reports progress. */
static double largest_change(ll_continuation *s)
{
    sweeper *self = s->context;
    const ll_fixed_point *problem = self->problem;
    double largest = 0;
    for (int i = 0; i < s->size; i++) {
        s->scale[i] = 1 - s->now.guess[i] - fmin(0, s->now.residual[i]);
        largest = fmax(largest, fabs(s->now.residual[i] / s->scale[i]));
    }
    self->least_change = fmax(fmin(self->least_change, largest), problem->tolerance);
    const double share = log(self->least_change) / log(problem->tolerance);
    ll_report_progress(problem->done, problem->done_before + problem->done_share * share);
    return largest;
}

static ll_status search(const ll_fixed_point *problem, ll_arena *arena, ll_error *error)
{
    sweeper self = {problem, error, .least_change = 1};
    ll_continuation s = {problem->size, find_residual, &self, PROBE, .ceiling = 0, .pace = 1};
    if (!ll_start_continuation(&s, arena))
        return ll_no_memory(error);
    for (int i = 0; problem->start && i < s.size; i++)
        s.now.guess[i] = problem->start[i];
    LL_TRY(find_residual(&self, s.now));
    double change = largest_change(&s), before = INFINITY;
    while (change > problem->tolerance &&
           (self.sweeps < FIRST_SWEEPS || change < FAST_DECAY * before)) {
        for (int i = 0; i < s.size; i++)
            s.now.guess[i] += s.now.residual[i];
        LL_TRY(find_residual(&self, s.now));
        before = change;
        change = largest_change(&s);
    }
    while (change > problem->tolerance && self.sweeps < problem->most_sweeps) {
        LL_TRY(take_step(&s, problem->keeps_to_flow));
        change = largest_change(&s);
    }
    if (change <= problem->tolerance)
        return LL_OK;
    return ll_fail(error, LL_FAILED, "the fixed point still moved by %.1g after %d sweeps", change,
                   self.sweeps);
}

ll_status ll_find_fixed_point(const ll_fixed_point *problem, ll_error *error)
{
    ll_arena arena = {0};
    const ll_status status = search(problem, &arena, error);
    ll_arena_free(&arena);
    return status;
}
