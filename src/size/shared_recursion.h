/* The papers' recursion for Poisson classes, at many capacities and reservations. Well below the
 * capacity every call is admitted, so the weights there are the same for all of them, and each
 * trial computes the top ones only. */
#ifndef LL_SIZE_SHARED_RECURSION_H
#define LL_SIZE_SHARED_RECURSION_H

#include "model/system.h"

#include <stdint.h>

/* Starts as {0}. Clear `settled` when the traffic changes. */
typedef struct {
    struct ll_level *levels;
    int room;
    int settled;        /* how many levels, from 0, did not feel the last trial's capacity */
    int64_t thresholds; /* the sum of the last trial's, to notice that they moved */
    int lowest_threshold;
} ll_shared_recursion;

/* Each class's blocking. Stream calls must not share the link with compression. */
ll_status ll_run_shared_recursion(ll_shared_recursion *recursion, const ll_system *system,
                                  double *blocking, double *cost, ll_error *error);

void ll_shared_recursion_free(ll_shared_recursion *recursion);

#endif
