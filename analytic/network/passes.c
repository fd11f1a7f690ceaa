/* The sums of a plan. A pass up gives each part's weights and the constant G; a pass down gives
 * the weight of everything outside each part, and so every factor's distribution. Congestion is
 * 1 - G(m - A) / G(m), eqs. (17)-(20), but is summed from the blocking states themselves, so that
 * it keeps its digits however small it is. */
#include "analytic/network/table.h"

#include <string.h>

typedef struct {
    ll_tables all;
    const atomic_bool *stop; /* once it is set, the passes leave their tables unfinished */
    ll_match *matches;
    ll_wide *blocked[2]; /* the part of `outside` in which a route is blocked: a join's, a half's */
    ll_bound *room;      /* for each word of a join */
    int *path;
    int *need; /* for each link: the units that the route needs free, or 0 */
} passes;

/* A join with its halves. */
typedef struct {
    ll_table *whole, *halves[2];
    int first_closed;
    bool closes_station;
} join;

static join join_at(const passes *p, int part)
{
    const ll_part *own = &p->all.plan->parts[part];
    ll_table *tables = p->all.tables;
    join j = {&tables[part],
              {&tables[own->halves[0]], &tables[own->halves[1]]},
              own->border_count,
              false};
    for (int i = j.first_closed; i < j.whole->field_count; i++)
        j.closes_station |= p->all.network->resources[j.whole->fields[i].resource].weights != NULL;
    return j;
}

static const uint64_t *placed(const join *j, int side, int state)
{
    return &j->halves[side]->placed[(size_t)state * (size_t)j->whole->word_count];
}

/* The weight, times those of the stations that are summed out for this pair. */
static inline ll_wide weigh(const passes *p, const join *j, int left, int right, ll_wide weight)
{
    for (int i = j->first_closed; j->closes_station && i < j->whole->field_count; i++) {
        const ll_field *field = &j->whole->fields[i];
        const ll_wide *weights = p->all.network->resources[field->resource].weights;
        if (weights)
            weight = ll_wide_multiply(weight, weights[ll_field_value(field, placed(j, 0, left)) +
                                                      ll_field_value(field, placed(j, 1, right))]);
    }
    return weight;
}

static void start_leaf(passes *p, int part)
{
    static const ll_factor nothing = {.arrival = LL_NONE};
    const int f = p->all.plan->parts[part].factor;
    const ll_factor *factor = f == LL_NONE ? &nothing : &p->all.network->factors[f];
    ll_table *table = &p->all.tables[part];
    ll_arena scratch = {0};
    const ll_series weights = ll_call_weights(&scratch, &factor->arrivals, 0, factor->most_calls);
    table->count = ll_factor_states(factor);
    table->inside = LL_NEW(p->all.arena, ll_wide, table->count);
    if (table->inside && weights.count)
        memcpy(table->inside, weights.weights, (size_t)weights.count * sizeof(ll_wide));
    p->all.arena->failed |= scratch.failed;
    ll_arena_free(&scratch);
}

static void pass_up(passes *p, int part)
{
    const join j = join_at(p, part);
    for (int left = 0; left < j.halves[0]->count && !ll_must_stop(p->stop); left++) {
        const int count = ll_list_matches(&p->all, part, left, p->matches);
        for (const ll_match *m = p->matches; m < p->matches + count; m++)
            ll_wide_accumulate(&j.whole->inside[m->whole], j.halves[0]->inside[left],
                               weigh(p, &j, left, m->right, j.halves[1]->inside[m->right]));
    }
}

static void pass_down(passes *p, int part)
{
    const join j = join_at(p, part);
    for (int left = 0; left < j.halves[0]->count && !ll_must_stop(p->stop); left++) {
        const int count = ll_list_matches(&p->all, part, left, p->matches);
        for (const ll_match *m = p->matches; m < p->matches + count; m++) {
            const ll_wide outside = weigh(p, &j, left, m->right, j.whole->outside[m->whole]);
            ll_wide_accumulate(&j.halves[0]->outside[left], outside, j.halves[1]->inside[m->right]);
            ll_wide_accumulate(&j.halves[1]->outside[m->right], outside, j.halves[0]->inside[left]);
        }
    }
}

/* A link's total is known, and tested, at the join that sums it out. */
static void bound_room(passes *p, const join *j)
{
    const ll_network *network = p->all.network;
    memset(p->room, 0, (size_t)j->whole->word_count * sizeof *p->room);
    for (int i = j->first_closed; i < j->whole->field_count; i++) {
        const ll_field *field = &j->whole->fields[i];
        const int link = field->resource;
        if (p->need[link])
            ll_bound_field(&p->room[field->word], field,
                           ll_min(network->traffic.system->links[link].capacity - p->need[link],
                                  network->resources[link].capacity));
    }
}

static bool lacks_room(const passes *p, const join *j, int left, int right)
{
    const uint64_t *a = placed(j, 0, left), *b = placed(j, 1, right);
    uint64_t full = 0;
    for (int w = 0; w < j->whole->word_count; w++)
        full |= (a[w] + b[w] + p->room[w].bias) & p->room[w].guards;
    return full != 0;
}

static void pass_blocked_down(passes *p, int part, int side)
{
    const join j = join_at(p, part);
    ll_wide *above = p->blocked[0], *below = p->blocked[1];
    memset(below, 0, (size_t)j.halves[side]->count * sizeof *below);
    bound_room(p, &j);
    for (int left = 0; left < j.halves[0]->count && !ll_must_stop(p->stop); left++) {
        const int count = ll_list_matches(&p->all, part, left, p->matches);
        for (const ll_match *m = p->matches; m < p->matches + count; m++) {
            const int pair[] = {left, m->right};
            const ll_wide blocked =
                (lacks_room(p, &j, left, m->right) ? j.whole->outside : above)[m->whole];
            if (blocked.fraction > 0)
                ll_wide_accumulate(&below[pair[side]], weigh(p, &j, left, m->right, blocked),
                                   j.halves[!side]->inside[pair[!side]]);
        }
    }
    p->blocked[0] = below;
    p->blocked[1] = above;
}

/* Leaves the result in blocked[0]. */
static void follow_route(passes *p, int leaf, const ll_route *route)
{
    const ll_part *parts = p->all.plan->parts;
    const int top = ll_route_closing(p->all.plan, route);
    int depth = 0;
    for (int part = leaf; part != top; part = parts[part].parent)
        p->path[depth++] = part;
    for (int h = 0; h < route->hop_count; h++)
        p->need[route->hops[h].link] = route->hops[h].bandwidth + route->reservation;
    memset(p->blocked[0], 0, (size_t)p->all.tables[top].count * sizeof(ll_wide));
    while (depth-- > 0) {
        const int half = p->path[depth], whole = parts[half].parent;
        pass_blocked_down(p, whole, parts[whole].halves[1] == half);
    }
    for (int h = 0; h < route->hop_count; h++)
        p->need[route->hops[h].link] = 0;
}

/* An arrival sees the system with one source or customer fewer, eqs. (20) and (25). */
static void measure(ll_factor *factor, const ll_table *leaf, const ll_wide *blocked,
                    ll_arena *arena)
{
    const int arriving = factor->arrival == LL_NONE ? 0 : factor->most_calls + 1;
    const ll_series refused = ll_refused_weights(
        arena, &factor->arrivals, (ll_series){0, 1, factor->most_calls + 1, leaf->inside});
    ll_wide total = LL_WIDE_ZERO, calls = LL_WIDE_ZERO, shut = LL_WIDE_ZERO;
    ll_wide offered = LL_WIDE_ZERO, lost = LL_WIDE_ZERO;
    for (int n = 0; n < refused.count; n++) {
        const ll_wide weight = leaf->inside[n];
        const ll_wide *full = n > 0 && n == factor->arrivals.max_calls ? leaf->outside : blocked;
        ll_wide_accumulate(&total, weight, leaf->outside[n]);
        ll_wide_accumulate(&calls, ll_wide_times(weight, n), leaf->outside[n]);
        ll_wide_accumulate(&offered, ll_wide_times(weight, ll_pressure(&factor->arrivals, n)),
                           leaf->outside[arriving + n]);
        if (factor->route) {
            ll_wide_accumulate(&shut, weight, full[n]);
            ll_wide_accumulate(&lost, refused.weights[n], full[arriving + n]);
        }
    }
    factor->mean_calls = ll_wide_ratio(calls, total);
    factor->time_congestion = ll_wide_ratio(shut, total);
    factor->call_congestion = ll_wide_ratio(lost, offered);
    factor->arrival_weight = ll_wide_ratio(offered, total);
}

static bool fill_tables(passes *p)
{
    const ll_plan *plan = p->all.plan;
    ll_arena *arena = p->all.arena;
    for (int part = 0; part < plan->part_count && !arena->failed && !ll_must_stop(p->stop);
         part++) {
        ll_table *table = &p->all.tables[part];
        if (plan->parts[part].halves[0] == LL_NONE)
            start_leaf(p, part);
        else if (ll_start_join(&p->all, part))
            pass_up(p, part);
        table->outside = LL_NEW(arena, ll_wide, table->count);
    }
    for (int part = plan->part_count - 1; part >= 0 && !arena->failed && !ll_must_stop(p->stop);
         part--) {
        if (plan->parts[part].parent == LL_NONE)
            p->all.tables[part].outside[0] = LL_WIDE_ONE;
        if (plan->parts[part].halves[0] != LL_NONE)
            pass_down(p, part);
    }
    return !arena->failed;
}

ll_status ll_follow_plan(ll_network *network, const ll_plan *plan, const atomic_bool *stop,
                         ll_arena *arena, ll_error *error)
{
    int most_states = 0;
    for (int part = 0; part < plan->part_count; part++)
        most_states = ll_max(most_states, (int)plan->parts[part].states);
    passes p = {
        .all = {network, plan, LL_NEW(arena, ll_table, plan->part_count),
                LL_NEW(arena, int, network->resource_count), arena},
        .stop = stop,
        .matches = LL_NEW(arena, ll_match, most_states),
        .blocked = {LL_NEW(arena, ll_wide, most_states), LL_NEW(arena, ll_wide, most_states)},
        .room = LL_NEW(arena, ll_bound, network->resource_count + 1),
        .path = LL_NEW(arena, int, plan->part_count),
        .need = LL_NEW(arena, int, network->resource_count),
    };
    if (arena->failed || !fill_tables(&p))
        return ll_no_memory(error);
    for (int f = 0; f < network->factor_count && !ll_must_stop(stop); f++) {
        ll_factor *factor = &network->factors[f];
        if (factor->route)
            follow_route(&p, f, factor->route);
        measure(factor, &p.all.tables[f], p.blocked[0], arena);
    }
    if (ll_must_stop(stop))
        return ll_stopped(error);
    return arena->failed ? ll_no_memory(error) : LL_OK;
}
