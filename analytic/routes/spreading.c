/* F has a closed form, but its terms alternate in sign and cancel. So the ways with room and those
 * without are each counted link by link, in sums of positive terms. */
#include "analytic/routes/spreading.h"

#include <assert.h>
#include <string.h>

enum { STEPS_PER_COUNT = 40 };

/* The ways to spread x free units over the links so far. */
typedef struct {
    ll_wide *cramped; /* every link has fewer than the call needs */
    ll_wide *roomy;   /* the rest */
} ways;

/* With more free units than this, some link must have room. */
static int most_cramped(const ll_system *system, int need)
{
    int most = 0;
    for (int l = 0; l < system->link_count; l++)
        most += ll_min(system->links[l].capacity, need - 1);
    return most;
}

/* to[x] += the sum of from[x - u] over the span of u, for x up to `top`. The entries are cut into
 * blocks as long as the span, so that each sum is the end of one block and the start of the next.
 */
static void add_link(const ll_wide *from, ll_span free_units, int top, ll_wide *to, ll_wide *ends)
{
    const int width = free_units.last - free_units.first + 1;
    if (width <= 0)
        return;
    for (int x = top; x >= 0; x--)
        ends[x] = x < top && (x + 1) % width ? ll_wide_add(from[x], ends[x + 1]) : from[x];
    ll_wide start = LL_WIDE_ZERO;
    for (int x = 0; x + free_units.first <= top; x++) {
        const int lowest = x - width + 1;
        start = x % width ? ll_wide_add(start, from[x]) : from[x];
        const ll_wide sum = lowest > 0 && lowest % width ? ll_wide_add(start, ends[lowest]) : start;
        to[x + free_units.first] = ll_wide_add(to[x + free_units.first], sum);
    }
}

static ways count_ways(const ll_system *system, int need, int top, const atomic_bool *stop,
                       ll_arena *arena)
{
    const size_t size = (size_t)top + 1;
    ways now = {LL_NEW(arena, ll_wide, size), LL_NEW(arena, ll_wide, size)};
    ways next = {LL_NEW(arena, ll_wide, size), LL_NEW(arena, ll_wide, size)};
    ll_wide *ends = LL_NEW(arena, ll_wide, size);
    if (arena->failed)
        return now;
    now.cramped[0] = LL_WIDE_ONE;
    for (int l = 0; l < system->link_count && !ll_must_stop(stop); l++) {
        const int capacity = system->links[l].capacity;
        memset(next.cramped, 0, size * sizeof(ll_wide));
        memset(next.roomy, 0, size * sizeof(ll_wide));
        add_link(now.cramped, (ll_span){0, ll_min(capacity, need - 1)}, top, next.cramped, ends);
        add_link(now.cramped, (ll_span){need, capacity}, top, next.roomy, ends);
        add_link(now.roomy, (ll_span){0, capacity}, top, next.roomy, ends);
        const ways spent = now;
        now = next;
        next = spent;
    }
    return now;
}

bool ll_find_passing(const ll_system *system, int units, int need, ll_passing *passing,
                     const atomic_bool *stop, ll_arena *arena)
{
    const int top = most_cramped(system, need);
    assert(top <= units);
    *passing =
        (ll_passing){units - top, LL_NEW(arena, double, top + 1), LL_NEW(arena, double, top + 1)};
    ll_arena scratch = {0};
    const ways found = count_ways(system, need, top, stop, &scratch);
    arena->failed |= scratch.failed;
    for (int x = 0; !arena->failed && !ll_must_stop(stop) && x <= top; x++) {
        const ll_wide all = ll_wide_add(found.cramped[x], found.roomy[x]);
        passing->taken[top - x] = ll_wide_ratio(found.roomy[x], all);
        passing->refused[top - x] = ll_wide_ratio(found.cramped[x], all);
    }
    ll_arena_free(&scratch);
    return !arena->failed;
}

ll_cost ll_passing_cost(const ll_system *system, int need)
{
    const double counts = most_cramped(system, need) + 1.0;
    return (ll_cost){STEPS_PER_COUNT * counts * system->link_count, counts * 2 * sizeof(double)};
}
