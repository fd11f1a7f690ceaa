#include "analytic/arrivals.h"

#include "analytic/common.h"

#include <assert.h>

enum { STEPS_PER_BATCH_TERM = 4 };

ll_arrivals ll_arrivals_of(const ll_class *class)
{
    return (ll_arrivals){.load = class->rate * class->modes->holding,
                         .sources = class->sources,
                         .max_calls = class->max_calls,
                         .gain = ll_pascal_gain(class),
                         .batch = class->batch.kind == LL_NO_BATCH ? NULL : &class->batch};
}

double ll_geometric_ratio(const ll_arrivals *arrivals)
{
    const ll_batch *batch = arrivals->batch;
    return batch && batch->kind == LL_GEOMETRIC_BATCH ? 1 - 1 / batch->mean : arrivals->gain;
}

int ll_largest_batch(const ll_arrivals *arrivals)
{
    const ll_batch *batch = arrivals->batch;
    if (!batch || batch->kind == LL_GEOMETRIC_BATCH)
        return 0;
    return batch->kind == LL_FIXED_BATCH ? (int)batch->mean : batch->largest;
}

double *ll_batch_places(const ll_arrivals *arrivals, ll_arena *arena)
{
    const int largest = ll_largest_batch(arrivals);
    double *places = LL_NEW(arena, double, largest + 1);
    for (int l = largest - 1; places && l >= 0; l--) {
        const ll_batch *batch = arrivals->batch;
        const double chance =
            batch->kind == LL_FIXED_BATCH ? l == largest - 1 : batch->probabilities[l];
        places[l] = places[l + 1] + chance / batch->mean;
    }
    return places;
}

/* n w(n) = batch load x sum over l >= 1 of P(size >= l) w(n - l) */
static ll_series batch_weights(ll_arena *arena, const ll_arrivals *arrivals, int first, int last)
{
    const int largest = ll_largest_batch(arrivals);
    const double *places = ll_batch_places(arrivals, arena);
    const ll_series all = ll_new_series(arena, 0, 1, last + 1);
    if (!places || !all.count)
        return (ll_series){.step = 1};
    all.weights[0] = LL_WIDE_ONE;
    for (int n = 1; n <= last; n++) {
        ll_wide sum = LL_WIDE_ZERO;
        for (int l = 0; l < ll_min(largest, n); l++)
            sum = ll_wide_add(sum, ll_wide_times(all.weights[n - 1 - l], places[l]));
        all.weights[n] = ll_wide_times(sum, arrivals->load / n);
    }
    return (ll_series){first, 1, last - first + 1, all.weights + first};
}

/* (n + 1) w(n + 1) = w(n) x the load that is offered at n: a, (N - n) a or (1 - g) a + n g. */
ll_series ll_call_weights(ll_arena *arena, const ll_arrivals *arrivals, int first, int last)
{
    assert(first >= 0 && arrivals->load >= 0 && arrivals->gain < 1);
    assert(arrivals->sources == LL_POISSON || !ll_is_bursty(arrivals));
    if (ll_largest_batch(arrivals))
        return batch_weights(arena, arrivals, first, last);
    const ll_series series = ll_new_series(arena, first, 1, last - first + 1);
    const double ratio = ll_geometric_ratio(arrivals);
    ll_wide weight = LL_WIDE_ONE;
    for (int i = 0; i < series.count; i++) {
        const int calls = first + i;
        const double load = (1 - ratio) * arrivals->load + calls * ratio;
        const double sources = arrivals->sources == LL_POISSON ? 1 : arrivals->sources - calls;
        series.weights[i] = weight;
        weight = ll_wide_multiply(weight, ll_wide_make(load, 0));
        weight = ll_wide_times(weight, sources / (calls + 1.0));
    }
    return series;
}

/* A batch that finds room for r calls loses the share `beyond`(r) = E[max(0, size - r)] / mean. */
static ll_series overrun(ll_arena *arena, const ll_arrivals *arrivals, ll_series weights)
{
    const int largest = ll_largest_batch(arrivals);
    const double *places = ll_batch_places(arrivals, arena);
    const ll_series beyond = ll_new_series(arena, 0, weights.step, largest);
    double sum = 0;
    for (int room = beyond.count - 1; places && room >= 0; room--) {
        sum += places[room];
        beyond.weights[room] = ll_wide_make(sum, 0);
    }
    return ll_convolve(arena, weights, beyond, weights.first,
                       weights.first + (weights.count - 1) * weights.step);
}

ll_series ll_refused_weights(ll_arena *arena, const ll_arrivals *arrivals, ll_series weights)
{
    if (ll_largest_batch(arrivals))
        return overrun(arena, arrivals, weights);
    const ll_series refused = ll_new_series(arena, weights.first, weights.step, weights.count);
    const double ratio = arrivals->batch ? ll_geometric_ratio(arrivals) : 0;
    ll_wide below = LL_WIDE_ZERO;
    for (int i = 0; i < refused.count; i++) {
        const double pressure = ll_pressure(arrivals, weights.first / weights.step + i);
        refused.weights[i] = ll_wide_add(below, ll_wide_times(weights.weights[i], pressure));
        below = ll_wide_times(refused.weights[i], ratio);
    }
    return refused;
}

double ll_batch_steps(const ll_arrivals *arrivals, int last)
{
    return STEPS_PER_BATCH_TERM * (last + 1.0) * ll_min(ll_largest_batch(arrivals), last);
}
