#include "analytic/reduced_load/choosers.h"

#include "analytic/reduced_load/overlap.h"
#include "model/limits.h"

#include <assert.h>
#include <limits.h>
#include <math.h>

enum { STEPS_PER_HOP = 4, STEPS_PER_LIMITED_CALL = 30 };

static bool limit_can_refuse(const ll_traffic *traffic, const ll_chooser *chooser)
{
    const ll_arrivals *arrivals = &chooser->arrivals;
    if (arrivals->max_calls == LL_NO_CALL_LIMIT || arrivals->load == 0 ||
        (arrivals->sources != LL_POISSON && arrivals->max_calls > arrivals->sources))
        return false;
    int64_t room = 0;
    for (int r = 0; r < chooser->stream_count; r++) {
        const ll_route *route = traffic->streams[chooser->first_stream + r].route;
        int calls = INT_MAX;
        for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++)
            calls =
                ll_min(calls, (traffic->system->links[hop->link].capacity - route->reservation) /
                                  hop->bandwidth);
        room += calls;
    }
    return arrivals->max_calls < room;
}

static double steps_of(const ll_traffic *traffic, const ll_chooser *chooser)
{
    const double routes = chooser->stream_count;
    double hops = 0, repeats = 1;
    for (int r = 0; r < chooser->stream_count; r++) {
        const int hop_count = traffic->streams[chooser->first_stream + r].route->hop_count;
        hops += hop_count;
        repeats += hop_count == 1 && !chooser->is_random;
    }
    const int calls = chooser->limit_gate == LL_NO_GATE ? 0 : chooser->arrivals.max_calls;
    return repeats * STEPS_PER_HOP * hops + (chooser->is_random ? routes * routes * routes : 0) +
           (double)STEPS_PER_LIMITED_CALL * calls + ll_batch_steps(&chooser->arrivals, calls);
}

bool ll_list_choosers(ll_reduced_links *links, ll_arena *arena)
{
    ll_traffic *traffic = &links->traffic;
    links->choosers = LL_NEW(arena, ll_chooser, traffic->system->class_count);
    links->stream_chooser = LL_NEW(arena, int, traffic->stream_count);
    if (arena->failed)
        return false;
    for (int s = 0; s < traffic->stream_count; s++) {
        ll_stream *stream = &traffic->streams[s];
        const ll_class *class =
            stream->of == LL_OF_CLASS ? &traffic->system->classes[stream->index] : NULL;
        links->stream_chooser[s] = LL_NO_CHOOSER;
        if (!class || (!class->alternative_count && class->max_calls == LL_NO_CALL_LIMIT))
            continue;
        if (s == 0 || stream[-1].index != stream->index)
            links->choosers[links->chooser_count++] =
                (ll_chooser){stream->arrivals, s, .is_random = class->routing == LL_RANDOM_ROUTE};
        links->stream_chooser[s] = links->chooser_count - 1;
        links->choosers[links->chooser_count - 1].stream_count++;
        stream->arrivals.max_calls = LL_NO_CALL_LIMIT;
    }
    for (int c = 0; c < links->chooser_count; c++) {
        ll_chooser *chooser = &links->choosers[c];
        chooser->limit_gate = limit_can_refuse(traffic, chooser) ? 0 : LL_NO_GATE;
        links->sweep_steps += steps_of(traffic, chooser);
    }
    return true;
}

/* The mean of 1 / (1 + the other routes that accept). */
static double drawn_among(const ll_chances *routes, const double *refuses, int count, int own)
{
    double rivals[LL_MAX_ROUTES]; /* the chance of each number of them */
    rivals[0] = 1;
    for (int r = 0, most = 0; r < count; r++) {
        if (r == own)
            continue;
        rivals[++most] = 0;
        for (int n = most; n >= 0; n--)
            rivals[n] = rivals[n] * refuses[r] + (n ? rivals[n - 1] * routes[r].accepts : 0);
    }
    double mean = 0;
    for (int n = 0; n < count; n++)
        mean += rivals[n] / (n + 1);
    return mean;
}

/* In order, a route is reached when all the earlier ones refuse. */
static void independent_chances(const ll_reduced_links *links, const ll_chooser *chooser,
                                ll_chances *routes)
{
    const int count = chooser->stream_count;
    double refuses[LL_MAX_ROUTES];
    for (int r = 0; r < count; r++) {
        const int s = chooser->first_stream + r;
        refuses[r] = ll_route_losses(links, s).call_congestion;
        routes[r] = (ll_chances){ll_passed(links, s, LL_NO_GATE),
                                 r ? routes[r - 1].reached * refuses[r - 1] : 1};
    }
    for (int r = 0; chooser->is_random && r < count; r++)
        routes[r].reached = drawn_among(routes, refuses, count, r);
}

/* Returns the chance that some route accepts. */
static double find_chances(const ll_reduced_links *links, const ll_chooser *chooser,
                           ll_chances *routes)
{
    assert(chooser->stream_count > 0 && chooser->stream_count <= LL_MAX_ROUTES);
    (chooser->passages ? ll_overlapping_chances : independent_chances)(links, chooser, routes);
    double served = 0;
    for (int r = 0; r < chooser->stream_count; r++)
        served += routes[r].reached * routes[r].accepts;
    return fmin(served, 1);
}

static ll_gate limit_of(const ll_reduced_links *links, const ll_chooser *chooser)
{
    return chooser->limit_gate == LL_NO_GATE ? (ll_gate){.admitted = 1}
                                             : links->gates[chooser->limit_gate];
}

/* The arrivals that one route sees, when the others carry the share `elsewhere` of the class's
 * arrivals, and all together the share `served`. Calls on other routes keep finite sources busy,
 * and add to Pascal traffic. Their mean stands for them. */
static ll_arrivals beside_other_routes(ll_arrivals arrivals, double elsewhere, double served)
{
    if (arrivals.sources != LL_POISSON)
        arrivals.load /= 1 + arrivals.load * elsewhere;
    else
        arrivals.load *= 1 + arrivals.gain * elsewhere / (1 - arrivals.gain * served);
    arrivals.max_calls = LL_NO_CALL_LIMIT;
    return arrivals;
}

void ll_share_out(ll_reduced_links *links, const ll_chooser *chooser, double least)
{
    ll_chances routes[LL_MAX_ROUTES];
    const double served = find_chances(links, chooser, routes);
    const double let_in = fmin(limit_of(links, chooser).admitted, 1);
    for (int r = 0; r < chooser->stream_count; r++) {
        const double elsewhere = fmax(0, served - routes[r].reached * routes[r].accepts);
        const ll_arrivals seen =
            beside_other_routes(chooser->arrivals, let_in * elsewhere, let_in * served);
        links->traffic.streams[chooser->first_stream + r].arrivals =
            ll_thinned(&seen, fmax(let_in * fmin(routes[r].reached, 1), least));
    }
}

void ll_offer_everywhere(ll_reduced_links *links, const ll_chooser *chooser)
{
    for (int r = 0; r < chooser->stream_count; r++)
        links->traffic.streams[chooser->first_stream + r].arrivals =
            beside_other_routes(chooser->arrivals, 0, 0);
}

bool ll_solve_limit(ll_reduced_links *links, const ll_chooser *chooser)
{
    ll_chances routes[LL_MAX_ROUTES];
    const double served = fmax(find_chances(links, chooser, routes), LL_LEAST_LOAD);
    const ll_arrivals arrivals = ll_thinned(&chooser->arrivals, served);
    const int limit = arrivals.max_calls;
    ll_arena scratch = {0};
    const ll_series weights = ll_call_weights(&scratch, &arrivals, 0, limit);
    const ll_series refused = ll_refused_weights(&scratch, &arrivals, weights);
    const bool has_memory = !scratch.failed;
    if (has_memory) {
        ll_wide total = LL_WIDE_ZERO, offered = LL_WIDE_ZERO, calls = LL_WIDE_ZERO;
        for (int n = 0; n <= limit; n++) {
            const ll_wide weight = weights.weights[n];
            total = ll_wide_add(total, weight);
            offered = ll_wide_add(offered, ll_wide_times(weight, ll_pressure(&arrivals, n)));
            calls = ll_wide_add(calls, ll_wide_times(weight, n));
        }
        ll_gate *gate = &links->gates[chooser->limit_gate];
        gate->blocked = ll_wide_ratio(weights.weights[limit], total);
        gate->lost = ll_wide_ratio(refused.weights[limit], offered);
        gate->admitted = ll_wide_ratio(calls, offered) / arrivals.load;
    }
    ll_arena_free(&scratch);
    return has_memory;
}

void ll_write_chooser(const ll_reduced_links *links, const ll_chooser *chooser,
                      ll_solution *solution)
{
    const ll_system *system = links->traffic.system;
    const ll_stream *streams = &links->traffic.streams[chooser->first_stream];
    const ll_class *class = &system->classes[streams->index];
    ll_losses all = {.time_congestion = 1, .call_congestion = 1};
    for (int r = 0; r < chooser->stream_count; r++) {
        all.time_congestion *= streams[r].losses.time_congestion;
        all.call_congestion *= streams[r].losses.call_congestion;
        all.mean_calls += streams[r].losses.mean_calls;
    }
    if (chooser->passages) {
        all.time_congestion = ll_all_refuse(links, chooser, true);
        all.call_congestion = ll_all_refuse(links, chooser, false);
    }
    const ll_gate limit = limit_of(links, chooser);
    all.time_congestion += (1 - all.time_congestion) * limit.blocked;
    all.call_congestion += (1 - all.call_congestion) * limit.lost;
    ll_set_losses(system, solution, LL_OF_CLASS, streams->index, all);

    ll_chances routes[LL_MAX_ROUTES];
    const double served = find_chances(links, chooser, routes);
    const int shares = ll_row_of(system, LL_OF_CLASS, streams->index, LL_ROUTE_SHARE);
    /* A route that could never take a call has no stream. */
    for (int number = 0, r = 0;
         shares != LL_NO_ROW && served > 0 && number <= class->alternative_count; number++) {
        solution->values[shares + number] = 0;
        if (r < chooser->stream_count && streams[r].route == ll_class_route(class, number)) {
            solution->values[shares + number] =
                fmin(1, routes[r].reached * routes[r].accepts / served);
            r++;
        }
    }
}
