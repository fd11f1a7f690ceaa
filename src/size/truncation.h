/* Under complete sharing, a smaller link's occupancy distribution is a larger one's, cut off. So
 * one solution for each finite class gives the blocking at a whole run of capacities. */
#ifndef LL_SIZE_TRUNCATION_H
#define LL_SIZE_TRUNCATION_H

#include "model/system.h"

/* Starts as {0}. Clear `count` when the traffic changes. */
typedef struct {
    int first, count;  /* the capacities that are known */
    double *blocking;  /* [(capacity - first) * class_count + class]; NaN where it underflows */
    ll_class *classes; /* of the larger link */
    ll_arena arena;
} ll_truncation;

/* No compression, reservation, retries or thresholds, and few enough classes for it to pay. */
bool ll_can_truncate(const ll_system *system);

/* Each class's call congestion, unless `is_found` ends false. */
ll_status ll_truncate(ll_truncation *truncation, const ll_system *system, double *blocking,
                      bool *is_found, ll_error *error);

void ll_truncation_free(ll_truncation *truncation);

#endif
