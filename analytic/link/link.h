/* Formulas for one link. They read only a system's link and classes, so the network methods can
 * hand them one link of a network. */
#ifndef LL_ANALYTIC_LINK_LINK_H
#define LL_ANALYTIC_LINK_LINK_H

#include "analytic/common.h"

/* The occupancies at which an arrival is given a mode. Empty if last < first. */
typedef struct {
    int first, last;
} ll_span;

/* What becomes of a class. */
typedef struct {
    ll_span *spans;        /* one for each mode, ascending */
    double blocked, room;  /* shares of time, each summed on its own */
    double lost, admitted; /* shares of arrivals, likewise */
    double *given;         /* the share of arrivals that get each mode */
    double stay, work;     /* mean time, and time x units in use, of an arrival; 0 if it is lost */
} ll_outcome;

typedef struct {
    const ll_system *system;
    ll_outcome *outcomes; /* one for each class */
    double *occupancy;    /* q(j), for j up to the limit */
    ll_arena arena;
} ll_link_state;

/* A solver fills the occupancy, and what the arrivals of carried finite classes see. */
typedef struct {
    const char *job, *advice; /* for a refusal */
    ll_status (*cost)(ll_link_state *state, double most_steps, ll_cost *cost, ll_error *error);
    ll_status (*solve)(ll_link_state *state, ll_error *error);
} ll_link_solver;

/* The first needs a product form. Neither covers stream calls beside compression. */
extern const ll_link_solver ll_link_convolution, ll_link_recursion;

/* By convolution where there is a product form, and else by the papers' recursion. Counting
 * may stop once the cost is past `most_steps`. */
ll_status ll_link_cost(const ll_system *system, double most_steps, ll_cost *cost, ll_error *error);
/* Free the state's arena afterwards, whatever the status. */
ll_status ll_link_analyse(const ll_system *system, ll_link_state *state, ll_error *error);

/* The same as a method's functions. */
ll_status ll_link_accepts(const ll_system *system, ll_error *error);
ll_status ll_link_solve(const ll_system *system, ll_solution *solution, ll_error *error);

/* Fills the rest of the outcomes from the occupancy. False when out of memory. */
bool ll_measure_link(ll_link_state *state);

/* How much longer a call stays at this occupancy: j / min(j, C) if it is elastic. */
static inline double ll_stretch(const ll_link *link, bool is_elastic, int occupancy)
{
    return is_elastic && occupancy > link->capacity ? (double)occupancy / link->capacity : 1;
}

#endif
