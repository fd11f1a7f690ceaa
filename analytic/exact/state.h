/* One state, and a way through all those within the counters' ceilings, in lexicographic order. */
#ifndef LL_ANALYTIC_EXACT_STATE_H
#define LL_ANALYTIC_EXACT_STATE_H

#include "analytic/exact/layout.h"

/* The customers of an ll_queue from its head on, each as a place in the queue's steps. */
typedef struct {
    int *customers;
    int length;
} ll_line;

typedef struct {
    const ll_layout *layout;
    int *calls; /* by counter */
    int *used;  /* by resource */
    int *held;  /* the counters that have calls, ascending */
    int *most;  /* the calls that each of those has room for, given the ones before it */
    int held_count;
    ll_line *lines; /* by queue; NULL until ll_state_add_lines() */
} ll_state;

/* The empty state. False when out of memory. */
bool ll_state_init(ll_state *state, const ll_layout *layout, ll_arena *arena);
bool ll_state_add_lines(ll_state *state, ll_arena *arena);

/* The next counts, whatever the order of the queues. After the last: false, and the empty state. */
bool ll_next_counts(ll_state *state);

/* The same through every order of the queues too. */
bool ll_next_state(ll_state *state);

static inline int ll_customers_at(const ll_state *state, int step)
{
    const ll_layout *layout = state->layout;
    const int chain = layout->system->steps[step].chain;
    if (step == layout->home_step[chain])
        return layout->system->chains[chain].population -
               state->used[layout->chain_resource[chain]];
    return layout->step_counter[step] == LL_NONE ? 0 : state->calls[layout->step_counter[step]];
}

static inline int ll_stream_units(const ll_state *state)
{
    return state->used[state->layout->stream_resource];
}

/* In all modes and on all routes. Valid in a walked chain, and for a class that has sources, a
 * limit or Pascal traffic. */
static inline int ll_calls_of(const ll_state *state, int class)
{
    return state->used[state->layout->class_resources + class];
}

/* Leaves `held` as it is. */
static inline void ll_add_to_counter(ll_state *state, int c, int calls)
{
    const ll_counter *counter = &state->layout->counters[c];
    state->calls[c] += calls;
    for (const ll_demand *d = counter->demands; d < counter->demands + counter->demand_count; d++)
        state->used[d->resource] += calls * d->units;
}

#endif
