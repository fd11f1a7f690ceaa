#include "analytic/link/gates.h"

#include <assert.h>
#include <string.h>

enum { STEPS_PER_TERM = 4, FIXED_TERMS = 3 };

ll_gate_scratch ll_new_gate_scratch(int capacity, int gate_count, ll_arena *arena)
{
    return (ll_gate_scratch){LL_NEW(arena, ll_feed, 2 * (size_t)gate_count),
                             LL_NEW(arena, ll_wide, capacity + 1),
                             LL_NEW(arena, ll_wide, capacity + 2)};
}

/* Roberts's recursion: j G(j) = sum of a b G(j - b) over the gates with j <= C - t. */
void ll_solve_gates(int capacity, ll_gate *gates, int count, const ll_gate_scratch *scratch)
{
    const ll_link link = {.capacity = capacity, .limit = capacity};
    ll_wide *weights = scratch->weights, *tails = scratch->tails;
    ll_feeds feeds = {.all = scratch->feeds, .active = scratch->feeds + count, .link = &link};
    int lowest = capacity; /* up to here, every gate has room */
    for (const ll_gate *gate = gates; gate < gates + count; gate++) {
        assert(gate->load >= 0 && (gate == gates || gate[-1].bandwidth <= gate->bandwidth));
        const int b = gate->bandwidth, highest = capacity - gate->reservation;
        feeds.all[feeds.count++] = (ll_feed){b, false, {0, highest}, gate->load * b};
        lowest = ll_min(lowest, ll_max(highest - b, -1));
    }
    memset(weights, 0, (capacity + (size_t)1) * sizeof *weights);
    ll_climb(&feeds, weights, 0, (ll_span){0, capacity});
    /* Sums from each end, so that both the blocked and the admitted share keep their digits. */
    tails[capacity + 1] = LL_WIDE_ZERO;
    for (int j = capacity; j > lowest; j--)
        tails[j] = ll_wide_add(tails[j + 1], weights[j]);
    for (int j = 1; j <= capacity; j++)
        weights[j] = ll_wide_add(weights[j - 1], weights[j]);
    for (ll_gate *gate = gates; gate < gates + count; gate++) {
        const int last = capacity - gate->reservation - gate->bandwidth;
        gate->lost = gate->blocked =
            last < 0 ? 1 : ll_wide_ratio(tails[last + 1], weights[capacity]);
        gate->admitted = last < 0 ? 0 : ll_wide_ratio(weights[last], weights[capacity]);
    }
}

double ll_gate_steps(int capacity, int gate_count)
{
    return STEPS_PER_TERM * (capacity + 1.0) * (gate_count + FIXED_TERMS);
}
