#include "analytic/refined/balance.h"

#include "analytic/markov/anderson.h"
#include "analytic/markov/band.h"

#include <math.h>

enum { USUAL_ITERATIONS = 40, MOST_ITERATIONS = 2000, DEPTH = 8 };

/* On the relative change of each mode's calls at each level. */
static const double tolerance = 1e-7;

typedef struct {
    const ll_levels *levels;
    ll_cell *cells;
    ll_band band;
    double *leak;
    ll_wide *weights; /* q(j), not normalised */
    ll_wide *tagged;  /* q(j) y(j) of one mode */
    double *next;     /* the calls that balance, like the cells */
    ll_anderson anderson;
} iteration;

ll_cost ll_balance_cost(const ll_levels *levels)
{
    const double cells = (double)levels->count * levels->mode_count, width = levels->widest;
    const double per_cell = 12.0 * levels->mode_count + width * (width / 2 + 8) + 100;
    return (ll_cost){USUAL_ITERATIONS * (cells + levels->count) * per_cell,
                     cells * (sizeof(ll_cell) + sizeof(double)) + ll_anderson_bytes(cells, DEPTH) +
                         ll_band_bytes(levels->count, width, width) + 64.0 * levels->count};
}

static ll_cell *cells_at(const iteration *work, int level)
{
    return &work->cells[(size_t)level * work->levels->mode_count];
}

static void find_occupancy(iteration *work)
{
    const ll_levels *levels = work->levels;
    work->band.leak = NULL;
    ll_band_clear(&work->band);
    for (int j = 0; j < levels->count; j++) {
        if (!levels->is_possible[j])
            continue;
        ll_cell *cells = cells_at(work, j);
        double *row = ll_band_row(&work->band, j);
        ll_close_level(levels, j, cells);
        for (int l = 0; l < levels->mode_count; l++) {
            if (cells[l].up > 0)
                row[j + levels->modes[l].width] += cells[l].up;
            if (cells[l].down > 0)
                row[j - levels->modes[l].width] += cells[l].down;
        }
    }
    ll_band_eliminate(&work->band);
    ll_band_weigh(&work->band, work->weights);
}

/* With the closure held fixed, the balance of mode m's calls is linear: a call enters on arrival,
 * is carried from level to level by the others' moves, and leaks away when it ends. */
static void follow_mode(iteration *work, int m)
{
    const ll_levels *levels = work->levels;
    const int own_width = levels->modes[m].width;
    work->band.leak = work->leak;
    ll_band_clear(&work->band);
    for (int j = 0; j < levels->count; j++) {
        const ll_cell *cells = cells_at(work, j);
        double *row = ll_band_row(&work->band, j);
        work->leak[j] = cells[m].ending;
        work->tagged[j] = j < own_width ? LL_WIDE_ZERO
                                        : ll_wide_times(work->weights[j - own_width],
                                                        cells_at(work, j - own_width)[m].up);
        for (int l = 0; l < levels->mode_count; l++) {
            const ll_cell *mover = &cells[l];
            if (mover->up > 0)
                row[j + levels->modes[l].width] +=
                    mover->up * mover->up_scale * ll_share_met(levels, j, cells, l, m);
            if (mover->down > 0)
                row[j - levels->modes[l].width] +=
                    mover->down * mover->down_scale * ll_share_left(levels, j, cells, l, m);
        }
    }
    ll_band_eliminate(&work->band);
    ll_band_weigh(&work->band, work->tagged);
    for (int j = 0; j < levels->count; j++) {
        const bool is_there = work->weights[j].fraction > 0 && work->tagged[j].fraction > 0;
        work->next[(size_t)j * levels->mode_count + m] =
            is_there ? fmin(ll_wide_ratio(work->tagged[j], work->weights[j]), 1e200) : 0;
    }
}

/* Moves one level's calls part of the way to those that balance. Returns the largest gap. */
static double update_level(iteration *work, int level, double stride)
{
    const ll_levels *levels = work->levels;
    const size_t first = (size_t)level * levels->mode_count;
    const double *next = &work->next[first];
    double units = 0, largest = 0;
    for (int m = 0; m < levels->mode_count; m++)
        units += next[m] * levels->modes[m].width;
    for (int m = 0; m < levels->mode_count; m++) {
        double *calls = &work->cells[first + m].calls;
        const double old = *calls, wanted = units > 0 ? next[m] / units * level : old;
        *calls = old + stride * (wanted - old);
        const double change = 2 * (*calls - old) / (*calls + old + 1e-6);
        work->anderson.change[first + m] = (float)change;
        largest = fmax(largest, fabs(change) / stride);
    }
    return largest;
}

static void extrapolate(iteration *work)
{
    ll_anderson_step(&work->anderson);
    float *further = work->anderson.further;
    for (int i = 0; i < work->levels->count * work->levels->mode_count; i++) {
        further[i] = fmaxf(-1, fminf(further[i], 1));
        work->cells[i].calls *= (2.0 + further[i]) / (2.0 - further[i]);
    }
}

static bool converge(iteration *work, int *iterations)
{
    const ll_levels *levels = work->levels;
    for (*iterations = 1; *iterations <= MOST_ITERATIONS; ++*iterations) {
        find_occupancy(work);
        for (int m = 0; m < levels->mode_count; m++)
            follow_mode(work, m);
        double change = 0;
        for (int j = 0; j < levels->count; j++)
            change = fmax(change, update_level(work, j, 0.8));
        if (change <= tolerance) {
            find_occupancy(work);
            return true;
        }
        if (change > 1)
            ll_anderson_restart(&work->anderson);
        else
            extrapolate(work);
    }
    return false;
}

ll_status ll_find_balance(ll_balance *balance, const ll_levels *levels, ll_arena *arena,
                          ll_error *error)
{
    const int cell_count = levels->count * levels->mode_count;
    iteration work = {.levels = levels,
                      .cells = LL_NEW(arena, ll_cell, cell_count),
                      .leak = LL_NEW(arena, double, levels->count),
                      .weights = LL_NEW(arena, ll_wide, levels->count),
                      .tagged = LL_NEW(arena, ll_wide, levels->count),
                      .next = LL_NEW(arena, double, cell_count)};
    *balance = (ll_balance){work.cells, LL_NEW(arena, double, levels->count), 0};
    ll_band_init(&work.band, levels->count, levels->widest, levels->widest, arena);
    if (!ll_anderson_init(&work.anderson, cell_count, DEPTH, arena))
        return ll_no_memory(error);
    for (int j = 0; j < levels->count; j++)
        if (levels->is_possible[j])
            ll_start_level(levels, j, cells_at(&work, j));
    if (!converge(&work, &balance->iterations))
        return ll_fail(error, LL_FAILED,
                       "the refined method did not converge; use the recursion or the exact chain");
    ll_shares_of(work.weights, levels->count, balance->probability);
    return LL_OK;
}
