#include "model/prospects.h"

#include <math.h>

static double class_sources(const ll_class *class)
{
    return class->rate == 0 ? 0 : class->sources == LL_POISSON ? (double)INFINITY : class->sources;
}

static double call_limit(const ll_class *class)
{
    return class->max_calls == LL_NO_CALL_LIMIT ? (double)INFINITY : class->max_calls;
}

static double step_sources(const ll_system *system, const ll_step *step)
{
    const ll_customer_chain *chain = &system->chains[step->chain];
    return chain->population != LL_OPEN_CHAIN ? chain->population
           : chain->rate > 0                  ? (double)INFINITY
                                              : 0;
}

static int route_count(const ll_system *system, const ll_row *row)
{
    return row->of == LL_OF_CLASS ? system->classes[row->index].alternative_count + 1 : 1;
}

static const ll_route *route_of(const ll_system *system, const ll_row *row, int route)
{
    return row->of == LL_OF_CLASS ? ll_class_route(&system->classes[row->index], route)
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

int ll_room_on(const ll_link *link, const ll_class *class, const ll_route *route)
{
    const double room = fmax(0, link->limit - route->reservation);
    return (int)(class->kind == LL_STREAM ? room * link->capacity / link->limit : room);
}

static int least_bandwidth(const ll_class *class, const ll_hop *hop)
{
    return class->mode_count > 1 ? class->modes[class->mode_count - 1].bandwidth : hop->bandwidth;
}

double ll_room_for_calls(const ll_system *system, const ll_class *class)
{
    double calls = 0;
    for (int r = 0; r <= class->alternative_count; r++) {
        const ll_route *route = ll_class_route(class, r);
        double on_route = INFINITY;
        for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
            const double room = ll_room_on(&system->links[hop->link], class, route);
            on_route = fmin(on_route, floor(room / least_bandwidth(class, hop)));
        }
        calls += on_route;
    }
    return fmin(calls, call_limit(class));
}

double ll_least_work(const ll_link *link, const ll_class *class, const ll_hop *hop)
{
    double work = hop->bandwidth * class->modes[0].holding;
    for (int m = 1; m < class->mode_count; m++)
        work = fmin(work, class->modes[m].bandwidth * class->modes[m].holding);
    return class->kind == LL_ADAPTIVE ? work * link->capacity / link->limit : work;
}

bool ll_is_too_wide(const ll_system *system, const ll_row *row)
{
    if (row->of == LL_OF_CLASS)
        return ll_room_for_calls(system, &system->classes[row->index]) == 0;
    const ll_route *route = route_of(system, row, 0);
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
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const double calls = fmin(class_sources(class), call_limit(class));
        for (int r = 0; r <= class->alternative_count; r++)
            add_demand(ll_class_route(class, r), calls, peaks);
    }
    for (int s = 0; s < system->step_count; s++)
        if (system->steps[s].station == LL_LOSS_STEP)
            add_demand(&system->steps[s].route, step_sources(system, &system->steps[s]), peaks);
}

static bool fits_at_peaks(const ll_system *system, const ll_route *route, const double *peaks,
                          bool is_in_peak)
{
    for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        const int room = system->links[hop->link].capacity - route->reservation;
        if (peaks[hop->link] + (is_in_peak ? 0 : hop->bandwidth) > room)
            return false;
    }
    return true;
}

bool ll_cannot_block(const ll_system *system, const ll_row *row, const double *peaks)
{
    /* The peak includes the calling source's own units, which are free when it calls. */
    const bool is_in_peak = row->measure == LL_CALL_CONGESTION && ll_row_has_traffic(system, row);
    if (row->of == LL_OF_CLASS) {
        const ll_class *class = &system->classes[row->index];
        const bool reaches_limit = class->max_calls != LL_NO_CALL_LIMIT &&
                                   class_sources(class) - is_in_peak >= class->max_calls;
        /* In a spectrum, the free slots may lie apart. */
        if (reaches_limit || class->admit || system->spectrum)
            return false;
    }
    for (int r = 0; r < route_count(system, row); r++)
        if (fits_at_peaks(system, route_of(system, row, r), peaks, is_in_peak))
            return true;
    return false;
}
