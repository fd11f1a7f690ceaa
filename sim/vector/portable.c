/* No intrinsics: the compiler maps pairs of doubles to what the processor has. */
#include "sim/vector/paths.h"

#define TARGET
#define INLINE static inline __attribute__((always_inline))

enum { WIDTH = 2, VECTORS = 4 };

#include "sim/vector/bit_masks.h"

INLINE vector larger(vector a, vector b)
{
    const mask is_less = less(a, b);
    return (vector)either(both((mask)b, is_less), but_not((mask)a, is_less));
}

INLINE vector multiply_add(vector a, vector b, vector c)
{
    return a * b + c;
}

INLINE vector less_one_times(vector a, vector b)
{
    return (a - 1) * b;
}

#include "sim/vector/step.h"

void ll_advance_portable(ll_ensemble *ensemble, int steps)
{
    advance(ensemble, steps);
}
