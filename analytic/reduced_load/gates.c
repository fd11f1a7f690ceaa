#include "analytic/reduced_load/gates.h"

#include "analytic/link/link.h"
#include "analytic/reduced_load/choosers.h"
#include "analytic/reduced_load/overlap.h"

#include <math.h>
#include <stdlib.h>

/* What following finite sources may cost in one sweep: in all, and at least for each link. */
#define FINITE_STEPS 1e8
#define FINITE_STEPS_PER_LINK 1e6
#define CHOOSERS_SHARE 0.1 /* of both, since alternatives and limits take many more sweeps */

enum { POOLED = -1 };

typedef struct {
    int bandwidth, reservation;
    int owner; /* the first stream of its class, or POOLED */
} gate_key;

typedef struct {
    gate_key key;
    int crossing;
} keyed_crossing;

static int compare_keys(const void *left, const void *right)
{
    const gate_key *a = left, *b = right;
    LL_ORDER_BY(a->bandwidth, b->bandwidth);
    LL_ORDER_BY(a->reservation, b->reservation);
    return a->owner - b->owner;
}

static void simplify_sources(ll_system *alone)
{
    for (int k = 0; k < alone->class_count; k++)
        alone->classes[k].sources = LL_POISSON;
}

/* Finite sources count as Poisson traffic where following them costs too much, which errs on the
 * safe side. Doing so to bursts would hide most of their losses, so those are always followed. */
static ll_status model_sources(ll_reduced_links *links, int link, ll_arena *arena, ll_error *error)
{
    const ll_traffic *traffic = &links->traffic;
    bool has_finite = false, has_bursts = false;
    for (int c = traffic->first_crossing[link]; c < traffic->first_crossing[link + 1]; c++) {
        const ll_arrivals *arrivals = &traffic->streams[traffic->crossings[c].stream].arrivals;
        has_finite |= arrivals->sources != LL_POISSON;
        has_bursts |= ll_is_bursty(arrivals);
    }
    if (!has_finite && !has_bursts)
        return LL_OK;
    const double budget = fmax(FINITE_STEPS / traffic->system->link_count, FINITE_STEPS_PER_LINK) *
                          (links->chooser_count ? CHOOSERS_SHARE : 1);
    ll_system alone;
    ll_cost cost = {0};
    if (!ll_isolate_link(traffic, link, &alone, arena))
        return ll_no_memory(error);
    if (has_finite)
        LL_TRY(ll_link_cost(&alone, budget, &cost, error));
    if (cost.steps > budget || !ll_is_affordable(cost)) {
        links->simplified_links++;
        if (!has_bursts)
            return LL_OK;
        simplify_sources(&alone);
    }
    if (has_bursts)
        LL_TRY(ll_link_cost(&alone, LL_MOST_FORMULA_STEPS, &cost, error));
    LL_TRY(ll_check_cost(cost, "reduced load", "count bandwidth in larger units", error));
    links->followed[link] = alone;
    links->sweep_steps += cost.steps;
    return LL_OK;
}

/* A call meets one and the same link on all the routes that cross it, so they share their gate. */
static int owner_of(const ll_reduced_links *links, int stream)
{
    const int chooser = links->stream_chooser[stream];
    return chooser == LL_NO_CHOOSER ? stream : links->choosers[chooser].first_stream;
}

static void add_gates(ll_reduced_links *links, int link, keyed_crossing *keyed, int *listed)
{
    const ll_traffic *traffic = &links->traffic;
    const int first = traffic->first_crossing[link];
    const int count = traffic->first_crossing[link + 1] - first;
    for (int i = 0; i < count; i++) {
        const ll_crossing *crossing = &traffic->crossings[first + i];
        const ll_stream *stream = &traffic->streams[crossing->stream];
        const bool is_own =
            links->followed[link].classes && !ll_is_plain_poisson(&stream->arrivals);
        const int owner = is_own ? owner_of(links, crossing->stream) : POOLED;
        keyed[i] =
            (keyed_crossing){{crossing->bandwidth, stream->route->reservation, owner}, first + i};
        links->sweep_steps += stream->route->hop_count;
    }
    qsort(keyed, (size_t)count, sizeof *keyed, compare_keys);
    for (int i = 0; i < count; i++) {
        if (i == 0 || compare_keys(&keyed[i - 1], &keyed[i]))
            links->gates[links->gate_count++] = (ll_gate){.bandwidth = keyed[i].key.bandwidth,
                                                          .reservation = keyed[i].key.reservation};
        const int stream = traffic->crossings[keyed[i].crossing].stream;
        links->crossing_gate[keyed[i].crossing] = links->gate_count - 1;
        links->route_gates[links->first_route_gate[stream] + listed[stream]++] =
            links->gate_count - 1;
    }
    links->first_gate[link + 1] = links->gate_count;
    if (!links->followed[link].classes && count > 0)
        links->sweep_steps += ll_gate_steps(traffic->system->links[link].capacity,
                                            links->gate_count - links->first_gate[link]);
}

ll_status ll_list_gates(const ll_system *system, ll_reduced_links *links, ll_arena *arena,
                        ll_error *error)
{
    *links = (ll_reduced_links){0};
    const ll_traffic *traffic = &links->traffic;
    if (!ll_list_traffic(system, &links->traffic, arena) || !ll_list_choosers(links, arena))
        return ll_no_memory(error);
    const int crossings = traffic->first_crossing[system->link_count];
    links->gates = LL_NEW(arena, ll_gate, crossings + links->chooser_count);
    links->first_gate = LL_NEW(arena, int, system->link_count + 1);
    links->crossing_gate = LL_NEW(arena, int, crossings);
    links->route_gates = LL_NEW(arena, int, crossings);
    links->first_route_gate = LL_NEW(arena, int, traffic->stream_count + 1);
    links->followed = LL_NEW(arena, ll_system, system->link_count);
    links->scratch = ll_new_gate_scratch(ll_largest_capacity(system), traffic->stream_count, arena);
    keyed_crossing *keyed = LL_NEW(arena, keyed_crossing, traffic->stream_count);
    int *listed = LL_NEW(arena, int, traffic->stream_count);
    if (arena->failed)
        return ll_no_memory(error);
    for (int s = 0; s < traffic->stream_count; s++)
        links->first_route_gate[s + 1] =
            links->first_route_gate[s] + traffic->streams[s].route->hop_count;
    for (int l = 0; l < system->link_count; l++) {
        LL_TRY(model_sources(links, l, arena, error));
        add_gates(links, l, keyed, listed);
    }
    for (int c = 0; c < links->chooser_count; c++)
        if (links->choosers[c].limit_gate != LL_NO_GATE)
            links->choosers[c].limit_gate = links->gate_count++;
    return ll_list_overlaps(links, arena) ? LL_OK : ll_no_memory(error);
}
