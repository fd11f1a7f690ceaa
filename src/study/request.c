#include "src/study/request.h"

ll_method_list ll_methods_of(const ll_study *study)
{
    return study->method ? (ll_method_list){{study->method}, 1} : study->methods;
}

bool ll_is_setting_given(const ll_scenario *scenario, const char *key)
{
    return ll_child(ll_child(scenario->root, "simulation"), key) != NULL;
}

ll_status ll_study_point(const ll_study *study, const ll_scenario *scenario, int point,
                         ll_system *system, ll_settings *settings, ll_error *error)
{
    LL_TRY(ll_scenario_point(scenario, point, system, settings, error));
    if (study->prefers_auto && !ll_is_setting_given(scenario, "engine"))
        settings->engine = LL_ENGINE_AUTO;
    return LL_OK;
}

void ll_add_point_to_cause(const ll_scenario *scenario, int point, ll_error *error)
{
    if (scenario->sweep.point_count > 1)
        ll_describe(&error->cause, "%s (at point %d of the sweep)", error->cause.text, point + 1);
}

int ll_threads_of(const ll_study *study)
{
    return study->threads > 0 ? study->threads : ll_available_threads();
}
