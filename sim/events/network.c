/* Loss networks and queueing-loss networks: calls on routes, and customers in chains. */
#include "model/admission.h"
#include "sim/events/route_blocking.h"
#include "sim/events/stations.h"

typedef struct {
    ll_run *run;
    const ll_system *system;
    int *occupancy;      /* by link */
    ll_route *routes;    /* by activity: copies that lie close together */
    ll_choice *branches; /* by step, where it has several */
    ll_station_state *stations;
    ll_route_blocking blocking;
    int entering;       /* the step that a customer is about to enter, or LL_EXIT */
    int64_t calls_done; /* since measuring began */
} network;

static void copy_routes(network *self)
{
    ll_arena *arena = &self->run->arena;
    self->routes = LL_NEW(arena, ll_route, self->blocking.route_count);
    ll_hop *hops = LL_NEW(arena, ll_hop, self->blocking.gate_count);
    for (int a = 0; !arena->failed && a < self->blocking.route_count; a++) {
        const ll_route *route = ll_route_of(self->system, a);
        self->routes[a] = (ll_route){hops, route->hop_count, route->reservation};
        for (int h = 0; h < route->hop_count; h++)
            *hops++ = route->hops[h];
    }
}

static void list_branches(network *self)
{
    const ll_system *system = self->system;
    ll_arena *arena = &self->run->arena;
    int most = 0;
    for (int s = 0; s < system->step_count; s++)
        most = (int)fmax(most, system->steps[s].next_count);
    self->branches = LL_NEW(arena, ll_choice, system->step_count);
    double *weights = LL_NEW(arena, double, most);
    for (int s = 0; !arena->failed && s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        for (int b = 0; b < step->next_count; b++)
            weights[b] = step->next[b].probability;
        if (step->next_count > 1)
            self->branches[s] = ll_choice_of(arena, weights, step->next_count);
    }
}

/* Sign is 1 to take a route's units, and -1 to give them back. */
static inline void occupy(network *self, const ll_route *route, int sign, double now)
{
    for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        self->occupancy[hop->link] += sign * hop->bandwidth;
        if (self->blocking.is_timed)
            ll_blocking_update(&self->blocking, hop->link, self->occupancy[hop->link], now);
    }
}

/* A class's call or a loss step's customer asks for its route. */
static bool offer(network *self, int a, double now)
{
    ll_run *run = self->run;
    ll_activity *activity = &run->activities[a];
    if (!ll_route_fits(self->system->links, &self->routes[a], self->occupancy)) {
        activity->lost++;
        return false;
    }
    activity->entered++;
    occupy(self, &self->routes[a], 1, now);
    ll_list_add(&run->lists[LL_REAL], now + ll_draw_time(run, activity),
                (ll_event){.since = now, .activity = a});
    return true;
}

static void release(network *self, size_t slot, double now)
{
    ll_event_list *list = &self->run->lists[LL_REAL];
    const ll_event event = list->events[slot];
    ll_list_remove(list, slot);
    self->run->activities[event.activity].call_time += now - event.since;
    occupy(self, &self->routes[event.activity], -1, now);
}

static int step_after(network *self, int s)
{
    const ll_step *step = &self->system->steps[s];
    if (step->next_count == 1)
        return step->next[0].to;
    return step->next[ll_choose(&self->branches[s], ll_random_word(&self->run->random))].to;
}

/* The step that the customer goes on to at once, if blocked here; else LL_EXIT. */
static int enter(network *self, int s, double now)
{
    const int station = self->system->steps[s].station, a = self->system->class_count + s;
    if (station == LL_LOSS_STEP)
        return offer(self, a, now) ? LL_EXIT : step_after(self, s);
    self->run->activities[a].entered++;
    ll_station_enter(self->run, &self->stations[station], a);
    return LL_EXIT;
}

static void leave_station(network *self, int station, size_t slot, double now)
{
    const ll_event served = ll_station_leave(self->run, &self->stations[station], slot);
    ll_activity *visit = &self->run->activities[served.activity];
    visit->call_time += now - served.since;
    self->entering = step_after(self, visit->owner);
}

static void arrive(network *self, double now)
{
    const int subject = ll_take_arrival(self->run), classes = self->system->class_count;
    if (subject < classes) {
        offer(self, subject, now);
        self->calls_done++;
    } else {
        self->entering = self->system->chains[subject - classes].first_step;
    }
}

static void end_activity(network *self, double now)
{
    ll_run *run = self->run;
    const size_t slot = ll_first_slot(&run->lists[LL_REAL]);
    const ll_activity *ended = &run->activities[run->lists[LL_REAL].events[slot].activity];
    switch (ended->role) {
    case LL_CALL:
        release(self, slot, now);
        if (ended->is_finite)
            ll_source_released(run, ended->owner, now);
        break;
    case LL_IDLE:
        ll_source_called(run, slot, offer(self, ended->owner, now), now);
        self->calls_done++;
        break;
    case LL_VISIT:
        if (self->system->steps[ended->owner].station != LL_LOSS_STEP) {
            leave_station(self, self->system->steps[ended->owner].station, slot, now);
            break;
        }
        release(self, slot, now);
        self->entering = step_after(self, ended->owner);
        break;
    case LL_SHARING:
        leave_station(self, ended->owner, slot, now);
        break;
    case LL_SNAPSHOT:
        ll_blocking_look(&self->blocking, self->occupancy, slot, self->calls_done);
        break;
    }
}

static int64_t advance(void *state, int64_t calls, double deadline)
{
    network *self = state;
    ll_run *run = self->run;
    ll_event_list *list = &run->lists[LL_REAL];
    const double until = ll_earlier(deadline, run->horizon);
    const int64_t before = self->calls_done;
    while (self->calls_done - before < calls) {
        if (self->entering != LL_EXIT) {
            self->entering = enter(self, self->entering, list->clock);
            self->calls_done++;
            continue;
        }
        const double due = ll_first_time(list), next = ll_earlier(due, run->next_arrival);
        if (next > until) {
            list->clock = ll_earlier(next, deadline);
            break;
        }
        list->clock = next;
        if (run->next_arrival < due)
            arrive(self, next);
        else
            end_activity(self, next);
    }
    return self->calls_done - before;
}

/* At its first station, where nobody is blocked. */
static void place_population(network *self, const ll_customer_chain *chain)
{
    int s = chain->first_step;
    while (self->system->steps[s].station == LL_LOSS_STEP)
        s++;
    for (int customer = 0; customer < chain->population; customer++)
        enter(self, s, 0);
}

static void *start(ll_run *run)
{
    const ll_system *system = run->system;
    network *self = LL_NEW(&run->arena, network, 1);
    if (!self)
        return NULL;
    *self = (network){.run = run, .system = system, .entering = LL_EXIT};
    self->occupancy = LL_NEW(&run->arena, int, system->link_count);
    self->stations = ll_start_stations(run);
    ll_blocking_start(&self->blocking, run);
    copy_routes(self);
    list_branches(self);
    for (int c = 0; c < system->chain_count && ll_run_status(run) == LL_OK; c++)
        if (system->chains[c].population != LL_OPEN_CHAIN)
            place_population(self, &system->chains[c]);
    return self;
}

static void before_rebase(void *state)
{
    network *self = state;
    ll_blocking_before_rebase(&self->blocking);
    for (int at = 0; at < self->system->station_count; at++)
        ll_station_before_rebase(self->run, &self->stations[at]);
}

static void after_redraw(void *state)
{
    network *self = state;
    for (int at = 0; at < self->system->station_count; at++)
        ll_station_after_redraw(self->run, &self->stations[at]);
}

static void begin_measuring(void *state, int64_t calls)
{
    network *self = state;
    self->calls_done = 0;
    ll_blocking_begin_measuring(&self->blocking, calls);
}

static void report(void *state, ll_tally *tally)
{
    network *self = state;
    const ll_system *system = self->system;
    ll_blocking_report(&self->blocking, tally);
    for (int a = 0; a < self->blocking.route_count; a++) {
        const ll_route *route = &self->routes[a];
        for (int h = 0; h < route->hop_count; h++)
            ll_add_to_row(system, tally, LL_OF_LINK, route->hops[h].link, LL_UTILIZATION,
                          route->hops[h].bandwidth * self->run->activities[a].call_time, 0);
    }
    for (int link = 0; link < system->link_count; link++) {
        const int row = ll_row_of(system, LL_OF_LINK, link, LL_UTILIZATION);
        /* Rounding must not lift an always full link above its capacity. */
        tally->amount[row] =
            fmin(tally->amount[row], system->links[link].capacity * tally->duration);
        tally->base[row] = tally->duration;
    }
}

const ll_mechanics ll_network_mechanics = {start,        advance,         before_rebase,
                                           after_redraw, begin_measuring, report};
