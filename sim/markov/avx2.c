#include "sim/markov/paths.h"

#ifdef LL_X86_PATHS
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
#define INLINE static inline __attribute__((always_inline)) TARGET

enum { WIDTH = 4, VECTORS = 4 };

#include "sim/markov/bit_masks.h"

INLINE vector larger(vector a, vector b)
{
    return _mm256_max_pd(a, b);
}

#include "sim/markov/step.h"

TARGET void ll_advance_avx2(ll_chains *chains, int steps)
{
    advance(chains, steps);
}
#endif
