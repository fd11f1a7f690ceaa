/* From a point's tallies to its simulated values, with what a reader must know of each. */
#ifndef LL_STUDY_ESTIMATES_H
#define LL_STUDY_ESTIMATES_H

#include "src/study/point.h"

/* Fills the simulated values from a finished round. */
ll_status ll_point_estimate(ll_point *point, ll_error *error);

#endif
