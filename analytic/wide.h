/* Numbers of at least 0 with a double's precision and a far wider range. State weights such as
 * a^n / n! span millions of decades in one system, so no common scale factor can serve. */
#ifndef LL_ANALYTIC_WIDE_H
#define LL_ANALYTIC_WIDE_H

#include <stdint.h>

/* fraction x 2^(256 scale), with the fraction 0 or in [2^-128, 2^128). Zeroed memory is 0. */
typedef struct {
    double fraction;
    int64_t scale;
} ll_wide;

#define LL_WIDE_UP 0x1p256
#define LL_WIDE_DOWN 0x1p-256
#define LL_WIDE_ZERO ((ll_wide){0, 0})
#define LL_WIDE_ONE ((ll_wide){1, 0})

/* The fraction may be any finite double of at least 0. */
static inline ll_wide ll_wide_make(double fraction, int64_t scale)
{
    for (; fraction >= 0x1p128; scale++)
        fraction *= LL_WIDE_DOWN;
    for (; fraction < 0x1p-128 && fraction > 0; scale--)
        fraction *= LL_WIDE_UP;
    return (ll_wide){fraction, scale};
}

static inline ll_wide ll_wide_add(ll_wide a, ll_wide b)
{
    if (a.scale == b.scale)
        return ll_wide_make(a.fraction + b.fraction, a.scale);
    if (a.fraction == 0 || b.fraction == 0)
        return a.fraction == 0 ? b : a;
    const ll_wide large = a.scale > b.scale ? a : b, small = a.scale > b.scale ? b : a;
    if (large.scale > small.scale + 1)
        return large;
    return ll_wide_make(large.fraction + small.fraction * LL_WIDE_DOWN, large.scale);
}

static inline ll_wide ll_wide_multiply(ll_wide a, ll_wide b)
{
    return ll_wide_make(a.fraction * b.fraction, a.scale + b.scale);
}

/* The factor is at most 2^890. */
static inline ll_wide ll_wide_times(ll_wide a, double factor)
{
    return ll_wide_make(a.fraction * factor, a.scale);
}

static inline ll_wide ll_wide_divide(ll_wide a, ll_wide b)
{
    return ll_wide_make(a.fraction / b.fraction, a.scale - b.scale);
}

/* *sum += a b */
static inline void ll_wide_accumulate(ll_wide *sum, ll_wide a, ll_wide b)
{
    *sum = ll_wide_add(*sum, ll_wide_multiply(a, b));
}

/* a / b as a double, for b above 0. */
static inline double ll_wide_ratio(ll_wide a, ll_wide b)
{
    double ratio = a.fraction / b.fraction;
    int64_t scale = a.scale - b.scale;
    if (scale < -5)
        return 0;
    for (; scale < 0; scale++)
        ratio *= LL_WIDE_DOWN;
    for (scale = scale > 6 ? 6 : scale; scale > 0; scale--)
        ratio *= LL_WIDE_UP;
    return ratio;
}

#endif
