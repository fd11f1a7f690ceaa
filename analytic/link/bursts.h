/* Batches (Kaufman and Rege) and Pascal traffic (Delbrouck) in the occupancy recursion. In both, a
 * call that is taken at j leads to further calls, so the weight of j feeds many occupancies above
 * it. Each of those calls is admitted as a Poisson call would be. A Poisson class that passes only
 * by chance is handled here too, as Pascal traffic with no gain. */
#ifndef LL_ANALYTIC_LINK_BURSTS_H
#define LL_ANALYTIC_LINK_BURSTS_H

#include "analytic/link/state.h"

typedef struct {
    const ll_link *link;
    ll_arrivals arrivals;
    bool is_elastic;
    int mode_count;
    const ll_mode *modes;
    const ll_span *spans;
    const ll_passing *passing;

    double ratio;       /* ll_geometric_ratio() */
    int largest;        /* ll_largest_batch() */
    double *places;     /* ll_batch_places() */
    double *remaining;  /* entry l is the sum of the places from l on */
    ll_wide *following; /* a ring: the calls that earlier ones send to the next occupancies */
    int ring_size;
} ll_burst;

/* Whether a class is handled here. With a limit, the solvers must count its calls instead. */
static inline bool ll_is_spread(const ll_outcome *outcome)
{
    const ll_arrivals *arrivals = &outcome->arrivals;
    return (ll_is_bursty(arrivals) || outcome->passing) && !ll_is_counted(arrivals) &&
           arrivals->load > 0;
}

/* Sets the second group of fields from the first. Check the arena. */
void ll_start_burst(ll_burst *burst, ll_arena *arena);

/* A started burst for class k. Check the arena. */
ll_burst ll_class_burst(ll_link_state *state, int k);

/* Adds to j' G(j') what the final weight of j brings to each higher j'. `weight` points at G(j)
 * within its array. Call it for each j in turn. */
void ll_spread_burst(ll_burst *burst, int j, ll_wide *weight);

/* Fills what the arrivals of class k see, from the state's weights. Check the arena. */
void ll_measure_burst(ll_link_state *state, int k);

/* Of one pass over so many occupancies. */
ll_cost ll_burst_cost(const ll_arrivals *arrivals, int narrowest, int widest, int occupancies);
ll_cost ll_class_burst_cost(const ll_link_state *state, int k);

#endif
