/* The distribution of a class's batch sizes, as tables. */
#ifndef LL_SIM_SPLITTING_BATCH_SIZES_H
#define LL_SIM_SPLITTING_BATCH_SIZES_H

#include "model/system.h"

/* Entries 0 to `last`. A larger batch is too large for the link, or too unlikely to matter, so all
 * such batches can be taken as one of last + 1 calls. */
typedef struct {
    int last;
    double *exactly; /* P(size = n) */
    double *above;   /* P(size > n) */
    double *excess;  /* the mean of max(0, size - n) */
} ll_batch_sizes;

/* Of a class with batches. Geometric sizes end where the rest has a probability below
 * `negligible`. False when out of memory. */
bool ll_list_batch_sizes(const ll_link *link, const ll_class *class, double negligible,
                         ll_batch_sizes *sizes, ll_arena *arena);

#endif
