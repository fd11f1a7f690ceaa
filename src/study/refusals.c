#include "src/study/refusals.h"

#include <assert.h>

/* The candidates that accept every point. LL_BY_RUN also needs a run that can finish. */
static ll_ways ways_for_all(const ll_study *study, const ll_scenario *scenario, ll_ways candidates)
{
    ll_cost cost = {0};
    for (int p = 0; candidates && p < scenario->sweep.point_count; p++) {
        if (!ll_is_chosen(study, p))
            continue;
        ll_system system;
        ll_settings settings;
        ll_error error;
        if (ll_scenario_point(scenario, p, &system, &settings, &error) != LL_OK)
            candidates = 0;
        if ((candidates & LL_BY_RUN) &&
            ll_engine_accepts(ll_engine_of(settings.engine), &system, &error) == LL_OK)
            ll_add_cost(&cost, &system, &settings, ll_warmup_of(&system, &settings));
        else
            candidates &= ~LL_BY_RUN;
        candidates = (candidates & LL_BY_RUN) | ll_ways_for(&system, candidates);
        ll_system_free(&system);
    }
    return ll_is_endless(&cost, ll_threads_of(study)) ? candidates & ~LL_BY_RUN : candidates;
}

ll_ways ll_other_answers(const ll_study *study, const ll_scenario *scenario)
{
    if (study->simulates || study->skips_formula)
        return 0;
    return ways_for_all(study, scenario,
                        LL_BY_RUN | (study->exact == LL_EXACT_NO ? LL_BY_CHAIN : 0));
}

ll_status ll_check_traffic_is_known(const ll_system *system, ll_error *error)
{
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].carried_load > 0)
            return ll_fail_advising(
                error, LL_NOT_APPLICABLE,
                ll_say("class %.200s has a carried_load, so the load that it offers is not known "
                       "yet",
                       system->classes[k].name),
                ll_say("`losslab size --for offered` finds it; write that as the class's load"));
    return LL_OK;
}

ll_status ll_refuse_method(const ll_study *study, const ll_scenario *scenario,
                           const ll_method *method, ll_error *error)
{
    int first = 0;
    while (!ll_is_chosen(study, first))
        first++;
    ll_system system;
    ll_settings settings;
    ll_status status = ll_scenario_point(scenario, first, &system, &settings, error);
    if (status == LL_OK)
        status = ll_method_accepts(method, &system, error);
    assert(status != LL_OK);
    if (status != LL_NO_MEMORY) {
        status = LL_NOT_APPLICABLE;
        ll_describe(&error->cause, "--method %s does not apply: %s", method->name,
                    error->cause.text);
        const ll_message others = ll_name_methods_for(&system, method);
        ll_advise_using(error, others.text);
        if (!*others.text)
            ll_advise(error, "leave out --method, since no formula applies");
    }
    ll_system_free(&system);
    return status;
}

void ll_advise_other_engines(const ll_study *study, const ll_scenario *scenario, ll_error *error)
{
    ll_advise_using(error, ll_name_ways(ways_for_all(study, scenario, LL_BY_ENGINES)).text);
}

void ll_advise_without_chain(const ll_study *study, const ll_scenario *scenario, ll_error *error)
{
    if (study->skips_formula)
        return;
    const ll_ways ways = ways_for_all(study, scenario, LL_BY_FORMULA | LL_BY_RUN);
    if (ways & LL_BY_FORMULA)
        ll_advise(error, "leave out --exact for the formula alone");
    ll_advise_using(error, ll_name_ways(ways & LL_BY_RUN).text);
}

void ll_advise_without_formula(const ll_study *study, const ll_scenario *scenario,
                               const ll_system *system, ll_error *error)
{
    ll_advise_using(error, ll_name_methods_for(system, NULL).text);
    ll_advise_using(error, ll_name_ways(ll_other_answers(study, scenario)).text);
}

ll_status ll_refuse_endless(const ll_study *study, const ll_scenario *scenario, const ll_cost *cost,
                            int workers, ll_ways finishing, ll_error *error)
{
    const bool is_warmup = ll_is_warmup_endless(cost, workers);
    ll_set_cause(error, "the simulation would take about %s%s", ll_say_duration(cost, workers).text,
                 is_warmup ? ", because its warm-up must outlast the slowest holding time" : "");
    if (!is_warmup)
        ll_advise(error, "lower --calls or --replications");
    ll_advise_using(error, ll_name_ways(finishing).text);
    if (study->skips_formula)
        return LL_TOO_LARGE;
    const ll_ways ways = ways_for_all(study, scenario, LL_BY_CHAIN | LL_BY_FORMULA);
    ll_advise_using(error, ways & LL_BY_CHAIN ? "`losslab solve --exact`"
                           : ways             ? "`losslab solve` for the formula"
                                              : "");
    ll_advise(error, "add --allow-endless to start it all the same");
    return LL_TOO_LARGE;
}
