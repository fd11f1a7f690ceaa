/* The Markov chain of the real mechanics, enumerated and solved. */
#ifndef LL_ANALYTIC_EXACT_EXACT_H
#define LL_ANALYTIC_EXACT_EXACT_H

#include "analytic/method.h"

typedef struct {
    double states;   /* a double, since a refused count may be astronomical */
    bool is_bound;   /* counting stopped early: there are at least this many */
    double residual; /* of the balance equations, relative */
    int iterations;
} ll_exact_report;

/* Counts the states quickly and in little memory. LL_NOT_APPLICABLE with the reason, or
 * LL_TOO_LARGE with the count and the limit in the message. */
ll_status ll_exact_count(const ll_system *system, ll_exact_report *report, ll_error *error);

/* Counts, then solves. No convergence is LL_FAILED. The result depends on the system alone. */
ll_status ll_exact_solve(const ll_system *system, ll_solution *solution, ll_exact_report *report,
                         ll_error *error);

#endif
