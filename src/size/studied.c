#include "src/size/studied.h"

#include "src/size/settings.h"
#include "src/size/verdicts.h"
#include "src/text/number.h"
#include "src/truth/variation.h"

#include <math.h>

/* Each further try at a close call halves the interval. */
enum { GROWTH = 4 };
/* A brief simulation is this many times shorter than the usual one. */
enum { BREVITY = 16 };
/* Of the engine's budget for a precision: the longest try takes several seconds. */
#define BUDGET_SHARE (1.0 / 16)
/* A study that takes more steps than this is announced. */
#define TOLD_STEPS 3e9

bool ll_has_fixed_effort(const ll_scenario *scenario)
{
    return ll_is_setting_given(scenario, "calls") || ll_is_setting_given(scenario, "precision");
}

ll_status ll_check_stand_in(const ll_system *system, const ll_caller *caller, ll_error *error)
{
    if (caller->of != LL_OF_CLASS || caller->target == 0 ||
        !ll_is_stray_batch(&system->classes[caller->index]))
        return LL_OK;
    return ll_fail_advising(
        error, LL_BAD_INPUT,
        ll_say("the blocking of '%.200s' is not known, since it has batches but no traffic",
               caller->name),
        ll_say("give it a load, or leave it out"));
}

static void read_row(ll_trial *trial, int caller, const ll_result_row *row)
{
    ll_reading *reading = &trial->last.readings[caller];
    double *blocking = &trial->last.blocking[caller];
    const double value = ll_true_value(row);
    if (row->row.measure == LL_TIME_CONGESTION)
        reading->time_congestion = value;
    if (row->row.measure == LL_MEAN_CALLS) {
        reading->mean_calls = value;
        reading->calls_margin = (row->ci_high - row->ci_low) / 2;
    }
    /* Time congestion comes second, and stands in for a class without arrivals. */
    if (row->row.measure == LL_CALL_CONGESTION ||
        (row->row.measure == LL_TIME_CONGESTION && isnan(*blocking))) {
        *blocking = value;
        reading->simulated = *row;
        reading->simulated.row.subject = reading->simulated.row.name = "";
    }
}

static void read_truth(ll_trial *trial, const ll_truth *truth)
{
    const ll_point_result *point = ll_truth_at(truth, 0);
    ll_evaluation *last = &trial->last;
    last->method = NULL;
    last->is_simulated = truth->is_simulated[0];
    last->is_exact = !last->is_simulated;
    last->is_simulation_short = point->is_short_run || point->is_short_warmup;
    last->has_two_states = false;
    last->settings = point->settings;
    last->caveat = ll_say("%s", point->chain_note);
    /* The loss steps' rows come in the callers' order, each with its call congestion first. */
    int step = trial->system.class_count - 1;
    for (int r = 0; r < point->row_count; r++) {
        const ll_result_row *row = &point->rows[r];
        if (row->row.of == LL_OF_CLASS)
            read_row(trial, row->row.index, row);
        if (row->row.of != LL_OF_STEP ||
            trial->system.steps[row->row.index].station != LL_LOSS_STEP)
            continue;
        step += row->row.measure == LL_CALL_CONGESTION;
        read_row(trial, step, row);
    }
}

/* A progress bar is drawn only on a terminal, and a log should not stay silent for minutes. */
static void tell_of(const ll_trial *trial, const ll_setting *setting, double calls)
{
    const ll_message way =
        trial->forecast.is_simulated || calls > 0
            ? ll_say("%ssimulation", calls > (double)trial->settings.calls ? "a longer " : "")
            : ll_say("the exact chain");
    ll_observer_notice(&trial->pace.observer, ll_say("trying %.200s = %s by %s", setting->key,
                                                     ll_show_setting(setting->value).text, way.text)
                                                  .text);
}

/* `calls` is 0 for the scenario's own. */
static ll_status run_study(ll_trial *trial, double calls, double steps, ll_error *error)
{
    ll_arena arena = {0};
    const ll_setting_list settings = ll_list_settings(trial, &arena);
    ll_override *overrides = LL_NEW(&arena, ll_override, settings.count + 1);
    int count = 0;
    for (int s = 0; !arena.failed && s <= settings.count; s++) {
        const ll_setting setting = s < settings.count ? settings.entries[s]
                                                      : (ll_setting){.key = "simulation.calls",
                                                                     .value = calls,
                                                                     .is_redundant = calls == 0};
        const char *value = ll_arena_printf(&arena, "%s", ll_format_number(setting.value).text);
        if (!setting.is_redundant)
            overrides[count++] = (ll_override){setting.key, value, setting.key};
    }
    if (steps > TOLD_STEPS && !arena.failed)
        tell_of(trial, &settings.entries[settings.leading], calls);
    ll_truth_plan plan = trial->truth;
    plan.observer = ll_pace_study(&trial->pace, steps);
    plan.choice = trial->forecast.is_simulated || calls > 0 ? LL_TRUTH_SIMULATION
                  : trial->judge == LL_JUDGE_CHAIN          ? LL_TRUTH_EXACT
                                                            : LL_TRUTH_BEST;
    ll_scenario varied = {0};
    ll_truth truth = {0};
    ll_status status = arena.failed ? ll_no_memory(error)
                                    : ll_vary_point(trial->scenario, trial->point, overrides, count,
                                                    &varied, error);
    if (status == LL_OK)
        status = ll_find_truth(&plan, &varied, &truth, error);
    if (status == LL_OK)
        read_truth(trial, &truth);
    for (int c = 0; status == LL_OK && trial->last.is_simulated && c < trial->caller_count; c++)
        status = ll_check_stand_in(&trial->system, &trial->callers[c], error);
    ll_truth_free(&truth);
    ll_scenario_free(&varied);
    ll_arena_free(&arena);
    LL_TRY(status);
    return ll_pace_spend(&trial->pace, steps, error);
}

/* How many times longer than this a simulation may be. */
static double room_above(const ll_settings *settings)
{
    return BUDGET_SHARE * ll_engine_of(settings->engine)->default_budget /
           ((double)settings->calls * settings->replications);
}

double ll_first_stretch(const ll_trial *trial)
{
    const ll_forecast *forecast = &trial->forecast;
    double stretch = 1;
    while (GROWTH * stretch * forecast->time < forecast->setup && !trial->is_glancing &&
           !ll_has_fixed_effort(trial->scenario) &&
           GROWTH * stretch <= room_above(&trial->settings))
        stretch *= GROWTH;
    return stretch;
}

bool ll_can_be_brief(const ll_trial *trial)
{
    return trial->forecast.setup < trial->forecast.time && !ll_has_fixed_effort(trial->scenario);
}

/* A load can always be found so near its limit that no simulation decides it. */
static bool is_worth_lengthening(const ll_trial *trial)
{
    const ll_evaluation *last = &trial->last;
    if (!last->is_simulated || trial->is_glancing || trial->question->goal == LL_FOR_LOAD ||
        ll_trial_verdict(trial) != LL_UNDECIDED || ll_has_fixed_effort(trial->scenario))
        return false;
    const double room = room_above(&last->settings);
    const int unseen = ll_unresolved_caller(trial);
    return room >= GROWTH && (unseen == LL_UNNAMED || last->readings[unseen].simulated.ci_high <
                                                          room * trial->callers[unseen].target);
}

/* By twice the interval's reach, and in a run that nothing casts doubt on. */
static bool is_clear_miss(const ll_trial *trial)
{
    bool misses = false;
    for (int c = 0; c < trial->caller_count; c++) {
        const ll_result_row *row = &trial->last.readings[c].simulated;
        misses |= ll_verdict_of(trial, c) == LL_MISSED && row->remark == LL_REMARK_NONE &&
                  2 * row->ci_low - row->simulated > trial->callers[c].target;
    }
    return misses && !trial->last.is_simulation_short;
}

ll_status ll_study_trial(ll_trial *trial, ll_error *error)
{
    const double steps = trial->forecast.time, setup = trial->forecast.setup;
    if (trial->forecast.is_simulated && trial->target_count && ll_can_be_brief(trial)) {
        const double calls = ceil((double)trial->settings.calls / BREVITY);
        LL_TRY(run_study(trial, calls, setup + steps / BREVITY, error));
        if (trial->is_glancing || is_clear_miss(trial))
            return LL_OK;
    }
    const double stretch = ll_first_stretch(trial);
    LL_TRY(run_study(trial, stretch > 1 ? stretch * (double)trial->settings.calls : 0,
                     setup + stretch * steps, error));
    while (is_worth_lengthening(trial)) {
        const ll_settings *last = &trial->last.settings;
        const double calls = GROWTH * (double)last->calls;
        const double seconds =
            calls * last->replications / ll_engine_of(last->engine)->calls_per_second;
        LL_TRY(run_study(trial, calls, setup + seconds * LL_STEPS_PER_SECOND, error));
    }
    return LL_OK;
}
