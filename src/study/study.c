#include "src/study/study.h"

#include "src/study/baseline.h"
#include "src/study/seeds.h"
#include "src/study/survey.h"
#include "src/study/workers.h"

#include <stdlib.h>

static ll_status check(const ll_study *study, const ll_scenario *scenario, ll_baseline *baseline,
                       ll_plan *plan, ll_error *error)
{
    if (study->baseline && !study->simulates)
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("--baseline compares simulated points"),
                                ll_say("leave it out"));
    if (study->baseline)
        LL_TRY(ll_find_baseline(&scenario->sweep, study->baseline, baseline, error));
    return ll_survey(study, scenario, plan, error);
}

ll_status ll_study_check(const ll_study *study, const ll_scenario *scenario, ll_error *error)
{
    ll_baseline baseline;
    ll_plan plan;
    return check(study, scenario, &baseline, &plan, error);
}

static ll_status list_points(ll_results *results, ll_error *error)
{
    const int points = results->scenario->sweep.point_count;
    const int count = results->formula_count = results->methods.count ? results->methods.count : 1;
    ll_formula_result *formulas =
        LL_NEW(&results->arena, ll_formula_result, (size_t)count * points);
    results->points = calloc(points, sizeof *results->points);
    if (!formulas || !results->points)
        return ll_no_memory(error);
    results->point_count = points;
    for (int p = 0; p < points; p++, formulas += count) {
        results->points[p] = (ll_point_result){
            .formulas = formulas, .formula_count = count, .method_note = "", .chain_note = ""};
        for (int f = 0; f < count; f++)
            formulas[f].note = "";
    }
    return LL_OK;
}

ll_status ll_study_run(const ll_study *study, const ll_scenario *scenario, ll_results *results,
                       ll_error *error)
{
    *results = (ll_results){.scenario = scenario,
                            .is_simulated = study->simulates,
                            .has_exact = study->exact != LL_EXACT_NO,
                            .methods = ll_methods_of(study)};
    ll_plan plan;
    LL_TRY(check(study, scenario, &results->baseline, &plan, error));
    LL_TRY(list_points(results, error));
    if (plan.has_own_streams)
        LL_TRY(ll_find_own_seeds(scenario, &results->arena, &plan.seeds, error));
    ll_announce_warmup(&plan.cost, &study->observer);
    LL_TRY(ll_run_workers(study, &plan, results, error));
    return study->baseline ? ll_compare_with_baseline(results, error) : LL_OK;
}
