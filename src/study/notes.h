/* The words for what a reader must know about a simulated value. */
#ifndef LL_STUDY_NOTES_H
#define LL_STUDY_NOTES_H

#include "src/study/results.h"

/* The ways that would help some row of the point, if they accepted its system. */
ll_ways ll_helpful_ways(const ll_point_result *point);

/* Adds the point's `ways` to the notes that they help. False when out of memory. */
bool ll_advise_in_notes(ll_point_result *point);

#endif
