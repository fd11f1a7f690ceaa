#include "src/size/forecast.h"

#include "analytic/common.h"
#include "model/redials.h"
#include "sim/warmup.h"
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
    STEPS_PER_WALKED_STATE = 1200,
    STEPS_PER_CALL = 60,
    /* A chain's steps decide how far searches go. Its time is this many times as long. */
    CHAIN_SLOWNESS = 8,
    /* Close calls are simulated for longer, which makes the mean this many times as long. */
    CLOSE_CALL_SLOWNESS = 5,
    /* Those who wait to redial multiply the states that were counted, by about this much. */
    REDIAL_GROWTH = 3
};

/* Past this many states, a search is quicker by simulation. */
#define MOST_SEARCHED_STATES 3e5
/* A stricter target is simulated by splitting. Its pilots take about so many calls for each one
 * that arrives in a relaxation time, of which they count only so many. */
#define RARE_TARGET 5e-4
#define PILOT_CALLS_PER_CALL 3e4
#define MOST_RELAXATION_CALLS 1e5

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
    /* The papers' links get the chain's answer wherever it fits. If that is a whole number,
     * simulations find the same one far sooner, and leave only the close calls to the chain. */
    if (ll_has_only(system, LL_CLASSIC_LINK_FEATURES)) {
        const ll_size_goal goal = trial->question->goal;
        trial->chain_settles = goal == LL_FOR_CAPACITY || goal == LL_FOR_SOURCES;
        trial->most_states = trial->chain_settles ? MOST_SEARCHED_STATES : INFINITY;
    }
    return LL_OK;
}

static double setup_steps(const ll_trial *trial, const ll_system *system)
{
    bool splits = trial->settings.engine == LL_ENGINE_SPLITTING;
    if (trial->settings.engine == LL_ENGINE_AUTO || !ll_is_setting_given(trial->scenario, "engine"))
        for (int c = 0; c < trial->caller_count; c++)
            splits |= trial->callers[c].target > 0 && trial->callers[c].target < RARE_TARGET;
    ll_error refusal;
    if (!splits || ll_engine_accepts(&ll_splitting_engine, system, &refusal) != LL_OK)
        return 0;
    const double calls = ll_arrival_rate(system) * ll_relaxation_time(system);
    return STEPS_PER_CALL * PILOT_CALLS_PER_CALL * fmin(calls, MOST_RELAXATION_CALLS);
}

static ll_forecast simulation_forecast(const ll_trial *trial, const ll_system *system,
                                       uint64_t state)
{
    const double calls = (double)trial->settings.calls * trial->settings.replications;
    const double steps = STEPS_TO_START + STEPS_PER_CALL * calls;
    return (ll_forecast){.state = state,
                         .is_simulated = true,
                         .cost = steps,
                         .time = steps,
                         .setup = setup_steps(trial, system)};
}

static ll_forecast chain_forecast(const ll_system *system, ll_exact_report chain, uint64_t state)
{
    const double each =
        ll_has_only(system, LL_CLASSIC_FEATURES) ? STEPS_PER_STATE : STEPS_PER_WALKED_STATE;
    const double steps =
        STEPS_TO_START + each * chain.states * (chain.is_bound ? REDIAL_GROWTH : 1);
    return (ll_forecast){
        .state = state, .states = chain.states, .cost = steps, .time = CHAIN_SLOWNESS * steps};
}

/* Counting may take a walk over the states, so a capacity that had too many is remembered. */
static ll_status count_states(ll_trial *trial, const ll_system *system, ll_exact_report *chain,
                              ll_error *error)
{
    if (trial->judge == LL_JUDGE_CHAIN || isinf(trial->most_states))
        return ll_exact_count(system, chain, error);
    if (trial->crowded_capacity && trial->link->capacity >= trial->crowded_capacity)
        return LL_TOO_LARGE;
    const ll_status status = ll_exact_count_within(system, trial->most_states, chain, error);
    if (status == LL_TOO_LARGE && trial->scenario && trial->question->goal == LL_FOR_CAPACITY)
        trial->crowded_capacity = trial->link->capacity;
    return status;
}

static ll_status forecast_truth(ll_trial *trial, const ll_system *system, ll_error *error)
{
    const uint64_t state = state_of(trial);
    if (trial->forecast.state == state)
        return LL_OK;
    ll_exact_report chain = {0};
    const ll_status status = trial->judge == LL_JUDGE_SIMULATION
                                 ? LL_NOT_APPLICABLE
                                 : count_states(trial, system, &chain, error);
    const bool may_simulate = trial->judge != LL_JUDGE_CHAIN && trial->scenario &&
                              (status == LL_NOT_APPLICABLE || status == LL_TOO_LARGE);
    if (!may_simulate)
        LL_TRY(status);
    trial->forecast = may_simulate ? simulation_forecast(trial, system, state)
                                   : chain_forecast(system, chain, state);
    return LL_OK;
}

ll_status ll_make_forecast(ll_trial *trial, const ll_system *system, ll_error *error)
{
    const ll_method *method = NULL;
    LL_TRY(ll_check_redials(system, error));
    if (trial->judge == LL_JUDGE_FORMULA)
        LL_TRY(choose_method(trial, system, &method, error));
    if (trial->judge != LL_JUDGE_FORMULA)
        return forecast_truth(trial, system, error);
    const double steps = formula_cost(system, method);
    trial->forecast = (ll_forecast){.method = method, .cost = steps, .time = steps};
    return LL_OK;
}

void ll_trial_expect(ll_trial *trial, double count)
{
    const ll_forecast *forecast = &trial->forecast;
    const char *ending = count > 1 ? "s" : "";
    const double stretch = ll_first_stretch(trial);
    const double calls = stretch * (double)trial->settings.calls * trial->settings.replications;
    const bool can_simulate = count > 1 && trial->question->goal != LL_FOR_RESERVATION;
    const bool may_lengthen =
        forecast->is_simulated && stretch == 1 && !ll_has_fixed_effort(trial->scenario);
    ll_message pieces;
    if (trial->judge == LL_JUDGE_FORMULA)
        pieces = ll_say("solution%s of the formula", ending);
    else if (forecast->is_simulated)
        pieces = ll_say("simulation%s of %s calls%s", ending, ll_format_count(calls).text,
                        may_lengthen ? ", or more for a close call" : "");
    else
        pieces = ll_say("solution%s of the exact chain, with %s states%s", ending,
                        ll_format_count(forecast->states).text,
                        can_simulate ? " (--simulate may be quicker)" : "");
    const double each = forecast->time * (may_lengthen ? CLOSE_CALL_SLOWNESS : stretch);
    ll_pace_expect(&trial->pace, count, forecast->setup + each, pieces.text);
}
