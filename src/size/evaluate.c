#include "src/size/evaluate.h"

#include "analytic/common.h"
#include "model/redials.h"
#include "src/size/studied.h"
#include "src/store/fingerprint.h"
#include "src/text/number.h"

#include <math.h>
#include <string.h>

enum {
    STEPS_TO_START = 500,
    STEPS_PER_CELL = 3,
    STEPS_PER_HEAVY_CELL = 300,
    STEPS_PER_STATE = 400,
    STEPS_PER_CALL = 60,
    /* A chain's steps decide how far searches go. Its time is this many times as long. */
    CHAIN_SLOWNESS = 5
};

/* A chain with more states is solved in a study, which can be watched and stopped. */
#define MOST_UNWATCHED_STATES 1e5
#define LEAST_REMEMBERED_STEPS 1e7

typedef struct ll_memo {
    struct ll_memo *next;
    uint64_t state;
    ll_evaluation evaluation;
} memo;

/* A checksum of everything that a search changes. */
static uint64_t state_of(const ll_trial *trial)
{
    const double whole[] = {trial->judge, trial->is_glancing, trial->most_states, trial->factor,
                            trial->link->capacity};
    uint64_t state = ll_checksum((const char *)whole, sizeof whole);
    for (int k = 0; k < trial->system.class_count; k++) {
        const ll_class *class = &trial->system.classes[k];
        uint64_t words[] = {state, (uint64_t) class->sources, (uint64_t) class->route.reservation,
                            0};
        memcpy(&words[3], &class->rate, sizeof class->rate);
        state = ll_checksum((const char *)words, sizeof words);
    }
    return state;
}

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

/* A cell is one mode or hop at one occupancy. Networks iterate, or multiply tables. */
static double formula_cost(const ll_system *system, const ll_method *method)
{
    double cells = 0;
    for (int k = 0; k < system->class_count; k++)
        cells += system->classes[k].mode_count * (system->links->limit + 1.0);
    if (!ll_is_one_link(system))
        for (int l = 0; l < system->link_count; l++)
            cells += (system->links[l].capacity + 1.0) * (1 + system->step_count);
    const bool is_heavy =
        method == &ll_refined_method || !ll_has_only(system, LL_POISSON_LINK_FEATURES);
    return STEPS_TO_START + cells * (is_heavy ? STEPS_PER_HEAVY_CELL : STEPS_PER_CELL);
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
        last->blocking[c] = isnan(calls) && is_idle ? time : calls;
        if (isnan(last->blocking[c]))
            return ll_fail(error, LL_FAILED, "the method gives no call congestion for %s",
                           caller->name);
    }
    last->is_exact = solution->is_exact;
    last->is_simulated = last->is_simulation_short = false;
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
    return status;
}

/* Where there is no default formula, the truth takes over for good. */
static ll_status choose_method(ll_trial *trial, const ll_system *system, const ll_method **method,
                               ll_error *error)
{
    *method = trial->question->method;
    if (*method)
        return ll_method_accepts(*method, system, error);
    const ll_status status = ll_default_method(system, method, error);
    if (status != LL_NOT_APPLICABLE)
        return status;
    trial->judge = LL_JUDGE_TRUTH;
    /* The papers' links get an exact answer wherever one can be had. */
    if (ll_has_only(system, LL_CLASSIC_LINK_FEATURES))
        trial->most_states = INFINITY;
    return LL_OK;
}

static ll_status forecast_truth(ll_trial *trial, const ll_system *system, ll_error *error)
{
    const uint64_t state = state_of(trial);
    if (trial->forecast.state == state)
        return LL_OK;
    ll_exact_report chain = {0};
    bool is_simulated = trial->judge == LL_JUDGE_SIMULATION;
    if (!is_simulated) {
        const double most = trial->judge == LL_JUDGE_CHAIN ? INFINITY : trial->most_states;
        const ll_status status = isinf(most) ? ll_exact_count(system, &chain, error)
                                             : ll_exact_count_within(system, most, &chain, error);
        if (trial->judge == LL_JUDGE_CHAIN ||
            (status != LL_NOT_APPLICABLE && status != LL_TOO_LARGE))
            LL_TRY(status);
        is_simulated = trial->judge == LL_JUDGE_TRUTH && trial->scenario && status != LL_OK;
    }
    const double calls = (double)trial->settings.calls * trial->settings.replications;
    const double steps = is_simulated ? STEPS_PER_CALL * calls : STEPS_PER_STATE * chain.states;
    trial->forecast =
        (ll_forecast){state, NULL, is_simulated, chain.states, STEPS_TO_START + steps};
    return LL_OK;
}

static double time_of(const ll_trial *trial, double cost)
{
    const bool is_chain = trial->judge != LL_JUDGE_FORMULA && !trial->forecast.is_simulated;
    return cost * (is_chain ? CHAIN_SLOWNESS : 1);
}

static ll_status make_forecast(ll_trial *trial, const ll_system *system, ll_error *error)
{
    const ll_method *method = NULL;
    LL_TRY(ll_check_redials(system, error));
    if (trial->judge == LL_JUDGE_FORMULA)
        LL_TRY(choose_method(trial, system, &method, error));
    if (trial->judge != LL_JUDGE_FORMULA)
        return forecast_truth(trial, system, error);
    trial->forecast = (ll_forecast){.method = method, .cost = formula_cost(system, method)};
    return LL_OK;
}

static ll_status evaluate(ll_trial *trial, const ll_system *system, ll_error *error)
{
    LL_TRY(make_forecast(trial, system, error));
    const ll_forecast *forecast = &trial->forecast;
    trial->cost = forecast->cost;
    if (forecast->method) {
        LL_TRY(solve_here(trial, system, forecast->method, error));
        return ll_pace_spend(&trial->pace, trial->cost, error);
    }
    if (recall(trial, forecast->state))
        return LL_OK;
    const double time = time_of(trial, trial->cost);
    bool needs_study =
        forecast->is_simulated || (trial->scenario && forecast->states > MOST_UNWATCHED_STATES);
    if (!needs_study) {
        const ll_status status = solve_here(trial, system, NULL, error);
        /* A chain that does not converge, or outgrows its count, leaves it to a simulation. */
        needs_study = (status == LL_FAILED || status == LL_TOO_LARGE) &&
                      trial->judge == LL_JUDGE_TRUTH && trial->scenario;
        trial->forecast.is_simulated = needs_study;
        if (!needs_study)
            LL_TRY(status);
    }
    if (needs_study)
        LL_TRY(ll_study_trial(trial, time, error));
    if (needs_study || trial->cost > LEAST_REMEMBERED_STEPS)
        LL_TRY(remember(trial, forecast->state, error));
    return ll_pace_spend(&trial->pace, time, error);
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
    if (is_swamped(trial, status, error)) {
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
    const ll_status status = with_rows(trial, make_forecast, error);
    if (!is_swamped(trial, status, error))
        return explain(trial, status, error);
    trial->forecast = (ll_forecast){.cost = trial->cost};
    return LL_OK;
}

void ll_trial_expect(ll_trial *trial, double count)
{
    const ll_forecast *forecast = &trial->forecast;
    const char *ending = count > 1 ? "s" : "";
    const double calls = (double)trial->settings.calls * trial->settings.replications;
    const ll_message pieces =
        trial->judge == LL_JUDGE_FORMULA ? ll_say("solution%s of the formula", ending)
        : forecast->is_simulated
            ? ll_say("simulation%s of %s calls", ending, ll_format_count(calls).text)
            : ll_say("solution%s of the exact chain, with %s states%s", ending,
                     ll_format_count(forecast->states).text,
                     trial->question->goal == LL_FOR_RESERVATION ? ""
                                                                 : " (--simulate may be quicker)");
    ll_pace_expect(&trial->pace, count, time_of(trial, forecast->cost), pieces.text);
}
