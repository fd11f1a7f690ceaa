/* A weighted random choice in constant time: Walker's alias method. GSL's version allocates
 * through its error handler, which a library may not risk. */
#ifndef LL_SIM_EVENTS_CHOICE_H
#define LL_SIM_EVENTS_CHOICE_H

#include "model/arena.h"

#include <stdint.h>

/* A word's low bits pick a column. Each column holds its alias in those same bits, and above them
 * the share that it keeps, so a choice's probability is right to about 2^-63. */
typedef struct {
    uint64_t *columns;
    uint64_t mask;
} ll_choice;

/* The weights are at least 0, with a sum above 0. Failure shows in the arena. */
ll_choice ll_choice_of(ll_arena *arena, const double *weights, int count);

static inline int ll_choose(const ll_choice *choice, uint64_t word)
{
    const uint64_t column = choice->columns[word & choice->mask];
    const uint64_t keep = 0 - (uint64_t)((word | choice->mask) < (column & ~choice->mask));
    return (int)((column ^ ((column ^ word) & keep)) & choice->mask);
}

#endif
