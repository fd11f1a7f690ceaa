/* The refined approximation: a chain on the occupancy that tracks the mean mix of calls. */
#include "analytic/class_sums.h"
#include "analytic/product_form.h"
#include "analytic/refined/balance.h"

enum { MANY_CALLS = 10 };

static ll_status accepts(const ll_system *system, ll_error *error)
{
    if (!ll_is_one_link(system))
        return ll_fail(error, LL_NOT_APPLICABLE,
                       "the refined method covers one link with classes alone");
    if (ll_mixes_stream_with_compression(system))
        return ll_fail(error, LL_NOT_APPLICABLE,
                       "the refined method needs admission to depend on the occupancy alone, which "
                       "stream calls beside compression break");
    ll_arena arena = {0};
    ll_levels levels;
    const ll_status status = ll_list_levels(&levels, system, &arena)
                                 ? ll_check_cost(ll_balance_cost(&levels), "the refined method",
                                                 "count bandwidth in larger units", error)
                                 : ll_no_memory(error);
    ll_arena_free(&arena);
    return status;
}

static void add_level(ll_class_sums *sums, const ll_levels *levels, int level, const ll_cell *cells,
                      double probability)
{
    const ll_system *system = levels->system;
    const double share = ll_compression_at(levels, level);
    for (int k = 0, m = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        double idle = 1;
        for (; m < levels->mode_count && levels->modes[m].class == class; m++) {
            if (levels->modes[m].mode == LL_IDLE)
                idle = cells[m].calls;
            else
                ll_add_calls(&sums[k], probability * cells[m].calls,
                             levels->modes[m].width * levels->unit * share);
        }
        ll_add_arrival(&sums[k], ll_admit_at(levels, class, level), probability, idle);
    }
}

static void fill_rows(ll_solution *solution, const ll_levels *levels, const ll_balance *balance,
                      ll_class_sums *sums)
{
    const ll_system *system = levels->system;
    double utilization = 0;
    for (int j = 0; j < ll_occupancy_size(system); j++)
        solution->occupancy[j] = 0;
    for (int j = 0; j < levels->count; j++) {
        const double probability = solution->occupancy[j * levels->unit] = balance->probability[j];
        if (probability > 0)
            add_level(sums, levels, j, &balance->cells[(size_t)j * levels->mode_count],
                      probability);
        utilization += probability * ll_min(j * levels->unit, system->links->capacity);
    }
    for (int r = 0; r < system->row_index.measured_count; r++) {
        const ll_row *row = &system->rows[r];
        solution->values[r] =
            row->of == LL_OF_LINK
                ? fmin(utilization, system->links->capacity)
                : ll_class_value(&sums[row->index], &system->classes[row->index], row);
    }
}

static void add_caveats(const ll_levels *levels, ll_solution *solution)
{
    const ll_system *system = levels->system;
    if (levels->covariance < 1)
        ll_add_caveat(solution, "the refined method converged only with a cruder closure");
    if (ll_has_product_form(system, NULL)) {
        ll_add_caveat(solution, "this system has a product form, so product-form is exact");
        return;
    }
    if (system->links->capacity < MANY_CALLS * levels->widest * levels->unit)
        ll_add_caveat(solution, "the refined method is weak where a few wide calls fill the link, "
                                "as here");
    ll_add_sensitivity_caveat(system, solution);
}

static ll_status solve_in(ll_arena *arena, ll_arena *scratch, const ll_system *system,
                          ll_solution *solution, ll_error *error)
{
    ll_levels levels;
    ll_class_sums *sums = ll_class_sums_new(system, arena);
    if (!sums || !ll_list_levels(&levels, system, arena) || !ll_mark_levels(&levels, arena))
        return ll_no_memory(error);
    ll_balance balance;
    ll_status status = LL_FAILED;
    for (int halves = 2; halves >= 0 && status == LL_FAILED; halves--) {
        levels.covariance = halves / 2.0;
        ll_arena_free(scratch);
        status = ll_find_balance(&balance, &levels, solution->stop, scratch, error);
    }
    LL_TRY(status);
    fill_rows(solution, &levels, &balance, sums);
    solution->is_exact = false;
    add_caveats(&levels, solution);
    return LL_OK;
}

static ll_status solve(const ll_system *system, ll_solution *solution, ll_error *error)
{
    ll_arena arena = {0}, scratch = {0};
    const ll_status status = solve_in(&arena, &scratch, system, solution, error);
    ll_arena_free(&scratch);
    ll_arena_free(&arena);
    return status;
}

const ll_method ll_refined_method = {
    .name = "refined",
    .summary = "tracks the mean mix of calls at each occupancy; approximate, and usually closer "
               "than the recursion",
    .applies_to = "one link, unless stream calls share it with compression",
    .supports = LL_CLASSIC_LINK_FEATURES | LL_GENERAL_TIMES,
    .exact_for = 0,
    .insensitive_for = 0,
    .accepts = accepts,
    .solve = solve,
};
