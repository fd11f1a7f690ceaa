#include "src/size/evaluate.h"

#include "model/redials.h"
#include "src/size/studied.h"

#include <math.h>
#include <string.h>

/* Longer work is done in a study, which can be watched and stopped. */
#define MOST_UNWATCHED_STEPS 2e8
#define LEAST_REMEMBERED_STEPS 1e7

typedef struct ll_memo {
    struct ll_memo *next;
    uint64_t state;
    ll_evaluation evaluation;
} memo;

static void copy_evaluation(ll_evaluation *to, const ll_evaluation *from, int callers)
{
    double *blocking = memcpy(to->blocking, from->blocking, callers * sizeof *blocking);
    ll_reading *readings = memcpy(to->readings, from->readings, callers * sizeof *readings);
    *to = *from;
    to->blocking = blocking;
    to->readings = readings;
}

static bool recall(ll_trial *trial, uint64_t state)
{
    const memo *found = trial->memos;
    while (found && found->state != state)
        found = found->next;
    if (found)
        copy_evaluation(&trial->last, &found->evaluation, trial->caller_count);
    return found != NULL;
}

static ll_status remember(ll_trial *trial, uint64_t state, ll_error *error)
{
    memo *made = LL_NEW(&trial->arena, memo, 1);
    const ll_evaluation room = {.blocking = LL_NEW(&trial->arena, double, trial->caller_count),
                                .readings = LL_NEW(&trial->arena, ll_reading, trial->caller_count)};
    if (trial->arena.failed)
        return ll_no_memory(error);
    *made = (memo){trial->memos, state, room};
    copy_evaluation(&made->evaluation, &trial->last, trial->caller_count);
    trial->memos = made;
    return LL_OK;
}

static ll_status read_solution(ll_trial *trial, const ll_system *system,
                               const ll_solution *solution, ll_error *error)
{
    ll_evaluation *last = &trial->last;
    for (int c = 0; c < trial->caller_count; c++) {
        const ll_caller *caller = &trial->callers[c];
        const double *values = solution->values;
        const double calls =
            values[ll_row_of(system, caller->of, caller->index, LL_CALL_CONGESTION)];
        const double time =
            values[ll_row_of(system, caller->of, caller->index, LL_TIME_CONGESTION)];
        last->readings[c] = (ll_reading){
            .time_congestion = time,
            .mean_calls = values[ll_row_of(system, caller->of, caller->index, LL_MEAN_CALLS)]};
        /* Without traffic no call is lost, but one that came would see the time congestion. */
        const bool is_idle = caller->of != LL_OF_CLASS || system->classes[caller->index].rate == 0;
        if (isnan(calls))
            LL_TRY(ll_check_stand_in(system, caller, error));
        last->blocking[c] = isnan(calls) && is_idle ? time : calls;
        if (isnan(last->blocking[c]))
            return ll_fail(error, LL_FAILED, "the method gives no call congestion for %s",
                           caller->name);
    }
    last->is_exact = solution->is_exact;
    last->is_simulated = last->is_simulation_short = false;
    last->has_two_states = solution->has_two_states;
    last->caveat = solution->caveat;
    return LL_OK;
}

/* By the method, or by the chain if that is NULL. */
static ll_status solve_here(ll_trial *trial, const ll_system *system, const ll_method *method,
                            ll_error *error)
{
    ll_arena scratch = {0};
    ll_solution solution;
    ll_exact_report report;
    ll_status status = !ll_solution_init(&solution, system, &scratch) ? ll_no_memory(error)
                       : method ? ll_method_solve(method, system, &solution, error)
                                : ll_exact_solve(system, &solution, &report, error);
    if (status == LL_OK)
        status = read_solution(trial, system, &solution, error);
    trial->last.method = method;
    ll_arena_free(&scratch);
    LL_TRY(status);
    return ll_pace_spend(&trial->pace, trial->forecast.time, error);
}

/* A large chain is solved in a study. One that does not converge, or outgrows its count, leaves the
 * truth to a simulation. */
static ll_status find_truth(ll_trial *trial, const ll_system *system, ll_error *error)
{
    ll_forecast *forecast = &trial->forecast;
    /* Near the edge of a steady state, a chain grows far beyond its count. */
    bool may_be_long = forecast->is_simulated || forecast->time > MOST_UNWATCHED_STEPS;
    for (int k = 0; k < system->class_count; k++)
        may_be_long |= ll_never_gives_up(&system->classes[k]);
    if (trial->scenario && may_be_long)
        return ll_study_trial(trial, error);
    const ll_status status = solve_here(trial, system, NULL, error);
    forecast->is_simulated = (status == LL_FAILED || status == LL_TOO_LARGE) &&
                             trial->judge == LL_JUDGE_TRUTH && trial->scenario;
    return forecast->is_simulated ? ll_study_trial(trial, error) : status;
}

/* If the chain does not fit, the trial stays undecided. */
static ll_status settle_by_chain(ll_trial *trial, const ll_system *system, ll_error *error)
{
    if (!trial->chain_settles || trial->judge != LL_JUDGE_TRUTH ||
        ll_trial_verdict(trial) != LL_UNDECIDED)
        return LL_OK;
    const ll_forecast simulated = trial->forecast;
    trial->judge = LL_JUDGE_CHAIN;
    ll_status status = ll_make_forecast(trial, system, error);
    if (status == LL_OK) {
        ll_trial_expect(trial, 1);
        status = ll_study_trial(trial, error);
    }
    trial->judge = LL_JUDGE_TRUTH;
    trial->forecast = simulated;
    return ll_is_fatal(status) ? status : LL_OK;
}

static ll_status evaluate(ll_trial *trial, const ll_system *system, ll_error *error)
{
    LL_TRY(ll_make_forecast(trial, system, error));
    const ll_forecast *forecast = &trial->forecast;
    trial->cost = forecast->cost;
    if (forecast->method)
        return solve_here(trial, system, forecast->method, error);
    if (recall(trial, forecast->state))
        return LL_OK;
    LL_TRY(find_truth(trial, system, error));
    LL_TRY(settle_by_chain(trial, system, error));
    const bool is_dear = trial->last.is_simulated || trial->cost > LEAST_REMEMBERED_STEPS;
    return is_dear ? remember(trial, forecast->state, error) : LL_OK;
}

static ll_status explain(const ll_trial *trial, ll_status status, ll_error *error)
{
    if (status == LL_OK || ll_is_fatal(status))
        return status;
    const ll_method *method = trial->judge == LL_JUDGE_FORMULA ? trial->question->method : NULL;
    const char *judge = method                             ? method->name
                        : trial->judge == LL_JUDGE_FORMULA ? "formula"
                        : trial->judge == LL_JUDGE_CHAIN || !trial->forecast.is_simulated
                            ? "the exact chain"
                            : "simulation";
    const ll_size_goal goal = trial->question->goal;
    const ll_message where = goal == LL_FOR_CAPACITY || goal == LL_FOR_RESERVATION
                                 ? ll_say(" at a capacity of %d", trial->link->capacity)
                             : goal == LL_FOR_LOAD ? ll_say(" at %g times the loads", trial->factor)
                                                   : (ll_message){""};
    ll_describe(&error->cause, "cannot size by %s%s: %s", judge, where.text, error->cause.text);
    /* The event engine takes every system, but is too slow for the search of reservations. */
    const bool can_simulate = goal != LL_FOR_RESERVATION || !trial->target_count;
    if (status == LL_BAD_INPUT || !can_simulate)
        return status;
    if (trial->judge == LL_JUDGE_CHAIN)
        ll_describe(&error->advice, "leave out --exact");
    else if (trial->judge == LL_JUDGE_FORMULA)
        ll_describe(&error->advice, "%s", method ? "leave out --method" : "use --simulate");
    return status;
}

/* Callers who never give up swamp a link that is too small: nearly every attempt is then lost. */
static bool is_swamped(const ll_trial *trial, ll_status status, const ll_error *error)
{
    return status != LL_OK && trial->target_count && ll_is_unsteady(error);
}

typedef ll_status listed_work(ll_trial *trial, const ll_system *system, ll_error *error);

/* A system's rows depend on its capacity, so they are listed afresh. */
static ll_status with_rows(ll_trial *trial, listed_work *work, ll_error *error)
{
    ll_system system = trial->system;
    const ll_status status =
        ll_list_rows(&system) ? work(trial, &system, error) : ll_no_memory(error);
    ll_system_free(&system);
    return status;
}

ll_status ll_trial_solve(ll_trial *trial, ll_error *error)
{
    const ll_status status = with_rows(trial, evaluate, error);
    trial->is_swamped = is_swamped(trial, status, error);
    if (trial->is_swamped) {
        trial->last.is_simulated = trial->last.is_simulation_short = false;
        for (int c = 0; c < trial->caller_count; c++)
            trial->last.blocking[c] = 1;
    } else {
        LL_TRY(explain(trial, status, error));
    }
    ll_weigh(trial);
    return LL_OK;
}

ll_status ll_trial_forecast(ll_trial *trial, ll_error *error)
{
    const ll_status status = with_rows(trial, ll_make_forecast, error);
    if (!is_swamped(trial, status, error))
        return explain(trial, status, error);
    trial->forecast = (ll_forecast){.cost = trial->cost};
    return LL_OK;
}
