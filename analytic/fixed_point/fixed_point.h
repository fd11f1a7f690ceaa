/* Solves x = f(x) for x <= 0, where the plain iteration may oscillate or creep. */
#ifndef LL_ANALYTIC_FIXED_POINT_FIXED_POINT_H
#define LL_ANALYTIC_FIXED_POINT_FIXED_POINT_H

#include "analytic/method.h"

#define LL_FINE_TOLERANCE 1e-11

typedef struct {
    int size, most_sweeps;
    double tolerance; /* of an unknown's change in a sweep; relative where the unknown is large */
    /* Sets image = f(guess). It must bear guesses a little above 0. */
    ll_status (*sweep)(void *context, const double *guess, double *image, ll_error *error);
    void *context;
    const double *start; /* or NULL for 0 */
    /* Refuses steps against dx/dt = f(x) - x. Where f feeds back on itself, Newton's method could
     * otherwise end at an unstable point, or circle where a fixed point has just vanished. */
    bool keeps_to_flow;
    _Atomic double *done;           /* for ll_report_progress(), or NULL */
    double done_before, done_share; /* where this search lies in the whole of the caller's work */
} ll_fixed_point;

double ll_fixed_point_bytes(int size);

/* On LL_OK the last sweep was from the fixed point. LL_FAILED if none is found. */
ll_status ll_find_fixed_point(const ll_fixed_point *problem, ll_error *error);

#endif
