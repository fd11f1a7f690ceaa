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

/* A link may stand for a group of links. A call that fits its free units may then still find no
 * single link with room. These are its chances, at each occupancy from `first` to the limit. */
typedef struct {
    int first;
    double *taken, *refused;
} ll_passing;

static inline bool ll_may_refuse(const ll_passing *passing, int occupancy)
{
    return passing && occupancy >= passing->first;
}

/* The part of a weight that is taken. Adds the rest to `refused`, unless that is NULL. */
static inline ll_wide ll_pass(const ll_passing *passing, int occupancy, ll_wide weight,
                              ll_wide *refused)
{
    if (!ll_may_refuse(passing, occupancy))
        return weight;
    const int at = occupancy - passing->first;
    if (refused)
        *refused = ll_wide_add(*refused, ll_wide_times(weight, passing->refused[at]));
    return ll_wide_times(weight, passing->taken[at]);
}

/* What becomes of a class. */
typedef struct {
    ll_arrivals arrivals;      /* without a limit that can never refuse a call */
    const ll_passing *passing; /* or NULL. Only for a stream class with one mode */
    ll_span *spans;            /* one for each mode, ascending */
    double blocked, room;      /* shares of time, each summed on its own */
    double lost, admitted;     /* shares of arrivals, likewise */
    double *given;             /* the share of arrivals that get each mode */
    double stay, work; /* mean time, and time x units in use, of an arrival; 0 if it is lost */
    double calls;      /* mean, in progress */
} ll_outcome;

typedef struct {
    const ll_system *system;
    ll_outcome *outcomes; /* one for each class */
    double *occupancy;    /* q(j), for j up to the limit */
    ll_wide *weights;     /* G(j) likewise, if some class needs them for its measures; else NULL */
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
