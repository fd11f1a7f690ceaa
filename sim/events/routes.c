#include "sim/events/routes.h"

#include "model/admission.h"
#include "model/limits.h"

#include <limits.h>

/* Returns the hops after the copy's. */
static ll_hop *copy_route(ll_route *copy, const ll_route *route, ll_hop *hops)
{
    *copy = (ll_route){hops, route->hop_count, route->reservation};
    for (int h = 0; h < route->hop_count; h++)
        *hops++ = route->hops[h];
    return hops;
}

static size_t count_hops(const ll_system *system)
{
    size_t hops = 0;
    for (int k = 0; k < system->class_count; k++)
        for (int r = 0; r <= system->classes[k].alternative_count; r++)
            hops += (size_t)ll_class_route(&system->classes[k], r)->hop_count;
    for (int s = 0; s < system->step_count; s++)
        if (system->steps[s].station == LL_LOSS_STEP)
            hops += (size_t)system->steps[s].route.hop_count;
    return hops;
}

void ll_routes_start(ll_routes *routes, ll_run *run)
{
    const ll_system *system = run->system;
    *routes = (ll_routes){.run = run, .links = system->links};
    routes->of_activity = LL_NEW(&run->arena, ll_route, run->activity_count);
    routes->occupancy = LL_NEW(&run->arena, int, system->link_count);
    routes->untried = LL_NEW(&run->arena, int, LL_MAX_ROUTES);
    ll_hop *hops = LL_NEW(&run->arena, ll_hop, count_hops(system));
    if (system->spectrum)
        ll_slots_start(&routes->slots, system, &run->random, &run->arena);
    if (run->arena.failed)
        return;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        for (int r = 0; r <= class->alternative_count; r++)
            hops = copy_route(&routes->of_activity[ll_way_activity(run, k, r)],
                              ll_class_route(class, r), hops);
    }
    for (int s = 0; s < system->step_count; s++)
        if (system->steps[s].station == LL_LOSS_STEP)
            hops = copy_route(&routes->of_activity[system->class_count + s],
                              &system->steps[s].route, hops);
}

static inline ll_place place_on(const ll_routes *routes, int activity)
{
    const ll_route *route = &routes->of_activity[activity];
    /* Slots that are free are units that are free, so only a reservation needs both tests. */
    const bool counts_units = !routes->slots.fit || route->reservation > 0;
    if (counts_units && !ll_route_fits(routes->links, route, routes->occupancy))
        return (ll_place){LL_LOST, 0};
    const int first = routes->slots.fit ? ll_find_slots(&routes->slots, route) : 0;
    return (ll_place){first == LL_NO_SLOT ? LL_LOST : activity, first};
}

static ll_place first_that_fits(const ll_routes *routes, int k)
{
    const ll_class_state *class = &routes->run->classes[k];
    ll_place place = place_on(routes, k);
    for (int r = 1; place.activity == LL_LOST && r < class->way_count; r++)
        place = place_on(routes, ll_way_activity(routes->run, k, r));
    return place;
}

/* The first that fits in a random order is any that fits, evenly. */
static ll_place any_that_fits(const ll_routes *routes, int k)
{
    int left = routes->run->classes[k].way_count;
    for (int r = 0; r < left; r++)
        routes->untried[r] = ll_way_activity(routes->run, k, r);
    ll_place place = {LL_LOST, 0};
    while (place.activity == LL_LOST && left > 0) {
        int *tried = &routes->untried[ll_random_below(&routes->run->random, left)];
        place = place_on(routes, *tried);
        *tried = routes->untried[--left];
    }
    return place;
}

/* Those of its fullest link. */
static int free_units(const ll_routes *routes, const ll_route *route)
{
    int least = INT_MAX;
    for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        const int units = routes->links[hop->link].capacity - routes->occupancy[hop->link];
        least = units < least ? units : least;
    }
    return least;
}

/* Sign is 1 for the most free units, and -1 for the least. A tie goes to the earlier route. */
static ll_place best_that_fits(const ll_routes *routes, int k, int sign)
{
    ll_place best = {LL_LOST, 0};
    int best_score = INT_MIN;
    for (int r = 0; r < routes->run->classes[k].way_count; r++) {
        const int activity = ll_way_activity(routes->run, k, r);
        const int score = sign * free_units(routes, &routes->of_activity[activity]);
        if (score <= best_score)
            continue;
        const ll_place place = place_on(routes, activity);
        if (place.activity != LL_LOST) {
            best = place;
            best_score = score;
        }
    }
    return best;
}

ll_place ll_choose_route(const ll_routes *routes, int class_index)
{
    const ll_routing routing = routes->run->classes[class_index].routing;
    if (routing == LL_IN_ORDER)
        return first_that_fits(routes, class_index);
    if (routing == LL_RANDOM_ROUTE)
        return any_that_fits(routes, class_index);
    return best_that_fits(routes, class_index, routing == LL_MOST_FREE ? 1 : -1);
}

void ll_routes_report(const ll_routes *routes, ll_tally *tally)
{
    const ll_run *run = routes->run;
    const ll_system *system = run->system;
    for (int a = 0; a < run->activity_count; a++) {
        const ll_route *route = &routes->of_activity[a];
        for (int h = 0; h < route->hop_count; h++)
            ll_add_to_row(system, tally, LL_OF_LINK, route->hops[h].link, LL_UTILIZATION,
                          route->hops[h].bandwidth * run->activities[a].call_time, 0);
    }
    for (int link = 0; link < system->link_count; link++) {
        const int row = ll_row_of(system, LL_OF_LINK, link, LL_UTILIZATION);
        /* Rounding must not lift an always full link above its capacity. */
        tally->amount[row] =
            fmin(tally->amount[row], system->links[link].capacity * tally->duration);
        tally->base[row] = tally->duration;
    }
}
