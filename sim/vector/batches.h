/* The step of a class with batches. Every lane draws a batch at every step, and notes what would
 * become of it. Only the lanes whose event is this class's arrival then take it in. */
#ifndef LL_SIM_VECTOR_BATCHES_H
#define LL_SIM_VECTOR_BATCHES_H

#include "sim/vector/group.h"

#include <math.h>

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
INLINE void find_sizes(const ll_lane_class *class, const vector uniform[VECTORS],
                       vector size[VECTORS])
{
    vector tail[VECTORS];
    EACH (v) {
        size[v] = splat(class->least_size);
        tail[v] = splat(1);
    }
    const ll_size_step *const end = class->size_steps + class->size_step_count;
    for (const ll_size_step *step = class->size_steps; step < end; step++) {
        const vector chance = splat(step->chance), calls = splat(step->calls);
        const vector kept = splat(class->is_geometric ? step->chance : 1);
        EACH (v) {
            const mask passed = less(uniform[v], tail[v] * chance);
            size[v] = add_if(passed, size[v], calls);
            tail[v] *= larger(kept, subtract_if(passed, splat(1), splat(1)));
        }
    }
}

/* How many calls in a row find the state within the mode's open region, or at most 0. The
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
        const vector room = room_in_mode(g, v, mode);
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

/* Adds to the class's totals, and returns the calls of the batch that would be admitted. */
INLINE vector measure_batch(group *g, int v, ll_lane_class *class, vector size, vector fitting)
{
    const vector one = splat(1);
    const vector kept =
        class->is_all_or_none ? zero_unless(less(size - one, fitting), fitting) : fitting;
    accumulate_if(less(fitting, one), &in(g, &class->blocked.recent)[v], g->sojourn[v]);
    in(g, &class->offering.recent)[v] += g->sojourn[v] * size;
    in(g, &class->losing.recent)[v] += g->sojourn[v] * (size - kept);
    return kept;
}

INLINE void offer_batch(group *g, ll_lane_class *class, const vector size[VECTORS], bool stream)
{
    const vector one = splat(1);
    EACH (v) {
        const mask arriving = claim(&g->arrival[v], in(g, &class->edge)[v]);
        const vector kept = measure_batch(g, v, class, size[v], fit_batch(g, v, class, size[v]));
        const mask is_kept = less(splat(0), kept);
        vector calls = add_if(arriving, in(g, &class->calls)[v], kept);
        for (ll_lane_mode *mode = class->modes; mode < class->modes + class->mode_count; mode++) {
            const vector taken = zero_unless(is_kept, in(g, &mode->taken)[v]);
            const vector bandwidth = splat(mode->bandwidth);
            in(g, &mode->admitting.recent)[v] += g->sojourn[v] * taken;
            const mask ended =
                move_units(g, v, mode, taken * bandwidth, arriving, bandwidth, stream);
            calls = subtract_if(ended, calls, one);
        }
        in(g, &class->calls)[v] = calls;
    }
}

/* The same for a class with one mode and no limit, which need not count its calls. */
INLINE void offer_plain_batch(group *g, ll_lane_class *class, const vector size[VECTORS],
                              bool stream)
{
    ll_lane_mode *mode = class->modes;
    const vector bandwidth = splat(mode->bandwidth);
    EACH (v) {
        const mask arriving = claim(&g->arrival[v], in(g, &class->edge)[v]);
        const vector fitting = smaller(larger(room_in_mode(g, v, mode), splat(0)), size[v]);
        const vector kept = measure_batch(g, v, class, size[v], fitting);
        move_units(g, v, mode, kept * bandwidth, arriving, bandwidth, stream);
    }
}

/* At most one class's batch comes, so all can take their sizes from one uniform number. */
INLINE void apply_to_batch_classes(group *g, ll_ensemble *ensemble)
{
    vector uniform[VECTORS], size[VECTORS];
    EACH (v)
        size[v] = uniform[v] = draw_point(ensemble, g->first + v * WIDTH, splat(1));
    ll_lane_class *const end = ensemble->classes + ensemble->class_count;
    for (ll_lane_class *class = ensemble->classes + ensemble->unbatched_count; class < end;
         ++class) {
        const bool stream = g->sharing == LL_SOME_COMPRESSED && class->kind == LL_STREAM;
        if (!class->has_previous_sizes)
            find_sizes(class, uniform, size);
        if (class->mode_count == 1 && isinf(class->max_calls))
            offer_plain_batch(g, class, size, stream);
        else
            offer_batch(g, class, size, stream);
    }
}

#endif
