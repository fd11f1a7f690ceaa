/* libconfig, muparser and Jansson can crash when memory runs out, so we first check that there
 * is enough for them. */
#ifndef LL_MODEL_HEADROOM_H
#define LL_MODEL_HEADROOM_H

#include <stdbool.h>
#include <stddef.h>

/* Whether this many small blocks, and one of this many bytes, can be had at once. They are freed
 * again, so another thread may yet take them: call the library straight afterwards. */
bool ll_has_headroom(size_t small_blocks, size_t bytes);

/* Under a cap on memory, a stack that cannot grow kills the program. So the main thread grows its
 * stack at the start. False if even that does not fit. */
bool ll_reserve_stack(void);

#endif
