/* Pseudo-transient continuation: implicit Euler steps along dx/dt = r(x) = f(x) - x,
 *   (I / pace + J) step = r, with J = -dr/dx.
 * A low pace is a damped plain iteration, and a high one is Newton's method. The pace rises while
 * the linear model holds, so it also crosses the long flat valleys that overload makes where links
 * of nearly equal size share their traffic. GMRES needs only differences of sweeps, never J. */
#include "analytic/reduced_load/fixed_point.h"

#include <math.h>
#include <string.h>

#define TOLERANCE 1e-11
#define PROBE 1e-7            /* the length of a finite difference */
#define LINEAR_TOLERANCE 0.02 /* of GMRES, relative to the residual */
#define MODEL_TOLERANCE 0.5   /* how far a step may miss its forecast, likewise */
#define FAST_DECAY 0.7        /* of the residual, in one plain sweep */
#define BOLD_GROWTH 4.0
#define WARY_GROWTH 1.5
#define FASTEST_PACE 1e12
#define SLOWEST_PACE 1e-6

enum { FIRST_SWEEPS = 4, MOST_DIRECTIONS = 40 };

typedef struct {
    double *guess, *residual;
} point;

/* Directions and steps are in units of `scale`, so that a large unknown's error is relative. */
typedef struct {
    const ll_fixed_point *problem;
    int size, sweeps;
    point now, trial;
    double *scale, *step;
    double pace, length; /* the latter of the residual */
    int count;
    double *directions[MOST_DIRECTIONS + 1];
    double columns[MOST_DIRECTIONS][MOST_DIRECTIONS + 1]; /* J in those directions */
    double shares[MOST_DIRECTIONS + 1];                   /* of each in the step */
} search;

double ll_fixed_point_bytes(int size)
{
    return (MOST_DIRECTIONS + 7.0) * size * sizeof(double);
}

static double dot(const search *s, const double *a, const double *b)
{
    double sum = 0;
    for (int i = 0; i < s->size; i++)
        sum += a[i] * b[i];
    return sum;
}

static void add_scaled(const search *s, double *sum, const double *term, double factor)
{
    for (int i = 0; i < s->size; i++)
        sum[i] += factor * term[i];
}

static double normalise(const search *s, double *vector)
{
    const double length = sqrt(dot(s, vector, vector));
    for (int i = 0; length > 0 && i < s->size; i++)
        vector[i] /= length;
    return length;
}

static ll_status evaluate(search *s, point at, ll_error *error)
{
    s->sweeps++;
    LL_TRY(s->problem->sweep(s->problem->context, at.guess, at.residual, error));
    add_scaled(s, at.residual, at.guess, -1);
    return LL_OK;
}

/* One step of Arnoldi's process. */
static ll_status add_direction(search *s, ll_error *error)
{
    const double *last = s->directions[s->count];
    double *column = s->columns[s->count], *next = s->directions[++s->count];
    for (int i = 0; i < s->size; i++)
        s->trial.guess[i] = s->now.guess[i] + PROBE * last[i] * s->scale[i];
    LL_TRY(evaluate(s, s->trial, error));
    for (int i = 0; i < s->size; i++)
        next[i] = (s->now.residual[i] - s->trial.residual[i]) / (PROBE * s->scale[i]);
    for (int d = 0; d < s->count; d++) {
        column[d] = dot(s, next, s->directions[d]);
        add_scaled(s, next, s->directions[d], -column[d]);
    }
    column[s->count] = normalise(s, next);
    return LL_OK;
}

static void rotate(double *pair, double cosine, double sine)
{
    const double first = cosine * pair[0] + sine * pair[1];
    pair[1] = cosine * pair[1] - sine * pair[0];
    pair[0] = first;
}

/* The best shares at this pace, by Givens rotations. Returns the share of the residual left. */
static double fit_shares(search *s)
{
    double columns[MOST_DIRECTIONS][MOST_DIRECTIONS + 1];
    memcpy(columns, s->columns, (size_t)s->count * sizeof *columns);
    memset(s->shares, 0, sizeof s->shares);
    s->shares[0] = s->length;
    for (int d = 0; d < s->count; d++)
        columns[d][d] += 1 / s->pace;
    for (int d = 0; d < s->count; d++) {
        const double a = columns[d][d], b = columns[d][d + 1], norm = sqrt(a * a + b * b);
        for (int later = d; later < s->count; later++)
            rotate(&columns[later][d], a / norm, b / norm);
        rotate(&s->shares[d], a / norm, b / norm);
    }
    for (int d = s->count - 1; d >= 0; d--) {
        s->shares[d] /= columns[d][d];
        for (int earlier = 0; earlier < d; earlier++)
            s->shares[earlier] -= columns[d][earlier] * s->shares[d];
    }
    return fabs(s->shares[s->count]) / s->length;
}

/* Gives how far the new residual is from its forecast, step / pace, relative to the old one. */
static ll_status try_step(search *s, double *miss, ll_error *error)
{
    fit_shares(s);
    memset(s->step, 0, (size_t)s->size * sizeof *s->step);
    for (int d = 0; d < s->count; d++)
        add_scaled(s, s->step, s->directions[d], s->shares[d]);
    for (int i = 0; i < s->size; i++)
        s->trial.guess[i] = fmin(0, s->now.guess[i] + s->step[i] * s->scale[i]);
    LL_TRY(evaluate(s, s->trial, error));
    for (int i = 0; i < s->size; i++)
        s->step[i] = s->trial.residual[i] / s->scale[i] - s->step[i] / s->pace;
    *miss = sqrt(dot(s, s->step, s->step)) / s->length;
    return LL_OK;
}

static void move_on(search *s)
{
    const point left = s->now;
    s->now = s->trial;
    s->trial = left;
}

static ll_status take_step(search *s, ll_error *error)
{
    s->length = normalise(s, s->directions[0]);
    s->count = 0;
    do
        LL_TRY(add_direction(s, error));
    while (s->count < MOST_DIRECTIONS && s->count < s->size && fit_shares(s) > LINEAR_TOLERANCE);
    double miss = 0;
    LL_TRY(try_step(s, &miss, error));
    while (!(miss <= MODEL_TOLERANCE) && s->pace > SLOWEST_PACE) {
        s->pace /= BOLD_GROWTH;
        LL_TRY(try_step(s, &miss, error));
    }
    s->pace =
        fmin(s->pace * (miss < MODEL_TOLERANCE / 2 ? BOLD_GROWTH : WARY_GROWTH), FASTEST_PACE);
    move_on(s);
    return LL_OK;
}

/* Makes the scaled residual the first direction, and returns its largest entry. */
static double largest_change(search *s)
{
    double largest = 0;
    for (int i = 0; i < s->size; i++) {
        s->scale[i] = 1 - s->now.guess[i] - fmin(0, s->now.residual[i]);
        s->directions[0][i] = s->now.residual[i] / s->scale[i];
        largest = fmax(largest, fabs(s->directions[0][i]));
    }
    return largest;
}

ll_status ll_find_fixed_point(const ll_fixed_point *problem, ll_arena *arena, ll_error *error)
{
    search s = {.problem = problem, .size = problem->size, .pace = 1};
    double **vectors[] = {&s.now.guess,      &s.now.residual, &s.trial.guess,
                          &s.trial.residual, &s.scale,        &s.step};
    for (size_t v = 0; v < sizeof vectors / sizeof *vectors; v++)
        *vectors[v] = LL_NEW(arena, double, s.size);
    for (int d = 0; d <= MOST_DIRECTIONS; d++)
        s.directions[d] = LL_NEW(arena, double, s.size);
    if (arena->failed)
        return ll_no_memory(error);

    LL_TRY(evaluate(&s, s.now, error));
    double change = largest_change(&s), before = INFINITY;
    /* Plain sweeps cost least for as long as they converge fast. */
    while (change > TOLERANCE && (s.sweeps < FIRST_SWEEPS || change < FAST_DECAY * before)) {
        add_scaled(&s, s.now.guess, s.now.residual, 1);
        LL_TRY(evaluate(&s, s.now, error));
        before = change;
        change = largest_change(&s);
    }
    while (change > TOLERANCE && s.sweeps < problem->most_sweeps) {
        LL_TRY(take_step(&s, error));
        change = largest_change(&s);
    }
    if (change <= TOLERANCE)
        return LL_OK;
    return ll_fail(error, LL_FAILED,
                   "the reduced-load fixed point still moved by %.1g after %d sweeps", change,
                   s.sweeps);
}
