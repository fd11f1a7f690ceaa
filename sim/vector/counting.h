/* Sets up what the step of a counted class (counted.h) reads. */
#ifndef LL_SIM_VECTOR_COUNTING_H
#define LL_SIM_VECTOR_COUNTING_H

#include "sim/vector/ensemble.h"

/* The class has its index and modes already. False when out of memory. */
bool ll_set_up_counting(ll_lane_class *counted, const ll_system *system, ll_arena *arena);

#endif
