#include "sim/vector/paths.h"

#ifdef LL_X86_PATHS
#include <immintrin.h>

#define TARGET __attribute__((target("avx2,fma")))
#define INLINE static inline __attribute__((always_inline)) TARGET

enum { WIDTH = 4, VECTORS = 4 };

#include "sim/vector/bit_masks.h"

INLINE vector larger(vector a, vector b)
{
    return _mm256_max_pd(a, b);
}

INLINE vector multiply_add(vector a, vector b, vector c)
{
    return _mm256_fmadd_pd(a, b, c);
}

INLINE vector less_one_times(vector a, vector b)
{
    return _mm256_fmsub_pd(a, b, b);
}

#include "sim/vector/step.h"

TARGET void ll_advance_avx2(ll_ensemble *ensemble, int steps)
{
    advance(ensemble, steps);
}
#endif
