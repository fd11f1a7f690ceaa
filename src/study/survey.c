#include "src/study/survey.h"

#include "analytic/exact/exact.h"
#include "model/redials.h"
#include "src/study/refusals.h"
#include "src/study/rounds.h"
#include "src/text/number.h"

#include <math.h>

enum { POINTS_BETWEEN_LOOKS = 1000 }; /* at whether the caller wants to stop */

/* Another engine is advised for rare losses if it stays within either of these. */
static const double patient_seconds = 60, tolerable_slowdown = 10;
static const double least_worthwhile_speedup = 2; /* for advising it as the faster one */

typedef struct {
    const ll_study *study;
    const ll_scenario *scenario;
    ll_method_list methods;
    ll_plan *plan;
    ll_cost cost_on[LL_ENGINE_AUTO]; /* if every point ran on that engine */
    double kept_values;
    bool method_applies[LL_MOST_METHODS]; /* at some point */
    bool lacks_formula;                   /* likewise */
} survey;

static ll_status check_kept_values(survey *self, const ll_system *system,
                                   const ll_settings *settings, ll_error *error)
{
    const bool keeps_all = ll_keeps_replications(self->study);
    const double values =
        2.0 * ll_first_round(settings).replications * system->row_index.measured_count;
    self->kept_values = values + (keeps_all ? self->kept_values : 0);
    if (self->kept_values <= LL_MAX_KEPT_VALUES)
        return LL_OK;
    return ll_fail_advising(
        error, LL_TOO_LARGE,
        ll_say("replications x result rows is past the limit of %s",
               ll_format_count(LL_MAX_KEPT_VALUES / 2.0).text),
        ll_say("use fewer and longer replications%s", keeps_all ? ", or split the sweep" : ""));
}

static ll_status survey_simulation(survey *self, const ll_system *system,
                                   const ll_settings *settings, ll_error *error)
{
    ll_plan *plan = self->plan;
    const ll_status status = ll_engine_accepts(ll_engine_of(settings->engine), system, error);
    if (status == LL_NOT_APPLICABLE || status == LL_TOO_LARGE)
        ll_advise_other_engines(self->study, self->scenario, error);
    LL_TRY(status);
    LL_TRY(check_kept_values(self, system, settings, error));
    const double warmup = ll_warmup_of(system, settings);
    ll_add_cost(&plan->cost, system, settings, warmup);
    LL_TRY(ll_keep_accepting(system, &plan->accepting, error));
    ll_settings other = *settings;
    for (other.engine = LL_ENGINE_EVENTS; other.engine < LL_ENGINE_AUTO; other.engine++)
        if (plan->accepting & ll_way_of(other.engine))
            ll_add_cost(&self->cost_on[other.engine], system, &other, warmup);
    plan->suits_vector =
        plan->suits_vector && settings->engine == LL_ENGINE_EVENTS && ll_suits_vector(system);
    plan->has_own_streams |= settings->has_own_streams;
    return LL_OK;
}

/* A system that the chain does not cover gets a note, as one without a formula does. */
static ll_status survey_chain(const survey *self, const ll_system *system, ll_error *error)
{
    ll_exact_report report;
    const ll_status status = ll_exact_count(system, &report, error);
    if (status == LL_TOO_LARGE)
        ll_advise_without_chain(self->study, self->scenario, error);
    return status == LL_NOT_APPLICABLE ? LL_OK : status;
}

static ll_status survey_methods(survey *self, const ll_system *system, ll_error *error)
{
    for (int m = 0; m < self->methods.count; m++) {
        const ll_status status = ll_method_accepts(self->methods.listed[m], system, error);
        if (status == LL_NO_MEMORY || status == LL_BAD_INPUT)
            return status;
        self->method_applies[m] |= status == LL_OK;
        self->lacks_formula |= status != LL_OK;
    }
    return LL_OK;
}

static ll_status survey_default_formula(survey *self, const ll_system *system, ll_error *error)
{
    const ll_method *method = NULL;
    const ll_status status = ll_default_method(system, &method, error);
    self->lacks_formula |= status != LL_OK;
    if (status != LL_TOO_LARGE)
        return status == LL_NOT_APPLICABLE ? LL_OK : status;
    /* Where the formula is the only answer, one past its limit leaves nothing to report. */
    if (self->study->exact != LL_EXACT_NO)
        return LL_OK;
    ll_advise_without_formula(self->study, self->scenario, system, error);
    return status;
}

static ll_status survey_point(survey *self, const ll_system *system, const ll_settings *settings,
                              ll_error *error)
{
    const ll_study *study = self->study;
    LL_TRY(ll_check_traffic_is_known(system, error));
    if (study->simulates)
        LL_TRY(survey_simulation(self, system, settings, error));
    else
        LL_TRY(ll_check_redials(system, error));
    if (study->exact == LL_EXACT_OR_REFUSE)
        LL_TRY(survey_chain(self, system, error));
    if (study->skips_formula)
        return LL_OK;
    if (self->methods.count)
        return survey_methods(self, system, error);
    return study->simulates ? LL_OK : survey_default_formula(self, system, error);
}

static ll_status survey_points(survey *self, ll_error *error)
{
    for (int p = 0; p < self->scenario->sweep.point_count; p++) {
        if (!ll_is_chosen(self->study, p))
            continue;
        if ((p + 1) % POINTS_BETWEEN_LOOKS == 0)
            LL_TRY(ll_observe(&self->study->observer, 0, error));
        ll_system system;
        ll_settings settings;
        ll_status status =
            ll_study_point(self->study, self->scenario, p, &system, &settings, error);
        if (status == LL_OK)
            status = survey_point(self, &system, &settings, error);
        ll_system_free(&system);
        if (status != LL_OK && status != LL_NO_MEMORY)
            ll_add_point_to_cause(self->scenario, p, error);
        LL_TRY(status);
        self->plan->points++;
    }
    return LL_OK;
}

static ll_status weigh_engines(const survey *self, ll_error *error)
{
    ll_plan *plan = self->plan;
    const int workers = ll_threads_of(self->study) + self->study->remote.count;
    ll_ways finishing = 0;
    for (ll_engine_choice engine = LL_ENGINE_EVENTS; engine < LL_ENGINE_AUTO; engine++) {
        const ll_ways way = plan->accepting & ll_way_of(engine);
        if (!ll_is_endless(&self->cost_on[engine], workers))
            finishing |= way;
        if (self->cost_on[engine].seconds <=
            fmax(tolerable_slowdown * plan->cost.seconds, patient_seconds))
            plan->engines |= way;
    }
    plan->suits_vector &=
        least_worthwhile_speedup * self->cost_on[LL_ENGINE_VECTOR].seconds < plan->cost.seconds;
    if (self->study->allows_endless || !ll_is_endless(&plan->cost, workers))
        return LL_OK;
    return ll_refuse_endless(self->study, self->scenario, &plan->cost, workers, finishing, error);
}

ll_status ll_survey(const ll_study *study, const ll_scenario *scenario, ll_plan *plan,
                    ll_error *error)
{
    *plan = (ll_plan){.accepting = LL_BY_ENGINES, .suits_vector = study->simulates};
    survey self = {
        .study = study, .scenario = scenario, .methods = ll_methods_of(study), .plan = plan};
    LL_TRY(survey_points(&self, error));
    for (int m = 0; m < self.methods.count && plan->points && !study->skips_formula; m++)
        if (!self.method_applies[m])
            return ll_refuse_method(study, scenario, self.methods.listed[m], error);
    if (self.lacks_formula && !study->simulates)
        plan->other_answers = ll_other_answers(study, scenario);
    return study->simulates ? weigh_engines(&self, error) : LL_OK;
}
