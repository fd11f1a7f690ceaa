#include "sim/markov/paths.h"

#ifdef LL_X86_PATHS
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512dq")))
#define INLINE static inline __attribute__((always_inline)) TARGET

enum { WIDTH = 8, VECTORS = 4 };

typedef double vector __attribute__((vector_size(8 * WIDTH), may_alias));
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

/* The last edge. Keeping its mask instead would take more mask registers than there are. */
typedef vector cursor;

INLINE cursor start_at(vector point, vector edge)
{
    (void)point;
    return edge;
}

INLINE mask move_to(cursor *last, vector point, vector edge)
{
    const mask beyond = _mm512_cmp_pd_mask(*last, point, _CMP_LE_OQ);
    *last = edge;
    return _mm512_mask_cmp_pd_mask(beyond, point, edge, _CMP_LT_OQ);
}

INLINE vector larger(vector a, vector b)
{
    return _mm512_max_pd(a, b);
}

#include "sim/markov/step.h"

TARGET void ll_advance_avx512(ll_chains *chains, int steps)
{
    advance(chains, steps);
}
#endif
