#include "model/headroom.h"

#include <stdlib.h>
#include <sys/resource.h>

/* Blocks are tried one by one: near its limit, malloc() may spend a whole page on each. */
enum { SMALL_BLOCK_BYTES = 112 };

enum { RESERVED_STACK_BYTES = 512 << 10 };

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

__attribute__((noinline)) static char touch_deep_stack(void)
{
    volatile char depth[RESERVED_STACK_BYTES];
    depth[0] = 0;
    return depth[0];
}

bool ll_reserve_stack(void)
{
    struct rlimit memory, stack;
    if (getrlimit(RLIMIT_AS, &memory) != 0 || memory.rlim_cur == RLIM_INFINITY ||
        getrlimit(RLIMIT_STACK, &stack) != 0 || stack.rlim_cur / 2 < RESERVED_STACK_BYTES)
        return true;
    return ll_has_headroom(0, RESERVED_STACK_BYTES) && touch_deep_stack() == 0;
}
