/* step.h's operations where a mask is a vector whose lanes are all ones or all zeros. */
#ifndef LL_SIM_MARKOV_BIT_MASKS_H
#define LL_SIM_MARKOV_BIT_MASKS_H

#include <stdint.h>

typedef double vector __attribute__((vector_size(8 * WIDTH), may_alias));
typedef uint64_t mask __attribute__((vector_size(8 * WIDTH)));

INLINE mask less(vector a, vector b)
{
    return (mask)(a < b);
}

INLINE mask both(mask a, mask b)
{
    return a & b;
}

INLINE mask either(mask a, mask b)
{
    return a | b;
}

INLINE mask but_not(mask a, mask b)
{
    return a & ~b;
}

INLINE vector add_if(mask where, vector a, vector b)
{
    return a + (vector)(where & (mask)b);
}

INLINE vector subtract_if(mask where, vector a, vector b)
{
    return a - (vector)(where & (mask)b);
}

/* Where the point is before the last edge. */
typedef mask cursor;

INLINE cursor start_at(vector point, vector edge)
{
    return less(point, edge);
}

INLINE mask move_to(cursor *last, vector point, vector edge)
{
    const mask before = *last;
    *last = less(point, edge);
    return but_not(*last, before);
}

#endif
