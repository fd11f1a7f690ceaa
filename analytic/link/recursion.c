/* The papers' recursions as one: AICT 2012 eq. (36), AICT 2013 eq. (6) and f-CDTM eq. (10).
 * Each mode m feeds j from j - b_m if an arrival there would be given m:
 *   G(j, n) += load_m b_m G(j - b_m, n less that call) / (elastic ? min(j, C) : j).
 * n holds the calls of each group of finite classes, whose load is (N - n + 1) a, and of each class
 * with a limit. A row is G over j for one n. Rows are made in lexicographic order, and only those
 * with the first group's last two counts, two slabs, are kept. */
#include "analytic/link/feeds.h"
#include "analytic/link/groups.h"
#include "analytic/link/solvers.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { STEPS_PER_TERM = 4, STEPS_PER_ROW = 40 };

typedef struct {
    uint64_t key; /* n, in mixed radix */
    ll_span occupancies;
    ll_wide *weights;
} row;

typedef struct {
    row *rows;
    ll_wide *weights;
    size_t row_count, weight_count;
} slab;

typedef struct {
    int calls;
    uint64_t stride;
    size_t cursor; /* at or before the row with one call fewer, in its slab */
} digit;

typedef struct {
    const ll_link *link;
    ll_group *groups;
    int group_count;
    ll_feeds feeds;
    ll_cost bursts; /* of one whole row */

    digit *digits; /* the current row's n */
    uint64_t key;
    int64_t least, most; /* the units that those calls can hold */

    slab slabs[2];
    ll_wide *totals; /* G(j) */
} recursion;

static bool start(ll_link_state *state, recursion *r)
{
    *r = (recursion){.link = state->system->links};
    r->groups = ll_list_groups(state, &r->group_count);
    r->digits = LL_NEW(&state->arena, digit, r->group_count);
    if (state->arena.failed || !ll_list_feeds(state, &r->feeds))
        return false;
    for (int k = 0; k < state->system->class_count; k++)
        if (ll_is_spread(&state->outcomes[k]))
            ll_add_cost(&r->bursts, ll_class_burst_cost(state, k));
    uint64_t stride = 1;
    for (int g = r->group_count - 1; g >= 0; g--) {
        r->digits[g].stride = stride;
        stride *= (uint64_t)r->groups[g].most_calls + 1;
    }
    return true;
}

static void add_calls(recursion *r, int g, int calls)
{
    r->digits[g].calls += calls;
    r->key += r->digits[g].stride * (uint64_t)calls;
    r->least += (int64_t)calls * r->groups[g].narrowest;
    r->most += (int64_t)calls * r->groups[g].widest;
}

/* Returns the first group whose calls changed, or -1 after the last row, when n is 0 again. */
static int next_row(recursion *r)
{
    int g = r->group_count - 1;
    for (; g >= 0; g--) {
        if (r->digits[g].calls < r->groups[g].most_calls &&
            r->least + r->groups[g].narrowest <= r->link->limit) {
            add_calls(r, g, 1);
            break;
        }
        add_calls(r, g, -r->digits[g].calls);
    }
    return g;
}

static ll_span occupancies_of(const recursion *r)
{
    const int limit = r->link->limit;
    const bool is_fed = r->feeds.count || r->feeds.burst_count;
    return (ll_span){(int)r->least, is_fed || r->most > limit ? limit : (int)r->most};
}

/* Walks the rows without filling them, until the cost is past the limit. */
static ll_cost size_up(recursion *r, double most_steps, slab *largest)
{
    double terms = 2 + r->feeds.terms, combinations = 1;
    ll_cost cost = {0, (r->link->limit + 1.0) * sizeof(ll_wide) + r->bursts.bytes};
    for (int g = 0; g < r->group_count; g++) {
        ll_add_cost(&cost, ll_group_cost(&r->groups[g]));
        terms += 2;
        combinations *= r->groups[g].most_calls + 1.0;
    }
    const double row_steps = STEPS_PER_ROW * (r->group_count + 1.0);
    if (combinations >= 0x1p63 ||
        (combinations * row_steps > most_steps &&
         ll_fewest_combinations(r->groups, r->group_count, r->link->limit) * row_steps >
             most_steps))
        return (ll_cost){INFINITY, 0};
    const double fixed_bytes = cost.bytes;
    slab current = *largest = (slab){0};
    for (int changed = 0; changed >= 0 && cost.steps <= most_steps && ll_is_affordable(cost);
         changed = next_row(r)) {
        const ll_span span = occupancies_of(r);
        const int width = span.last - span.first + 1;
        if (changed == 0)
            current = (slab){0};
        current.row_count++;
        current.weight_count += (size_t)width;
        if (current.row_count > largest->row_count)
            largest->row_count = current.row_count;
        if (current.weight_count > largest->weight_count)
            largest->weight_count = current.weight_count;
        cost.steps += STEPS_PER_TERM * terms * width + row_steps +
                      r->bursts.steps * width / (r->link->limit + 1.0) +
                      (double)r->feeds.count * ll_min(width, 2 * r->feeds.count);
        cost.bytes = fixed_bytes + 2 * (double)(largest->row_count * sizeof(row) +
                                                largest->weight_count * sizeof(ll_wide));
    }
    return cost;
}

static void feed_from_group(recursion *r, int g, const row *target)
{
    digit *place = &r->digits[g];
    const row *rows = r->slabs[(r->digits[0].calls - (g == 0)) % 2].rows;
    while (rows[place->cursor].key < r->key - place->stride)
        place->cursor++;
    const row *source = &rows[place->cursor];
    assert(source->key == r->key - place->stride);
    const ll_class *class = r->groups[g].members->class;
    const ll_passing *passing = r->groups[g].members->outcome->passing;
    const ll_wide load = ll_group_load(&r->groups[g], place->calls);
    for (int m = 0; m < class->mode_count; m++) {
        const ll_span span = r->groups[g].members->outcome->spans[m];
        const int b = class->modes[m].bandwidth;
        const ll_wide units =
            ll_wide_times(load, class->modes[m].holding / class->modes->holding * b);
        const int last = ll_min(span.last, source->occupancies.last);
        for (int j = ll_max(span.first, source->occupancies.first); j <= last; j++) {
            const double stretch = ll_stretch(r->link, class->kind == LL_ELASTIC, j + b);
            ll_wide_accumulate(
                &target->weights[j + b - target->occupancies.first], ll_wide_times(units, stretch),
                ll_pass(passing, j, source->weights[j - source->occupancies.first], NULL));
        }
    }
}

static void fill_row(recursion *r, bool starts_slab)
{
    slab *current = &r->slabs[r->group_count ? r->digits[0].calls % 2 : 0];
    if (starts_slab) {
        current->row_count = current->weight_count = 0;
        for (int g = 0; g < r->group_count; g++)
            r->digits[g].cursor = 0;
    }
    row *target = &current->rows[current->row_count++];
    *target = (row){r->key, occupancies_of(r), current->weights + current->weight_count};
    const int width = target->occupancies.last - target->occupancies.first + 1;
    memset(target->weights, 0, (size_t)width * sizeof(ll_wide));
    current->weight_count += (size_t)width;
    for (int g = 0; g < r->group_count; g++)
        if (r->digits[g].calls > 0)
            feed_from_group(r, g, target);
    const ll_span held = target->occupancies;
    ll_climb(&r->feeds, target->weights, held.first, held);
    for (int j = held.first; j <= held.last; j++)
        r->totals[j] = ll_wide_add(r->totals[j], target->weights[j - held.first]);
    for (int g = 0; g < r->group_count; g++)
        ll_tally_group(&r->groups[g], r->link, r->digits[g].calls, target->weights,
                       target->occupancies);
}

static ll_status cost_of(ll_link_state *state, double most_steps, ll_cost *cost, ll_error *error)
{
    recursion r;
    slab largest;
    if (!start(state, &r))
        return ll_no_memory(error);
    for (int g = 0; g < r.group_count; g++)
        if (r.groups[g].members->outcome->arrivals.batch)
            return ll_fail(
                error, LL_NOT_APPLICABLE,
                "batches with max_calls have a formula only where the link has a product form");
    *cost = size_up(&r, most_steps, &largest);
    return LL_OK;
}

static ll_status solve(ll_link_state *state, ll_error *error)
{
    ll_arena *arena = &state->arena;
    recursion r;
    slab largest = {0};
    if (!start(state, &r))
        return ll_no_memory(error);
    LL_TRY(ll_check_cost(size_up(&r, LL_MOST_FORMULA_STEPS, &largest), ll_link_recursion.job,
                         ll_link_recursion.advice, error));
    for (int i = 0; i < (r.group_count ? 2 : 1); i++)
        r.slabs[i] = (slab){.rows = LL_NEW(arena, row, largest.row_count),
                            .weights = LL_NEW(arena, ll_wide, largest.weight_count)};
    r.totals = state->weights ? state->weights : LL_NEW(arena, ll_wide, r.link->limit + 1);
    for (int g = 0; g < r.group_count; g++)
        ll_start_group(&r.groups[g], arena);
    if (arena->failed)
        return ll_no_memory(error);

    for (int changed = 0; changed >= 0; changed = next_row(&r)) {
        if (ll_must_stop(state->stop))
            return ll_stopped(error);
        fill_row(&r, changed == 0);
    }
    ll_wide total = LL_WIDE_ZERO;
    for (int j = 0; j <= r.link->limit; j++)
        total = ll_wide_add(total, r.totals[j]);
    for (int j = 0; j <= r.link->limit; j++)
        state->occupancy[j] = ll_wide_ratio(r.totals[j], total);
    for (int g = 0; g < r.group_count; g++)
        ll_finish_group(&r.groups[g], arena);
    return arena->failed ? ll_no_memory(error) : LL_OK;
}

const ll_link_solver ll_link_recursion = {
    .job =
        "the recursion, whose state holds the occupancy and each finite or limited class's calls,",
    .advice =
        "make classes with many sources Poisson, or leave out a max_calls that is seldom reached",
    .cost = cost_of,
    .solve = solve,
};
