#include "analytic/fixed_point/continuation.h"

#include <assert.h>
#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

#define LINEAR_TOLERANCE 0.02 /* of GMRES, as a share of the residual */

bool ll_start_continuation(ll_continuation *s, ll_arena *arena)
{
    double **vectors[] = {&s->now.guess,      &s->now.residual, &s->trial.guess,
                          &s->trial.residual, &s->scale,        &s->step};
    for (size_t v = 0; v < sizeof vectors / sizeof *vectors; v++)
        *vectors[v] = LL_NEW(arena, double, s->size);
    for (int d = 0; d <= LL_MOST_DIRECTIONS; d++)
        s->directions[d] = LL_NEW(arena, double, s->size);
    for (int i = 0; s->scale && i < s->size; i++)
        s->scale[i] = 1;
    return !arena->failed;
}

static double normalise(const ll_continuation *s, double *vector)
{
    const double length = cblas_dnrm2(s->size, vector, 1);
    for (int i = 0; length > 0 && i < s->size; i++)
        vector[i] /= length;
    return length;
}

/* One step of Arnoldi's process. */
static ll_status add_direction(ll_continuation *s)
{
    assert(s->count < LL_MOST_DIRECTIONS);
    const double *last = s->directions[s->count];
    double *column = s->columns[s->count], *next = s->directions[++s->count];
    for (int i = 0; i < s->size; i++)
        s->trial.guess[i] = s->now.guess[i] + s->probe * last[i] * s->scale[i];
    LL_TRY(s->find_residual(s->context, s->trial));
    for (int i = 0; i < s->size; i++)
        next[i] = (s->now.residual[i] - s->trial.residual[i]) / (s->probe * s->scale[i]);
    for (int d = 0; d < s->count; d++) {
        column[d] = cblas_ddot(s->size, next, 1, s->directions[d], 1);
        cblas_daxpy(s->size, -column[d], s->directions[d], 1, next, 1);
    }
    column[s->count] = normalise(s, next);
    return LL_OK;
}

/* The best shares at this pace, by Givens rotations. Returns the share of the residual left. */
static double fit_shares(ll_continuation *s)
{
    enum { HEIGHT = LL_MOST_DIRECTIONS + 1 };
    double columns[LL_MOST_DIRECTIONS * HEIGHT];
    memcpy(columns, s->columns, (size_t)s->count * sizeof *s->columns);
    memset(s->shares, 0, sizeof s->shares);
    s->shares[0] = s->length;
    for (int d = 0; d < s->count; d++)
        columns[d * HEIGHT + d] += 1 / s->pace;
    for (int d = 0; d < s->count; d++) {
        double *top = &columns[d * HEIGHT + d];
        const double norm = hypot(top[0], top[1]), cosine = top[0] / norm, sine = top[1] / norm;
        cblas_drot(s->count - d, top, HEIGHT, top + 1, HEIGHT, cosine, sine);
        cblas_drot(1, &s->shares[d], 1, &s->shares[d + 1], 1, cosine, sine);
    }
    cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, s->count, columns, HEIGHT,
                s->shares, 1);
    return fabs(s->shares[s->count]) / s->length;
}

ll_status ll_find_directions(ll_continuation *s)
{
    for (int i = 0; i < s->size; i++)
        s->directions[0][i] = s->now.residual[i] / s->scale[i];
    s->length = normalise(s, s->directions[0]);
    s->count = 0;
    do
        LL_TRY(add_direction(s));
    while (s->count < LL_MOST_DIRECTIONS && s->count < s->size && fit_shares(s) > LINEAR_TOLERANCE);
    return LL_OK;
}

ll_status ll_try_step(ll_continuation *s, double *miss)
{
    assert(s->count > 0 && s->pace > 0);
    fit_shares(s);
    memset(s->step, 0, (size_t)s->size * sizeof *s->step);
    for (int d = 0; d < s->count; d++)
        cblas_daxpy(s->size, s->shares[d], s->directions[d], 1, s->step, 1);
    for (int i = 0; i < s->size; i++)
        s->trial.guess[i] = fmin(s->ceiling, s->now.guess[i] + s->step[i] * s->scale[i]);
    LL_TRY(s->find_residual(s->context, s->trial));
    for (int i = 0; i < s->size; i++)
        s->step[i] = s->trial.residual[i] / s->scale[i] - s->step[i] / s->pace;
    *miss = cblas_dnrm2(s->size, s->step, 1) / s->length;
    return LL_OK;
}

void ll_keep_step(ll_continuation *s)
{
    const ll_iterate left = s->now;
    s->now = s->trial;
    s->trial = left;
}
