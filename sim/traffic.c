#include "sim/traffic.h"

#include <math.h>

double ll_calls_unblocked(const ll_class *class)
{
    const double load = class->rate * class->modes[0].holding;
    return class->sources == LL_POISSON ? load : class->sources * load / (1 + load);
}

/* The most calls that a route holds, if they take this bandwidth on its first link. */
static double route_room(const ll_system *system, const ll_route *route, int bandwidth)
{
    double calls = INFINITY;
    for (int h = 0; h < route->hop_count; h++) {
        const double units = system->links[route->hops[h].link].limit;
        calls = fmin(calls, floor(units / (h == 0 ? bandwidth : route->hops[h].bandwidth)));
    }
    return calls;
}

double ll_calls_carried(const ll_system *system, const ll_class *class)
{
    const int narrowest = class->modes[class->mode_count - 1].bandwidth;
    return fmin(ll_calls_unblocked(class), route_room(system, &class->route, narrowest));
}

double ll_pass_time(const ll_system *system, const ll_customer_chain *chain, bool with_loss_steps)
{
    double time = 0;
    for (int s = chain->first_step; s < chain->first_step + chain->step_count; s++)
        if (with_loss_steps || system->steps[s].station != LL_LOSS_STEP)
            time += system->steps[s].visits * system->steps[s].holding;
    return time;
}

/* A chain's time per pass and server at its busiest queue. */
static double bottleneck_time(const ll_system *system, const ll_customer_chain *chain)
{
    double demand[LL_MAX_STATIONS] = {0}, busiest = 0;
    for (int s = chain->first_step; s < chain->first_step + chain->step_count; s++) {
        const ll_step *step = &system->steps[s];
        if (ll_may_queue(system, step)) {
            demand[step->station] += step->visits * step->holding;
            busiest =
                fmax(busiest, demand[step->station] / system->stations[step->station].servers);
        }
    }
    return busiest;
}

/* The most customers that a chain's loss steps could hold. */
static double loss_step_room(const ll_system *system, const ll_customer_chain *chain)
{
    double room = 0;
    for (int s = chain->first_step; s < chain->first_step + chain->step_count; s++)
        if (system->steps[s].station == LL_LOSS_STEP)
            room += route_room(system, &system->steps[s].route,
                               system->steps[s].route.hops[0].bandwidth);
    return room;
}

/* Passes per time unit. Those of a closed chain whom its loss steps cannot hold skip them. */
static double pass_rate(const ll_system *system, const ll_customer_chain *chain)
{
    if (chain->population == LL_OPEN_CHAIN)
        return chain->rate;
    const double unblocked = chain->population / ll_pass_time(system, chain, true);
    const double skipping =
        (chain->population - loss_step_room(system, chain)) / ll_pass_time(system, chain, false);
    return fmin(1 / bottleneck_time(system, chain), fmax(unblocked, skipping));
}

void ll_open_station_loads(const ll_system *system, double load[LL_MAX_STATIONS])
{
    for (int at = 0; at < system->station_count; at++)
        load[at] = 0;
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        const ll_customer_chain *chain = &system->chains[step->chain];
        if (step->station != LL_LOSS_STEP && chain->population == LL_OPEN_CHAIN)
            load[step->station] += chain->rate * step->visits * step->holding;
    }
}

double ll_calls_in_progress(const ll_system *system)
{
    double calls = 0, units = 0;
    for (int k = 0; k < system->class_count; k++)
        calls += ll_calls_carried(system, &system->classes[k]);
    for (int l = 0; l < system->link_count; l++)
        units += system->links[l].limit;
    calls = fmin(calls, units);
    for (int c = 0; c < system->chain_count; c++) {
        const ll_customer_chain *chain = &system->chains[c];
        calls += chain->population == LL_OPEN_CHAIN
                     ? chain->rate * ll_pass_time(system, chain, false)
                     : chain->population;
    }
    return calls;
}

static int least_bandwidth(const ll_class *class, int hop)
{
    return hop == 0 ? class->modes[class->mode_count - 1].bandwidth
                    : class->route.hops[hop].bandwidth;
}

/* The calls that a class keeps in, where all classes together ask each link for `units`. */
static double calls_in_crowd(const ll_system *system, const ll_class *class, const float *units)
{
    double share = 1;
    for (int h = 0; h < class->route.hop_count; h++) {
        const int l = class->route.hops[h].link;
        const ll_link *link = &system->links[l];
        const double room = (link->limit - class->route.reservation) *
                            (class->kind == LL_STREAM ? (double)link->capacity / link->limit : 1);
        share = room < least_bandwidth(class, h) ? 0 : fmin(share, room / units[l]);
    }
    return fmin(share * ll_calls_unblocked(class), ll_calls_carried(system, class));
}

/* A source that is kept out goes on calling. */
static double idle_sources(const ll_system *system, const ll_class *class, const float *units)
{
    return fmax(class->sources - calls_in_crowd(system, class, units),
                class->sources / (1 + class->rate * class->modes[0].holding));
}

double ll_arrival_rate(const ll_system *system)
{
    float units[LL_MAX_LINKS] = {0};
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        for (int h = 0; h < class->route.hop_count; h++)
            units[class->route.hops[h].link] +=
                (float)(ll_calls_carried(system, class) * class->route.hops[h].bandwidth);
    }
    double rate = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        rate +=
            class->rate * (class->sources == LL_POISSON ? 1 : idle_sources(system, class, units));
    }
    for (int c = 0; c < system->chain_count; c++) {
        const ll_customer_chain *chain = &system->chains[c];
        const double passes = pass_rate(system, chain);
        for (int s = chain->first_step; s < chain->first_step + chain->step_count; s++)
            rate += passes * system->steps[s].visits;
    }
    return rate;
}
