/* Loss networks and queueing-loss networks: calls on routes, and customers in chains. A lone link
 * with a spectrum or alternatives runs here too. */
#include "model/admission.h"
#include "sim/events/offers.h"
#include "sim/events/route_blocking.h"
#include "sim/events/routes.h"
#include "sim/events/stations.h"

#include <string.h>

typedef struct {
    ll_run *run;
    const ll_system *system;
    ll_routes routes;
    ll_choice *branches; /* by step, where it has several */
    ll_station_state *stations;
    ll_route_blocking blocking;
    int entering;       /* the step that a customer is about to enter, or LL_EXIT */
    int64_t calls_done; /* since measuring began */

    /* Unless the run is classic. */
    ll_callers callers;
    ll_looks looks;
    double *occupancy_times; /* of a lone link; else NULL */
} network;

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
        self->routes.occupancy[hop->link] += sign * hop->bandwidth;
        if (self->blocking.needs_updates)
            ll_blocking_update(&self->blocking, hop->link, self->routes.occupancy[hop->link], now);
    }
}

LL_IN_LOOP void begin(ll_run *run, ll_place place, double now)
{
    ll_activity *activity = &run->activities[place.activity];
    activity->entered++;
    ll_list_add(
        &run->lists[LL_REAL], now + ll_draw_time(run, activity),
        (ll_event){.since = now, .activity = place.activity, .first_slot = place.first_slot});
}

/* A loss step's customer, or a call in a classic run, asks for its one route. */
static bool offer(network *self, int a, double now)
{
    const ll_route *route = &self->routes.of_activity[a];
    if (!ll_route_fits(self->system->links, route, self->routes.occupancy)) {
        self->run->activities[a].lost++;
        return false;
    }
    occupy(self, route, 1, now);
    begin(self->run, (ll_place){a, 0}, now);
    return true;
}

LL_IN_LOOP ll_place find_place(void *carrier, int class_index)
{
    return ll_choose_route(&((network *)carrier)->routes, class_index);
}

LL_IN_LOOP void hold_place(void *carrier, ll_place place, int sign)
{
    network *self = carrier;
    const ll_route *route = &self->routes.of_activity[place.activity];
    occupy(self, route, sign, self->run->lists[LL_REAL].clock);
    if (self->routes.slots.fit)
        ll_flip_slots(&self->routes.slots, route, place.first_slot);
}

LL_IN_LOOP void begin_place(void *carrier, ll_place place)
{
    ll_run *run = ((network *)carrier)->run;
    begin(run, place, run->lists[LL_REAL].clock);
}

LL_IN_LOOP void release(network *self, size_t slot, double now, bool has_callers)
{
    ll_event_list *list = &self->run->lists[LL_REAL];
    const ll_event event = list->events[slot];
    ll_list_remove(list, slot);
    self->run->activities[event.activity].call_time += now - event.since;
    if (has_callers)
        hold_place(self, (ll_place){event.activity, event.first_slot}, -1);
    else
        occupy(self, &self->routes.of_activity[event.activity], -1, now);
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

/* A large network's classes do not all fit in the cache, so the next call's is fetched early. */
static inline void fetch_next_class(const network *self)
{
    const int next = self->run->next_subject;
    if (next < self->system->class_count) {
        __builtin_prefetch(&self->run->activities[next]);
        __builtin_prefetch(self->routes.of_activity[next].hops);
    }
}

static void arrive(network *self, double now)
{
    const int subject = ll_take_arrival(self->run), classes = self->system->class_count;
    fetch_next_class(self);
    if (subject < classes) {
        offer(self, subject, now);
        self->calls_done++;
    } else {
        self->entering = self->system->chains[subject - classes].first_step;
    }
}

static void arrive_with_callers(network *self, double now)
{
    int chain = 0;
    const int64_t calls = offer_arrival(self, &self->callers, now, &chain);
    self->calls_done += calls;
    if (calls == 0)
        self->entering = self->system->chains[chain].first_step;
}

LL_IN_LOOP void end_activity(network *self, double now, bool has_callers)
{
    ll_run *run = self->run;
    const size_t slot = ll_first_slot(&run->lists[LL_REAL]);
    const ll_activity *ended = &run->activities[run->lists[LL_REAL].events[slot].activity];
    switch (ended->role) {
    case LL_CALL:
        release(self, slot, now, has_callers);
        if (has_callers)
            ll_call_ended(&self->callers, ended->owner);
        if (ended->is_finite)
            ll_source_released(run, ended->owner, now);
        break;
    case LL_IDLE:
        ll_source_called(run, slot,
                         has_callers ? offer_call(self, &self->callers, ended->owner, false)
                                     : offer(self, ended->owner, now),
                         now);
        self->calls_done++;
        break;
    case LL_VISIT:
        if (self->system->steps[ended->owner].station != LL_LOSS_STEP) {
            leave_station(self, self->system->steps[ended->owner].station, slot, now);
            break;
        }
        release(self, slot, now, has_callers);
        self->entering = step_after(self, ended->owner);
        break;
    case LL_SHARING:
        leave_station(self, ended->owner, slot, now);
        break;
    case LL_SNAPSHOT:
        ll_blocking_look(&self->blocking, self->routes.occupancy, slot, self->calls_done);
        break;
    }
}

LL_IN_LOOP void pass_time(network *self, ll_event_list *list, double until, bool has_callers)
{
    const double time = until - list->clock;
    list->clock = until;
    if (!has_callers)
        return;
    leave_state(self, &self->looks, time);
    if (self->occupancy_times)
        self->occupancy_times[self->routes.occupancy[0]] += time;
}

/* It is compiled with and without sim/events/callers.h, so a classic run pays nothing for that. */
LL_IN_LOOP int64_t simulate(network *self, int64_t calls, double deadline, bool has_callers)
{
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
            pass_time(self, list, ll_earlier(next, deadline), has_callers);
            break;
        }
        pass_time(self, list, next, has_callers);
        if (run->next_arrival >= due)
            end_activity(self, next, has_callers);
        else if (has_callers)
            arrive_with_callers(self, next);
        else
            arrive(self, next);
    }
    if (has_callers)
        ll_check_flood(&self->callers);
    return self->calls_done - before;
}

static int64_t advance(void *state, int64_t calls, double deadline)
{
    network *self = state;
    return self->run->is_classic ? simulate(self, calls, deadline, false)
                                 : simulate(self, calls, deadline, true);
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
    self->stations = ll_start_stations(run);
    ll_blocking_start(&self->blocking, run);
    ll_routes_start(&self->routes, run);
    if (!run->is_classic) {
        ll_callers_start(&self->callers, run, self->routes.occupancy);
        ll_looks_start(&self->looks, &self->callers);
    }
    if (ll_is_one_link(system))
        self->occupancy_times = LL_NEW(&run->arena, double, ll_occupancy_size(system));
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

static size_t occupancy_bytes(const network *self)
{
    return (size_t)ll_occupancy_size(self->system) * sizeof *self->occupancy_times;
}

static void begin_measuring(void *state, int64_t calls)
{
    network *self = state;
    self->calls_done = 0;
    ll_blocking_begin_measuring(&self->blocking, calls);
    if (!self->run->is_classic)
        ll_looks_begin_measuring(&self->looks, calls);
    if (self->occupancy_times)
        memset(self->occupancy_times, 0, occupancy_bytes(self));
}

static void report(void *state, ll_tally *tally)
{
    network *self = state;
    ll_blocking_report(&self->blocking, tally);
    ll_routes_report(&self->routes, tally);
    if (!self->run->is_classic)
        ll_looks_report(&self->looks, tally);
    if (self->occupancy_times)
        memcpy(tally->occupancy, self->occupancy_times, occupancy_bytes(self));
}

const ll_mechanics ll_network_mechanics = {start,        advance,         before_rebase,
                                           after_redraw, begin_measuring, report};
