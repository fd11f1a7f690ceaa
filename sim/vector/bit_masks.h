/* group.h's operations where a mask is a vector whose lanes are all ones or all zeros. */
#ifndef LL_SIM_VECTOR_BIT_MASKS_H
#define LL_SIM_VECTOR_BIT_MASKS_H

#include <stdint.h>

typedef double vector __attribute__((vector_size(8 * WIDTH), may_alias));
typedef uint64_t words __attribute__((vector_size(8 * WIDTH), may_alias));
typedef words mask;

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

/* All ones are a NaN. */
INLINE vector hide_if(mask where, vector point)
{
    return (vector)(where | (mask)point);
}

INLINE words xor3(words a, words b, words c)
{
    return a ^ b ^ c;
}

#endif
