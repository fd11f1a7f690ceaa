/* Rates that change, with their sum and a random choice among them, each in logarithmic time.
 * A node is always added up afresh from its two children, so rounding errors do not build up. */
#ifndef LL_SIM_EVENTS_RATE_TREE_H
#define LL_SIM_EVENTS_RATE_TREE_H

#include "model/arena.h"

typedef struct {
    double *sums; /* the total is at 1, and rate i at size + i */
    size_t size;  /* a power of two */
} ll_rate_tree;

/* All rates start at 0. Failure shows in the arena. */
static inline ll_rate_tree ll_rate_tree_of(ll_arena *arena, size_t count)
{
    size_t size = 1;
    while (size < count)
        size *= 2;
    return (ll_rate_tree){LL_NEW(arena, double, 2 * size), size};
}

/* Returns the new total. */
static inline double ll_set_rate(const ll_rate_tree *tree, size_t index, double rate)
{
    size_t at = tree->size + index;
    for (; at > 1; at /= 2) {
        tree->sums[at] = rate;
        rate += tree->sums[at ^ 1];
    }
    return tree->sums[at] = rate;
}

/* The rate in whose span a point between 0 and the total lies. While the total is above 0, no
 * rounding leads to a rate of 0. */
static inline size_t ll_rate_at(const ll_rate_tree *tree, double point)
{
    size_t at = 1;
    while (at < tree->size) {
        const double left = tree->sums[2 * at];
        const int goes_right = (point >= left) & (tree->sums[2 * at + 1] > 0);
        point -= left * goes_right;
        at = 2 * at + (size_t)goes_right;
    }
    return at - tree->size;
}

#endif
