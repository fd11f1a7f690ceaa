#include "analytic/refined/continuation.h"

#include "analytic/linear/anderson.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

enum { DEPTH = 8, PATIENCE = 25, IMPLICIT_STEPS = 40, DIRECTIONS = 40, POLISHING = 3 };

/* The unknowns are log(x + small), and the residual is what the map adds to them. */
static const double small = 1e-6, tolerance = 1e-6;

typedef struct {
    double *logs, *residual;
    double largest; /* of the residual; infinite if that is not a number */
} point;

typedef struct {
    ll_map map;
    int left; /* applications */
    point now, trial;
    double *basis; /* DIRECTIONS + 1 vectors */
} search;

double ll_settling_bytes(double size)
{
    return sizeof(double) * size * (DIRECTIONS + 5) + ll_anderson_bytes(size, DEPTH);
}

/* A trial step may be wild. */
static double value_of(double logarithm)
{
    return fmax(fmin(exp(logarithm), 1e12) - small, 0);
}

static void evaluate(search *work, point *at)
{
    for (int i = 0; i < work->map.size; i++)
        at->residual[i] = value_of(at->logs[i]);
    work->map.apply(work->map.context, at->residual);
    work->left--;
    at->largest = 0;
    for (int i = 0; i < work->map.size; i++) {
        const double gap = at->residual[i] = log(at->residual[i] + small) - at->logs[i];
        at->largest = isnan(gap) ? INFINITY : fmax(at->largest, fabs(gap));
    }
}

static double within_one(double step)
{
    return step > 1 ? 1 : step < -1 ? -1 : step;
}

/* Damped steps with Anderson's acceleration, for as long as they make progress. */
static void accelerate(search *work, ll_anderson *anderson)
{
    const double damping = 0.8;
    const point *now = &work->now;
    double best = INFINITY;
    ll_anderson_restart(anderson);
    for (int stalled = 0; stalled < PATIENCE && work->left > 0 && now->largest > tolerance;
         stalled++) {
        for (int i = 0; i < work->map.size; i++)
            now->logs[i] += anderson->change[i] = (float)(damping * now->residual[i]);
        if (now->largest > 1) {
            ll_anderson_restart(anderson);
        } else {
            ll_anderson_step(anderson);
            for (int i = 0; i < work->map.size; i++)
                now->logs[i] += anderson->further[i] = (float)within_one(anderson->further[i]);
        }
        evaluate(work, &work->now);
        if (now->largest < 0.5 * best) {
            best = now->largest;
            stalled = 0;
        }
    }
}

static double *direction(const search *work, int k)
{
    return &work->basis[(size_t)k * work->map.size];
}

/* Arnoldi's step for I / time - J, with the residual's Jacobian J taken by a difference. */
static void extend_basis(search *work, int k, double time, double *column)
{
    const int size = work->map.size;
    const double nudge = 1e-6, *last = direction(work, k);
    double *next = direction(work, k + 1);
    for (int i = 0; i < size; i++)
        work->trial.logs[i] = work->now.logs[i] + nudge * last[i];
    evaluate(work, &work->trial);
    for (int i = 0; i < size; i++)
        next[i] = last[i] / time - (work->trial.residual[i] - work->now.residual[i]) / nudge;
    for (int d = 0; d <= k; d++) {
        column[d] = cblas_ddot(size, next, 1, direction(work, d), 1);
        cblas_daxpy(size, -column[d], direction(work, d), 1, next, 1);
    }
    column[k + 1] = cblas_dnrm2(size, next, 1);
    cblas_dscal(size, 1 / (column[k + 1] + 1e-300), next, 1);
}

/* Sets the trial point one implicit Euler step of d logs / dt = residual ahead, by GMRES. */
static void step_ahead(search *work, double time, double length)
{
    const int size = work->map.size;
    double columns[DIRECTIONS][DIRECTIONS + 1], cosine[DIRECTIONS], sine[DIRECTIONS];
    double weights[DIRECTIONS + 1] = {length};
    for (int i = 0; i < size; i++)
        work->basis[i] = work->now.residual[i] / length;
    int count = 0;
    for (; count < DIRECTIONS && fabs(weights[count]) > 0.02 * length; count++) {
        double *column = columns[count];
        extend_basis(work, count, time, column);
        for (int d = 0; d < count; d++)
            cblas_drot(1, &column[d], 1, &column[d + 1], 1, cosine[d], sine[d]);
        cblas_drotg(&column[count], &column[count + 1], &cosine[count], &sine[count]);
        cblas_drot(1, &weights[count], 1, &weights[count + 1], 1, cosine[count], sine[count]);
    }
    memcpy(work->trial.logs, work->now.logs, size * sizeof(double));
    for (int d = count - 1; d >= 0; d--) {
        weights[d] /= columns[d][d];
        cblas_daxpy(d, -weights[d], columns[d], 1, weights, 1);
        cblas_daxpy(size, weights[d], direction(work, d), 1, work->trial.logs, 1);
    }
}

/* How far the trial point's residual is from what the linear step foresaw. */
static double surprise(search *work, double time)
{
    double squares = 0;
    evaluate(work, &work->trial);
    for (int i = 0; i < work->map.size; i++) {
        const double gap =
            work->trial.residual[i] - (work->trial.logs[i] - work->now.logs[i]) / time;
        squares += gap * gap;
    }
    return sqrt(squares);
}

/* Pseudo-transient continuation (Kelley and Keyes): the steps lengthen into Newton's while the map
 * stays nearly linear. It crosses the slow drifts and damps the cycles that stall plain steps. */
static void continue_implicitly(search *work)
{
    double time = 1;
    for (int steps = 0; steps < IMPLICIT_STEPS && work->left > 0 && work->now.largest > tolerance;
         steps++) {
        const double length = cblas_dnrm2(work->map.size, work->now.residual, 1);
        step_ahead(work, time, length);
        const double miss = surprise(work, time) / length;
        if (miss < 2) {
            const point before = work->now;
            work->now = work->trial;
            work->trial = before;
        }
        time *= miss < 0.3 ? 4 : miss < 0.8 ? 1.5 : 0.3;
    }
}

/* Values far below `small` follow from the others, and get their own digits here. */
static void polish(const search *work, double *values)
{
    for (int i = 0; i < work->map.size; i++)
        values[i] = value_of(work->now.logs[i]);
    for (int n = 0; n < POLISHING; n++)
        work->map.apply(work->map.context, values);
}

/* Whether neither a whole round of search nor plain steps after it have moved the results. */
static bool results_stand(search *work, double *values)
{
    evaluate(work, &work->now);
    const bool has_stood = work->map.repeats(work->map.context);
    polish(work, values);
    return work->map.repeats(work->map.context) && has_stood;
}

static bool converge(search *work, ll_anderson *anderson, double *values)
{
    for (int i = 0; i < work->map.size; i++)
        work->now.logs[i] = log(values[i] + small);
    evaluate(work, &work->now);
    for (;;) {
        accelerate(work, anderson);
        continue_implicitly(work);
        if (work->now.largest <= tolerance)
            break;
        if (work->left <= 0 || work->now.largest == INFINITY)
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
    search work = {.map = map,
                   .left = most,
                   .now = {LL_NEW(&arena, double, map.size), LL_NEW(&arena, double, map.size), 0},
                   .trial = {LL_NEW(&arena, double, map.size), LL_NEW(&arena, double, map.size), 0},
                   .basis = LL_NEW(&arena, double, (DIRECTIONS + 1.0) * map.size)};
    ll_status status = LL_NO_MEMORY;
    if (ll_anderson_init(&anderson, map.size, DEPTH, &arena))
        status = converge(&work, &anderson, values) ? LL_OK : LL_FAILED;
    ll_arena_free(&arena);
    return status;
}
