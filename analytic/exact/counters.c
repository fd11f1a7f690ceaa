#include "analytic/exact/counters.h"

#include "analytic/common.h"
#include "analytic/product_form.h"
#include "model/limits.h"

#include <assert.h>
#include <limits.h>

/* Besides its route, a counter may make a demand on the stream units and on its class. */
enum { OTHER_DEMANDS = 2 };

int ll_slots_of(const ll_system *system, const ll_route *route)
{
    int slots = INT_MAX;
    for (int h = 0; h < route->hop_count; h++)
        slots = ll_min(slots, system->links[route->hops[h].link].capacity);
    return slots;
}

int ll_most_calls(const ll_counter *counter)
{
    int most = INT_MAX;
    for (const ll_demand *d = counter->demands; d < counter->demands + counter->demand_count; d++)
        most = ll_min(most, d->ceiling / d->units);
    return most;
}

/* The highest occupancy of the one link just after a call is given this mode; 0 if none ever is. */
static int mode_ceiling(const ll_layout *layout, const ll_class *class, int m)
{
    const ll_link *link = layout->system->links;
    const ll_mode *mode = &class->modes[m];
    const bool is_last = m == class->mode_count - 1;
    int ceiling = link->limit - class->route.reservation;
    if (class->kind == LL_STREAM && !layout->is_mixed)
        ceiling = (int)((int64_t)ceiling * link->capacity / link->limit);
    if (class->policy == LL_THRESHOLDS) {
        if (m > 0 && mode->above >= ceiling - mode->bandwidth)
            return 0;
        return is_last || mode[1].above >= ceiling
                   ? ceiling
                   : ll_min(ceiling, mode[1].above + mode->bandwidth);
    }
    if (!is_last)
        ceiling = ll_min(ceiling, link->capacity);
    const bool repeats = m > 0 && mode->bandwidth == mode[-1].bandwidth;
    return repeats && ceiling <= link->capacity ? 0 : ceiling;
}

static void demand(ll_counter *counter, int resource, int units, int ceiling)
{
    counter->demands[counter->demand_count++] = (ll_demand){resource, units, ceiling};
}

/* NULL when out of memory. */
static ll_counter *add_counter(ll_layout *layout, const ll_route *route, ll_arena *arena)
{
    const int slots = layout->system->spectrum && route->hop_count ? route->hops->bandwidth : 0;
    ll_demand *demands = LL_NEW(arena, ll_demand, route->hop_count * (1 + slots) + OTHER_DEMANDS);
    if (!demands)
        return NULL;
    ll_counter *counter = &layout->counters[layout->counter_count++];
    *counter = (ll_counter){.class = LL_NONE,
                            .step = LL_NONE,
                            .waiting_class = LL_NONE,
                            .demands = demands,
                            .reservation = route->reservation};
    for (int h = 0; h < route->hop_count; h++) {
        const ll_hop *hop = &route->hops[h];
        demand(counter, hop->link, hop->bandwidth,
               layout->system->links[hop->link].capacity - route->reservation);
    }
    return counter;
}

/* NULL when out of memory. */
static ll_counter *add_call_counter(ll_layout *layout, int k, int way, ll_arena *arena)
{
    const ll_class *class = &layout->system->classes[k];
    ll_counter *counter =
        add_counter(layout, ll_class_route(class, class->alternative_count ? way : 0), arena);
    if (!counter)
        return NULL;
    counter->class = k;
    counter->way = way;
    counter->is_stream = class->kind == LL_STREAM;
    counter->stays_empty = class->rate == 0;
    int most = class->sources == LL_POISSON ? LL_MAX_UNITS : class->sources;
    if (class->max_calls != LL_NO_CALL_LIMIT)
        most = ll_min(most, class->max_calls);
    if (layout->is_walked || class->sources != LL_POISSON || class->max_calls != LL_NO_CALL_LIMIT ||
        ll_pascal_gain(class) > 0)
        demand(counter, layout->class_resources + k, 1, most);
    return counter;
}

static void add_modes(ll_layout *layout, int k, ll_arena *arena)
{
    const ll_class *class = &layout->system->classes[k];
    const ll_link *link = layout->system->links;
    if (class->rate > 0 && !ll_class_is_carried(layout->system, class))
        return;
    for (int m = 0; m < class->mode_count; m++) {
        const int bandwidth = class->modes[m].bandwidth, ceiling = mode_ceiling(layout, class, m);
        ll_counter *counter = ceiling < bandwidth ? NULL : add_call_counter(layout, k, m, arena);
        if (!counter)
            continue;
        counter->demands[0] = (ll_demand){0, bandwidth, ceiling};
        if (counter->is_stream && link->limit > link->capacity)
            demand(counter, layout->stream_resource, bandwidth, link->capacity);
    }
}

int ll_places_on(const ll_system *system, const ll_route *route)
{
    if (!ll_route_fits_alone(system, route))
        return 0;
    return system->spectrum ? ll_slots_of(system, route) - route->hops->bandwidth + 1 : 1;
}

static void add_route(ll_layout *layout, int k, int r, ll_arena *arena)
{
    const ll_system *system = layout->system;
    const ll_route *route = ll_class_route(&system->classes[k], r);
    for (int slot = 0; slot < ll_places_on(system, route); slot++) {
        ll_counter *counter = add_call_counter(layout, k, r, arena);
        if (!counter)
            return;
        counter->slot = slot;
        for (int h = 0; system->spectrum && h < route->hop_count; h++)
            for (int s = slot; s < slot + route->hops->bandwidth; s++)
                demand(counter, ll_slot_resource(layout, route->hops[h].link, s), 1, 1);
    }
}

void ll_add_class_counters(ll_layout *layout, int k, const int *cuts, ll_arena *arena)
{
    const ll_class *class = &layout->system->classes[k];
    if (class->rate == 0 && class->batch.kind == LL_NO_BATCH)
        return;
    if (ll_takes_modes(layout, class))
        add_modes(layout, k, arena);
    else
        for (int r = 0; r <= class->alternative_count; r++)
            add_route(layout, k, r, arena);
    ll_counter *waiting = ll_has_redials(class) ? add_counter(layout, &(ll_route){0}, arena) : NULL;
    if (waiting) {
        assert(cuts && cuts[k] > 0);
        waiting->waiting_class = k;
        waiting->reservation = INT_MAX;
        demand(waiting, layout->resource_count++, 1, cuts[k]);
    }
}

void ll_add_customer_counters(ll_layout *layout, int c, ll_arena *arena)
{
    const ll_customer_chain *chain = &layout->system->chains[c];
    const bool is_closed = chain->population != LL_OPEN_CHAIN;
    if (is_closed)
        layout->chain_resource[c] = layout->resource_count++;
    for (int s = chain->first_step; s < chain->first_step + chain->step_count; s++) {
        const ll_step *step = &layout->system->steps[s];
        const bool is_loss = step->station == LL_LOSS_STEP;
        if (is_closed && !is_loss && layout->home_step[c] == LL_NONE) {
            layout->home_step[c] = s;
        } else if (ll_step_is_carried(layout->system, step)) {
            ll_counter *counter =
                add_counter(layout, is_loss ? &step->route : &(ll_route){0}, arena);
            if (!counter)
                return;
            counter->step = s;
            if (is_closed)
                demand(counter, layout->chain_resource[c], 1, chain->population);
        }
    }
}
