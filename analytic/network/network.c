#include "analytic/network/network.h"

#include "analytic/link/link.h"
#include "analytic/network/planner.h"
#include "analytic/product_form.h"

static ll_status add_isolated_cost(const ll_traffic *traffic, int link, ll_cost *total,
                                   ll_error *error)
{
    ll_arena scratch = {0};
    ll_system alone;
    ll_cost cost = {0};
    const ll_status status = ll_isolate_link(traffic, link, &alone, &scratch)
                                 ? ll_link_cost(&alone, LL_MOST_NETWORK_STEPS, &cost, error)
                                 : ll_no_memory(error);
    ll_arena_free(&scratch);
    total->steps += cost.steps;
    total->bytes = cost.bytes > total->bytes ? cost.bytes : total->bytes;
    return status;
}

static ll_status prepare(const ll_system *system, ll_network *network, ll_plan *plan,
                         ll_arena *arena, ll_error *error)
{
    LL_TRY(ll_list_factors(system, network, arena, error));
    if (!ll_make_plan(network, plan, arena))
        return ll_no_memory(error);
    for (int f = 0; f < network->factor_count; f++)
        plan->cost.steps +=
            ll_batch_steps(&network->factors[f].arrivals, network->factors[f].most_calls);
    for (int l = 0; l < system->link_count && ll_plan_is_affordable(plan); l++)
        if (network->is_isolated[l])
            LL_TRY(add_isolated_cost(&network->traffic, l, &plan->cost, error));
    if (!ll_plan_is_affordable(plan))
        return ll_fail(error, LL_TOO_LARGE,
                       "the exact product form of this network needs more than the limit of %g "
                       "steps or %g GiB",
                       LL_MOST_NETWORK_STEPS, LL_MOST_FORMULA_BYTES / 0x1p30);
    return LL_OK;
}

ll_status ll_network_steps(const ll_system *system, double *steps, ll_error *error)
{
    ll_arena arena = {0};
    ll_network network;
    ll_plan plan = {0};
    const ll_status status = prepare(system, &network, &plan, &arena, error);
    *steps = plan.cost.steps;
    ll_arena_free(&arena);
    return status;
}

ll_status ll_network_accepts(const ll_system *system, ll_error *error)
{
    double steps = 0;
    return ll_network_steps(system, &steps, error);
}

static ll_status solve_isolated(ll_traffic *traffic, int link, ll_error *error)
{
    ll_arena scratch = {0};
    ll_system alone;
    ll_link_state state = {0};
    const ll_status status = ll_isolate_link(traffic, link, &alone, &scratch)
                                 ? ll_link_analyse(&alone, &state, error)
                                 : ll_no_memory(error);
    const ll_crossing *crossings = &traffic->crossings[traffic->first_crossing[link]];
    for (int i = 0; status == LL_OK && i < alone.class_count; i++) {
        ll_stream *stream = &traffic->streams[crossings[i].stream];
        stream->losses.time_congestion = state.outcomes[i].blocked;
        stream->losses.call_congestion = state.outcomes[i].lost;
        stream->losses.mean_calls = state.outcomes[i].calls;
    }
    ll_arena_free(&state.arena);
    ll_arena_free(&scratch);
    return status;
}

static void read_streams(ll_network *network)
{
    for (int s = 0; s < network->traffic.stream_count; s++) {
        if (network->stream_factor[s] == LL_NONE)
            continue;
        const ll_factor *factor = &network->factors[network->stream_factor[s]];
        ll_stream *stream = &network->traffic.streams[s];
        stream->losses.time_congestion = factor->time_congestion;
        stream->losses.call_congestion = factor->call_congestion;
        stream->losses.mean_calls =
            stream->arrivals.load > 0
                ? stream->arrivals.load / factor->arrivals.load * factor->mean_calls
                : 0;
    }
}

/* A closed chain's throughput is G(N - 1) / G(N). Open customers at a station that they share
 * number their load times the mean of W(n + 1) / W(n). */
static void read_queues(ll_network *network)
{
    const ll_system *system = network->traffic.system;
    ll_queueing *queueing = &network->queueing;
    for (int c = 0; c < system->chain_count; c++) {
        const int f = network->arrival_factor[ll_chain_resource(system, c)];
        if (f != LL_NONE)
            queueing->throughputs[c] = network->factors[f].arrival_weight;
    }
    for (int s = 0; s < system->station_count; s++) {
        const int f = network->arrival_factor[ll_station_resource(system, s)];
        if (f != LL_NONE)
            queueing->queues[s].open_slowdown = network->factors[f].arrival_weight;
    }
    for (int s = 0; s < system->step_count; s++) {
        if (network->step_factor[s] == LL_NONE)
            continue;
        const ll_factor *factor = &network->factors[network->step_factor[s]];
        queueing->slowdowns[s] =
            factor->mean_calls /
            (queueing->throughputs[system->steps[s].chain] * factor->arrivals.load);
    }
}

static ll_status solve(const ll_system *system, ll_solution *solution, ll_arena *arena,
                       ll_error *error)
{
    ll_network network;
    ll_plan plan;
    LL_TRY(prepare(system, &network, &plan, arena, error));
    for (int l = 0; l < system->link_count; l++)
        if (network.is_isolated[l])
            LL_TRY(solve_isolated(&network.traffic, l, error));
    for (int s = 0; s < system->station_count; s++) {
        ll_resource *station = &network.resources[ll_station_resource(system, s)];
        if (station->users > 0)
            station->weights =
                ll_station_weights(&network.queueing, s, station->capacity, arena).weights;
    }
    LL_TRY(ll_follow_plan(&network, &plan, solution->stop, arena, error));
    read_streams(&network);
    read_queues(&network);
    ll_write_traffic(&network.traffic, solution);
    solution->is_exact = !ll_non_exponential_subject(system) || ll_has_product_form(system, NULL);
    if (!solution->is_exact)
        ll_add_sensitivity_caveat(system, solution);
    return ll_write_stations(&network.queueing, solution, arena) ? LL_OK : ll_no_memory(error);
}

ll_status ll_network_solve(const ll_system *system, ll_solution *solution, ll_error *error)
{
    ll_arena arena = {0};
    const ll_status status = solve(system, solution, &arena, error);
    ll_arena_free(&arena);
    return status;
}
