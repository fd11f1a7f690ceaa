/* The lanes that step together, and what can be asked of them. A path first defines TARGET, INLINE,
 * WIDTH lanes to a `vector` or to `words`, the VECTORS that it steps together to hide latency, and:
 *   mask            a condition per lane, with less, both, either, but_not, add_if, subtract_if,
 *                   and hide_if, which makes a point NaN, and so less than no edge
 *   larger, xor3
 *   multiply_add    a b + c where a b is exact, so that fusing the two changes nothing
 *   less_one_times  (a - 1) b where a - 1 is exact, likewise */
#ifndef LL_SIM_VECTOR_GROUP_H
#define LL_SIM_VECTOR_GROUP_H

#include "sim/vector/ensemble.h"

#define EACH(v) _Pragma("GCC unroll 8") for (int(v) = 0; (v) < VECTORS; (v)++)

/* Compilers keep this in registers. */
typedef struct {
    vector occupancy[VECTORS], weight[VECTORS]; /* j and s T + e C */
    vector speed[VECTORS];                      /* r */
    vector arrival_rate[VECTORS];
    vector sojourn[VECTORS], point[VECTORS];
    vector arrival[VECTORS], departure[VECTORS]; /* the point, until an event claims it */
    vector next_occupancy[VECTORS], next_stream[VECTORS];
    int first; /* lane */
    ll_sharing sharing;
    bool has_counted; /* a constant like `sharing`, so systems without such classes pay nothing */
} group;

INLINE vector splat(double value)
{
    return value - (vector){0};
}

INLINE vector *in(const group *g, ll_lanes *lanes)
{
    return (vector *)&lanes->lane[g->first];
}

INLINE void accumulate_if(mask where, vector *sum, vector value)
{
    *sum = add_if(where, *sum, value);
}

/* A uniform point below `length`. The top 52 bits of xoshiro256+ fill a double in [1, 2). */
INLINE vector draw_point(ll_ensemble *ensemble, int lane, vector length)
{
    words *s0 = (words *)&ensemble->generator[0][lane],
          *s1 = (words *)&ensemble->generator[1][lane];
    words *s2 = (words *)&ensemble->generator[2][lane],
          *s3 = (words *)&ensemble->generator[3][lane];
    const words a = *s0, b = *s1, c = *s2, d = *s3, turned = b ^ d;
    *s0 = a ^ turned;
    *s1 = xor3(a, c, b);
    *s2 = xor3(a, c, b << 17);
    *s3 = turned << 45 | turned >> 19;
    return less_one_times((vector)((a + d) >> 12 | (words)splat(1)), length);
}

/* Edges come in rising order. The first beyond a point claims it, and hides it from the rest. */
INLINE mask claim(vector *point, vector edge)
{
    const mask claimed = less(*point, edge);
    *point = hide_if(claimed, *point);
    return claimed;
}

INLINE vector unless_before(vector edge, vector point)
{
    return hide_if(less(point, edge), point);
}

INLINE mask outside(const group *g, int v, ll_region region)
{
    const mask above = less(splat(region.occupancy), g->occupancy[v]);
    if (g->sharing != LL_SOME_COMPRESSED)
        return above;
    return either(above, less(splat(region.weight), g->weight[v]));
}

INLINE mask given_mode(const group *g, int v, const ll_lane_mode *mode)
{
    return but_not(outside(g, v, mode->preempted), outside(g, v, mode->open));
}

/* Adds the new units to a mode where they are admitted, and takes away a call where one has
 * ended. Returns those lanes. */
INLINE mask move_units(group *g, int v, ll_lane_mode *mode, vector new_units, mask admitted,
                       vector bandwidth, bool stream)
{
    const mask ended = claim(&g->departure[v], in(g, &mode->edge)[v]);
    vector *units = &in(g, &mode->units)[v];
    *units = subtract_if(ended, add_if(admitted, *units, new_units), bandwidth);
    g->next_occupancy[v] += *units;
    if (stream)
        g->next_stream[v] += *units;
    return ended;
}

#endif
