/* A point's answers that need no simulation: its formulas and its exact chain. */
#ifndef LL_STUDY_ANALYSIS_H
#define LL_STUDY_ANALYSIS_H

#include "src/study/point.h"

/* Each fills its part of the result. One that does not apply leaves a note there and is LL_OK; one
 * that does not converge leaves a note too, and is LL_FAILED. */
ll_status ll_point_solve_formula(ll_point *point, int formula, ll_error *error);
ll_status ll_point_solve_chain(ll_point *point, ll_error *error);

#endif
