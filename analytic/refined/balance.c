#include "analytic/refined/balance.h"

#include "analytic/linear/band.h"
#include "analytic/refined/settling.h"

#include <math.h>
#include <string.h>

/* Results stand still once they move by less than a share of themselves, or by less than a floor.
 */
#define STILL_SHARE 1e-4
#define STILL_CONGESTION 1e-90
#define STILL_CALLS 1e-7

enum { USUAL_ITERATIONS = 40, MOST_ITERATIONS = 5000, COST_OVERRUN = 4 };
enum { STEPS_PER_CELL = 100, STEPS_PER_PAIR = 12, STEPS_PER_DIAGONAL = 8, BYTES_PER_LEVEL = 64 };

typedef struct {
    const ll_levels *levels;
    const atomic_bool *stop;
    ll_cell *cells;
    ll_band band;
    double *leak;
    ll_wide *weights; /* q(j), not normalised */
    ll_wide *tagged;  /* q(j) y(j) of one mode */
    double *probability;
    double *results; /* by mode, when they were last looked at */
} iteration;

ll_cost ll_balance_cost(const ll_levels *levels)
{
    const double cells = (double)levels->count * levels->mode_count, width = levels->widest;
    const double per_cell = (double)STEPS_PER_PAIR * levels->mode_count +
                            width * (width / 2 + STEPS_PER_DIAGONAL) + STEPS_PER_CELL;
    return (ll_cost){USUAL_ITERATIONS * (cells + levels->count) * per_cell,
                     cells * (sizeof(ll_cell) + sizeof(double)) + ll_settling_bytes(cells) +
                         ll_band_bytes(levels->count, width, width) +
                         (double)BYTES_PER_LEVEL * levels->count};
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
        const ll_cell *cells = cells_at(work, j);
        double *row = ll_band_row(&work->band, j);
        for (int l = 0; l < levels->mode_count; l++)
            row[cells[l].target] += cells[l].calls * cells[l].ending;
    }
    ll_band_eliminate(&work->band);
    ll_band_weigh(&work->band, work->weights);
}

/* With the closure held fixed, the balance of mode m is linear: a call enters on arrival, is
 * carried from level to level by the others' moves, and leaks away when it ends. An idle source
 * does the same, the other way round. */
static void follow_mode(iteration *work, int m, double *calls)
{
    const ll_levels *levels = work->levels;
    work->band.leak = work->leak;
    ll_band_clear(&work->band);
    memset(work->tagged, 0, levels->count * sizeof *work->tagged);
    for (int j = 0; j < levels->count; j++) {
        const ll_cell *cells = cells_at(work, j);
        const double *latest = &calls[(size_t)j * levels->mode_count];
        double *row = ll_band_row(&work->band, j);
        work->leak[j] = cells[m].ending;
        for (int l = 0; l < levels->mode_count; l++) {
            const int target = cells[l].target;
            if (cells[l].ending == 0)
                continue;
            row[target] +=
                cells[l].calls * cells[l].ending * ll_share_carried(levels, j, cells, l, m);
            if (cells[l].becomes == m)
                work->tagged[target] =
                    ll_wide_add(work->tagged[target],
                                ll_wide_times(work->weights[j], latest[l] * cells[l].ending));
        }
    }
    ll_band_eliminate(&work->band);
    ll_band_weigh(&work->band, work->tagged);
    for (int j = 0; j < levels->count; j++)
        if (work->weights[j].fraction > 0)
            calls[(size_t)j * levels->mode_count + m] =
                work->tagged[j].fraction > 0
                    ? fmin(ll_wide_ratio(work->tagged[j], work->weights[j]), LL_LARGEST_MAPPED)
                    : 0;
}

/* Fits each level's calls, and with `closes` sets what follows from them. */
static void set_calls(const iteration *work, double *calls, bool closes)
{
    const ll_levels *levels = work->levels;
    for (int j = 0; j < levels->count; j++) {
        ll_cell *cells = cells_at(work, j);
        double *mix = &calls[(size_t)j * levels->mode_count];
        for (int m = 0; levels->is_possible[j] && m < levels->mode_count; m++)
            cells[m].calls = mix[m];
        if (levels->is_possible[j])
            (closes ? ll_close_level : ll_fit_level)(levels, j, cells);
        for (int m = 0; m < levels->mode_count; m++)
            mix[m] = cells[m].calls;
    }
}

/* The map whose fixed point is sought. Each class's idle sources come before its calls, which
 * then arrive from the new number of them. */
static void rebalance(void *context, double *calls)
{
    iteration *work = context;
    const ll_levels *levels = work->levels;
    if (ll_must_stop(work->stop))
        return; /* a map that changes nothing ends the search */
    set_calls(work, calls, true);
    find_occupancy(work);
    for (int m = 0; m < levels->mode_count; m++)
        if (levels->modes[m].mode != LL_IDLE || levels->modes[m].per_source > 0)
            follow_mode(work, m, calls);
    set_calls(work, calls, false);
}

/* Each mode's mean calls; for idle sources, their class's time congestion. */
static bool results_repeat(void *context)
{
    const iteration *work = context;
    const ll_levels *levels = work->levels;
    bool repeat = true;
    ll_shares_of(work->weights, levels->count, work->probability);
    for (int m = 0; m < levels->mode_count; m++) {
        const bool is_idle = levels->modes[m].mode == LL_IDLE;
        double result = 0;
        for (int j = 0; j < levels->count; j++) {
            const ll_cell *cell = &cells_at(work, j)[m];
            result += work->probability[j] * (is_idle ? cell->ending == 0 : cell->calls);
        }
        repeat &= fabs(result - work->results[m]) <=
                  STILL_SHARE * result + (is_idle ? STILL_CONGESTION : STILL_CALLS);
        work->results[m] = result;
    }
    return repeat;
}

ll_status ll_find_balance(ll_balance *balance, const ll_levels *levels, const atomic_bool *stop,
                          ll_arena *arena, ll_error *error)
{
    const int cell_count = levels->count * levels->mode_count;
    iteration work = {.levels = levels,
                      .stop = stop,
                      .cells = LL_NEW(arena, ll_cell, cell_count),
                      .probability = LL_NEW(arena, double, levels->count),
                      .results = LL_NEW(arena, double, levels->mode_count),
                      .leak = LL_NEW(arena, double, levels->count),
                      .weights = LL_NEW(arena, ll_wide, levels->count),
                      .tagged = LL_NEW(arena, ll_wide, levels->count)};
    double *calls = LL_NEW(arena, double, cell_count);
    *balance = (ll_balance){work.cells, work.probability};
    ll_band_init(&work.band, levels->count, levels->widest, levels->widest, arena);
    if (arena->failed)
        return ll_no_memory(error);
    for (int j = 0; j < levels->count; j++)
        if (levels->is_possible[j])
            ll_start_level(levels, j, cells_at(&work, j));
    for (int i = 0; i < cell_count; i++)
        calls[i] = work.cells[i].calls;
    set_calls(&work, calls, false);
    const double affordable =
        USUAL_ITERATIONS * LL_MOST_FORMULA_STEPS / ll_balance_cost(levels).steps;
    const int most = (int)fmin(MOST_ITERATIONS, COST_OVERRUN * affordable);
    const ll_status status =
        ll_settle_map((ll_map){rebalance, results_repeat, &work, cell_count}, calls, most);
    if (status == LL_NO_MEMORY)
        return ll_no_memory(error);
    if (ll_must_stop(stop))
        return ll_stopped(error);
    if (status != LL_OK)
        return ll_fail(error, status, "the refined method did not converge");
    ll_shares_of(work.weights, levels->count, balance->probability);
    return LL_OK;
}
