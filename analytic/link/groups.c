#include "analytic/link/groups.h"

#include "analytic/product_form.h"
#include "model/limits.h"

#include <math.h>
#include <stdlib.h>

/* A tally. Times are in units of the full mode's holding time. */
enum { LOST, STAY, WORK, GIVEN };

enum { SERIES_PER_MEMBER = 5 };

static int tally_size(const ll_group *group)
{
    return GIVEN + group->members->class->mode_count;
}

static double relative_holding(const ll_class *class, int mode)
{
    return class->modes[mode].holding / class->modes->holding;
}

static int limit_of(const ll_member *member)
{
    return member->outcome->arrivals.max_calls;
}

static int compare_treatment(const ll_member *a, const ll_member *b)
{
    LL_ORDER_BY(limit_of(a), limit_of(b));
    if (limit_of(a) != LL_NO_CALL_LIMIT)
        LL_ORDER_BY(a->class, b->class);
    LL_ORDER_BY(a->class->kind == LL_ELASTIC, b->class->kind == LL_ELASTIC);
    LL_ORDER_BY(a->class->mode_count, b->class->mode_count);
    for (int m = 0; m < a->class->mode_count; m++) {
        LL_ORDER_BY(a->class->modes[m].bandwidth, b->class->modes[m].bandwidth);
        LL_ORDER_BY(relative_holding(a->class, m), relative_holding(b->class, m));
        LL_ORDER_BY(a->outcome->spans[m].first, b->outcome->spans[m].first);
        LL_ORDER_BY(a->outcome->spans[m].last, b->outcome->spans[m].last);
    }
    return 0;
}

static int compare_members(const void *left, const void *right)
{
    const ll_member *a = left, *b = right;
    const int order = compare_treatment(a, b);
    return order ? order : (int)(a->class - b->class);
}

static int compare_groups(const void *left, const void *right)
{
    const ll_group *a = left, *b = right;
    LL_ORDER_BY(b->most_calls, a->most_calls);
    return (int)(a->members - b->members);
}

/* The recursion only climbs, so a group has at most the calls that fit into its modes' spans. */
static void bound_calls(ll_group *group)
{
    const ll_member *model = group->members;
    int64_t sources = 0;
    for (int i = 0; i < group->member_count; i++)
        sources += group->members[i].class->sources;
    if (limit_of(model) != LL_NO_CALL_LIMIT)
        sources = limit_of(model);
    int calls = 0;
    for (int m = 0; m < model->class->mode_count; m++) {
        const ll_span span = model->outcome->spans[m];
        const int bandwidth = model->class->modes[m].bandwidth;
        if (span.last < span.first)
            continue;
        group->widest = ll_max(group->widest, bandwidth);
        group->narrowest = bandwidth;
        calls += (span.last - span.first) / bandwidth + 1;
    }
    group->most_calls = sources < calls ? (int)sources : calls;
}

ll_group *ll_list_groups(ll_link_state *state, int *count)
{
    const ll_system *system = state->system;
    ll_member *members = LL_NEW(&state->arena, ll_member, system->class_count);
    ll_group *groups = LL_NEW(&state->arena, ll_group, system->class_count);
    if (!members || !groups)
        return NULL;
    int member_count = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (ll_is_counted(&state->outcomes[k].arrivals) && ll_class_is_carried(system, class))
            members[member_count++] = (ll_member){class, &state->outcomes[k]};
    }
    qsort(members, (size_t)member_count, sizeof *members, compare_members);
    *count = 0;
    for (int i = 0; i < member_count; i++) {
        if (i == 0 || compare_treatment(&members[i - 1], &members[i]))
            groups[(*count)++].members = &members[i];
        groups[*count - 1].member_count++;
    }
    for (int g = 0; g < *count; g++)
        bound_calls(&groups[g]);
    qsort(groups, (size_t)*count, sizeof *groups, compare_groups);
    return groups;
}

ll_cost ll_group_cost(const ll_group *group)
{
    const double size = group->most_calls + 1.0;
    return (ll_cost){2 * (group->member_count - 1) * size * size,
                     size * sizeof(ll_wide) *
                         (SERIES_PER_MEMBER * group->member_count + tally_size(group))};
}

/* Counts in coarse cells of units, rounding each group's up. */
double ll_fewest_combinations(const ll_group *groups, int count, int limit)
{
    enum { MOST_CELLS = 256 };
    const int cell = limit / MOST_CELLS + 1, cells = limit / cell;
    double ways[MOST_CELLS] = {1}, total = 0;
    for (const ll_group *group = groups; group < groups + count; group++) {
        double own[MOST_CELLS];
        for (int c = 0, counted = 0; c <= cells; counted += (int)own[c++])
            own[c] =
                ll_min(c * cell / ll_max(group->narrowest, 1), group->most_calls) + 1 - counted;
        for (int c = cells; c > 0; c--)
            for (int taken = 1; taken <= c; taken++)
                ways[c] += own[taken] * ways[c - taken];
    }
    for (int c = 0; c <= cells; c++)
        total += ways[c];
    return total;
}

/* With one source kept idle, or none. */
static ll_series weights_of(const ll_group *group, int member, int kept_idle, ll_arena *arena)
{
    ll_arrivals arrivals = group->members[member].outcome->arrivals;
    const int most = arrivals.sources == LL_POISSON
                         ? group->most_calls
                         : ll_min(arrivals.sources - kept_idle, group->most_calls);
    arrivals.sources -= kept_idle;
    return ll_call_weights(arena, &arrivals, 0, most);
}

void ll_start_group(ll_group *group, ll_arena *arena)
{
    group->tallies = LL_NEW(arena, ll_wide, (group->most_calls + 1) * tally_size(group));
    group->before = LL_NEW(arena, ll_series, group->member_count + 1);
    if (!group->before)
        return;
    group->before[0] = ll_call_weights(arena, &(ll_arrivals){0}, 0, 0);
    for (int i = 0; i < group->member_count; i++)
        group->before[i + 1] = ll_convolve(arena, group->before[i], weights_of(group, i, 0, arena),
                                           0, group->most_calls);
}

ll_wide ll_group_load(const ll_group *group, int calls)
{
    const ll_wide *weights = group->before[group->member_count].weights;
    return ll_wide_times(ll_wide_divide(weights[calls], weights[calls - 1]), calls);
}

static ll_wide sum_of(const ll_wide *weights, ll_span held, int first, int last)
{
    ll_wide sum = LL_WIDE_ZERO;
    for (int j = ll_max(first, held.first); j <= ll_min(last, held.last); j++)
        sum = ll_wide_add(sum, weights[j - held.first]);
    return sum;
}

void ll_tally_group(ll_group *group, const ll_link *link, int calls, const ll_wide *weights,
                    ll_span occupancies)
{
    const ll_class *class = group->members->class;
    const ll_passing *passing = group->members->outcome->passing;
    ll_wide *tally = &group->tallies[calls * tally_size(group)];
    const bool is_at_limit = calls > 0 && calls == limit_of(group->members);
    int next = 0;
    for (int m = 0; !is_at_limit && m < class->mode_count; m++) {
        const ll_span span = group->members->outcome->spans[m];
        const int bandwidth = class->modes[m].bandwidth;
        /* Up to here a call is surely taken, and is not compressed. */
        int last_whole = ll_min(span.last, link->capacity - bandwidth);
        if (passing)
            last_whole = ll_min(last_whole, passing->first - 1);
        ll_wide given = sum_of(weights, occupancies, span.first, last_whole);
        ll_wide stay = given, served = given;
        for (int j = ll_max(ll_max(span.first, last_whole + 1), occupancies.first);
             j <= ll_min(span.last, occupancies.last); j++) {
            const ll_wide weight =
                ll_pass(passing, j, weights[j - occupancies.first], &tally[LOST]);
            const double stretch = ll_stretch(link, class->kind == LL_ELASTIC, j + bandwidth);
            given = ll_wide_add(given, weight);
            stay = ll_wide_add(stay, ll_wide_times(weight, stretch));
            served = ll_wide_add(
                served, ll_wide_times(weight, stretch * ll_compression(link, 0, j + bandwidth)));
        }
        const double holding = relative_holding(class, m);
        tally[GIVEN + m] = ll_wide_add(tally[GIVEN + m], given);
        tally[STAY] = ll_wide_add(tally[STAY], ll_wide_times(stay, holding));
        tally[WORK] = ll_wide_add(tally[WORK], ll_wide_times(served, holding * bandwidth));
        tally[LOST] = ll_wide_add(tally[LOST], sum_of(weights, occupancies, next, span.first - 1));
        next = span.last + 1;
    }
    tally[LOST] = ll_wide_add(tally[LOST], sum_of(weights, occupancies, next, link->limit));
}

/* Sums the tallies, each times the arrival rate at its number of calls. Returns all arrivals. */
static ll_wide see_arrivals(const ll_group *group, const ll_member *member, const ll_series *rates)
{
    const int size = tally_size(group);
    ll_wide seen[GIVEN + LL_MAX_MODES] = {{0}};
    for (int n = 0; n < rates->count; n++)
        for (int i = 0; i < size; i++)
            ll_wide_accumulate(&seen[i], rates->weights[n], group->tallies[n * size + i]);
    ll_wide admitted = LL_WIDE_ZERO;
    for (int i = GIVEN; i < size; i++)
        admitted = ll_wide_add(admitted, seen[i]);
    const ll_wide total = ll_wide_add(admitted, seen[LOST]);
    ll_outcome *outcome = member->outcome;
    outcome->lost = ll_wide_ratio(seen[LOST], total);
    outcome->admitted = ll_wide_ratio(admitted, total);
    outcome->stay = ll_wide_ratio(seen[STAY], total) * member->class->modes->holding;
    outcome->work = ll_wide_ratio(seen[WORK], total) * member->class->modes->holding;
    for (int i = GIVEN; i < size; i++)
        outcome->given[i - GIVEN] = ll_wide_ratio(seen[i], total);
    return total;
}

/* The recursion with N - 1 sources has the same weights, each times the chance that a given source
 * is idle. `fewer` holds the group's weights without that source, and is overwritten. */
static void finish_member(const ll_group *group, const ll_member *member, const ll_series *fewer)
{
    const ll_wide *all = group->before[group->member_count].weights;
    for (int n = 0; n < fewer->count; n++)
        fewer->weights[n] = ll_wide_divide(fewer->weights[n], all[n]);
    see_arrivals(group, member, fewer);
}

/* Arrivals at one constant rate see the time congestion. */
static void finish_limited(const ll_group *group, ll_arena *arena)
{
    const ll_member *member = group->members;
    ll_outcome *outcome = member->outcome;
    const ll_series rates = ll_new_series(arena, 0, 1, group->most_calls + 1);
    if (!rates.count)
        return;
    for (int n = 0; n < rates.count; n++)
        rates.weights[n] = LL_WIDE_ONE;
    const ll_wide time = see_arrivals(group, member, &rates);
    outcome->blocked = outcome->lost;
    for (int n = 0; n < rates.count; n++)
        rates.weights[n] = ll_wide_make(ll_pressure(&outcome->arrivals, n), 0);
    const double pressure = ll_wide_ratio(see_arrivals(group, member, &rates), time);
    const double carried = member->class->rate * outcome->stay;
    const int sources = member->class->sources;
    outcome->calls =
        fmin(sources == LL_POISSON ? carried * pressure : ll_mean_calls(sources, carried),
             limit_of(member));
}

void ll_finish_group(const ll_group *group, ll_arena *arena)
{
    if (limit_of(group->members) != LL_NO_CALL_LIMIT) {
        finish_limited(group, arena);
        return;
    }
    const int most = group->most_calls;
    ll_series after = group->before[0];
    for (int i = group->member_count - 1; i >= 0; i--) {
        ll_arena scratch = {0};
        const ll_series others = ll_convolve(&scratch, group->before[i], after, 0, most);
        const ll_series fewer =
            ll_convolve(&scratch, others, weights_of(group, i, 1, &scratch), 0, most);
        after = ll_convolve(arena, after, weights_of(group, i, 0, &scratch), 0, most);
        arena->failed |= scratch.failed;
        if (!arena->failed)
            finish_member(group, &group->members[i], &fewer);
        ll_arena_free(&scratch);
    }
}
