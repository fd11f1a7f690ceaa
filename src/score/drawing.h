/* Where a search looks next. */
#ifndef LL_SCORE_DRAWING_H
#define LL_SCORE_DRAWING_H

#include "sim/random.h"
#include "src/score/search.h"

/* Sets the trial's point and values, from the findings so far, worst first. False once the ranges
 * seem to hold nothing new. */
bool ll_draw_trial(const ll_search *search, ll_random *random, ll_finding *trial);

#endif
