#include "analytic/network/factors.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t hash;
    int stream;
} sorted_stream;

typedef struct {
    ll_network *network;
    const ll_system *system;
    ll_use *free_uses;
} builder;

static void list_resources(ll_network *network)
{
    const ll_traffic *traffic = &network->traffic;
    const ll_system *system = traffic->system;
    for (int l = 0; l < system->link_count; l++) {
        network->resources[l].capacity = system->links[l].capacity;
        network->is_isolated[l] = true;
        for (int c = traffic->first_crossing[l]; c < traffic->first_crossing[l + 1]; c++) {
            const ll_stream *stream = &traffic->streams[traffic->crossings[c].stream];
            if (stream->arrivals.load > 0)
                network->resources[l].capacity =
                    system->links[l].capacity - stream->route->reservation;
            if (stream->route->hop_count > 1 || stream->closed_chain != LL_NO_CHAIN)
                network->is_isolated[l] = false;
        }
    }
    for (int c = 0; c < system->chain_count; c++)
        network->resources[ll_chain_resource(system, c)] =
            (ll_resource){.kind = LL_CHAIN_RESOURCE, .capacity = system->chains[c].population};
    for (int s = 0; s < system->station_count; s++)
        network->resources[ll_station_resource(system, s)] =
            (ll_resource){.kind = LL_STATION_RESOURCE,
                          .capacity = network->queueing.queues[s].closed_customers + 1};
    for (int r = 0; r < network->resource_count; r++)
        network->arrival_factor[r] = LL_NONE;
}

static int add_factor(builder *b, ll_arrivals arrivals)
{
    int most = arrivals.sources == LL_POISSON ? INT_MAX : arrivals.sources;
    if (arrivals.max_calls != LL_NO_CALL_LIMIT)
        most = ll_min(most, arrivals.max_calls);
    b->network->factors[b->network->factor_count] =
        (ll_factor){.uses = b->free_uses,
                    .arrivals = arrivals,
                    .most_calls = arrivals.load > 0 ? most : 0,
                    .arrival = LL_NONE};
    return b->network->factor_count++;
}

/* To the newest factor. */
static void add_use(builder *b, int resource, int units)
{
    ll_factor *factor = &b->network->factors[b->network->factor_count - 1];
    *b->free_uses++ = (ll_use){resource, units};
    factor->use_count++;
    factor->most_calls =
        ll_min(factor->most_calls, b->network->resources[resource].capacity / units);
    b->network->resources[resource].users++;
}

static void add_arrival(builder *b, int resource)
{
    const int factor = add_factor(b, (ll_arrivals){.load = 0});
    add_use(b, resource, 1);
    b->network->factors[factor].arrival = resource;
    b->network->arrival_factor[resource] = factor;
}

static int add_stream(builder *b, const ll_stream *stream)
{
    const int index = add_factor(b, stream->arrivals);
    ll_factor *factor = &b->network->factors[index];
    factor->route = stream->route;
    for (int h = 0; h < stream->route->hop_count; h++)
        add_use(b, stream->route->hops[h].link, stream->route->hops[h].bandwidth);
    if (stream->closed_chain != LL_NO_CHAIN) {
        factor->arrival = ll_chain_resource(b->system, stream->closed_chain);
        add_use(b, factor->arrival, 1);
    }
    return index;
}

static bool can_pool(const ll_stream *a, const ll_stream *b)
{
    return ll_is_plain_poisson(&a->arrivals) && ll_is_plain_poisson(&b->arrivals) &&
           a->closed_chain == b->closed_chain && (a->arrivals.load > 0) == (b->arrivals.load > 0) &&
           a->route->reservation == b->route->reservation &&
           a->route->hop_count == b->route->hop_count &&
           !memcmp(a->route->hops, b->route->hops, (size_t)a->route->hop_count * sizeof(ll_hop));
}

static int compare_streams(const void *left, const void *right)
{
    const sorted_stream *a = left, *b = right;
    LL_ORDER_BY(a->hash, b->hash);
    return a->stream - b->stream;
}

/* Poisson streams on one route make one factor. */
static void add_streams(builder *b, sorted_stream *sorted)
{
    ll_network *network = b->network;
    const ll_stream *streams = network->traffic.streams;
    const int count = network->traffic.stream_count;
    for (int s = 0; s < count; s++) {
        const ll_route *route = streams[s].route;
        uint64_t hash =
            ll_scramble((uint64_t)streams[s].arrivals.sources) + (streams[s].arrivals.load > 0);
        for (int h = 0; h < route->hop_count; h++)
            hash = ll_scramble(hash + ((uint64_t)route->hops[h].link << 32) +
                               (uint64_t)route->hops[h].bandwidth);
        sorted[s] = (sorted_stream){hash, s};
    }
    qsort(sorted, (size_t)count, sizeof *sorted, compare_streams);
    for (int i = 0; i < count; i++) {
        const ll_stream *stream = &streams[sorted[i].stream];
        int *factor = &network->stream_factor[sorted[i].stream];
        if (network->is_isolated[stream->route->hops->link]) {
            *factor = LL_NONE;
        } else if (i > 0 && can_pool(&streams[sorted[i - 1].stream], stream)) {
            *factor = network->factor_count - 1;
            network->factors[*factor].arrivals.load += stream->arrivals.load;
        } else {
            *factor = add_stream(b, stream);
        }
    }
}

/* One factor for each station that can slow the chain, and one for all the others. */
static void add_closed_chain(builder *b, int c)
{
    ll_network *network = b->network;
    const ll_customer_chain *chain = &b->system->chains[c];
    const int first_factor = network->factor_count, resource = ll_chain_resource(b->system, c);
    double delay = 0;
    for (int s = chain->first_step; s < chain->first_step + chain->step_count; s++) {
        const ll_step *step = &b->system->steps[s];
        const double demand = step->visits * step->holding;
        if (step->station == LL_LOSS_STEP)
            continue;
        if (!network->queueing.queues[step->station].slows) {
            delay += demand;
            continue;
        }
        const int station = ll_station_resource(b->system, step->station);
        int f = first_factor;
        while (f < network->factor_count && network->factors[f].uses->resource != station)
            f++;
        if (f < network->factor_count) {
            network->factors[f].arrivals.load += demand;
        } else {
            add_factor(b, (ll_arrivals){.load = demand});
            add_use(b, station, 1);
            add_use(b, resource, 1);
        }
        network->step_factor[s] = f;
    }
    if (delay > 0) {
        add_factor(b, (ll_arrivals){.load = delay});
        add_use(b, resource, 1);
    }
    add_arrival(b, resource);
}

ll_status ll_list_factors(const ll_system *system, ll_network *network, ll_arena *arena,
                          ll_error *error)
{
    *network = (ll_network){.resource_count = ll_station_resource(system, system->station_count)};
    if (!ll_list_traffic(system, &network->traffic, arena))
        return ll_no_memory(error);
    LL_TRY(ll_list_queues(system, &network->queueing, arena, error));
    const int streams = network->traffic.stream_count;
    const int others = system->step_count + system->chain_count + system->station_count;
    const int crossings = network->traffic.first_crossing[system->link_count];
    network->resources = LL_NEW(arena, ll_resource, network->resource_count);
    network->factors = LL_NEW(arena, ll_factor, streams + others);
    network->is_isolated = LL_NEW(arena, bool, system->link_count);
    network->stream_factor = LL_NEW(arena, int, streams);
    network->step_factor = LL_NEW(arena, int, system->step_count);
    network->arrival_factor = LL_NEW(arena, int, network->resource_count);
    builder b = {network, system, LL_NEW(arena, ll_use, crossings + 2 * others)};
    sorted_stream *sorted = LL_NEW(arena, sorted_stream, streams);
    if (arena->failed)
        return ll_no_memory(error);

    list_resources(network);
    add_streams(&b, sorted);
    for (int s = 0; s < system->step_count; s++)
        network->step_factor[s] = LL_NONE;
    for (int c = 0; c < system->chain_count; c++)
        if (system->chains[c].population != LL_OPEN_CHAIN)
            add_closed_chain(&b, c);
    for (int s = 0; s < system->station_count; s++) {
        const ll_queue *queue = &network->queueing.queues[s];
        if (queue->slows && queue->closed_customers > 0 && queue->open_load > 0)
            add_arrival(&b, ll_station_resource(system, s));
    }
    return LL_OK;
}
