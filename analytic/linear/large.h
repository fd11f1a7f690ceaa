/* Arrays of many megabytes, which are used in full. */
#ifndef LL_ANALYTIC_LINEAR_LARGE_H
#define LL_ANALYTIC_LINEAR_LARGE_H

#include "model/arena.h"

/* As ll_arena_array(), but asks for huge pages, which are much quicker to fill and to jump in. */
void *ll_large_array(ll_arena *arena, size_t count, size_t size);
#define LL_NEW_LARGE(arena, type, count)                                                           \
    ((type *)ll_large_array(arena, (size_t)(count), sizeof(type)))

#endif
