#include "analytic/exact/measure.h"

#include "analytic/class_sums.h"
#include "analytic/exact/arrivals.h"

#include <math.h>

/* Each is a mean over the stationary law. */
typedef struct {
    ll_class_sums *classes;
    double *customers, *blocked; /* by step */
    double *utilization;         /* by link */
    ll_moves moves;              /* with the steps' flows */
} means;

static void add_calls(means *mean, const ll_state *state, double probability)
{
    const ll_layout *layout = state->layout;
    const double share = ll_share_granted(state);
    for (int h = 0; h < state->held_count; h++) {
        const ll_counter *counter = &layout->counters[state->held[h]];
        if (counter->class != LL_NONE)
            ll_add_calls(&mean->classes[counter->class], probability * state->calls[state->held[h]],
                         counter->demands->units * share);
    }
}

static void add_steps(means *mean, const ll_state *state, double probability)
{
    const ll_system *system = state->layout->system;
    mean->moves.weight = probability;
    ll_list_moves(&mean->moves, state);
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        mean->customers[s] += probability * ll_customers_at(state, s);
        if (step->station == LL_LOSS_STEP &&
            !ll_route_fits(system->links, &step->route, state->used))
            mean->blocked[s] += probability;
    }
}

/* All but the arrivals of calls. */
static void add_state(means *mean, double *occupancy, const ll_state *state, double probability)
{
    const ll_system *system = state->layout->system;
    add_calls(mean, state, probability);
    if (system->step_count > 0)
        add_steps(mean, state, probability);
    for (int l = 0; l < system->link_count; l++) {
        const int used = state->used[l], capacity = system->links[l].capacity;
        mean->utilization[l] += probability * (used < capacity ? used : capacity);
    }
    if (state->layout->is_one_link)
        occupancy[state->used[0]] += probability;
}

static double visit_value(ll_measure measure, double customers, double throughput)
{
    if (measure == LL_RESPONSE_TIME)
        return ll_ratio(customers, throughput);
    return measure == LL_THROUGHPUT ? throughput : customers;
}

static double step_value(const means *mean, const ll_system *system, const ll_row *row)
{
    const int s = row->index;
    const double blocked = fmin(mean->blocked[s], 1);
    if (row->measure == LL_TIME_CONGESTION)
        return blocked;
    if (row->measure != LL_CALL_CONGESTION)
        return visit_value(row->measure, mean->customers[s], mean->moves.served[s]);
    /* Without traffic, what one stray customer would meet at its first step. */
    if (mean->moves.offered[s] == 0 && s == system->chains[system->steps[s].chain].first_step)
        return blocked;
    return ll_ratio(mean->moves.lost[s], mean->moves.offered[s]);
}

static double station_value(const means *mean, const ll_system *system, const ll_row *row)
{
    double customers = 0, throughput = 0;
    for (int s = 0; s < system->step_count; s++) {
        if (system->steps[s].station == row->index) {
            customers += mean->customers[s];
            throughput += mean->moves.served[s];
        }
    }
    return visit_value(row->measure, customers, throughput);
}

static double row_value(const means *mean, const ll_system *system, const ll_row *row)
{
    switch (row->of) {
    case LL_OF_CLASS:
        return ll_class_value(&mean->classes[row->index], &system->classes[row->index], row);
    case LL_OF_STEP:
        return step_value(mean, system, row);
    case LL_OF_LINK:
        return fmin(mean->utilization[row->index], system->links[row->index].capacity);
    default:
        return station_value(mean, system, row);
    }
}

static bool init_means(means *mean, const ll_layout *layout, ll_arena *arena)
{
    const ll_system *system = layout->system;
    mean->classes = ll_class_sums_new(system, arena);
    mean->customers = LL_NEW(arena, double, system->step_count);
    mean->blocked = LL_NEW(arena, double, system->step_count);
    mean->utilization = LL_NEW(arena, double, system->link_count);
    ll_moves_init(&mean->moves, layout, arena);
    mean->moves.offered = LL_NEW(arena, double, system->step_count);
    mean->moves.lost = LL_NEW(arena, double, system->step_count);
    mean->moves.served = LL_NEW(arena, double, system->step_count);
    return !arena->failed;
}

static ll_status sum_ranked(means *mean, ll_solution *solution, const ll_layout *layout,
                            const ll_exact_chain *chain, ll_arena *arena)
{
    ll_state state;
    if (!ll_state_init(&state, layout, arena) || !ll_state_add_lines(&state, arena))
        return LL_NO_MEMORY;
    for (int i = 0, index = 0; index < chain->generator.size; i++, ll_next_state(&state)) {
        const double probability = chain->is_reached[i] ? chain->probability[index++] : 0;
        if (ll_must_stop(solution->stop))
            return LL_STOPPED;
        if (probability == 0)
            continue;
        for (int k = 0; k < layout->system->class_count; k++)
            ll_add_arrival(&mean->classes[k], ll_mode_given(&state, k), probability,
                           ll_arrival_factor(&state, k));
        add_state(mean, solution->occupancy, &state, probability);
    }
    return LL_OK;
}

static ll_status sum_walked(means *mean, ll_solution *solution, const ll_layout *layout,
                            const ll_exact_chain *chain, ll_arena *arena, ll_error *error)
{
    ll_arrivals arrivals;
    ll_packed_state *packed = &arrivals.packed;
    ll_status status = ll_arrivals_open(&arrivals, layout, arena, error);
    for (int i = 0; status == LL_OK && i < chain->generator.size; i++) {
        const ll_listener listener = {.sums = mean->classes, .weight = chain->probability[i]};
        if (listener.weight == 0)
            continue;
        ll_unpack(packed, &chain->keys[(size_t)i * packed->words]);
        add_state(mean, solution->occupancy, &packed->state, listener.weight);
        status = ll_must_stop(solution->stop) ? LL_STOPPED
                                              : ll_list_arrivals(&arrivals, &listener, error);
    }
    ll_arrivals_close(&arrivals);
    /* Only the batch of a class without traffic can be too large now: the walk followed the rest.
     */
    return status != LL_TOO_LARGE
               ? status
               : ll_fail_advising(error, status,
                                  ll_say("one batch can end in too many ways for the exact chain"),
                                  ll_say("make the system smaller"));
}

static ll_status measure(ll_solution *solution, const ll_layout *layout,
                         const ll_exact_chain *chain, ll_arena *arena, ll_error *error)
{
    const ll_system *system = layout->system;
    means mean;
    if (!init_means(&mean, layout, arena))
        return LL_NO_MEMORY;
    const int levels = ll_occupancy_size(system);
    for (int j = 0; j < levels; j++)
        solution->occupancy[j] = 0;
    LL_TRY(layout->is_walked ? sum_walked(&mean, solution, layout, chain, arena, error)
                             : sum_ranked(&mean, solution, layout, chain, arena));
    for (int r = 0; r < system->row_index.measured_count; r++) {
        const double value = row_value(&mean, system, &system->rows[r]);
        solution->values[r] = value < chain->least ? 0 : value;
    }
    for (int j = 0; j < levels; j++)
        if (solution->occupancy[j] < chain->least)
            solution->occupancy[j] = 0;
    return LL_OK;
}

ll_status ll_measure_chain(ll_solution *solution, const ll_layout *layout,
                           const ll_exact_chain *chain, ll_error *error)
{
    ll_arena arena = {0};
    const ll_status status = measure(solution, layout, chain, &arena, error);
    ll_arena_free(&arena);
    return ll_explain(status, error);
}
