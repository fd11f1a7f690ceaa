/* The recursion for Poisson classes, at one capacity or reservation after another. Well below the
 * capacity every call is admitted, so the weights there stay the same, and each run computes only
 * the top ones. */
#ifndef LL_ANALYTIC_LINK_RESUMED_H
#define LL_ANALYTIC_LINK_RESUMED_H

#include "analytic/wide.h"
#include "model/system.h"

/* Starts as {0}. Clear `settled` when the traffic changes. */
typedef struct {
    ll_wide *weights, *sums; /* G(j), and G(0) + ... + G(j) */
    int room;
    int settled;        /* how many weights, from 0, did not feel the last run's capacity */
    int64_t thresholds; /* the sum of the last run's, to notice that they moved */
    int lowest_threshold;
} ll_resumed_recursion;

/* Each class's blocking as the recursion method gives it, and the steps that this took.
 * LL_NOT_APPLICABLE for all but one link with Poisson classes and the papers' mechanics. */
ll_status ll_resume_recursion(ll_resumed_recursion *recursion, const ll_system *system,
                              double *blocking, double *cost, ll_error *error);

void ll_resumed_recursion_free(ll_resumed_recursion *recursion);

#endif
