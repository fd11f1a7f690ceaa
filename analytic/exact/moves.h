/* The mechanics: every way in which a state can change, with its rate. */
#ifndef LL_ANALYTIC_EXACT_MOVES_H
#define LL_ANALYTIC_EXACT_MOVES_H

#include "analytic/exact/state.h"
#include "model/admission.h"

typedef struct {
    double rate;
    int from, to;           /* the counters that lose and gain a call, or LL_NONE */
    int from_step, to_step; /* a customer's steps, or LL_NONE */
    int position;           /* from which it leaves an ordered queue */
} ll_move;

typedef struct {
    ll_move *moves;
    int count;
    /* NULL, or by step: ll_list_moves() adds the rates of arrivals, losses and completions, each
     * times `weight`. */
    double *offered, *lost, *served;
    double weight;
    struct ll_customer_moves *routing;
    int *at_station;
} ll_moves;

/* The most places that a customer can reach on leaving this step, skipping blocked ones. */
int ll_most_destinations(const ll_system *system, int step);

/* False when out of memory. */
bool ll_moves_init(ll_moves *moves, const ll_layout *layout, ll_arena *arena);

/* In a walked chain the arrivals of calls are left out: arrivals.h lists those. */
void ll_list_moves(ll_moves *moves, const ll_state *state);

/* r, the share of their bandwidth that flexible calls have. */
static inline double ll_share_granted(const ll_state *state)
{
    if (!state->layout->is_one_link)
        return 1;
    const int stream = ll_stream_units(state);
    return ll_compression(state->layout->system->links, stream, state->used[0] - stream);
}

#endif
