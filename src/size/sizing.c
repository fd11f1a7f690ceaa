#include "src/size/sizing.h"

#include <stdlib.h>

static ll_status refuse(ll_message cause, const char *advice, ll_error *error)
{
    return ll_fail_advising(error, LL_BAD_INPUT, cause, ll_say("%s", advice));
}

static ll_status check_offered(const ll_trial *trial, ll_error *error)
{
    for (int k = 0; k < trial->system.class_count; k++)
        if (ll_is_measured(trial, k))
            return LL_OK;
    return refuse(ll_say("no class has a carried_load"),
                  "write the measured erlangs, as in carried_load = 8, in place of a load", error);
}

static ll_status check_reservation(const ll_trial *trial, ll_error *error)
{
    if (!ll_is_one_link(trial->given))
        return ll_fail_advising(
            error, LL_NOT_APPLICABLE,
            ll_say("--for reservation covers one link with classes alone, and this is a network"),
            ll_say("sweep the reservations with `losslab run`"));
    for (int c = 0; trial->target_count && c < trial->caller_count; c++)
        if (trial->callers[c].target == 0)
            return refuse(ll_say("%s has no target, so reservation would shut it out",
                                 trial->callers[c].name),
                          "give it one, add --target for the classes without, or write target = 1 "
                          "to allow that",
                          error);
    return LL_OK;
}

static ll_status check_trial(const ll_trial *trial, ll_error *error)
{
    const ll_size_question *question = trial->question;
    if (question->goal == LL_FOR_OFFERED)
        return check_offered(trial, error);
    LL_TRY(ll_check_features(trial->given, ~LL_CARRIED_LOAD, "search",
                             ll_size_goal_names[question->goal], error));
    if (question->goal == LL_FOR_RESERVATION)
        return check_reservation(trial, error);
    if (question->goal == LL_FOR_SOURCES && ll_trial_counted_class(trial) == LL_UNNAMED)
        return refuse(question->class_name ? ll_say("%s has no sources", question->class_name)
                                           : ll_say("no class has sources"),
                      "write a first guess and its traffic, as in sources = 100; offered_load = 35",
                      error);
    if (question->link_name && trial->given->is_link_group && trial->given->link_count > 1)
        return refuse(ll_say("the links of a count all have one capacity"), "leave out --link",
                      error);
    if (trial->target_count)
        return LL_OK;
    if (question->link_name && question->target > 0)
        return refuse(ll_say("no calls use the link %s", question->link_name), "name another",
                      error);
    return refuse(ll_say("there is no target to meet"),
                  "add --target 0.01, or write target = 0.01 in a class", error);
}

static ll_status start_trial(const ll_sizing *sizing, int point, ll_system *system, ll_trial *trial,
                             ll_error *error)
{
    ll_settings settings;
    *trial = (ll_trial){0};
    LL_TRY(ll_scenario_point(sizing->scenario, point, system, &settings, error));
    LL_TRY(ll_trial_start(trial, &sizing->question, system, error));
    trial->scenario = sizing->scenario;
    trial->point = point;
    trial->settings = settings;
    trial->given_factor = ll_written_factor(trial);
    trial->truth.threads = sizing->options->threads;
    trial->truth.remote = sizing->options->remote;
    return check_trial(trial, error);
}

/* Without a pace, this only checks. */
static ll_status visit_points(const ll_sizing *sizing, ll_pace *pace, ll_error *error)
{
    const bool confirms = !ll_option_value(sizing->options, "no-confirm");
    const int count = sizing->scenario->sweep.point_count;
    for (int point = 0; point < count; point++) {
        if (pace)
            LL_TRY(ll_pace_begin_point(pace, point, error));
        ll_system system;
        ll_trial trial;
        ll_status status = start_trial(sizing, point, &system, &trial, error);
        if (status == LL_OK && pace) {
            trial.pace = *pace;
            status = ll_answer_trial(&trial, confirms, &sizing->answers[point], error);
            *pace = trial.pace;
        }
        ll_trial_free(&trial);
        ll_system_free(&system);
        if (status != LL_OK && !ll_is_fatal(status) && count > 1 && pace)
            ll_describe(&error->cause, "%s (at point %d of the sweep)", error->cause.text,
                        point + 1);
        LL_TRY(status);
    }
    return LL_OK;
}

ll_status ll_prepare_sizing(ll_sizing *sizing, const ll_options *options,
                            const ll_scenario *scenario, ll_error *error)
{
    static const char *const asked[] = {"for",  "target", "method",   "exact", "scale-thresholds",
                                        "link", "class",  "simulate", NULL};
    *sizing = (ll_sizing){.scenario = scenario, .options = options};
    LL_TRY(ll_read_question(options, &sizing->question, error));
    return ll_stamp_options(options, asked, scenario, &sizing->stamp, error);
}

ll_status ll_run_sizing(ll_sizing *sizing, ll_observer observer, ll_error *error)
{
    const int count = sizing->scenario->sweep.point_count;
    LL_TRY(visit_points(sizing, NULL, error));
    sizing->answers = calloc((size_t)count, sizeof *sizing->answers);
    if (!sizing->answers)
        return ll_no_memory(error);
    sizing->point_count = count;
    ll_pace pace = {.observer = observer, .point_count = count};
    LL_TRY(visit_points(sizing, &pace, error));
    if (observer.progress)
        observer.progress(observer.context, 1);
    return LL_OK;
}

void ll_sizing_free(ll_sizing *sizing)
{
    for (int point = 0; point < sizing->point_count; point++)
        ll_arena_free(&sizing->answers[point].arena);
    free(sizing->answers);
    *sizing = (ll_sizing){0};
}
