/* A chain's matrix, rearranged so that a sweep can update several states at once.
 *
 * A sweep updates a state after its lower neighbours and before its higher ones. Any order that
 * keeps to this gives the same result. So the states are put in waves: each is one wave after the
 * last of its lower neighbours, and the states of a wave do not depend on one another.
 *
 * Where a wave crosses a sheet (generator.h) it meets a diagonal of states, whose neighbours in
 * any one direction are a diagonal too. Diagonals are cut into blocks, and the transitions into a
 * block from one direction are one strand: a place to read from, and a rate for each lane. Few
 * strands differ in their rates, so those are kept once, in a table. */
#ifndef LL_ANALYTIC_LINEAR_WAVES_H
#define LL_ANALYTIC_LINEAR_WAVES_H

#include "analytic/key_set.h"
#include "analytic/linear/generator.h"

enum { LL_LANES = 4 };

typedef struct {
    int source; /* the slot that feeds the block's first lane */
    int rates;  /* their number in the table */
} ll_strand;

/* The strands that come from earlier waves, or those from later ones. A sweep reads one side. */
typedef struct {
    int *first; /* block b's are first[b] to first[b + 1] - 1 */
    ll_growing strands;
} ll_wave_side;

enum { LL_EARLIER, LL_LATER, LL_SIDES };

/* Block b has the slots from b x LL_LANES on. A slot without a state has no rates. The first and
 * the last block are empty, so that no strand reads outside the slots. */
typedef struct {
    int wave_count, block_count;
    int *state; /* by slot, or LL_NO_STATE */
    ll_wave_side sides[LL_SIDES];
    ll_key_set rates; /* each key has the bits of LL_LANES doubles */
    double bytes;     /* of all this */
    ll_arena arena;
} ll_waves;

enum { LL_NO_STATE = -1 };

/* LL_NOT_APPLICABLE if the chain is too irregular to gain from waves, or if they would pass the
 * budget together with `slot_bytes` for each slot. Sets no message. Free them in any case. */
ll_status ll_make_waves(ll_waves *waves, const ll_generator *generator, ll_budget budget,
                        double slot_bytes);
void ll_waves_free(ll_waves *waves);

#endif
