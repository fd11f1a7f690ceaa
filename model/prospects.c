#include "model/prospects.h"

#include "model/admission.h"

#include <math.h>

static double class_sources(const ll_class *class)
{
    return class->rate == 0 ? 0 : class->sources == LL_POISSON ? (double)INFINITY : class->sources;
}

static double step_sources(const ll_system *system, const ll_step *step)
{
    const ll_customer_chain *chain = &system->chains[step->chain];
    return chain->population != LL_OPEN_CHAIN ? chain->population
           : chain->rate > 0                  ? (double)INFINITY
                                              : 0;
}

static const ll_route *route_of(const ll_system *system, const ll_row *row)
{
    return row->of == LL_OF_CLASS ? &system->classes[row->index].route
                                  : &system->steps[row->index].route;
}

bool ll_row_has_traffic(const ll_system *system, const ll_row *row)
{
    if (row->of == LL_OF_CLASS)
        return class_sources(&system->classes[row->index]) > 0;
    if (row->of == LL_OF_STEP)
        return step_sources(system, &system->steps[row->index]) > 0;
    for (int s = 0; s < system->step_count; s++)
        if (system->steps[s].station == row->index && step_sources(system, &system->steps[s]) > 0)
            return true;
    return false;
}

bool ll_is_too_wide(const ll_system *system, const ll_row *row)
{
    const ll_route *route = route_of(system, row);
    if (ll_is_one_link(system)) {
        const ll_class *class = &system->classes[row->index];
        const int least = class->modes[class->mode_count - 1].bandwidth;
        const int stream = class->kind == LL_STREAM ? least : 0;
        return !ll_fits(system->links, stream, least - stream, route->reservation);
    }
    for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++)
        if (hop->bandwidth > system->links[hop->link].capacity - route->reservation)
            return true;
    return false;
}

static void add_demand(const ll_route *route, double sources, double *peaks)
{
    for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++)
        peaks[hop->link] += sources * hop->bandwidth;
}

void ll_peak_demands(const ll_system *system, double *peaks)
{
    for (int l = 0; l < system->link_count; l++)
        peaks[l] = 0;
    for (int k = 0; k < system->class_count; k++)
        add_demand(&system->classes[k].route, class_sources(&system->classes[k]), peaks);
    for (int s = 0; s < system->step_count; s++)
        if (system->steps[s].station == LL_LOSS_STEP)
            add_demand(&system->steps[s].route, step_sources(system, &system->steps[s]), peaks);
}

bool ll_cannot_block(const ll_system *system, const ll_row *row, const double *peaks)
{
    const ll_route *route = route_of(system, row);
    /* A source that calls is idle, so its own units are free. */
    const bool is_in_peak = row->measure == LL_CALL_CONGESTION && ll_row_has_traffic(system, row);
    for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        const int room = system->links[hop->link].capacity - route->reservation;
        if (peaks[hop->link] + (is_in_peak ? 0 : hop->bandwidth) > room)
            return false;
    }
    return true;
}
