/* Allocations that are freed together, so a failure needs one check and one clean-up. */
#ifndef LL_MODEL_ARENA_H
#define LL_MODEL_ARENA_H

#include "model/status.h"

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. */
typedef struct {
    struct ll_arena_block *blocks;
    bool failed; /* stays set once any allocation has failed */
} ll_arena;

/* Zeroed memory, aligned as malloc's is. NULL only on failure, even for a count of 0. */
void *ll_arena_array(ll_arena *arena, size_t count, size_t size);
#define LL_NEW(arena, type, count) ((type *)ll_arena_array(arena, (size_t)(count), sizeof(type)))

char *ll_arena_printf(ll_arena *arena, const char *format, ...) LL_PRINTF(2, 3);

void ll_arena_free(ll_arena *arena);

#endif
