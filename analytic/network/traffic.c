#include "analytic/network/traffic.h"

#include "analytic/product_form.h"

#include <math.h>

static void list_streams(ll_traffic *traffic)
{
    const ll_system *system = traffic->system;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        for (int r = 0; r <= class->alternative_count; r++)
            if (ll_route_fits_alone(system, ll_class_route(class, r)))
                traffic->streams[traffic->stream_count++] =
                    (ll_stream){.route = ll_class_route(class, r),
                                .of = LL_OF_CLASS,
                                .index = k,
                                .closed_chain = LL_NO_CHAIN,
                                .arrivals = ll_arrivals_of(class)};
    }
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        const ll_customer_chain *chain = &system->chains[step->chain];
        const bool is_open = chain->population == LL_OPEN_CHAIN;
        if (step->station == LL_LOSS_STEP && ll_route_fits_alone(system, &step->route))
            traffic->streams[traffic->stream_count++] = (ll_stream){
                .route = &step->route,
                .of = LL_OF_STEP,
                .index = s,
                .closed_chain = is_open ? LL_NO_CHAIN : step->chain,
                .arrivals.load = (is_open ? chain->rate : 1) * step->visits * step->holding};
    }
}

bool ll_list_traffic(const ll_system *system, ll_traffic *traffic, ll_arena *arena)
{
    size_t routes = (size_t)system->step_count;
    for (int k = 0; k < system->class_count; k++)
        routes += 1 + (size_t)system->classes[k].alternative_count;
    *traffic = (ll_traffic){
        .system = system,
        .streams = LL_NEW(arena, ll_stream, routes),
        .first_crossing = LL_NEW(arena, int, system->link_count + 1),
    };
    if (arena->failed)
        return false;
    list_streams(traffic);
    int *first = traffic->first_crossing;
    for (int s = 0; s < traffic->stream_count; s++)
        for (int h = 0; h < traffic->streams[s].route->hop_count; h++)
            first[traffic->streams[s].route->hops[h].link]++;
    for (int l = 0; l < system->link_count; l++)
        first[l + 1] += first[l];
    traffic->crossings = LL_NEW(arena, ll_crossing, first[system->link_count]);
    for (int s = traffic->stream_count - 1; traffic->crossings && s >= 0; s--) {
        const ll_route *route = traffic->streams[s].route;
        for (int h = 0; h < route->hop_count; h++)
            traffic->crossings[--first[route->hops[h].link]] =
                (ll_crossing){s, route->hops[h].bandwidth};
    }
    return !arena->failed;
}

void ll_set_arrivals(ll_class *class, const ll_arrivals *arrivals)
{
    class->sources = arrivals->sources;
    class->max_calls = arrivals->max_calls;
    class->peakedness = 1 / (1 - arrivals->gain);
    class->rate = arrivals->load;
    if (arrivals->batch)
        class->batch = *arrivals->batch;
}

bool ll_isolate_link(const ll_traffic *traffic, int link, ll_system *alone, ll_arena *arena)
{
    const ll_crossing *crossings = &traffic->crossings[traffic->first_crossing[link]];
    const int count = traffic->first_crossing[link + 1] - traffic->first_crossing[link];
    *alone = (ll_system){.links = &traffic->system->links[link],
                         .link_count = 1,
                         .classes = LL_NEW(arena, ll_class, count),
                         .class_count = count};
    ll_mode *modes = LL_NEW(arena, ll_mode, count);
    ll_hop *hops = LL_NEW(arena, ll_hop, count);
    for (int i = 0; !arena->failed && i < count; i++) {
        const ll_stream *stream = &traffic->streams[crossings[i].stream];
        modes[i] = (ll_mode){.bandwidth = crossings[i].bandwidth, .holding = 1};
        hops[i] = (ll_hop){0, crossings[i].bandwidth};
        alone->classes[i] = (ll_class){.name = "",
                                       .modes = &modes[i],
                                       .mode_count = 1,
                                       .route = {&hops[i], 1, stream->route->reservation}};
        ll_set_arrivals(&alone->classes[i], &stream->arrivals);
    }
    return !arena->failed;
}

void ll_write_traffic(const ll_traffic *traffic, ll_solution *solution)
{
    const ll_system *system = traffic->system;
    const ll_losses shut_out = {.time_congestion = 1, .call_congestion = 1};
    for (int k = 0; k < system->class_count; k++)
        ll_set_losses(system, solution, LL_OF_CLASS, k, shut_out);
    for (int s = 0; s < system->step_count; s++)
        if (system->steps[s].station == LL_LOSS_STEP)
            ll_set_losses(system, solution, LL_OF_STEP, s, shut_out);
    for (int s = 0; s < traffic->stream_count; s++) {
        const ll_stream *stream = &traffic->streams[s];
        ll_set_losses(system, solution, stream->of, stream->index, stream->losses);
    }

    for (int l = 0; l < system->link_count; l++) {
        double used = 0;
        for (int c = traffic->first_crossing[l]; c < traffic->first_crossing[l + 1]; c++) {
            const ll_crossing *crossing = &traffic->crossings[c];
            used += crossing->bandwidth * traffic->streams[crossing->stream].losses.mean_calls;
        }
        ll_set_value(system, solution, LL_OF_LINK, l, LL_UTILIZATION,
                     fmin(used, system->links[l].capacity));
    }
}
