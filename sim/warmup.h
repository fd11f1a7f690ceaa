/* How long a system takes to forget its empty start. */
#ifndef LL_SIM_WARMUP_H
#define LL_SIM_WARMUP_H

#include "sim/traffic.h"

/* In time units. */
double ll_automatic_warmup(const ll_system *system);

/* About how long the system remembers its start: at least the slowest holding time of any call that
 * fits, and 0 if there is none. */
double ll_relaxation_time(const ll_system *system);

/* How long it remembers a state while being measured. With long tails this can exceed the
 * relaxation time: an insensitive system starts in equilibrium, but its long calls still take long
 * to end. */
double ll_memory_time(const ll_system *system);

#endif
