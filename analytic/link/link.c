#include "analytic/link/link.h"

#include "analytic/link/bursts.h"
#include "analytic/link/solvers.h"
#include "analytic/product_form.h"

#include <assert.h>
#include <math.h>

static const ll_link_solver *solver_for(const ll_link_state *state)
{
    for (int k = 0; k < state->system->class_count; k++)
        if (state->outcomes[k].passing)
            return &ll_link_recursion;
    return ll_has_exponential_product_form(state->system, NULL) ? &ll_link_convolution
                                                                : &ll_link_recursion;
}

static bool has_bursts(const ll_link_state *state)
{
    for (int k = 0; k < state->system->class_count; k++)
        if (ll_is_spread(&state->outcomes[k]))
            return true;
    return false;
}

/* Each class is measured over the occupancies that compress, and a bursty one over all. */
static ll_cost measuring_cost(const ll_link_state *state)
{
    const ll_system *system = state->system;
    const ll_link *link = system->links;
    ll_cost cost = {0, has_bursts(state) ? (link->limit + 1.0) * sizeof(ll_wide) : 0};
    if (ll_compresses(system))
        cost.steps = 2.0 * system->class_count * (link->limit - link->capacity);
    for (int k = 0; k < system->class_count; k++)
        if (ll_is_spread(&state->outcomes[k]))
            ll_add_cost(&cost, ll_class_burst_cost(state, k));
    return cost;
}

ll_status ll_started_link_cost(ll_link_state *state, double most_steps, ll_cost *cost,
                               ll_error *error)
{
    *cost = (ll_cost){0};
    LL_TRY(solver_for(state)->cost(state, most_steps, cost, error));
    ll_add_cost(cost, measuring_cost(state));
    return LL_OK;
}

ll_status ll_link_cost(const ll_system *system, double most_steps, ll_cost *cost, ll_error *error)
{
    ll_link_state state;
    const ll_status status = ll_start_link(system, &state)
                                 ? ll_started_link_cost(&state, most_steps, cost, error)
                                 : ll_no_memory(error);
    ll_arena_free(&state.arena);
    return status;
}

ll_status ll_solve_started_link(ll_link_state *state, const atomic_bool *stop, ll_error *error)
{
    const int size = state->system->links->limit + 1;
    assert(state->system->link_count == 1);
    state->stop = stop;
    state->occupancy = LL_NEW(&state->arena, double, size);
    if (has_bursts(state))
        state->weights = LL_NEW(&state->arena, ll_wide, size);
    if (state->arena.failed)
        return ll_no_memory(error);
    LL_TRY(solver_for(state)->solve(state, error));
    return ll_measure_link(state, error);
}

ll_status ll_link_analyse(const ll_system *system, ll_link_state *state, ll_error *error)
{
    return ll_start_link(system, state) ? ll_solve_started_link(state, NULL, error)
                                        : ll_no_memory(error);
}

ll_status ll_link_accepts(const ll_system *system, ll_error *error)
{
    if (ll_mixes_stream_with_compression(system))
        return ll_fail(error, LL_NOT_APPLICABLE,
                       "stream calls beside compression have no recursion, since admission depends "
                       "on the mix of calls and not only on the occupancy");
    ll_link_state state;
    ll_cost cost = {0};
    ll_status status = ll_start_link(system, &state)
                           ? ll_started_link_cost(&state, LL_MOST_FORMULA_STEPS, &cost, error)
                           : ll_no_memory(error);
    if (status == LL_OK && !ll_is_affordable(cost))
        status = ll_check_cost(cost, solver_for(&state)->job, solver_for(&state)->advice, error);
    ll_arena_free(&state.arena);
    return status;
}

static void write_class(const ll_system *system, int k, const ll_outcome *outcome,
                        ll_solution *solution)
{
    const ll_class *class = &system->classes[k];
    ll_set_losses(system, solution, LL_OF_CLASS, k,
                  (ll_losses){outcome->blocked, outcome->lost, outcome->calls});
    /* The rest are means over admitted calls, so there must be some. */
    if (!isnormal(outcome->admitted))
        return;
    const int shares = ll_row_of(system, LL_OF_CLASS, k, LL_MODE_SHARE);
    for (int m = 0; shares != LL_NO_ROW && m < class->mode_count; m++)
        solution->values[shares + m] = fmin(1, outcome->given[m] / outcome->admitted);
    if (class->rate == 0 || !isnormal(outcome->stay))
        return;
    ll_set_value(system, solution, LL_OF_CLASS, k, LL_SERVICE_TIME,
                 outcome->stay / outcome->admitted);
    ll_set_value(system, solution, LL_OF_CLASS, k, LL_GRANTED_BANDWIDTH,
                 outcome->work / outcome->stay);
}

static void write_rows(const ll_link_state *state, ll_solution *solution)
{
    const ll_system *system = state->system;
    const ll_link *link = system->links;
    for (int k = 0; k < system->class_count; k++)
        write_class(system, k, &state->outcomes[k], solution);
    double used = 0;
    for (int j = 0; j <= link->limit; j++) {
        solution->occupancy[j] = state->occupancy[j];
        used += ll_min(j, link->capacity) * state->occupancy[j];
    }
    ll_set_value(system, solution, LL_OF_LINK, 0, LL_UTILIZATION, fmin(used, link->capacity));
}

/* The recursion knows only the occupancies that arrivals alone lead to. With several modes the
 * real system has others too, and a class may be blocked in those only. */
static void warn_of_unreached_blocking(const ll_link_state *state, ll_solution *solution)
{
    const ll_system *system = state->system;
    if (!ll_has_policy(system, LL_RETRIES) && !ll_has_policy(system, LL_THRESHOLDS))
        return;
    for (int k = 0; k < system->class_count; k++) {
        if (state->outcomes[k].lost > 0)
            continue;
        ll_message caveat;
        ll_describe(&caveat,
                    "the recursion gives no weight to the occupancies that block %s, which the "
                    "real system may still reach",
                    system->classes[k].name);
        ll_add_caveat(solution, caveat.text);
        return;
    }
}

/* Classical trunk reservation: the calls differ in nothing else, so the occupancy alone is a Markov
 * chain, and the recursion is its balance equation. Batches do not change that. */
static bool is_trunk_reservation(const ll_system *system)
{
    const ll_mode *shared = NULL;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (!ll_class_is_carried(system, class))
            continue;
        shared = shared ? shared : class->modes;
        if (class->sources != LL_POISSON || class->mode_count > 1 ||
            class->max_calls != LL_NO_CALL_LIMIT || ll_pascal_gain(class) > 0 ||
            class->modes->bandwidth != shared->bandwidth ||
            class->modes->holding != shared->holding)
            return false;
    }
    return !ll_compresses(system);
}

ll_status ll_link_solve(const ll_system *system, ll_solution *solution, ll_error *error)
{
    ll_link_state state;
    const ll_status status = ll_start_link(system, &state)
                                 ? ll_solve_started_link(&state, solution->stop, error)
                                 : ll_no_memory(error);
    if (status == LL_OK) {
        write_rows(&state, solution);
        solution->is_exact =
            ll_has_product_form(system, NULL) ||
            (!ll_non_exponential_subject(system) &&
             (ll_has_exponential_product_form(system, NULL) || is_trunk_reservation(system)));
        if (!solution->is_exact) {
            ll_add_sensitivity_caveat(system, solution);
            warn_of_unreached_blocking(&state, solution);
        }
    }
    ll_arena_free(&state.arena);
    return status;
}
