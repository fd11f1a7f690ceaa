#include "analytic/reduced_load/links.h"

#include "analytic/link/link.h"

#include <math.h>
#include <string.h>

/* Keeps thinned traffic from vanishing, and so the link's model the same. */
#define LEAST_LOAD 1e-200

/* The share of a stream's arrivals that its gates let through, but for one of them. */
static double passed_elsewhere(const ll_reduced_links *links, int stream, int gate)
{
    double passed = 1;
    for (int i = links->first_route_gate[stream]; i < links->first_route_gate[stream + 1]; i++)
        passed *= links->route_gates[i] == gate ? 1 : links->admitted[links->route_gates[i]];
    return passed;
}

static void gather_poisson_loads(ll_reduced_links *links, int link)
{
    const ll_traffic *traffic = &links->traffic;
    for (int g = links->first_gate[link]; g < links->first_gate[link + 1]; g++)
        links->gates[g].load = 0;
    for (int c = traffic->first_crossing[link]; c < traffic->first_crossing[link + 1]; c++) {
        const int s = traffic->crossings[c].stream, g = links->crossing_gate[c];
        double load = traffic->streams[s].arrivals.load * passed_elsewhere(links, s, g);
        if (traffic->streams[s].arrivals.sources != LL_POISSON) /* as many as are idle on average */
            load *= traffic->streams[s].arrivals.sources / (1 + load * links->admitted[g]);
        links->gates[g].load += load;
    }
}

/* Roberts' recursion: j G(j) = sum of a b G(j - b) over the gates with j <= C - t. */
static void solve_poisson_link(ll_reduced_links *links, int link)
{
    const int capacity = links->traffic.system->links[link].capacity;
    ll_gate *first = &links->gates[links->first_gate[link]];
    const ll_gate *end = &links->gates[links->first_gate[link + 1]];
    ll_wide *weights = links->weights, *tails = links->tails;
    gather_poisson_loads(links, link);
    ll_feeds feeds = {.all = links->feeds,
                      .active = links->feeds + (end - first),
                      .link = &links->traffic.system->links[link]};
    int lowest = capacity; /* up to here, every gate has room */
    for (const ll_gate *gate = first; gate < end; gate++) {
        const int b = gate->bandwidth, highest = capacity - gate->reservation;
        feeds.all[feeds.count++] = (ll_feed){b, false, {0, highest}, gate->load * b};
        lowest = ll_min(lowest, highest - b);
    }
    memset(weights, 0, (capacity + (size_t)1) * sizeof *weights);
    ll_climb(&feeds, weights, 0, (ll_span){0, capacity});
    /* Sums from each end, so that both the blocked and the admitted share keep their digits. */
    tails[capacity + 1] = LL_WIDE_ZERO;
    for (int j = capacity; j > lowest; j--)
        tails[j] = ll_wide_add(tails[j + 1], weights[j]);
    for (int j = 1; j <= capacity; j++)
        weights[j] = ll_wide_add(weights[j - 1], weights[j]);
    for (ll_gate *gate = first; gate < end; gate++) {
        const int last = capacity - gate->reservation - gate->bandwidth;
        gate->lost = gate->blocked = ll_wide_ratio(tails[last + 1], weights[capacity]);
        links->admitted[gate - links->gates] = ll_wide_ratio(weights[last], weights[capacity]);
    }
}

static ll_status solve_finite_link(ll_reduced_links *links, int link, ll_error *error)
{
    const ll_traffic *traffic = &links->traffic;
    const ll_system *alone = &links->finite[link];
    const int first = traffic->first_crossing[link];
    for (int i = 0; i < alone->class_count; i++) {
        const int s = traffic->crossings[first + i].stream;
        const double passed = passed_elsewhere(links, s, links->crossing_gate[first + i]);
        if (traffic->streams[s].arrivals.load > 0)
            alone->classes[i].rate = fmax(traffic->streams[s].arrivals.load * passed, LEAST_LOAD);
    }
    ll_link_state state;
    const ll_status status = ll_link_analyse(alone, &state, error);
    for (int i = 0; status == LL_OK && i < alone->class_count; i++) {
        const int g = links->crossing_gate[first + i];
        links->gates[g].blocked = state.outcomes[i].blocked;
        links->gates[g].lost = state.outcomes[i].lost;
        links->admitted[g] = state.outcomes[i].admitted;
    }
    ll_arena_free(&state.arena);
    return status;
}

ll_status ll_sweep_links(ll_reduced_links *links, ll_error *error)
{
    for (int l = 0; l < links->traffic.system->link_count; l++) {
        if (links->finite[l].classes)
            LL_TRY(solve_finite_link(links, l, error));
        else if (links->first_gate[l] < links->first_gate[l + 1])
            solve_poisson_link(links, l);
    }
    return LL_OK;
}

/* 1 - prod (1 - B), summed hop by hop so that small values keep their digits. */
void ll_combine_gates(ll_reduced_links *links)
{
    for (int s = 0; s < links->traffic.stream_count; s++) {
        ll_stream *stream = &links->traffic.streams[s];
        double blocked = 0, lost = 0, passed = 1;
        for (int i = links->first_route_gate[s]; i < links->first_route_gate[s + 1]; i++) {
            const int g = links->route_gates[i];
            blocked += (1 - blocked) * links->gates[g].blocked;
            lost += (1 - lost) * links->gates[g].lost;
            passed *= links->admitted[g];
        }
        stream->time_congestion = blocked;
        stream->call_congestion = lost;
        stream->mean_calls =
            ll_mean_calls(stream->arrivals.sources, stream->arrivals.load * passed);
    }
}
