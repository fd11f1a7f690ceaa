#include "analytic/linear/large.h"

#include <stdint.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 1 << 21 };

void *ll_large_array(ll_arena *arena, size_t count, size_t size)
{
    char *array = ll_arena_array(arena, count, size);
#ifdef MADV_HUGEPAGE
    /* It is only advice, so a refusal does no harm. */
    const size_t skipped = -(uintptr_t)array % HUGE_PAGE;
    if (array && count * size >= skipped + HUGE_PAGE)
        madvise(array + skipped, (count * size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return array;
}
