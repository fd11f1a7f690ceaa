#include "analytic/exact/lay_out.h"

#include "analytic/common.h"
#include "analytic/exact/counters.h"
#include "analytic/product_form.h"

#include <limits.h>
#include <stdlib.h>

/* In a spectrum each first slot of each route has a counter, with a demand on each slot. */
static const double most_slot_demands = 4e6;

static int *none(ll_arena *arena, int count)
{
    int *indices = LL_NEW(arena, int, count);
    for (int i = 0; indices && i < count; i++)
        indices[i] = LL_NONE;
    return indices;
}

/* Callers who wait to redial come first, then the calls that are shut out soonest, then the
 * narrowest. This keeps the matrix's band thin. */
static int compare_counters(const void *left, const void *right)
{
    const ll_counter *a = left, *b = right;
    LL_ORDER_BY(b->waiting_class, a->waiting_class);
    LL_ORDER_BY(a->demands->ceiling, b->demands->ceiling);
    LL_ORDER_BY(a->demands->units, b->demands->units);
    LL_ORDER_BY(a->step, b->step);
    LL_ORDER_BY(a->class, b->class);
    LL_ORDER_BY(a->way, b->way);
    return a->slot - b->slot;
}

static int compare_in_network(const void *left, const void *right)
{
    const ll_counter *a = left, *b = right;
    return a->reservation != b->reservation ? b->reservation - a->reservation
                                            : compare_counters(left, right);
}

/* Of the calls in the first c counters, the last to be admitted saw all the others. So together
 * they stay below the highest ceiling among those counters. */
static void order_counters(ll_layout *layout, int *highest)
{
    qsort(layout->counters, layout->counter_count, sizeof *layout->counters,
          layout->is_one_link ? compare_counters : compare_in_network);
    int reservation = INT_MAX;
    for (int c = 0; c < layout->counter_count; c++) {
        ll_counter *counter = &layout->counters[c];
        const int demand_count = counter->stays_empty ? 0 : counter->demand_count;
        if (!counter->stays_empty)
            reservation = counter->reservation = ll_min(reservation, counter->reservation);
        for (ll_demand *d = counter->demands; d < counter->demands + demand_count; d++) {
            if (d->ceiling > highest[d->resource])
                highest[d->resource] = d->ceiling;
            d->ceiling = highest[d->resource];
        }
        if (counter->class != LL_NONE)
            layout->call_counter[counter->class][counter->way * layout->slots + counter->slot] = c;
        else if (counter->waiting_class != LL_NONE)
            layout->waiting_counter[counter->waiting_class] = c;
        else
            layout->step_counter[counter->step] = c;
    }
}

static void add_queue(ll_layout *layout, int station, ll_arena *arena)
{
    const ll_system *system = layout->system;
    ll_queue queue = {.station = station};
    for (int pass = 0; pass < 2; pass++) {
        int last_chain = LL_NONE;
        queue.step_count = queue.room = 0;
        for (int s = 0; s < system->step_count; s++) {
            const ll_step *step = &system->steps[s];
            if (step->station != station || !ll_step_is_carried(system, step))
                continue;
            if (queue.steps)
                queue.steps[queue.step_count] = s;
            queue.step_count++;
            queue.room += step->chain == last_chain ? 0 : system->chains[step->chain].population;
            last_chain = step->chain;
        }
        if (queue.step_count < 2 || queue.room <= system->stations[station].servers)
            return;
        if (!queue.steps)
            queue.steps = LL_NEW(arena, int, queue.step_count);
    }
    layout->station_queue[station] = layout->queue_count;
    layout->queues[layout->queue_count++] = queue;
}

static int slots_of_largest_link(const ll_system *system)
{
    int slots = 1;
    for (int l = 0; system->spectrum && l < system->link_count; l++)
        slots = ll_max(slots, system->links[l].capacity);
    return slots;
}

static ll_status count_counters(const ll_system *system, int slots, size_t *most, ll_error *error)
{
    double places = 0, demands = (double)system->link_count * slots;
    *most = system->step_count;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        *most += (size_t)ll_way_count(class) * slots + 1;
        for (int r = 0; system->spectrum && r <= class->alternative_count; r++) {
            const ll_route *route = ll_class_route(class, r);
            places += ll_places_on(system, route);
            demands += slots + (double)ll_places_on(system, route) * route->hop_count *
                                   route->hops->bandwidth;
        }
    }
    if (system->spectrum && demands > most_slot_demands)
        return ll_fail_advising(error, LL_TOO_LARGE,
                                ll_say("the spectrum is far too large for the exact chain: it has "
                                       "%.0f places for a call, by class, route and first slot",
                                       places),
                                ll_say("make the system smaller"));
    return LL_OK;
}

ll_status ll_lay_out(ll_layout *layout, const ll_system *system, const int *cuts, ll_arena *arena,
                     ll_error *error)
{
    const int slots = slots_of_largest_link(system);
    size_t most_counters;
    LL_TRY(count_counters(system, slots, &most_counters, error));
    const int slot_resources = system->link_count + 1 + system->class_count;
    *layout = (ll_layout){.system = system,
                          .counters = LL_NEW(arena, ll_counter, most_counters),
                          .stream_resource = system->link_count,
                          .class_resources = system->link_count + 1,
                          .slot_resources = slot_resources,
                          .resource_count = slot_resources + system->link_count * slots,
                          .slots = slots,
                          .is_one_link = ll_is_one_link(system),
                          .is_mixed = ll_mixes_stream_with_compression(system),
                          .is_walked = !ll_has_only(system, LL_RANKED_FEATURES),
                          .call_counter = LL_NEW(arena, int *, system->class_count),
                          .waiting_counter = none(arena, system->class_count),
                          .step_counter = none(arena, system->step_count),
                          .chain_resource = none(arena, system->chain_count),
                          .home_step = none(arena, system->chain_count),
                          .queues = LL_NEW(arena, ll_queue, system->station_count),
                          .station_queue = none(arena, system->station_count)};
    for (int k = 0; k < system->class_count && !arena->failed; k++) {
        layout->call_counter[k] = none(arena, ll_way_count(&system->classes[k]) * slots);
        ll_add_class_counters(layout, k, cuts, arena);
    }
    for (int c = 0; c < system->chain_count && !arena->failed; c++)
        ll_add_customer_counters(layout, c, arena);
    /* In a product form all orders of a queue are equally likely, so the counts are enough. */
    if (system->station_count > 0 && (layout->is_walked || !ll_has_product_form(system, NULL)))
        for (int s = 0; s < system->station_count && !arena->failed; s++)
            if (system->stations[s].kind == LL_FCFS)
                add_queue(layout, s, arena);
    int *highest = LL_NEW(arena, int, layout->resource_count);
    if (arena->failed)
        return ll_no_memory(error);
    order_counters(layout, highest);
    return LL_OK;
}
