#include "src/truth/truth.h"

#include <math.h>
#include <stdlib.h>

static ll_status chain_fits(const ll_scenario *scenario, int point, ll_error *error)
{
    ll_system system;
    ll_settings settings;
    ll_exact_report chain = {0};
    ll_status status = ll_scenario_point(scenario, point, &system, &settings, error);
    if (status == LL_OK)
        status = ll_exact_count(&system, &chain, error);
    ll_system_free(&system);
    return status;
}

static ll_status choose_chains(const ll_truth_plan *plan, const ll_scenario *scenario, bool *chosen,
                               ll_truth *truth, ll_error *error)
{
    const int count = scenario->sweep.point_count;
    for (int point = 0; point < count; point++) {
        LL_TRY(ll_observe(&plan->observer, 0, error));
        const ll_status status = chain_fits(scenario, point, error);
        chosen[point] = status == LL_OK;
        if (status == LL_OK)
            continue;
        if (count > 1)
            ll_describe(&error->cause, "at point %d, %s", point + 1, error->cause.text);
        if (ll_is_fatal(status) || status == LL_BAD_INPUT || plan->choice == LL_TRUTH_EXACT)
            return status;
        if (!*truth->obstacle.text)
            truth->obstacle = error->cause;
    }
    return LL_OK;
}

static bool is_solved(const ll_point_result *point)
{
    for (int r = 0; r < point->row_count; r++)
        if (!isnan(point->rows[r].exact))
            return true;
    return false;
}

ll_status ll_find_truth(const ll_truth_plan *plan, const ll_scenario *scenario, ll_truth *truth,
                        ll_error *error)
{
    const int count = scenario->sweep.point_count;
    bool *chosen = calloc((size_t)count, sizeof *chosen);
    *truth = (ll_truth){.is_simulated = chosen};
    if (!chosen)
        return ll_no_memory(error);
    ll_study study = {.skips_formula = true,
                      .prefers_auto = true,
                      .exact = LL_EXACT_IF_IT_FITS,
                      .chosen_points = chosen,
                      .threads = plan->threads,
                      .remote = plan->remote,
                      .observer = plan->observer};
    if (plan->choice != LL_TRUTH_SIMULATION) {
        LL_TRY(choose_chains(plan, scenario, chosen, truth, error));
        LL_TRY(ll_study_run(&study, scenario, &truth->exact, error));
        if (*truth->exact.failure.cause.text && plan->choice == LL_TRUTH_EXACT) {
            *error = truth->exact.failure;
            return LL_FAILED;
        }
        if (!*truth->obstacle.text)
            truth->obstacle = truth->exact.failure.cause;
    }
    for (int point = 0; point < count; point++) {
        chosen[point] = !chosen[point] || !is_solved(&truth->exact.points[point]);
        truth->simulated_count += chosen[point];
    }
    study.exact = LL_EXACT_NO;
    study.simulates = true;
    return truth->simulated_count ? ll_study_run(&study, scenario, &truth->simulated, error)
                                  : LL_OK;
}

const ll_point_result *ll_truth_at(const ll_truth *truth, int point)
{
    return &(truth->is_simulated[point] ? &truth->simulated : &truth->exact)->points[point];
}

const char *ll_truth_source(bool is_simulated)
{
    return is_simulated ? "simulation" : "exact";
}

double ll_true_value(const ll_result_row *row)
{
    return isnan(row->exact) ? row->simulated : row->exact;
}

bool ll_is_within_noise(double value, const ll_result_row *row)
{
    return value >= row->ci_low && value <= row->ci_high;
}

void ll_truth_free(ll_truth *truth)
{
    ll_results_free(&truth->exact);
    ll_results_free(&truth->simulated);
    free(truth->is_simulated);
    *truth = (ll_truth){0};
}
