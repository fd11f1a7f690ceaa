/* What the paths saw. Each stay in a state counts with its mean length times its path's weight. */
#ifndef LL_SIM_SPLITTING_TOTALS_H
#define LL_SIM_SPLITTING_TOTALS_H

#include "sim/engine.h"
#include "sim/splitting/samples.h"

typedef struct {
    double time;
    double *occupancy;         /* the time at each j; or NULL */
    double *blocked, *lost;    /* of each class: time, and calls */
    double *admitted;          /* calls, of each mode */
    double *held, *granted;    /* of each mode: the integrals of its calls, and of those times r */
    ll_state_samples *samples; /* or NULL */
} ll_split_totals;

/* False when out of memory. */
bool ll_split_totals_init(ll_split_totals *totals, const ll_split_link *link, ll_arena *arena);

/* Fills the measured rows and the duration. */
void ll_split_tally(const ll_split_totals *totals, const ll_split_link *link, ll_tally *tally);

#endif
