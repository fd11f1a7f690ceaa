#include "sim/vector/paths.h"

#ifdef LL_X86_PATHS
#include <immintrin.h>
#include <math.h>

#define TARGET __attribute__((target("avx512f,avx512dq")))
#define INLINE static inline __attribute__((always_inline)) TARGET

enum { WIDTH = 8, VECTORS = 4 };

typedef double vector __attribute__((vector_size(8 * WIDTH), may_alias));
typedef uint64_t words __attribute__((vector_size(8 * WIDTH), may_alias));
typedef __mmask8 mask;

INLINE mask less(vector a, vector b)
{
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
}

INLINE mask both(mask a, mask b)
{
    return _kand_mask8(a, b);
}

INLINE mask either(mask a, mask b)
{
    return _kor_mask8(a, b);
}

INLINE mask but_not(mask a, mask b)
{
    return _kandn_mask8(b, a);
}

INLINE vector add_if(mask where, vector a, vector b)
{
    return _mm512_mask_add_pd(a, where, a, b);
}

INLINE vector subtract_if(mask where, vector a, vector b)
{
    return _mm512_mask_sub_pd(a, where, a, b);
}

INLINE vector hide_if(mask where, vector point)
{
    return _mm512_mask_mov_pd(point, where, _mm512_set1_pd(NAN));
}

INLINE words xor3(words a, words b, words c)
{
    return (words)_mm512_ternarylogic_epi64((__m512i)a, (__m512i)b, (__m512i)c, 0x96);
}

INLINE vector larger(vector a, vector b)
{
    return _mm512_max_pd(a, b);
}

INLINE vector multiply_add(vector a, vector b, vector c)
{
    return _mm512_fmadd_pd(a, b, c);
}

INLINE vector less_one_times(vector a, vector b)
{
    return _mm512_fmsub_pd(a, b, b);
}

#include "sim/vector/step.h"

TARGET void ll_advance_avx512(ll_ensemble *ensemble, int steps)
{
    advance(ensemble, steps);
}
#endif
