#include "sim/events/route_blocking.h"

#include "sim/events/looks.h"

#include <limits.h>
#include <stdlib.h>

enum {
    MOST_TIMED_ROUTES = 32, /* on a link */
    LOOKS_PER_COUNT = 64,
    STOP = -1 /* in place of a gate's activity */
};

/* Of a class or a step, by activity. It has no hops if it is not timed here. */
static const ll_route *route_of(const ll_system *system, int activity)
{
    static const ll_route none = {0};
    if (activity < system->class_count) {
        const ll_class *class = &system->classes[activity];
        return ll_needs_looks(system, class) ? &none : &class->route;
    }
    const ll_step *step = &system->steps[activity - system->class_count];
    return step->station == LL_LOSS_STEP ? &step->route : &none;
}

static int compare_gates(const void *one, const void *other)
{
    const ll_gate *first = one, *second = other;
    if (first->link != second->link)
        return first->link - second->link;
    return (first->ceiling > second->ceiling) - (first->ceiling < second->ceiling);
}

static void list_gates(ll_route_blocking *blocking)
{
    const ll_system *system = blocking->run->system;
    ll_gate *gate = blocking->gates;
    for (int link = 0; link < system->link_count; link++) {
        *gate++ = (ll_gate){link, INT_MIN, STOP};
        *gate++ = (ll_gate){link, INT_MAX, STOP};
    }
    for (int a = 0; a < blocking->route_count; a++) {
        const ll_route *route = route_of(system, a);
        for (int h = 0; h < route->hop_count; h++) {
            const ll_hop *hop = &route->hops[h];
            const int room = system->links[hop->link].capacity - route->reservation;
            *gate++ = (ll_gate){hop->link, room - hop->bandwidth, a};
        }
    }
    qsort(blocking->gates, (size_t)blocking->gate_count, sizeof *gate, compare_gates);
}

/* Returns the most routes on any link. */
static int index_gates(ll_route_blocking *blocking)
{
    const ll_gate *gates = blocking->gates;
    int most = 0;
    for (int at = 0; at < blocking->gate_count; at++) {
        if (gates[at].ceiling == INT_MIN)
            blocking->first_open[gates[at].link] = at + 1;
        else if (gates[at].ceiling == INT_MAX)
            most = (int)fmax(most, at - blocking->first_open[gates[at].link]);
        else if (compare_gates(&gates[at], &gates[at - 1]) != 0)
            blocking->distinct[blocking->distinct_count++] = at;
    }
    blocking->distinct[blocking->distinct_count] = blocking->gate_count;
    return most;
}

void ll_blocking_start(ll_route_blocking *blocking, ll_run *run)
{
    const ll_system *system = run->system;
    const int routes = system->class_count + system->step_count;
    int gates = 2 * system->link_count;
    for (int a = 0; a < routes; a++)
        gates += route_of(system, a)->hop_count;
    *blocking = (ll_route_blocking){.run = run, .route_count = routes, .gate_count = gates};
    blocking->routes = LL_NEW(&run->arena, ll_blocked, routes);
    blocking->gates = LL_NEW(&run->arena, ll_gate, gates);
    blocking->first_open = LL_NEW(&run->arena, int, system->link_count);
    blocking->distinct = LL_NEW(&run->arena, int, gates + 1);
    blocking->looks = LL_NEW(&run->arena, uint64_t, gates);
    if (run->arena.failed)
        return;
    list_gates(blocking);
    blocking->is_timed = index_gates(blocking) <= MOST_TIMED_ROUTES || run->call_rate == 0;
    blocking->needs_updates = blocking->is_timed && blocking->distinct_count > 0;
    for (int link = 0; blocking->is_timed && link < system->link_count; link++)
        ll_blocking_update(blocking, link, 0, 0);
}

void ll_blocking_update(ll_route_blocking *blocking, int link, int occupancy, double now)
{
    const ll_gate *gate = &blocking->gates[blocking->first_open[link]];
    for (; occupancy > gate->ceiling; gate++) {
        ll_blocked *route = &blocking->routes[gate->activity];
        if (route->closed_hops++ == 0)
            route->since = now;
    }
    for (; occupancy <= gate[-1].ceiling; gate--) {
        ll_blocked *route = &blocking->routes[gate[-1].activity];
        if (--route->closed_hops == 0)
            route->time += now - route->since;
    }
    blocking->first_open[link] = (int)(gate - blocking->gates);
}

void ll_blocking_before_rebase(ll_route_blocking *blocking)
{
    const double now = blocking->run->lists[LL_REAL].clock;
    for (int a = 0; blocking->is_timed && a < blocking->route_count; a++) {
        ll_blocked *route = &blocking->routes[a];
        if (route->closed_hops > 0)
            route->time += now - route->since;
        route->since = 0;
    }
}

static ll_activity *snapshots_of(const ll_route_blocking *blocking)
{
    return &blocking->run->activities[ll_snapshot_activity(blocking->run->system)];
}

/* Each look stands for the mean time between looks. */
static void count_looks(ll_route_blocking *blocking)
{
    const double gap = snapshots_of(blocking)->mean;
    for (int d = 0; d < blocking->distinct_count; d++) {
        const uint64_t looks = blocking->looks[d];
        for (int at = blocking->distinct[d]; looks && at < blocking->distinct[d + 1]; at++)
            if (blocking->gates[at].activity != STOP)
                blocking->routes[blocking->gates[at].activity].looks |= looks;
        blocking->looks[d] = 0;
    }
    for (int a = 0; a < blocking->route_count; a++) {
        blocking->routes[a].time += gap * __builtin_popcountll(blocking->routes[a].looks);
        blocking->routes[a].looks = 0;
    }
    blocking->sampled_time += gap * blocking->look_count;
    blocking->look_count = 0;
}

void ll_blocking_look(ll_route_blocking *blocking, const int *occupancy, size_t slot,
                      int64_t calls_done)
{
    for (int d = 0; d < blocking->distinct_count; d++) {
        const ll_gate *gate = &blocking->gates[blocking->distinct[d]];
        blocking->looks[d] = blocking->looks[d] << 1 | (occupancy[gate->link] > gate->ceiling);
    }
    ll_activity *snapshots = snapshots_of(blocking);
    if (++blocking->look_count == LOOKS_PER_COUNT) {
        count_looks(blocking);
        /* The mean gap came from a rough rate of calls, and is doubled if looks prove too frequent.
         * That adds no bias, because it depends only on the past. */
        const double calls = (double)calls_done - blocking->calls_at_last_count;
        if (calls < LOOKS_PER_COUNT * blocking->calls_per_look / 4)
            snapshots->mean *= 2;
        blocking->calls_at_last_count = (double)calls_done;
    }
    ll_event_list *list = &blocking->run->lists[LL_REAL];
    ll_list_move(list, slot, list->clock + ll_draw_time(blocking->run, snapshots));
}

void ll_blocking_begin_measuring(ll_route_blocking *blocking, int64_t calls)
{
    ll_run *run = blocking->run;
    for (int a = 0; a < blocking->route_count; a++)
        blocking->routes[a].time = 0;
    if (blocking->is_timed)
        return;
    /* About eight steps of work for each call, and enough looks even in a short run. */
    const double work = blocking->distinct_count + blocking->gate_count / 16.0;
    blocking->calls_per_look = fmin(work / 8, (double)calls / LOOKS_PER_COUNT);
    ll_activity *snapshots = snapshots_of(blocking);
    snapshots->mean = blocking->calls_per_look / run->call_rate;
    ll_list_add(&run->lists[LL_REAL], ll_draw_time(run, snapshots),
                (ll_event){.activity = ll_snapshot_activity(run->system)});
}

void ll_blocking_report(ll_route_blocking *blocking, ll_tally *tally)
{
    const ll_system *system = blocking->run->system;
    if (!blocking->is_timed)
        count_looks(blocking);
    const double base = blocking->is_timed ? tally->duration : blocking->sampled_time;
    for (int a = 0; a < blocking->route_count; a++) {
        const bool is_class = a < system->class_count;
        ll_add_to_row(system, tally, is_class ? LL_OF_CLASS : LL_OF_STEP,
                      is_class ? a : a - system->class_count, LL_TIME_CONGESTION,
                      fmin(blocking->routes[a].time, base), base);
    }
}
