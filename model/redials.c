#include "model/redials.h"

#include "model/prospects.h"

#include <math.h>

/* Traffic that just equals the room has no steady state either, however it was rounded. */
#define NEARLY_ALL (1 - 1e-12)

#define ADVICE "lower the redial probability below 1, or lower the load, or make more room"

/* What the callers who never give up ask of one link. */
typedef struct {
    double units;          /* on average, from the classes that cannot go round it */
    int room, width;       /* the most that they may fill, and a divisor of all their bandwidths */
    int class, routes;     /* the class being added, and how many of its routes cross the link */
    double narrowest_work; /* the least units x time of a call on those routes */
} link_demand;

static ll_status check_class(const ll_system *system, const ll_class *class, ll_error *error)
{
    const double load = class->rate * ll_shortest_holding(class);
    const double most = ll_room_for_calls(system, class);
    if (load < NEARLY_ALL * most)
        return LL_OK;
    return ll_fail_advising(
        error, LL_NOT_APPLICABLE,
        ll_say("there is " LL_NO_STEADY_STATE
               ": the callers of class '%.80s' redial until they are "
               "served, and offer %g erlangs where at most %g call(s) can be in progress",
               class->name, load, most),
        ll_say(ADVICE));
}

static int common_divisor(int one, int other)
{
    while (other) {
        const int rest = one % other;
        one = other;
        other = rest;
    }
    return one;
}

/* Returns the units that the class needs in all, if every call took its cheapest route. */
static double add_demand(const ll_system *system, int k, link_demand *demands)
{
    const ll_class *class = &system->classes[k];
    const bool is_rigid = class->mode_count == 1 && class->kind == LL_STREAM;
    double cheapest = INFINITY;
    for (int r = 0; r <= class->alternative_count; r++) {
        const ll_route *route = ll_class_route(class, r);
        double route_work = 0;
        for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
            const ll_link *link = &system->links[hop->link];
            link_demand *demand = &demands[hop->link];
            const double work = ll_least_work(link, class, hop);
            if (r == 0 || demand->class != k)
                demand->routes = 0;
            demand->class = k;
            demand->narrowest_work = demand->routes ? fmin(demand->narrowest_work, work) : work;
            if (demand->routes++ == class->alternative_count)
                demand->units += class->rate * demand->narrowest_work;
            demand->room =
                (int)fmax(demand->room, fmin(link->capacity, ll_room_on(link, class, route)));
            demand->width = common_divisor(demand->width, is_rigid ? hop->bandwidth : 1);
            route_work += work;
        }
        cheapest = fmin(cheapest, route_work);
    }
    return class->rate * cheapest;
}

static ll_status refuse_demand(const char *where, double units, double room, ll_error *error)
{
    return ll_fail_advising(error, LL_NOT_APPLICABLE,
                            ll_say("there is " LL_NO_STEADY_STATE
                                   ": callers who redial until they are "
                                   "served need %g units of %s on average, and can use at most %g",
                                   units, where, room),
                            ll_say(ADVICE));
}

static ll_status check_links(const ll_system *system, link_demand *demands, ll_error *error)
{
    double units = 0, room = 0;
    for (int k = 0; k < system->class_count; k++)
        if (ll_never_gives_up(&system->classes[k]))
            units += add_demand(system, k, demands);
    for (int l = 0; l < system->link_count; l++) {
        const link_demand *demand = &demands[l];
        const int usable = demand->width ? demand->room - demand->room % demand->width : 0;
        if (demand->units > 0 && demand->units >= NEARLY_ALL * usable)
            return refuse_demand(ll_say("link '%.80s'", system->links[l].name).text, demand->units,
                                 usable, error);
        room += usable;
    }
    return units < NEARLY_ALL * room ? LL_OK : refuse_demand("their links", units, room, error);
}

ll_status ll_check_redials(const ll_system *system, ll_error *error)
{
    bool has_any = false;
    for (int k = 0; k < system->class_count; k++) {
        if (ll_never_gives_up(&system->classes[k])) {
            has_any = true;
            LL_TRY(check_class(system, &system->classes[k], error));
        }
    }
    if (!has_any)
        return LL_OK;
    ll_arena arena = {0};
    link_demand *demands = LL_NEW(&arena, link_demand, system->link_count);
    const ll_status status = demands ? check_links(system, demands, error) : ll_no_memory(error);
    ll_arena_free(&arena);
    return status;
}
