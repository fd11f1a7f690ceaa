/* The instruction sets that can step the chains. All give the same bytes. */
#ifndef LL_SIM_VECTOR_PATHS_H
#define LL_SIM_VECTOR_PATHS_H

#include "sim/vector/ensemble.h"

#ifdef __x86_64__
#define LL_X86_PATHS
#endif

/* Takes every lane through `steps` events. The system must have traffic. */
typedef void ll_advance(ll_ensemble *ensemble, int steps);

ll_advance ll_advance_avx512, ll_advance_avx2, ll_advance_portable;

/* The path with this name, or the processor's fastest if the name is NULL or empty. */
ll_status ll_choose_path(const char *name, ll_advance **advance, ll_error *error);

#endif
