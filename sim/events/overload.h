/* A warm-up for loads so far above the capacity that nearly all of its calls would be lost.
 *
 * A class that has just lost a call would lose every one until a call that is now in progress
 * ends. Poisson arrivals have no memory, so they can resume from then, which leaves the state's
 * course as it was. Nothing is skipped while measuring. */
#ifndef LL_SIM_EVENTS_OVERLOAD_H
#define LL_SIM_EVENTS_OVERLOAD_H

#include "sim/events/run.h"

typedef struct {
    ll_event_list arrivals;      /* slot k has class k's next one */
    double poisson_gap, horizon; /* the run's own, to be put back at the end */
} ll_overload;

/* About how many calls such a warm-up simulates; infinite where it is not valid or not worth it. */
double ll_overload_calls(const ll_system *system, double warmup);

/* Call each just after a rebase. Call the end even if the start failed. */
ll_status ll_overload_start(ll_overload *overload, ll_run *run);
void ll_overload_end(ll_overload *overload, ll_run *run);

/* As the mechanics' own `advance`. */
int64_t ll_overload_advance(ll_overload *overload, ll_run *run, const ll_mechanics *mechanics,
                            void *state, int64_t calls, double deadline);

/* Just before the run's rebase. */
void ll_overload_rebase(ll_overload *overload, const ll_run *run);

#endif
