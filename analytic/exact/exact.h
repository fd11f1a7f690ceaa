/* The Markov chain of the real mechanics, enumerated and solved. */
#ifndef LL_ANALYTIC_EXACT_EXACT_H
#define LL_ANALYTIC_EXACT_EXACT_H

#include "analytic/method.h"

typedef struct {
    double states;   /* a double, since a refused count may be astronomical */
    bool is_bound;   /* there are at least this many: counting stopped, or redials may need more */
    double residual; /* of the balance equations, relative */
    int iterations;
    int most_waiting; /* to redial: the highest of the classes' cuts, or 0 without redials */
    double at_cut;    /* the probability that some class is at its cut is at most this */
} ll_exact_report;

/* Counts the states. LL_NOT_APPLICABLE with the reason, or LL_TOO_LARGE with the count and the
 * limit in the message. A chain near the limits that must be walked takes some seconds. */
ll_status ll_exact_count(const ll_system *system, ll_exact_report *report, ll_error *error);

/* The same under a lower limit on the states, which is quicker to pass. */
ll_status ll_exact_count_within(const ll_system *system, double most_states,
                                ll_exact_report *report, ll_error *error);

/* The same, but always quick: LL_TOO_LARGE also where only a long walk could tell. */
ll_status ll_exact_count_quickly(const ll_system *system, ll_exact_report *report, ll_error *error);

/* Counts, then solves. No convergence is LL_FAILED. The result depends on the system alone. */
ll_status ll_exact_solve(const ll_system *system, ll_solution *solution, ll_exact_report *report,
                         ll_error *error);

#endif
