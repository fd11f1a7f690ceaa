/* Primary links that overflow to one shared link, and the traffic that they pass on to it. */
#ifndef LL_ANALYTIC_ROUTES_OVERFLOW_H
#define LL_ANALYTIC_ROUTES_OVERFLOW_H

#include "analytic/link/gates.h"
#include "analytic/routes/erlang.h"

/* A class. One that starts on the shared link counts as blocked on a primary link of no units. */
typedef struct {
    int index;
    int link, bandwidth;  /* on its first route */
    int shared_bandwidth; /* or 0 if it never reaches the shared link */
    double load;
    ll_gate primary;
} ll_parcel;

typedef struct {
    const ll_system *system;
    int shared_link;
    ll_parcel *parcels; /* by link, bandwidth and shared bandwidth */
    /* For each bandwidth on the shared link, rising: what is offered, and how it fares. The method
     * fills the gates' `lost` and `admitted`. */
    ll_moments *offered;
    ll_gate *shared;
    int bandwidth_count;
    ll_arena arena;
} ll_overflow_system;

/* Checks the shape and the cost, for the method of this name. Free the arena afterwards. */
ll_status ll_list_overflow(const ll_system *system, const char *method, ll_overflow_system *self,
                           ll_error *error);

/* Solves the primary links, and adds up the moments of what they pass on. */
ll_status ll_solve_primaries(ll_overflow_system *self, const atomic_bool *stop, ll_error *error);

void ll_write_overflow(const ll_overflow_system *self, ll_solution *solution);

#endif
