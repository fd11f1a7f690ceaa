#include "src/size/size.h"

#include "src/size/confirm.h"
#include "src/size/settings.h"

#include <math.h>
#include <stdlib.h>

static ll_status check_system(const ll_size_question *question, const ll_system *system,
                              ll_error *error)
{
    if (!ll_is_one_link(system))
        return ll_fail_advising(
            error, LL_NOT_APPLICABLE,
            ll_say("size covers one link with classes alone, and this is a network"),
            ll_say("size a link on its own, or sweep its capacity with `losslab solve`"));
    const ll_class *without = NULL;
    int with = 0;
    for (int k = 0; k < system->class_count; k++) {
        const bool has_target = system->classes[k].target > 0 || question->target > 0;
        with += has_target;
        without = has_target || without ? without : &system->classes[k];
    }
    if (!with && question->goal != LL_FOR_RESERVATION)
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("there is no target to meet"),
                                ll_say("add --target 0.01, or write target = 0.01 in a class"));
    if (with && without && question->goal == LL_FOR_RESERVATION)
        return ll_fail_advising(
            error, LL_BAD_INPUT,
            ll_say("%s has no target, so reservation would shut it out", without->name),
            ll_say("give it one, add --target for the classes without, or write target = 1 to "
                   "allow that"));
    return LL_OK;
}

static ll_status search(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    if (trial->question->goal == LL_FOR_LOAD)
        return ll_find_largest_load(trial, findings, error);
    if (trial->question->goal == LL_FOR_CAPACITY) {
        LL_TRY(ll_find_least_capacity(trial, error));
        return ll_find_relapses(trial, findings, error);
    }
    if (trial->target_count)
        return ll_find_reservations(trial, findings, error);
    for (int k = 0; k < trial->system.class_count; k++) {
        const ll_class *class = &trial->system.classes[k];
        const int room = class->kind == LL_STREAM ? trial->link.capacity : trial->link.limit;
        if (class->modes[class->mode_count - 1].bandwidth > room)
            return ll_fail_advising(error, LL_BAD_INPUT,
                                    ll_say("the calls of %s do not fit on the empty link, so equal "
                                           "blocking would lose every call",
                                           class->name),
                                    ll_say("give the link more capacity"));
    }
    ll_equalise(trial);
    return LL_OK;
}

static double spread_of(const double *values, int count)
{
    double least = INFINITY, greatest = 0;
    for (int k = 0; k < count; k++) {
        least = fmin(least, values[k]);
        greatest = fmax(greatest, values[k]);
    }
    return greatest > 0 ? greatest / least : 1;
}

static bool describe(const ll_trial *trial, ll_size_answer *answer)
{
    ll_arena *arena = &answer->arena;
    const int count = answer->class_count = trial->system.class_count;
    answer->classes = LL_NEW(arena, ll_sized_class, count);
    for (int k = 0; answer->classes && k < count; k++) {
        const ll_class *class = &trial->system.classes[k];
        answer->uses_common_target |= trial->given->classes[k].target == 0;
        answer->classes[k] = (ll_sized_class){
            .name = ll_arena_printf(arena, "%s", class->name),
            .target = class->target,
            .blocking = trial->blocking[k],
            .truth = {.simulated = NAN, .ci_low = NAN, .ci_high = NAN, .exact = NAN},
            .verdict = class->target == 0 ? LL_NO_TARGET
                       : trial->is_exact  ? LL_MET
                                          : LL_UNCONFIRMED};
    }
    answer->capacity = trial->link.capacity;
    answer->has_targets = trial->target_count > 0;
    answer->has_strided = trial->has_strided;
    answer->time_spread = spread_of(trial->time_congestion, count);
    answer->call_spread = spread_of(trial->blocking, count);
    answer->method = trial->method ? trial->method->name : "exact";
    answer->is_exact = trial->is_exact;
    answer->caveat = ll_arena_printf(arena, "%s", trial->caveat.text);
    return !arena->failed;
}

static ll_status size_point(const ll_size_plan *plan, const ll_scenario *scenario, int point,
                            const ll_system *system, ll_size_answer *answer, ll_error *error)
{
    ll_trial trial;
    ll_status status = ll_trial_start(&trial, &plan->question, system, error);
    if (status == LL_OK)
        status = search(&trial, &answer->findings, error);
    if (status == LL_OK)
        status = ll_trial_solve(&trial, error);
    if (status == LL_OK && !ll_trial_passes(&trial))
        status = ll_fail_advising(error, LL_FAILED,
                                  ll_say("the method does not confirm the search's answer for %s",
                                         trial.system.classes[trial.worst].name),
                                  ll_say("try --exact"));
    if (status == LL_OK &&
        !(describe(&trial, answer) && ll_list_settings(scenario, point, &trial, answer)))
        status = ll_no_memory(error);
    ll_trial_free(&trial);
    LL_TRY(status);
    return answer->is_exact || plan->skips_confirmation
               ? LL_OK
               : ll_confirm(plan, scenario, point, answer, error);
}

/* Only checks while there are no answers to fill. */
static ll_status visit_points(const ll_size_plan *plan, const ll_scenario *scenario,
                              ll_size_answer *answers, ll_error *error)
{
    const int count = scenario->sweep.point_count;
    for (int point = 0; point < count; point++) {
        ll_system system;
        ll_settings settings;
        ll_status status = ll_scenario_point(scenario, point, &system, &settings, error);
        if (status == LL_OK)
            status = answers ? size_point(plan, scenario, point, &system, &answers[point], error)
                             : check_system(&plan->question, &system, error);
        ll_system_free(&system);
        if (status != LL_OK && status != LL_NO_MEMORY && count > 1 && answers)
            ll_describe(&error->cause, "%s (at point %d of the sweep)", error->cause.text,
                        point + 1);
        LL_TRY(status);
        if (answers && plan->observer.progress)
            plan->observer.progress(plan->observer.context, (point + 1.0) / count);
    }
    return LL_OK;
}

ll_status ll_size_run(const ll_size_plan *plan, const ll_scenario *scenario, ll_sizing *sizing,
                      ll_error *error)
{
    *sizing = (ll_sizing){.scenario = scenario, .question = plan->question};
    LL_TRY(visit_points(plan, scenario, NULL, error));
    sizing->answers = calloc((size_t)scenario->sweep.point_count, sizeof *sizing->answers);
    if (!sizing->answers)
        return ll_no_memory(error);
    sizing->point_count = scenario->sweep.point_count;
    return visit_points(plan, scenario, sizing->answers, error);
}

void ll_sizing_free(ll_sizing *sizing)
{
    for (int point = 0; point < sizing->point_count; point++)
        ll_arena_free(&sizing->answers[point].arena);
    free(sizing->answers);
    *sizing = (ll_sizing){0};
}
