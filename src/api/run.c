/* Checking, solving and simulating a scenario. */
#include "src/api/work.h"

#include <stdlib.h>

typedef enum { CHECK, SOLVE, SIMULATE } task;

static losslab_status fill(ll_work_call *call, task wanted, losslab_results *results)
{
    ll_study study = call->scenario->study;
    study.simulates = wanted == SIMULATE;
    study.observer = ll_observer_of(call);
    ll_status status = ll_read_called_scenario(call, NULL, 0, &results->scenario);
    if (status == LL_OK && wanted != CHECK)
        status = ll_study_run(&study, &results->scenario, &results->found, &call->error);
    if (status == LL_OK)
        ll_report_gap(call, NULL, &results->found.failure);
    return ll_end_work(call, status);
}

static losslab_status perform(losslab_scenario *scenario, task wanted, losslab_results **results)
{
    ll_work_call call;
    const bool has_begun = ll_begin_work(&call, scenario);
    *results = has_begun ? calloc(1, sizeof **results) : NULL;
    const losslab_status status =
        *results ? fill(&call, wanted, *results) : ll_end_work(&call, LL_NO_MEMORY);
    if (wanted == CHECK || (status != LOSSLAB_OK && status != LOSSLAB_INCOMPLETE)) {
        losslab_results_free(*results);
        *results = NULL;
    }
    return status;
}

losslab_status losslab_check(losslab_scenario *scenario)
{
    losslab_results *none = NULL;
    return perform(scenario, CHECK, &none);
}

losslab_status losslab_solve(losslab_scenario *scenario, losslab_results **results)
{
    return perform(scenario, SOLVE, results);
}

losslab_status losslab_simulate(losslab_scenario *scenario, losslab_results **results)
{
    return perform(scenario, SIMULATE, results);
}

void losslab_results_free(losslab_results *results)
{
    if (!results)
        return;
    ll_results_free(&results->found);
    ll_scenario_free(&results->scenario);
    free(results);
}
