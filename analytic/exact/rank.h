/* The place in lexicographic order of the state that a move leads to. */
#ifndef LL_ANALYTIC_EXACT_RANK_H
#define LL_ANALYTIC_EXACT_RANK_H

#include "analytic/exact/count.h"
#include "analytic/exact/moves.h"

/* A tree with a node for each vector of counts. A node's children add 1, 2, ... calls to one later
 * counter, and lie side by side: the first for counter c is runs[nodes[n].runs + c]. */
typedef struct {
    struct ll_rank_node {
        int runs;
        int rank; /* of its first order of the queues */
    } * nodes;
    int *runs;
    int *tally; /* scratch, by place in a queue's steps */
} ll_ranking;

/* Takes the state through all counts, and leaves it empty. False when out of memory. */
bool ll_ranking_init(ll_ranking *ranking, ll_state *state, const ll_census *census,
                     ll_arena *arena);

int ll_rank_after(const ll_ranking *ranking, const ll_state *state, const ll_move *move);

#endif
