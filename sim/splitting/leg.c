#include "sim/splitting/leg.h"

#include "model/limits.h"

#include <assert.h>

/* `is_steered` is a constant in each copy, so the plain leg pays for no steering. */
#define INLINE static inline __attribute__((always_inline))

/* In calm states (see leg.h) only one step in this many is measured, at random, and counts so many
 * times. Close steps would say nearly the same. */
enum { CALM_STRIDE = 8 };

/* While a favoured move fails to come, each step multiplies the weight by the outlook. A leg ends
 * before that adds up to much more than e to this power, so that the path can be split. */
static const double most_drift = 0.5;

typedef struct {
    double real, steered;
} rates;

bool ll_walker_init(ll_walker *walker, const ll_split_link *link, const ll_plan *plan,
                    ll_xoshiro random, ll_arena *arena)
{
    const int events = link->class_count + link->mode_count;
    *walker = (ll_walker){
        .link = link,
        .random = random,
        .edges = LL_NEW(arena, double, events),
        .factors = LL_NEW(arena, double, events),
        .modes = LL_NEW(arena, int, events),
        .true_rates = LL_NEW(arena, double, link->class_count),
    };
    if (arena->failed)
        return false;
    for (int m = 0; m < link->mode_count; m++)
        walker->modes[link->class_count + m] = m;
    return ll_guide_init(&walker->guide, link, plan, arena) &&
           ll_split_totals_init(&walker->totals, link, arena);
}

/* r, as in ll_compression(). */
INLINE double speed_in(const ll_split_link *link, const ll_split_state *state)
{
    return state->occupancy > link->capacity
               ? (link->capacity - state->stream) / (state->occupancy - state->stream)
               : 1;
}

/* A lost call changes nothing, so it needs no step. */
INLINE rates list_arrivals(ll_walker *walker, const ll_split_state *state, bool is_steered)
{
    const ll_split_link *link = walker->link;
    rates total = {0, 0};
    bool is_calm = true;
    for (int k = 0; k < link->class_count; k++) {
        const ll_split_class *class = &link->classes[k];
        const int mode = walker->modes[k] = ll_next_mode(link, state, k);
        is_calm &= mode == class->first_mode && !class->has_batches;
        const double rate = walker->true_rates[k] =
            class->rate + class->gain * state->class_calls[k];
        if (mode != LL_LOST) {
            total.real += rate;
            if (is_steered) {
                walker->factors[k] = class->has_batches ? walker->guide.batches[k].factor
                                                        : walker->guide.arrival_factors[mode];
                total.steered += rate * walker->factors[k];
            }
        }
        walker->edges[k] = is_steered ? total.steered : total.real;
    }
    walker->is_calm = is_calm;
    return total;
}

INLINE rates add_endings(ll_walker *walker, const ll_split_state *state, double speed, rates total,
                         bool is_steered)
{
    const ll_split_link *link = walker->link;
    double *edges = walker->edges + link->class_count;
    const double *factors = walker->factors + link->class_count;
    const double speeds[2] = {1, speed};
    for (int m = 0; m < link->mode_count; m++) {
        const ll_split_mode *mode = &link->modes[m];
        const double rate = speeds[mode->is_slowed] * mode->ending_rate * state->calls[m];
        total.real += rate;
        if (is_steered)
            total.steered += rate * factors[m];
        edges[m] = is_steered ? total.steered : total.real;
    }
    return total;
}

/* The mean calls of a batch that are admitted after its first `earlier` ones. */
static double calls_after(const ll_split_class *class, int earlier, int room)
{
    const ll_batch_sizes *sizes = &class->sizes;
    const double refused_whole = class->is_all_or_none ? (room - earlier) * sizes->above[room] : 0;
    const double calls = sizes->excess[earlier] - sizes->excess[room] - refused_whole;
    return calls > 0 ? calls : 0;
}

static void measure_batches(ll_walker *walker, const ll_split_state *state, int k, double batches)
{
    const ll_split_class *class = &walker->link->classes[k];
    int by_mode[LL_MAX_MODES];
    const int room = ll_batch_room(walker->link, state, k, by_mode);
    const double refused_whole = class->is_all_or_none ? room * class->sizes.above[room] : 0;
    walker->totals.lost[k] += batches * (class->sizes.excess[room] + refused_whole);
    for (int m = 0, earlier = 0; m < class->mode_count; earlier += by_mode[m++]) {
        const double calls =
            calls_after(class, earlier, room) - calls_after(class, earlier + by_mode[m], room);
        walker->totals.admitted[class->first_mode + m] += batches * (calls > 0 ? calls : 0);
    }
}

static void measure(ll_walker *walker, const ll_split_state *state, double speed, double time)
{
    const ll_split_link *link = walker->link;
    ll_split_totals *totals = &walker->totals;
    totals->time += time;
    if (totals->occupancy)
        totals->occupancy[(int)state->occupancy] += time;
    for (int k = 0; k < link->class_count; k++) {
        const double arrivals = time * walker->true_rates[k];
        if (walker->modes[k] == LL_LOST)
            totals->blocked[k] += time;
        if (link->classes[k].has_batches)
            measure_batches(walker, state, k, arrivals);
        else if (walker->modes[k] == LL_LOST)
            totals->lost[k] += arrivals;
        else
            totals->admitted[walker->modes[k]] += arrivals;
    }
    for (int m = 0; m < link->mode_count; m++) {
        totals->held[m] += time * state->calls[m];
        totals->granted[m] += time * speed * state->calls[m];
    }
}

/* The lowest bits of the step's random word are free, as its event takes the highest. */
INLINE void observe(ll_walker *walker, const ll_split_state *state, double speed, double time,
                    uint64_t word)
{
    if (!walker->is_calm)
        measure(walker, state, speed, time);
    else if (word % CALM_STRIDE == 0)
        measure(walker, state, speed, CALM_STRIDE * time);
    if (walker->totals.samples)
        ll_sample_state(walker->totals.samples, state, time, &walker->random);
}

/* Returns the part of a leg that the batch takes. */
static double admit_batch(ll_walker *walker, ll_split_state *state, int k, int size)
{
    const ll_split_class *class = &walker->link->classes[k];
    int by_mode[LL_MAX_MODES];
    const int room = ll_batch_room(walker->link, state, k, by_mode);
    const double stride = walker->guide.strides[class->first_mode];
    if (class->is_all_or_none && size > room) {
        walker->calls++;
        return stride;
    }
    int admitted = 0;
    for (int m = 0; m < class->mode_count; m++) {
        const int calls = by_mode[m] < size - admitted ? by_mode[m] : size - admitted;
        ll_add_calls(walker->link, state, class->first_mode + m, calls);
        admitted += calls;
    }
    walker->calls += admitted;
    return stride * admitted * admitted;
}

INLINE int find_event(const ll_walker *walker, double point)
{
    const int last = walker->link->class_count + walker->link->mode_count - 1;
    int event = 0;
    for (int at = 0; at < last; at++)
        event += walker->edges[at] <= point;
    return event;
}

/* Returns the part of a leg that the event takes, and the factor by which it was favoured. */
INLINE double apply_event(ll_walker *walker, ll_split_state *state, int event, double *factor,
                          bool is_steered)
{
    const ll_split_link *link = walker->link;
    const int mode = walker->modes[event], is_arrival = event < link->class_count;
    assert(mode != LL_LOST);
    const int k = link->modes[mode].class;
    if (link->has_batches && link->classes[k].has_batches && is_arrival) {
        const int size =
            is_steered ? ll_draw_steered_size(&walker->guide.batches[k], &walker->random, factor)
                       : ll_batch_size_above(&link->classes[k].sizes, 0, ll_walker_uniform(walker));
        return admit_batch(walker, state, k, size);
    }
    *factor = walker->factors[event];
    ll_add_calls(link, state, mode, 2 * is_arrival - 1);
    walker->calls += is_arrival;
    return walker->guide.strides[mode];
}

/* Plain and steered legs must end by the same rule, or the excursions would not stand for the
 * trunk. Their length is random so that no path looks only at even numbers of calls. */
INLINE double walk(ll_walker *walker, ll_split_state *state, double weight, bool is_steered)
{
    const ll_split_link *link = walker->link;
    rates arrivals = {0, 0};
    bool was_steady = false;
    for (double left = 2 * ll_walker_uniform(walker); left >= 0; walker->steps++) {
        const bool is_steady = ll_is_inside(link->steady, state->occupancy, state->weight);
        if (!(is_steady && was_steady))
            arrivals = list_arrivals(walker, state, is_steered);
        was_steady = is_steady;
        const double speed = speed_in(link, state);
        const rates total = add_endings(walker, state, speed, arrivals, is_steered);
        const uint64_t word = ll_xoshiro_next(&walker->random);
        const int event =
            find_event(walker, (is_steered ? total.steered : total.real) * ll_unit_interval(word));
        const double time = weight / total.real;
        if (is_steered)
            observe(walker, state, speed, time, word);
        else
            walker->clock += time;
        double factor = 1;
        const double stride = apply_event(walker, state, event, &factor, is_steered);
        left -= stride > walker->least_stride ? stride : walker->least_stride;
        if (is_steered)
            weight = time * (total.steered / factor);
    }
    return weight;
}

void ll_walk_plain_leg(ll_walker *walker, ll_split_state *state)
{
    const int64_t before = walker->steps;
    walk(walker, state, 1, false);
    walker->plain_steps += walker->steps - before;
}

double ll_walker_steer(ll_walker *walker, const ll_split_state *state)
{
    const ll_split_link *link = walker->link;
    ll_guide_steer(&walker->guide, state);
    for (int m = 0; m < link->mode_count; m++)
        walker->factors[link->class_count + m] = walker->guide.ending_factors[m];
    const rates total =
        add_endings(walker, state, speed_in(link, state), list_arrivals(walker, state, true), true);
    const double outlook = total.steered / total.real;
    walker->least_stride = (outlook - 1) / most_drift;
    return outlook;
}

double ll_walk_steered_leg(ll_walker *walker, ll_split_state *state, double weight)
{
    return walk(walker, state, weight, true);
}

void ll_walker_stay(ll_walker *walker, const ll_split_state *state)
{
    list_arrivals(walker, state, false);
    measure(walker, state, speed_in(walker->link, state), 1);
}
