/* One event in every lane, written once for all paths.
 *
 * The rates of a state are laid end to end: Poisson arrivals, the arrivals whose rate varies, then
 * each mode's departures. A uniform point on that line picks the event. A lost arrival is an event
 * that changes nothing. Only correctly rounded + - * / are used, in one order. */
#ifndef LL_SIM_VECTOR_STEP_H
#define LL_SIM_VECTOR_STEP_H

#include "sim/vector/batches.h"

/* r = (C - s) / max(e, C - s). The 1 only avoids 0 / 0 where streams fill the link. */
INLINE void read_state(group *g, ll_ensemble *ensemble)
{
    const vector capacity = splat(ensemble->capacity), limit = splat(ensemble->limit);
    EACH (v) {
        g->occupancy[v] = in(g, &ensemble->occupancy)[v];
        g->speed[v] = splat(1);
        if (g->sharing == LL_ALL_COMPRESSED)
            g->speed[v] = capacity / larger(g->occupancy[v], capacity);
        if (g->sharing == LL_SOME_COMPRESSED) {
            const vector stream = in(g, &ensemble->stream)[v];
            const vector flexible = g->occupancy[v] - stream, left = capacity - stream;
            g->weight[v] = stream * limit + flexible * capacity;
            g->speed[v] = left / larger(flexible, larger(left, splat(1)));
        }
    }
}

INLINE void draw_event(group *g, ll_ensemble *ensemble)
{
    ll_lane_class *const end = ensemble->classes + ensemble->class_count;
    vector total[VECTORS];
    EACH (v)
        total[v] = splat(ensemble->poisson_rate);
    for (ll_lane_class *class = ensemble->classes + ensemble->poisson_count; class < end; ++class) {
        const vector rate = splat(class->rate);
        EACH (v)
            in(g, &class->edge)[v] = total[v] += rate * in(g, &class->idle)[v];
    }
    EACH (v)
        g->arrival_rate[v] = total[v];
    ll_lane_mode *const last = ensemble->modes + ensemble->mode_count;
    for (ll_lane_mode *mode = ensemble->modes; mode < last; mode++) {
        const vector drain = splat(mode->drain);
        if (g->sharing != LL_NONE_COMPRESSED && mode->slowed) {
            EACH (v)
                in(g, &mode->edge)[v] = total[v] += drain * in(g, &mode->units)[v] * g->speed[v];
        } else {
            EACH (v)
                in(g, &mode->edge)[v] = total[v] =
                    multiply_add(drain, in(g, &mode->units)[v], total[v]);
        }
    }
    EACH (v) {
        g->point[v] = draw_point(ensemble, g->first + v * WIDTH, total[v]);
        g->sojourn[v] = 1 / total[v];
        in(g, &ensemble->time.recent)[v] += g->sojourn[v];
    }
}

INLINE mask is_at_limit(const group *g, int v, ll_lane_class *class)
{
    return less(splat(class->max_calls - 1), in(g, &class->calls)[v]);
}

INLINE void take_sample(const group *g, ll_ensemble *ensemble)
{
    for (int k = 0; k < ensemble->class_count; k++) {
        ll_lane_class *class = &ensemble->classes[k];
        for (ll_lane_mode *mode = class->modes; mode < class->modes + class->mode_count; mode++) {
            EACH (v) {
                const vector held = g->sojourn[v] * in(g, &mode->units)[v];
                in(g, &mode->held.recent)[v] += held;
                if (g->sharing != LL_NONE_COMPRESSED)
                    in(g, &mode->granted.recent)[v] += held * g->speed[v];
            }
            if (class->mode_count == 1 || (g->has_counted && class->has_batches))
                continue;
            EACH (v) {
                mask given = given_mode(g, v, mode);
                if (g->has_counted && class->is_counted)
                    given = but_not(given, is_at_limit(g, v, class));
                accumulate_if(given, &in(g, &mode->admitting.recent)[v],
                              g->sojourn[v] * in(g, &class->idle)[v]);
            }
        }
    }
    ll_lanes sojourn;
    EACH (v) {
        in(g, &sojourn)[v] = g->sojourn[v];
        in(g, &ensemble->sampled_time.recent)[v] += g->sojourn[v];
    }
    for (int l = g->first; l < g->first + VECTORS * WIDTH; l++)
        ensemble->histogram[(int)ensemble->occupancy.lane[l]] += sojourn.lane[l];
}

INLINE mask move_calls(group *g, int v, ll_lane_mode *mode, vector bandwidth, mask admitted,
                       bool stream)
{
    return move_units(g, v, mode, bandwidth, admitted, bandwidth, stream);
}

/* A state that blocks a plain class blocks all later ones, so a hidden point can stay hidden. */
INLINE void apply_to_plain_classes(group *g, ll_ensemble *ensemble)
{
    ll_lane_class *const end = ensemble->classes + ensemble->plain_count;
    ll_lane_mode *mode = ensemble->modes;
    for (ll_lane_class *class = ensemble->classes; class < end; ++class, mode++) {
        if (class->leader == class) {
            const ll_region open = mode->open;
            EACH (v) {
                const mask blocked = outside(g, v, open);
                accumulate_if(blocked, &in(g, &class->blocked.recent)[v], g->sojourn[v]);
                g->arrival[v] = hide_if(blocked, g->arrival[v]);
            }
        }
        const bool stream = g->sharing == LL_SOME_COMPRESSED && class->kind == LL_STREAM;
        const vector bandwidth = splat(mode->bandwidth), edge = splat(class->edge.lane[0]);
        EACH (v)
            move_calls(g, v, mode, bandwidth, claim(&g->arrival[v], edge), stream);
    }
}

INLINE void apply_to_class(group *g, ll_lane_class *class, ll_class_sort sort)
{
    const bool stream = g->sharing == LL_SOME_COMPRESSED && class->kind == LL_STREAM;
    ll_lane_mode *const first = class->modes, *const end = first + class->mode_count;
    const ll_region open = first->open;
    const vector bandwidth = splat(first->bandwidth), one = splat(1);
    EACH (v) {
        mask arriving = claim(&g->arrival[v], in(g, &class->edge)[v]);
        if (sort == LL_COUNTED_CLASS)
            arriving = but_not(arriving, is_at_limit(g, v, class));
        mask blocked = outside(g, v, open);
        mask ended = move_calls(g, v, first, bandwidth, but_not(arriving, blocked), stream);
        for (ll_lane_mode *mode = first + 1; mode < end; mode++) {
            const mask given = given_mode(g, v, mode);
            blocked = but_not(blocked, given);
            ended = either(ended, move_calls(g, v, mode, splat(mode->bandwidth),
                                             both(arriving, given), stream));
        }
        if (sort == LL_COUNTED_CLASS)
            blocked = either(blocked, is_at_limit(g, v, class));
        accumulate_if(blocked, &in(g, &class->blocked.recent)[v], g->sojourn[v]);
        if (sort == LL_CLASS_WITH_MODES)
            continue;
        vector *idle = &in(g, &class->idle)[v], *calls = &in(g, &class->calls)[v];
        const vector offering = g->sojourn[v] * *idle;
        in(g, &class->offering.recent)[v] += offering;
        accumulate_if(blocked, &in(g, &class->losing.recent)[v], offering);
        if (sort == LL_FINITE_CLASS) {
            *idle = subtract_if(but_not(arriving, blocked), add_if(ended, *idle, one), one);
        } else {
            *calls = subtract_if(ended, add_if(but_not(arriving, blocked), *calls, one), one);
            *idle = splat(class->first_idle) + splat(class->idle_per_call) * *calls;
        }
    }
}

INLINE void apply_event(group *g, ll_ensemble *ensemble)
{
    EACH (v) {
        g->arrival[v] = g->point[v];
        g->departure[v] = unless_before(g->arrival_rate[v], g->point[v]);
        g->next_occupancy[v] = g->next_stream[v] = splat(0);
    }
    apply_to_plain_classes(g, ensemble);
    if (ensemble->plain_count < ensemble->class_count) {
        ll_lane_class *class = ensemble->classes + ensemble->plain_count;
        ll_lane_class *const poisson = ensemble->classes + ensemble->poisson_count;
        ll_lane_class *const finite = ensemble->classes + ensemble->uncounted_count;
        ll_lane_class *const counted = ensemble->classes + ensemble->unbatched_count;
        EACH (v)
            g->arrival[v] = unless_before(splat(ensemble->plain_rate), g->point[v]);
        /* Constant arguments give each sort of class its own code. */
        for (; class < poisson; ++class)
            apply_to_class(g, class, LL_CLASS_WITH_MODES);
        for (; class < finite; ++class)
            apply_to_class(g, class, LL_FINITE_CLASS);
        for (; g->has_counted && class < counted; ++class)
            apply_to_class(g, class, LL_COUNTED_CLASS);
        if (g->has_counted && ensemble->unbatched_count < ensemble->class_count)
            apply_to_batch_classes(g, ensemble);
    }
    EACH (v) {
        in(g, &ensemble->occupancy)[v] = g->next_occupancy[v];
        if (g->sharing == LL_SOME_COMPRESSED)
            in(g, &ensemble->stream)[v] = g->next_stream[v];
    }
}

INLINE void advance_with(ll_ensemble *ensemble, int steps, ll_sharing sharing, bool has_counted)
{
    for (; steps > 0; steps--) {
        const bool sampling = ensemble->to_sample-- == 0;
        if (sampling)
            ensemble->to_sample = ensemble->stride - 1;
        for (int first = 0; first < LL_LANES; first += VECTORS * WIDTH) {
            group g;
            g.first = first;
            g.sharing = sharing;
            g.has_counted = has_counted;
            read_state(&g, ensemble);
            draw_event(&g, ensemble);
            if (__builtin_expect(sampling, false))
                take_sample(&g, ensemble);
            apply_event(&g, ensemble);
        }
    }
}

INLINE void advance_by_sharing(ll_ensemble *ensemble, int steps, bool has_counted)
{
    if (ensemble->sharing == LL_NONE_COMPRESSED)
        advance_with(ensemble, steps, LL_NONE_COMPRESSED, has_counted);
    else if (ensemble->sharing == LL_ALL_COMPRESSED)
        advance_with(ensemble, steps, LL_ALL_COMPRESSED, has_counted);
    else
        advance_with(ensemble, steps, LL_SOME_COMPRESSED, has_counted);
}

/* A function of its own: beside this code, the compiler gives the other's loops fewer registers. */
static __attribute__((noinline)) TARGET void advance_counted(ll_ensemble *ensemble, int steps)
{
    advance_by_sharing(ensemble, steps, true);
}

INLINE void advance(ll_ensemble *ensemble, int steps)
{
    if (ensemble->uncounted_count == ensemble->class_count)
        advance_by_sharing(ensemble, steps, false);
    else
        advance_counted(ensemble, steps);
}

#endif
