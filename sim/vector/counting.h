/* Sets up what the step of a counted class reads. */
#ifndef LL_SIM_VECTOR_COUNTING_H
#define LL_SIM_VECTOR_COUNTING_H

#include "sim/vector/ensemble.h"

/* Class k has its index and modes, and the classes before it are set up. False when out of memory.
 */
bool ll_set_up_counting(ll_ensemble *ensemble, int k, const ll_system *system, ll_arena *arena);

#endif
