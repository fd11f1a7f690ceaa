#include "src/size/confirm.h"

#include "src/size/settings.h"
#include "src/text/number.h"
#include "src/truth/variation.h"

#include <math.h>
#include <string.h>

/* A larger chain would take longer than a simulation does. */
#define MOST_STATES 2e6

static ll_verdict judge(const ll_result_row *truth, double target)
{
    if (target == 0)
        return LL_NO_TARGET;
    if (!isnan(truth->exact))
        return ll_meets_target(truth->exact, target) ? LL_MET : LL_MISSED;
    return truth->ci_high <= target ? LL_MET : truth->ci_low > target ? LL_MISSED : LL_UNDECIDED;
}

static void take_truth(const ll_truth *truth, ll_size_answer *answer)
{
    const ll_point_result *point = ll_truth_at(truth, 0);
    answer->truth_source = ll_truth_source(truth->is_simulated[0]);
    answer->is_simulation_short = point->is_short_run || point->is_short_warmup;
    for (int r = 0; r < point->row_count; r++) {
        const ll_result_row *row = &point->rows[r];
        if (row->row.of != LL_OF_CLASS || !ll_is_congestion(row->row.measure))
            continue;
        /* Time congestion comes second, and stands in for a class without arrivals. */
        ll_sized_class *class = &answer->classes[row->row.index];
        if (!isnan(ll_true_value(&class->truth)))
            continue;
        class->truth = *row;
        class->truth.row.subject = class->name;
        class->truth.row.name = ll_measure_table[row->row.measure].name;
        class->verdict = judge(row, class->target);
    }
}

ll_status ll_confirm(const ll_size_plan *plan, const ll_scenario *scenario, int point,
                     ll_size_answer *answer, ll_error *error)
{
    ll_arena arena = {0};
    ll_override *overrides = LL_NEW(&arena, ll_override, answer->setting_count);
    int count = 0;
    for (int s = 0; overrides && s < answer->setting_count; s++) {
        const ll_setting *setting = &answer->settings[s];
        if (strcmp(setting->key, LL_LOAD_FACTOR_KEY) != 0)
            overrides[count++] = (ll_override){
                setting->key, ll_arena_printf(&arena, "%s", ll_format_number(setting->value).text),
                setting->key};
    }
    const ll_truth_plan truth_plan = {.most_states = MOST_STATES,
                                      .threads = plan->threads,
                                      .remote = plan->remote,
                                      .observer.notice = plan->observer.notice,
                                      .observer.context = plan->observer.context};
    ll_scenario sized = {0};
    ll_truth truth = {0};
    ll_status status = arena.failed
                           ? ll_no_memory(error)
                           : ll_vary_point(scenario, point, overrides, count, &sized, error);
    if (status == LL_OK)
        status = ll_find_truth(&truth_plan, &sized, &truth, error);
    if (status == LL_OK)
        take_truth(&truth, answer);
    else if (status != LL_NO_MEMORY)
        *error = (ll_error){ll_say("cannot confirm the answer: %s", error->cause.text),
                            ll_say("--no-confirm leaves that out")};
    ll_truth_free(&truth);
    ll_scenario_free(&sized);
    ll_arena_free(&arena);
    return status;
}
