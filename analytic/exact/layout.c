#include "analytic/exact/layout.h"

#include "analytic/common.h"
#include "analytic/product_form.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>

static int *none(ll_arena *arena, int count)
{
    int *indices = LL_NEW(arena, int, count);
    for (int i = 0; indices && i < count; i++)
        indices[i] = LL_NONE;
    return indices;
}

static ll_status check_applies(const ll_system *system, ll_error *error)
{
    const char *subject = ll_non_exponential_subject(system);
    ll_message obstacle;
    if (subject && !ll_has_product_form(system, &obstacle))
        return ll_fail(error, LL_NOT_APPLICABLE,
                       "the exact chain needs exponential times, which %s does not have, since %s",
                       subject, obstacle.text);
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        const ll_customer_chain *chain = &system->chains[step->chain];
        if (chain->population == LL_OPEN_CHAIN && chain->rate > 0 && step->station != LL_LOSS_STEP)
            return ll_fail(error, LL_NOT_APPLICABLE,
                           "the exact chain would have no end, since open chain %s can fill "
                           "station %s without limit",
                           chain->name, system->stations[step->station].name);
    }
    return LL_OK;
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
    ll_demand *demands = LL_NEW(arena, ll_demand, route->hop_count + 2);
    if (!demands)
        return NULL;
    ll_counter *counter = &layout->counters[layout->counter_count++];
    *counter = (ll_counter){LL_NONE, LL_NONE, LL_NONE, demands, 0, route->reservation, false};
    for (int h = 0; h < route->hop_count; h++) {
        const ll_hop *hop = &route->hops[h];
        demand(counter, hop->link, hop->bandwidth,
               layout->system->links[hop->link].capacity - route->reservation);
    }
    return counter;
}

static void add_class(ll_layout *layout, int k, ll_arena *arena)
{
    const ll_class *class = &layout->system->classes[k];
    layout->mode_counter[k] = none(arena, class->mode_count);
    if (class->sources != LL_POISSON)
        layout->class_resource[k] = layout->resource_count++;
    if (!ll_class_is_carried(layout->system, class))
        return;
    for (int m = 0; m < class->mode_count; m++) {
        const int bandwidth = class->modes[m].bandwidth;
        if (layout->is_one_link && mode_ceiling(layout, class, m) < bandwidth)
            continue;
        ll_counter *counter = add_counter(layout, &class->route, arena);
        if (!counter)
            return;
        counter->class = k;
        counter->mode = m;
        counter->is_stream = class->kind == LL_STREAM;
        if (layout->is_one_link)
            counter->demands[0] = (ll_demand){0, bandwidth, mode_ceiling(layout, class, m)};
        if (layout->is_one_link && counter->is_stream &&
            layout->system->links->limit > layout->system->links->capacity)
            demand(counter, layout->stream_resource, bandwidth, layout->system->links->capacity);
        if (class->sources != LL_POISSON)
            demand(counter, layout->class_resource[k], 1, class->sources);
    }
}

static void add_chain(ll_layout *layout, int c, ll_arena *arena)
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

/* Those shut out soonest come first, then the narrowest, which keeps the matrix's band thin. */
static int compare_counters(const void *left, const void *right)
{
    const ll_counter *a = left, *b = right;
    LL_ORDER_BY(a->demands->ceiling, b->demands->ceiling);
    LL_ORDER_BY(a->demands->units, b->demands->units);
    LL_ORDER_BY(a->step, b->step);
    LL_ORDER_BY(a->class, b->class);
    return a->mode - b->mode;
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
        reservation = counter->reservation = ll_min(reservation, counter->reservation);
        for (ll_demand *d = counter->demands; d < counter->demands + counter->demand_count; d++) {
            if (d->ceiling > highest[d->resource])
                highest[d->resource] = d->ceiling;
            d->ceiling = highest[d->resource];
        }
        if (counter->class != LL_NONE)
            layout->mode_counter[counter->class][counter->mode] = c;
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

ll_status ll_lay_out(ll_layout *layout, const ll_system *system, ll_arena *arena, ll_error *error)
{
    LL_TRY(check_applies(system, error));
    size_t most_counters = system->step_count;
    for (int k = 0; k < system->class_count; k++)
        most_counters += system->classes[k].mode_count;
    *layout = (ll_layout){.system = system,
                          .counters = LL_NEW(arena, ll_counter, most_counters),
                          .resource_count = system->link_count + 1,
                          .stream_resource = system->link_count,
                          .is_one_link = ll_is_one_link(system),
                          .is_mixed = ll_mixes_stream_with_compression(system),
                          .mode_counter = LL_NEW(arena, int *, system->class_count),
                          .step_counter = none(arena, system->step_count),
                          .class_resource = none(arena, system->class_count),
                          .chain_resource = none(arena, system->chain_count),
                          .home_step = none(arena, system->chain_count),
                          .queues = LL_NEW(arena, ll_queue, system->station_count),
                          .station_queue = none(arena, system->station_count)};
    for (int k = 0; k < system->class_count && !arena->failed; k++)
        add_class(layout, k, arena);
    for (int c = 0; c < system->chain_count && !arena->failed; c++)
        add_chain(layout, c, arena);
    /* In a product form all orders of a queue are equally likely, so the counts are enough. */
    if (system->station_count > 0 && !ll_has_product_form(system, NULL))
        for (int s = 0; s < system->station_count && !arena->failed; s++)
            if (system->stations[s].kind == LL_FCFS)
                add_queue(layout, s, arena);
    int *highest = LL_NEW(arena, int, layout->resource_count);
    if (arena->failed)
        return ll_no_memory(error);
    order_counters(layout, highest);
    return LL_OK;
}
