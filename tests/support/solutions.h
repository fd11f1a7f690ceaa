/* Solving a system in a test, and comparing two answers. The system's arena owns each solution. */
#ifndef LL_TESTS_SOLUTIONS_H
#define LL_TESTS_SOLUTIONS_H

#include "analytic/method.h"

ll_solution unsolved(ll_system *system);

/* These fail the test unless they succeed. */
ll_solution solved_exactly(ll_system *system);
ll_solution solved_with(const ll_method *method, ll_system *system);

/* In every row that `expected` has, and in the occupancy. `label` names the case on failure. */
void assert_same_solution(const ll_system *system, const ll_solution *solution,
                          const ll_solution *expected, double relative, int label);

#endif
