#include "sim/traffic.h"

#include "model/prospects.h"

#include <math.h>

/* Near a full link, the estimates of queues must stay finite. */
#define HIGHEST_PRESSURE 0.999
/* Used in place of an estimate of 1 or more, for callers who never give up. Either that estimate is
 * too high, or there is no steady state for a warm-up to wait for. */
#define DOUBTFUL_PRESSURE 0.95
/* Callers who redial less often than this press on others much as plain traffic does. */
#define PERSISTENT_CHANCE 0.9

double ll_peakedness(const ll_class *class)
{
    const ll_batch *batch = &class->batch;
    if (batch->kind == LL_NO_BATCH)
        return fmax(1, class->peakedness);
    if (batch->kind == LL_GEOMETRIC_BATCH)
        return batch->mean;
    double square = batch->kind == LL_FIXED_BATCH ? batch->mean * batch->mean : 0;
    for (int size = 1; batch->kind == LL_LISTED_BATCH && size <= batch->largest; size++)
        square += batch->probabilities[size - 1] * size * size;
    return (1 + square / batch->mean) / 2;
}

double ll_largest_mean_batch(const ll_system *system)
{
    double largest = 1;
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].rate > 0 && ll_mean_batch(&system->classes[k]) > largest)
            largest = ll_mean_batch(&system->classes[k]);
    return largest;
}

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
    double room = route_room(system, &class->route, narrowest);
    for (int a = 0; a < class->alternative_count; a++)
        room += route_room(system, &class->alternatives[a], class->alternatives[a].hops->bandwidth);
    if (class->max_calls != LL_NO_CALL_LIMIT)
        room = fmin(room, class->max_calls);
    return fmin(ll_calls_unblocked(class), room);
}

void ll_find_demand(const ll_system *system, ll_demand *demand)
{
    for (int l = 0; l < system->link_count; l++)
        demand->units[l] = demand->redialled[l] = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (ll_calls_carried(system, class) == 0)
            continue;
        const double calls = ll_calls_unblocked(class) / (class->alternative_count + 1);
        for (int r = 0; r <= class->alternative_count; r++) {
            const ll_route *route = ll_class_route(class, r);
            for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
                demand->units[hop->link] += (float)(calls * hop->bandwidth);
                if (class->redial.probability >= PERSISTENT_CHANCE)
                    demand->redialled[hop->link] +=
                        (float)(calls / class->modes[0].holding *
                                ll_least_work(&system->links[hop->link], class, hop));
            }
        }
    }
}

/* A route is as tight as its tightest link, and a class as its easiest route. */
ll_pressure ll_pressure_on(const ll_system *system, const ll_class *class, const ll_demand *demand)
{
    ll_pressure easiest = {INFINITY, INFINITY};
    for (int r = 0; r <= class->alternative_count; r++) {
        const ll_route *route = ll_class_route(class, r);
        ll_pressure tightest = {0, 0};
        for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
            const ll_link *link = &system->links[hop->link];
            const double room = fmax(1, fmin(link->capacity, ll_room_on(link, class, route)));
            tightest.by_redials = fmax(tightest.by_redials, demand->redialled[hop->link] / room);
            tightest.by_all = fmax(tightest.by_all, demand->units[hop->link] / room);
        }
        if (tightest.by_all < easiest.by_all)
            easiest = tightest;
    }
    const double own = ll_calls_unblocked(class) / ll_room_for_calls(system, class);
    const double by_redials = fmax(own, easiest.by_redials);
    const bool is_doubtful = by_redials >= 1 && class->redial.probability == 1;
    return (ll_pressure){is_doubtful ? DOUBTFUL_PRESSURE : fmin(by_redials, HIGHEST_PRESSURE),
                         fmax(own, easiest.by_all)};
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

/* Passes per time unit. In a closed chain, customers who find no room at the loss steps skip them,
 * and so come round sooner. */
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
    share = fmin(1, share * (class->alternative_count + 1));
    return fmin(share * ll_calls_unblocked(class), ll_calls_carried(system, class));
}

/* A source that is kept out goes on calling. */
static double idle_sources(const ll_system *system, const ll_class *class, const float *units)
{
    return fmax(class->sources - calls_in_crowd(system, class, units),
                class->sources / (1 + class->rate * class->modes[0].holding));
}

/* Attempts for each fresh call. Below its room a class waits as in a queue, for which Sakasegawa
 * gives a rule of thumb; above it, the excess redials until it gives up. */
static double attempts_per_call(const ll_system *system, const ll_class *class,
                                const ll_demand *demand)
{
    const double chance = class->redial.probability, servers = ll_room_for_calls(system, class);
    const double most_redials = chance / (1 - chance);
    if (servers == 0)
        return chance < 1 ? 1 + most_redials : 1;
    const ll_pressure pressure = ll_pressure_on(system, class, demand);
    const double refused =
        pow(fmin(1, pressure.by_all), sqrt(2 * (servers / ll_peakedness(class) + 1)) - 1);
    const double wait = class->modes[0].holding * ll_peakedness(class) / servers;
    const double queued =
        refused * fmin(most_redials, (1 + wait / class->redial.delay) / (1 - pressure.by_redials));
    const double excess = chance < 1 ? most_redials * (1 - 1 / pressure.by_all) : 0;
    return 1 + fmax(queued, excess);
}

static double redial_rate(const ll_system *system)
{
    ll_demand demand;
    bool knows_demand = false;
    double rate = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (class->rate == 0 || class->redial.probability == 0)
            continue;
        if (!knows_demand)
            ll_find_demand(system, &demand);
        knows_demand = true;
        rate += class->rate * (attempts_per_call(system, class, &demand) - 1);
    }
    return rate;
}

/* Pascal traffic comes more slowly where its calls are kept out. */
static double fresh_rate(const ll_system *system, const ll_class *class, const float *units)
{
    if (class->sources != LL_POISSON)
        return class->rate * idle_sources(system, class, units);
    if (ll_pascal_gain(class) == 0)
        return class->rate;
    return ll_poisson_rate(class) +
           ll_calls_carried(system, class) * ll_pascal_gain(class) / class->modes[0].holding;
}

double ll_arrival_rate(const ll_system *system)
{
    float units[LL_MAX_LINKS] = {0};
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const double calls = ll_calls_carried(system, class);
        for (int h = 0; h < class->route.hop_count; h++)
            units[class->route.hops[h].link] += (float)(calls * class->route.hops[h].bandwidth);
    }
    double rate = redial_rate(system);
    for (int k = 0; k < system->class_count; k++)
        rate += fresh_rate(system, &system->classes[k], units);
    for (int c = 0; c < system->chain_count; c++) {
        const ll_customer_chain *chain = &system->chains[c];
        const double passes = pass_rate(system, chain);
        for (int s = chain->first_step; s < chain->first_step + chain->step_count; s++)
            rate += passes * system->steps[s].visits;
    }
    return rate;
}
