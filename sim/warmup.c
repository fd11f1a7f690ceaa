/* Fluid and diffusion estimates of how fast a system relaxes. They only set the warm-up's length,
 * so they need to be right within a small factor, and on the long side. */
#include "sim/warmup.h"

#include <math.h>

/* What is left of the start is about e^-12 of a mean, and less in large systems. */
#define RELAXATIONS 12.0
/* The event engine starts from equilibrium residual times, so a tail needs no more than this. */
#define LONGEST_TAIL_FACTOR 25.0
#define HIGHEST_STATION_LOAD 0.9999

static double square(double x)
{
    return x * x;
}

/* The mean residual time over the mean time, (1 + cv^2) / 2, but at least 1. */
static double tail_factor(const ll_distribution *distribution)
{
    return fmin(fmax(1, (1 + square(distribution->cv)) / 2), LONGEST_TAIL_FACTOR);
}

static double calls_unblocked(const ll_class *class)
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
    return fmin(calls_unblocked(class), route_room(system, &class->route, narrowest));
}

/* Between C and T, elastic traffic is a queue: a random walk over T - C units. */
static double compression_relaxation(const ll_system *system)
{
    const ll_link *link = &system->links[0];
    double demand = 0, variance = 0, work_rate = 0, slowest = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const ll_mode *full = &class->modes[0];
        if (class->rate == 0 || class->modes[class->mode_count - 1].bandwidth > link->limit)
            continue;
        const double units = calls_unblocked(class) * full->bandwidth;
        demand += units;
        work_rate += units / full->holding;
        variance += 2 * units * full->bandwidth / full->holding;
        for (int m = 0; class->kind == LL_ELASTIC && m < class->mode_count; m++)
            slowest = fmax(slowest, class->modes[m].holding * tail_factor(&class->distribution));
    }
    if (slowest == 0)
        return 0;
    const double span = link->limit - link->capacity;
    const double drift = work_rate * (1 - link->capacity / demand);
    const double walk = 2 * square(span / M_PI) / variance;
    if (drift == 0)
        return walk + slowest * link->limit / link->capacity;
    const double backlog = drift > 0 ? span : fmin(span, variance / -drift);
    return fmin(walk, 2 * variance / square(drift) + backlog / fabs(drift) / 4) +
           slowest * (1 + backlog / link->capacity);
}

static bool has_traffic(const ll_chain *chain)
{
    return chain->population != LL_OPEN_CHAIN || chain->rate > 0;
}

/* The time that a pass through a chain takes if nobody waits. */
static double pass_time(const ll_system *system, const ll_chain *chain, bool with_loss_steps)
{
    double time = 0;
    for (int s = chain->first_step; s < chain->first_step + chain->step_count; s++)
        if (with_loss_steps || system->steps[s].station != LL_LOSS_STEP)
            time += system->steps[s].visits * system->steps[s].holding;
    return time;
}

/* A closed chain's time per pass and server at its two busiest queues. */
static void find_bottlenecks(const ll_system *system, const ll_chain *chain, double busiest[2])
{
    const ll_step *steps = &system->steps[chain->first_step];
    double demand[LL_MAX_STATIONS] = {0};
    for (int s = 0; s < chain->step_count; s++) {
        const int at = steps[s].station;
        if (at != LL_LOSS_STEP && system->stations[at].kind != LL_DELAY)
            demand[at] += steps[s].visits * steps[s].holding / system->stations[at].servers;
    }
    busiest[0] = busiest[1] = 0;
    for (int at = 0; at < system->station_count; at++) {
        busiest[1] = fmax(busiest[1], fmin(busiest[0], demand[at]));
        busiest[0] = fmax(busiest[0], demand[at]);
    }
}

/* The most customers that a chain's loss steps could hold. */
static double loss_step_room(const ll_system *system, const ll_chain *chain)
{
    double room = 0;
    for (int s = chain->first_step; s < chain->first_step + chain->step_count; s++)
        if (system->steps[s].station == LL_LOSS_STEP)
            room += route_room(system, &system->steps[s].route,
                               system->steps[s].route.hops[0].bandwidth);
    return room;
}

/* Passes per time unit. Those of a closed chain whom its loss steps cannot hold skip them. */
static double pass_rate(const ll_system *system, const ll_chain *chain)
{
    if (chain->population == LL_OPEN_CHAIN)
        return chain->rate;
    double busiest[2];
    find_bottlenecks(system, chain, busiest);
    const double unblocked = chain->population / pass_time(system, chain, true);
    const double skipping =
        (chain->population - loss_step_room(system, chain)) / pass_time(system, chain, false);
    return fmin(1 / busiest[0], fmax(unblocked, skipping));
}

/* A population drifts to its bottleneck, or wanders between two that are alike. */
static double population_relaxation(const ll_system *system, const ll_chain *chain)
{
    double busiest[2];
    find_bottlenecks(system, chain, busiest);
    const double population = chain->population;
    const double wander = fmax(1, population * chain->step_count / 10);
    const double gap = busiest[0] > 0 ? 1 - busiest[1] / busiest[0] : 1;
    return population * busiest[0] / fmax(gap, 1 / wander);
}

/* The M/M/1 queue relaxes in 1 / (mu (1 - sqrt(rho))^2). */
static double queue_relaxation(const ll_system *system)
{
    double load[LL_MAX_STATIONS], slowest = 0;
    ll_open_station_loads(system, load);
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        if (step->station == LL_LOSS_STEP || system->stations[step->station].kind == LL_DELAY ||
            !has_traffic(&system->chains[step->chain]))
            continue;
        const int servers = system->stations[step->station].servers;
        const double busy = fmin(load[step->station] / servers, HIGHEST_STATION_LOAD);
        slowest = fmax(slowest, step->holding * tail_factor(&step->distribution) / servers /
                                    square(1 - sqrt(busy)));
    }
    return slowest;
}

static double chain_relaxation(const ll_system *system, const ll_chain *chain)
{
    double slowest = pass_time(system, chain, true), tail = 1;
    for (int s = chain->first_step; s < chain->first_step + chain->step_count; s++) {
        slowest = fmax(slowest, system->steps[s].holding);
        tail = fmax(tail, tail_factor(&system->steps[s].distribution));
    }
    if (chain->population != LL_OPEN_CHAIN)
        slowest += population_relaxation(system, chain);
    return slowest * tail;
}

void ll_open_station_loads(const ll_system *system, double load[LL_MAX_STATIONS])
{
    for (int at = 0; at < system->station_count; at++)
        load[at] = 0;
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        const ll_chain *chain = &system->chains[step->chain];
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
        const ll_chain *chain = &system->chains[c];
        calls += chain->population == LL_OPEN_CHAIN ? chain->rate * pass_time(system, chain, false)
                                                    : chain->population;
    }
    return calls;
}

double ll_automatic_warmup(const ll_system *system)
{
    double relaxation = ll_compresses(system) ? compression_relaxation(system) : 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        for (int m = 0; class->rate > 0 && m < class->mode_count; m++)
            relaxation =
                fmax(relaxation, class->modes[m].holding * tail_factor(&class->distribution));
    }
    for (int c = 0; c < system->chain_count; c++)
        if (has_traffic(&system->chains[c]))
            relaxation = fmax(relaxation, chain_relaxation(system, &system->chains[c]));
    relaxation = fmax(relaxation, queue_relaxation(system));
    /* General times: half to fill the system, half under their own distributions. */
    const double halves = ll_non_exponential_subject(system) ? 2 : 1;
    /* The start must fade below the fluctuations, which shrink as the system grows. */
    return halves * relaxation * (RELAXATIONS + log1p(ll_calls_in_progress(system)) / 2);
}

double ll_arrival_rate(const ll_system *system)
{
    double rate = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const double idle = fmax(class->sources - ll_calls_carried(system, class),
                                 class->sources / (1 + class->rate * class->modes[0].holding));
        rate += class->rate * (class->sources == LL_POISSON ? 1 : idle);
    }
    for (int c = 0; c < system->chain_count; c++) {
        const ll_chain *chain = &system->chains[c];
        const double passes = pass_rate(system, chain);
        for (int s = chain->first_step; s < chain->first_step + chain->step_count; s++)
            rate += passes * system->steps[s].visits;
    }
    return rate;
}
