/* The difference between two simulated values, with a confidence interval. */
#ifndef LL_SIM_DIFFERENCE_H
#define LL_SIM_DIFFERENCE_H

#include "sim/estimate.h"

/* One of the two: its replications, and the estimate that was made from them. */
typedef struct {
    ll_samples samples;
    double mean, low, high;
    bool is_thin; /* it rests on too few events for a t interval */
} ll_side;

typedef struct {
    double mean, low, high;
} ll_difference;

/* `one` less `other`. Replication r of one is paired with replication r of the other, so noise that
 * they share cancels. It stays valid if they share none, or differ in number or length.
 * `confidence` is for the lesser number of replications. */
ll_difference ll_estimate_difference(ll_side one, ll_side other, ll_confidence confidence);

#endif
