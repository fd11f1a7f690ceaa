/* What is checked and announced before a study's work starts. */
#include "src/study/study.h"

#include "src/study/point.h"
#include "src/study/workers.h"
#include "src/text/number.h"

#include <math.h>
#include <stdlib.h>

/* Rough speeds of one core, for announcements alone. */
static const double calls_per_second[LL_ENGINE_CHOICES] = {
    [LL_ENGINE_EVENTS] = 2e7, [LL_ENGINE_VECTOR] = 2e8};
static const double long_warmup_seconds = 3;

typedef struct {
    ll_plan plan;
    double warmup_calls, warmup_seconds;
    bool method_applies;
    ll_error method_refusal;
} survey;

static ll_status survey_simulation(const ll_study *study, const ll_system *system,
                                   const ll_settings *settings, survey *found, ll_error *error)
{
    if (settings->engine > LL_ENGINE_VECTOR || settings->has_own_streams)
        return ll_fail(error, LL_NOT_APPLICABLE, "no engine covers these simulation settings");
    const ll_engine *engine = ll_engine_of(settings->engine);
    LL_TRY(ll_engine_accepts(engine, system, error));
    const ll_round round = ll_first_round(settings);
    const double values = 2.0 * round.replications * system->row_count;
    found->plan.kept_values = values + (study->keeps_details ? found->plan.kept_values : 0);
    if (found->plan.kept_values > LL_MAX_KEPT_VALUES)
        return ll_fail_advising(error, LL_TOO_LARGE,
                                ll_say("replications x result rows is past the limit of %s",
                                       ll_format_count(LL_MAX_KEPT_VALUES / 2.0).text),
                                ll_say("use fewer and longer replications%s",
                                       study->keeps_details ? ", or split the sweep" : ""));
    const double warmup =
        engine->warmup_calls(system, ll_warmup_of(system, settings)) * round.replications;
    found->plan.calls += warmup + (double)round.calls * round.replications;
    found->warmup_calls += warmup;
    found->warmup_seconds += warmup / calls_per_second[settings->engine];
    found->plan.suits_vector &= settings->engine == LL_ENGINE_EVENTS && ll_suits_vector(system);
    return LL_OK;
}

static ll_status survey_analysis(const ll_study *study, const ll_system *system, survey *found,
                                 ll_error *error)
{
    ll_status status = LL_OK;
    ll_exact_report report;
    const ll_method *method = study->method ? study->method : study->methods.listed[0];
    if (study->exact == LL_EXACT_OR_REFUSE)
        status = ll_exact_count(system, &report, error);
    if (status != LL_OK && status != LL_NOT_APPLICABLE)
        return status;
    if (study->skips_formula || (method && found->method_applies))
        return LL_OK;
    if (method) {
        status = ll_method_accepts(method, system, &found->method_refusal);
        found->method_applies = status == LL_OK;
        return status == LL_NO_MEMORY ? ll_no_memory(error) : LL_OK;
    }
    /* Where the formula is the only answer, one past its limit leaves nothing to report. */
    if (study->simulates || study->exact != LL_EXACT_NO)
        return LL_OK;
    status = ll_default_method(system, &method, error);
    return status == LL_NOT_APPLICABLE ? LL_OK : status;
}

static ll_status survey_points(const ll_study *study, const ll_scenario *scenario, survey *found,
                               ll_error *error)
{
    *found = (survey){.plan.suits_vector = study->simulates};
    const int count = scenario->sweep.point_count;
    for (int p = 0; p < count; p++) {
        if (study->chosen_points && !study->chosen_points[p])
            continue;
        ll_system system;
        ll_settings settings;
        ll_status status = ll_scenario_point(scenario, p, &system, &settings, error);
        if (status == LL_OK && study->simulates)
            status = survey_simulation(study, &system, &settings, found, error);
        if (status == LL_OK)
            status = survey_analysis(study, &system, found, error);
        ll_system_free(&system);
        if (status != LL_OK && count > 1 && status != LL_NO_MEMORY)
            ll_describe(&error->cause, "%s (at point %d of the sweep)", error->cause.text, p + 1);
        LL_TRY(status);
        found->plan.points++;
    }
    const ll_method *method = study->method ? study->method : study->methods.listed[0];
    if (method && !study->skips_formula && found->plan.points && !found->method_applies)
        return ll_fail(error, LL_NOT_APPLICABLE, "--method %s does not apply: %s", method->name,
                       ll_error_text(&found->method_refusal).text);
    return LL_OK;
}

ll_status ll_study_check(const ll_study *study, const ll_scenario *scenario, ll_error *error)
{
    survey found;
    return survey_points(study, scenario, &found, error);
}

static void announce_warmup(const ll_study *study, const survey *found)
{
    if (!study->observer.notice || found->warmup_seconds < long_warmup_seconds ||
        found->warmup_calls < found->plan.calls / 2)
        return;
    ll_message notice;
    ll_describe(&notice,
                "warning: the warm-up takes about %.2g calls, roughly %s of one core, because it "
                "must outlast the slowest holding time; simulation.warmup sets a shorter one, at "
                "the price of bias",
                found->warmup_calls, ll_format_seconds(found->warmup_seconds).text);
    study->observer.notice(study->observer.context, notice.text);
}

ll_status ll_study_run(const ll_study *study, const ll_scenario *scenario, ll_results *results,
                       ll_error *error)
{
    *results = (ll_results){.scenario = scenario,
                            .is_simulated = study->simulates,
                            .has_exact = study->exact != LL_EXACT_NO};
    survey found;
    LL_TRY(survey_points(study, scenario, &found, error));
    results->points = calloc(scenario->sweep.point_count, sizeof *results->points);
    if (!results->points)
        return ll_no_memory(error);
    results->point_count = scenario->sweep.point_count;
    results->methods = study->method ? (ll_method_list){{study->method}, 1} : study->methods;
    const int count = results->formula_count = results->methods.count ? results->methods.count : 1;
    ll_formula_result *formulas =
        LL_NEW(&results->arena, ll_formula_result, (size_t)count * results->point_count);
    if (!formulas)
        return ll_no_memory(error);
    for (int p = 0; p < results->point_count; p++, formulas += count) {
        results->points[p] = (ll_point_result){
            .formulas = formulas, .formula_count = count, .method_note = "", .chain_note = ""};
        for (int f = 0; f < count; f++)
            formulas[f].note = "";
    }
    announce_warmup(study, &found);
    return ll_run_workers(study, &found.plan, results, error);
}
