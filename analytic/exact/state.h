/* One state, and the walk through all of them in lexicographic order from the empty one. */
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

/* 1 for a Poisson class, whose rate is that of the whole class. */
static inline int ll_idle_sources(const ll_state *state, int class)
{
    const int resource = state->layout->class_resource[class];
    return resource == LL_NONE
               ? 1
               : state->layout->system->classes[class].sources - state->used[resource];
}

#endif
