#include "analytic/reduced_load/mixing.h"

#include "analytic/common.h"

#include <string.h>

#define LEAST_PIVOT 1e-12 /* relative: a change that repeats the others so closely is left out */

ll_mixing ll_new_mixing(int size, ll_arena *arena)
{
    ll_mixing mixing = {.size = size,
                        .last_guess = LL_NEW(arena, double, size),
                        .last_residual = LL_NEW(arena, double, size)};
    for (int d = 0; d < LL_MIXING_DEPTH; d++) {
        mixing.guess_changes[d] = LL_NEW(arena, double, size);
        mixing.residual_changes[d] = LL_NEW(arena, double, size);
    }
    return mixing;
}

static double dot(const double *a, const double *b, int size)
{
    double sum = 0;
    for (int i = 0; i < size; i++)
        sum += a[i] * b[i];
    return sum;
}

static void remember(ll_mixing *m, const double *guess, const double *residual, int depth)
{
    if (depth > 0) {
        const int newest = (m->steps - 1) % LL_MIXING_DEPTH;
        for (int i = 0; i < m->size; i++) {
            m->guess_changes[newest][i] = guess[i] - m->last_guess[i];
            m->residual_changes[newest][i] = residual[i] - m->last_residual[i];
        }
        for (int d = 0; d < depth; d++)
            m->products[d][newest] = m->products[newest][d] =
                dot(m->residual_changes[d], m->residual_changes[newest], m->size);
    }
    memcpy(m->last_guess, guess, (size_t)m->size * sizeof *guess);
    memcpy(m->last_residual, residual, (size_t)m->size * sizeof *residual);
    m->steps++;
}

/* The normal equations, by Gauss-Jordan elimination. GSL's solvers abort on singular ones. */
static void fit(const ll_mixing *m, const double *residual, int depth, double *shares)
{
    double rows[LL_MIXING_DEPTH][LL_MIXING_DEPTH];
    bool is_used[LL_MIXING_DEPTH];
    memcpy(rows, m->products, sizeof rows);
    for (int d = 0; d < depth; d++)
        shares[d] = dot(m->residual_changes[d], residual, m->size);
    for (int d = 0; d < depth; d++) {
        is_used[d] = rows[d][d] > LEAST_PIVOT * m->products[d][d];
        for (int other = 0; is_used[d] && other < depth; other++) {
            const double factor = other == d ? 0 : rows[other][d] / rows[d][d];
            for (int column = 0; column < depth; column++)
                rows[other][column] -= factor * rows[d][column];
            shares[other] -= factor * shares[d];
        }
    }
    for (int d = 0; d < depth; d++)
        shares[d] = is_used[d] ? shares[d] / rows[d][d] : 0;
}

void ll_mix(ll_mixing *mixing, double *guess, const double *residual, double damping)
{
    const int depth = ll_min(mixing->steps, LL_MIXING_DEPTH);
    double shares[LL_MIXING_DEPTH];
    remember(mixing, guess, residual, depth);
    fit(mixing, residual, depth, shares);
    for (int i = 0; i < mixing->size; i++) {
        guess[i] += damping * residual[i];
        for (int d = 0; d < depth; d++)
            guess[i] -= shares[d] *
                        (mixing->guess_changes[d][i] + damping * mixing->residual_changes[d][i]);
    }
}
