#include "model/headroom.h"

#include <stdlib.h>

/* Blocks are tried one by one: near its limit, malloc() may spend a whole page on each. */
enum { SMALL_BLOCK_BYTES = 112 };

typedef struct block {
    struct block *volatile next; /* volatile, so that the compiler keeps the allocations */
} block;

bool ll_has_headroom(size_t small_blocks, size_t bytes)
{
    block *held = NULL;
    size_t count = 0;
    for (; count <= small_blocks; count++) {
        block *added = malloc(count ? SMALL_BLOCK_BYTES : sizeof *added + bytes);
        if (!added)
            break;
        added->next = held;
        held = added;
    }
    while (held) {
        block *next = held->next;
        free(held);
        held = next;
    }
    return count > small_blocks;
}
