/* One link while it is being solved. */
#ifndef LL_ANALYTIC_LINK_STATE_H
#define LL_ANALYTIC_LINK_STATE_H

#include "analytic/arrivals.h"
#include "analytic/common.h"
#include "model/admission.h"

/* The occupancies at which an arrival is given a mode. Empty if last < first. */
typedef struct {
    int first, last;
} ll_span;

/* What becomes of a class. */
typedef struct {
    ll_arrivals arrivals;  /* without a limit that can never refuse a call */
    ll_span *spans;        /* one for each mode, ascending */
    double blocked, room;  /* shares of time, each summed on its own */
    double lost, admitted; /* shares of arrivals, likewise */
    double *given;         /* the share of arrivals that get each mode */
    double stay, work;     /* mean time, and time x units in use, of an arrival; 0 if it is lost */
    double calls;          /* mean, in progress */
} ll_outcome;

typedef struct {
    const ll_system *system;
    ll_outcome *outcomes; /* one for each class */
    double *occupancy;    /* q(j), for j up to the limit */
    ll_wide *weights;     /* G(j) likewise, if there are batches or Pascal traffic; else NULL */
    const atomic_bool *stop;
    ll_arena arena;
} ll_link_state;

/* Finds each mode's span. False when out of memory. Free the state's arena afterwards. */
bool ll_start_link(const ll_system *system, ll_link_state *state);

/* The mode that an arrival is given at an occupancy, or LL_LOST. */
static inline int ll_mode_at(const ll_span *spans, int mode_count, int occupancy)
{
    for (int m = 0; m < mode_count; m++)
        if (occupancy >= spans[m].first && occupancy <= spans[m].last)
            return m;
    return LL_LOST;
}

/* How much longer a call stays at this occupancy: j / min(j, C) if it is elastic. */
static inline double ll_stretch(const ll_link *link, bool is_elastic, int occupancy)
{
    return is_elastic && occupancy > link->capacity ? (double)occupancy / link->capacity : 1;
}

#endif
