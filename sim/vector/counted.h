/* The step of a class that counts its calls: one with a limit, Pascal traffic or batches.
 *
 * A lone call is a batch of one. Every lane draws a batch at every step, and notes what would
 * become of it. Only the lanes whose event is this class's arrival then take it in. */
#ifndef LL_SIM_VECTOR_COUNTED_H
#define LL_SIM_VECTOR_COUNTED_H

#include "sim/vector/group.h"

INLINE vector smaller(vector a, vector b)
{
    return -larger(-a, -b);
}

INLINE vector zero_unless(mask where, vector value)
{
    return add_if(where, splat(0), value);
}

/* Adding this pushes the fraction out of a double. */
INLINE vector rounded(vector value)
{
    const vector shift = splat(0x1.8p52);
    return (value + shift) - shift;
}

/* The size is above n where the uniform number is below P(size > n). */
INLINE void draw_sizes(const group *g, ll_ensemble *ensemble, const ll_lane_class *class,
                       vector size[VECTORS])
{
    EACH (v)
        size[v] = splat(class->least_size);
    if (class->size_step_count == 0)
        return;
    vector uniform[VECTORS], tail[VECTORS];
    EACH (v) {
        uniform[v] = draw_point(ensemble, g->first + v * WIDTH, splat(1));
        tail[v] = splat(1);
    }
    for (int at = 0; at < class->size_step_count; at++) {
        const vector chance = splat(class->size_steps[at].chance);
        const vector calls = splat(class->size_steps[at].calls);
        EACH (v) {
            const vector further = tail[v] * chance;
            const mask passed = less(uniform[v], further);
            size[v] = add_if(passed, size[v], calls);
            if (class->is_geometric)
                tail[v] = add_if(passed, subtract_if(passed, tail[v], tail[v]), further);
        }
    }
}

/* How many calls in a row find the state within the mode's open region, if the first one does. The
 * half keeps each quotient clear of whole numbers, so that rounding cannot matter. */
INLINE vector room_in_mode(const group *g, int v, const ll_lane_mode *mode)
{
    vector further =
        (splat(mode->open.occupancy + 0.5) - g->occupancy[v]) * splat(mode->calls_per_unit);
    if (g->sharing == LL_SOME_COMPRESSED)
        further = smaller(further, (splat(mode->open.weight + 0.5) - g->weight[v]) *
                                       splat(mode->calls_per_weight));
    return rounded(further + 0.5);
}

/* Sets each mode's `taken`, and returns their sum. The occupancy only rises during a batch, so its
 * calls take the modes in their order. */
INLINE vector fit_batch(group *g, int v, ll_lane_class *class, vector size)
{
    const vector occupancy = g->occupancy[v];
    const vector weight = g->sharing == LL_SOME_COMPRESSED ? g->weight[v] : splat(0);
    const vector most = smaller(size, splat(class->max_calls) - in(g, &class->calls)[v]);
    vector fitting = splat(0);
    for (ll_lane_mode *mode = class->modes; mode < class->modes + class->mode_count; mode++) {
        const vector room = class->has_batches ? room_in_mode(g, v, mode) : splat(1);
        const vector taken = zero_unless(given_mode(g, v, mode), smaller(room, most - fitting));
        in(g, &mode->taken)[v] = taken;
        fitting += taken;
        g->occupancy[v] += taken * splat(mode->bandwidth);
        if (g->sharing == LL_SOME_COMPRESSED)
            g->weight[v] += taken * splat(mode->weight);
    }
    g->occupancy[v] = occupancy;
    g->weight[v] = weight;
    return fitting;
}

INLINE void apply_to_counted_class(group *g, ll_ensemble *ensemble, ll_lane_class *class)
{
    const bool stream = g->sharing == LL_SOME_COMPRESSED && class->kind == LL_STREAM;
    const vector one = splat(1);
    vector size[VECTORS];
    draw_sizes(g, ensemble, class, size);
    EACH (v) {
        const mask arriving = claim(&g->arrival[v], in(g, &class->edge)[v]);
        const vector fitting = fit_batch(g, v, class, size[v]);
        const mask is_kept = less(splat(class->is_all_or_none) * (size[v] - one), fitting);
        const vector kept = zero_unless(is_kept, fitting);
        const vector offering = g->sojourn[v] * in(g, &class->idle)[v];
        accumulate_if(less(fitting, one), &in(g, &class->blocked.recent)[v], g->sojourn[v]);
        in(g, &class->offering.recent)[v] += offering * size[v];
        in(g, &class->losing.recent)[v] += offering * (size[v] - kept);

        vector calls = add_if(arriving, in(g, &class->calls)[v], kept);
        for (ll_lane_mode *mode = class->modes; mode < class->modes + class->mode_count; mode++) {
            const vector taken = zero_unless(is_kept, in(g, &mode->taken)[v]);
            const vector bandwidth = splat(mode->bandwidth);
            if (class->mode_count > 1)
                in(g, &mode->admitting.recent)[v] += offering * taken;
            const mask ended =
                move_units(g, v, mode, taken * bandwidth, arriving, bandwidth, stream);
            calls = subtract_if(ended, calls, one);
        }
        in(g, &class->calls)[v] = calls;
        in(g, &class->idle)[v] = splat(class->first_idle) + splat(class->idle_per_call) * calls;
    }
}

#endif
