/* Checking, solving and simulating a scenario. */
#include "src/api/api.h"

#include <stdlib.h>

typedef enum { CHECK, SOLVE, SIMULATE } task;

static ll_status read_scenario(losslab_scenario *scenario, ll_scenario *checked)
{
    ll_diagnostics diagnostics = {0};
    const ll_status status = ll_scenario_parse(
        scenario->path ? scenario->path : "scenario", ll_buffer_text(&scenario->bytes),
        scenario->bytes.size, scenario->sets, scenario->set_count, checked, &diagnostics);
    for (int i = 0; i < diagnostics.count; i++)
        ll_buffer_printf(&scenario->messages, "%s\n", diagnostics.listed[i].text);
    if (diagnostics.overflowed)
        ll_buffer_printf(&scenario->messages, "and more errors\n");
    ll_diagnostics_free(&diagnostics);
    return scenario->messages.failed ? LL_NO_MEMORY : status;
}

static losslab_status fill(losslab_scenario *scenario, task wanted, losslab_results *results)
{
    ll_error error = {0};
    ll_study study = scenario->study;
    study.simulates = wanted == SIMULATE;
    ll_status status = read_scenario(scenario, &results->scenario);
    if (status == LL_OK && wanted != CHECK)
        status = ll_study_run(&study, &results->scenario, &results->found, &error);
    if (status != LL_OK || !results->found.failure.cause.text[0])
        return ll_end_call(scenario, status, &error);
    ll_end_call(scenario, LL_FAILED, &results->found.failure);
    return LOSSLAB_INCOMPLETE;
}

static losslab_status perform(losslab_scenario *scenario, task wanted, losslab_results **results)
{
    ll_begin_call(scenario);
    *results = calloc(1, sizeof **results);
    const locale_t callers = *results ? ll_enter_c_locale() : (locale_t)0;
    const losslab_status status =
        callers ? fill(scenario, wanted, *results) : ll_end_call(scenario, LL_NO_MEMORY, NULL);
    if (callers)
        ll_leave_c_locale(callers);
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
