#include "src/size/answer.h"

#include "src/size/studied.h"

#include <math.h>

/* What the look below a formula's confirmed capacity may spend. */
#define MOST_LEANER_STEPS 3e8

static ll_status find(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    switch (trial->question->goal) {
    case LL_FOR_LOAD:
        return ll_find_largest_load(trial, findings, error);
    case LL_FOR_SOURCES:
        return ll_find_most_sources(trial, findings, error);
    case LL_FOR_OFFERED:
        return ll_find_offered(trial, error);
    case LL_FOR_RESERVATION:
        return trial->target_count ? ll_find_reservations(trial, findings, error)
                                   : ll_equalise(trial, error);
    default:
        LL_TRY(ll_find_least_capacity(trial, findings, error));
        return ll_find_relapses(trial, findings, error);
    }
}

/* Leaves the trial at the answer, evaluated in full and without a shortcut. */
static ll_status search(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    LL_TRY(find(trial, findings, error));
    LL_TRY(ll_trial_solve(trial, error));
    if (ll_trial_passes(trial))
        return LL_OK;
    return ll_fail(error, LL_FAILED, "a full solution does not confirm the search's answer for %s",
                   trial->callers[trial->worst].name);
}

static double ratio_of(double greatest, double least)
{
    return greatest > 0 ? greatest / least : 1;
}

static void measure_spreads(const ll_trial *trial, ll_size_answer *answer)
{
    double least_time = INFINITY, most_time = 0, least_calls = INFINITY, most_calls = 0;
    for (int c = 0; c < trial->caller_count; c++) {
        least_time = fmin(least_time, trial->last.readings[c].time_congestion);
        most_time = fmax(most_time, trial->last.readings[c].time_congestion);
        least_calls = fmin(least_calls, trial->last.blocking[c]);
        most_calls = fmax(most_calls, trial->last.blocking[c]);
    }
    answer->time_spread = ratio_of(most_time, least_time);
    answer->call_spread = trial->last.is_simulated ? 1 : ratio_of(most_calls, least_calls);
}

static void take_settings(const ll_trial *trial, ll_size_answer *answer)
{
    answer->settings = ll_list_settings(trial, &answer->arena);
    answer->capacity = trial->link->capacity;
}

static void take_caveat(const ll_trial *trial, ll_size_answer *answer)
{
    answer->has_two_states = trial->last.has_two_states;
    answer->caveat = ll_arena_printf(&answer->arena, "%s", trial->last.caveat.text);
}

static void take_truth(const ll_trial *trial, ll_size_answer *answer)
{
    const ll_evaluation *last = &trial->last;
    answer->has_truth = true;
    answer->is_simulated = last->is_simulated;
    answer->is_simulation_short = last->is_simulation_short;
    answer->is_unresolved = ll_unresolved_caller(trial) != LL_UNNAMED;
    answer->simulation = last->settings;
    for (int c = 0; c < answer->class_count; c++) {
        ll_sized_class *class = &answer->classes[c];
        class->truth =
            last->is_simulated
                ? last->readings[c].simulated
                : (ll_result_row){
                      .simulated = NAN, .ci_low = NAN, .ci_high = NAN, .exact = last->blocking[c]};
        class->verdict = ll_verdict_of(trial, c);
    }
}

static void take_method(const ll_trial *trial, ll_size_answer *answer)
{
    const ll_evaluation *last = &trial->last;
    ll_arena *arena = &answer->arena;
    answer->classes = LL_NEW(arena, ll_sized_class, trial->caller_count);
    answer->class_count = answer->classes ? trial->caller_count : 0;
    for (int c = 0; c < answer->class_count; c++) {
        const ll_caller *caller = &trial->callers[c];
        answer->uses_common_target |=
            caller->target > 0 &&
            (caller->of != LL_OF_CLASS || trial->given->classes[caller->index].target == 0);
        answer->classes[c] = (ll_sized_class){
            .name = ll_arena_printf(arena, "%s", caller->name),
            .target = caller->target,
            .blocking = last->blocking[c],
            .truth = {.simulated = NAN, .ci_low = NAN, .ci_high = NAN, .exact = NAN},
            .verdict = caller->target == 0 ? LL_NO_TARGET
                       : last->is_exact    ? LL_MET
                                           : LL_UNCONFIRMED};
    }
    answer->has_targets = trial->target_count > 0;
    answer->is_by_formula = last->method != NULL;
    answer->method = last->method ? last->method->name : ll_truth_source(last->is_simulated);
    answer->is_exact = last->is_exact;
    take_caveat(trial, answer);
    measure_spreads(trial, answer);
    if (last->is_simulated)
        take_truth(trial, answer);
}

/* The caller whose check sends the search on, or LL_UNNAMED. One more unit, or one source less,
 * usually settles what a simulation leaves undecided. But a user who has fixed its length is told
 * instead, and a load is always too near its limit. */
static int find_failed(const ll_trial *trial)
{
    const ll_size_goal goal = trial->question->goal;
    if (goal == LL_FOR_OFFERED)
        return ll_find_miscarried(trial);
    const ll_verdict verdict = ll_trial_verdict(trial);
    const bool can_settle = verdict == LL_UNDECIDED && goal != LL_FOR_LOAD &&
                            !ll_has_fixed_effort(trial->scenario) &&
                            ll_unresolved_caller(trial) == LL_UNNAMED;
    for (int c = 0; (verdict == LL_MISSED || can_settle) && c < trial->caller_count; c++)
        if (ll_verdict_of(trial, c) == verdict)
            return c;
    return LL_UNNAMED;
}

/* If that fails, the first answer stands with its verdicts. */
static ll_status search_on(ll_trial *trial, int failed, ll_size_answer *answer, ll_error *error)
{
    const ll_first_answer first = {answer->settings, answer->classes[failed],
                                   trial->last.readings[failed].mean_calls, answer->is_simulated};
    ll_size_findings findings = {0};
    trial->is_near = true;
    ll_status status = search(trial, &findings, error);
    if (status != LL_OK) {
        answer->obstacle = ll_arena_printf(&answer->arena, "%s", error->cause.text);
        return ll_is_fatal(status) ? status : LL_OK;
    }
    answer->first = first;
    answer->findings = findings;
    take_settings(trial, answer);
    take_truth(trial, answer);
    trial->judge = LL_JUDGE_FORMULA;
    status = ll_trial_solve(trial, error);
    const bool is_solved = status == LL_OK && trial->last.method;
    for (int c = 0; c < answer->class_count; c++)
        answer->classes[c].blocking = is_solved ? trial->last.blocking[c] : NAN;
    if (is_solved)
        take_caveat(trial, answer);
    return ll_is_fatal(status) ? status : LL_OK;
}

/* A formula that overstates blocking passes its check, and may still ask for too many units. */
static ll_status look_for_leaner(ll_trial *trial, ll_size_answer *answer, ll_error *error)
{
    if (trial->question->goal != LL_FOR_CAPACITY || trial->last.is_simulated)
        return LL_OK;
    int least = answer->capacity;
    for (double spent = trial->cost; least > 1 && spent <= MOST_LEANER_STEPS; least--) {
        ll_trial_set_capacity(trial, least - 1);
        const ll_status status = ll_trial_solve(trial, error);
        if (status != LL_OK || trial->last.is_simulated)
            return ll_is_fatal(status) ? status : LL_OK;
        answer->lean_capacity = ll_trial_passes(trial) ? least - 1 : least;
        if (answer->lean_capacity == least)
            break;
        spent += trial->cost;
    }
    return LL_OK;
}

static ll_status confirm(ll_trial *trial, ll_size_answer *answer, ll_error *error)
{
    trial->judge = LL_JUDGE_TRUTH;
    ll_status status = ll_trial_forecast(trial, error);
    if (status == LL_OK) {
        ll_trial_expect(trial, 1);
        status = ll_trial_solve(trial, error);
    }
    if (status != LL_OK && !ll_is_fatal(status))
        *error = (ll_error){ll_say("cannot confirm the answer: %s", error->cause.text),
                            ll_say("--no-confirm leaves that out")};
    LL_TRY(status);
    take_truth(trial, answer);
    const int failed = find_failed(trial);
    return failed == LL_UNNAMED ? look_for_leaner(trial, answer, error)
                                : search_on(trial, failed, answer, error);
}

/* An approximate formula may see no answer where there is one. */
static ll_status qualify_refusal(const ll_trial *trial, ll_status status, ll_error *error)
{
    if (status != LL_BAD_INPUT || !trial->last.method || trial->last.is_exact ||
        trial->is_swamped || trial->question->goal == LL_FOR_RESERVATION)
        return status;
    ll_describe(&error->cause, "%s, by an approximate formula", error->cause.text);
    ll_describe(&error->advice, "%s%scheck that with --simulate%s", error->advice.text,
                *error->advice.text ? ", or " : "",
                trial->question->method ? " in place of --method" : "");
    return status;
}

ll_status ll_answer_trial(ll_trial *trial, bool confirms, ll_size_answer *answer, ll_error *error)
{
    LL_TRY(qualify_refusal(trial, search(trial, &answer->findings, error), error));
    take_settings(trial, answer);
    take_method(trial, answer);
    if (confirms && answer->is_by_formula && !answer->is_exact && !answer->arena.failed)
        LL_TRY(confirm(trial, answer, error));
    return answer->arena.failed ? ll_no_memory(error) : LL_OK;
}

double ll_best_blocking(const ll_sized_class *class)
{
    const double truth = ll_true_value(&class->truth);
    return isnan(truth) ? class->blocking : truth;
}

const ll_sized_class *ll_tightest_class(const ll_size_answer *answer)
{
    const ll_sized_class *tightest = answer->classes;
    for (int c = 1; c < answer->class_count; c++)
        if (ll_tightness(answer, &answer->classes[c]) > ll_tightness(answer, tightest))
            tightest = &answer->classes[c];
    return tightest;
}

double ll_tightness(const ll_size_answer *answer, const ll_sized_class *class)
{
    const double blocking = fmax(0, ll_best_blocking(class));
    if (!answer->has_targets)
        return blocking;
    if (class->verdict == LL_NO_TARGET)
        return -1;
    /* An undecided class may lie below its target, and must still come before one that is met. */
    const int rank = class->verdict == LL_MISSED ? 2 : class->verdict == LL_UNDECIDED;
    return rank + blocking / (blocking + class->target);
}
