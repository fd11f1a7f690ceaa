#include "analytic/series.h"

#include "analytic/common.h"

#include <stdlib.h>

enum { LONGEST_RUN = 1024 }; /* so that a pair of runs stays in the first-level cache */

ll_series ll_new_series(ll_arena *arena, int first, int step, int count)
{
    ll_wide *weights = LL_NEW(arena, ll_wide, ll_max(count, 0));
    return (ll_series){first, step, weights ? ll_max(count, 0) : 0, weights};
}

/* Neighbouring weights that are near enough in size to be plain doubles on one scale. */
typedef struct {
    const double *values;
    int64_t place, stride; /* of the values, among the result's weights */
    int count;
    int64_t scale;
} run;

static int split(const ll_series *series, int64_t place, int64_t stride, double *values, run *runs)
{
    static const double shifts[] = {LL_WIDE_DOWN, 1, LL_WIDE_UP};
    int count = 0;
    for (int i = 0; i < series->count;) {
        if (series->weights[i].fraction == 0) {
            i++;
            continue;
        }
        run *next = &runs[count++];
        *next = (run){values + i, place + i * stride, stride, 0, series->weights[i].scale};
        for (; i < series->count && next->count < LONGEST_RUN; i++, next->count++) {
            const ll_wide weight = series->weights[i];
            const int64_t shift = weight.fraction == 0 ? 0 : weight.scale - next->scale;
            if (llabs(shift) > 1)
                break;
            values[i] = weight.fraction * shifts[shift + 1];
        }
    }
    return count;
}

/* Unrolled, so that compilers use vector instructions at -O2. */
static void add_scaled(double *restrict sums, const double *restrict values, double factor,
                       int64_t count, int64_t stride)
{
    int64_t i = 0;
    for (; stride == 1 && i + 4 <= count; i += 4) {
        sums[i] += factor * values[i];
        sums[i + 1] += factor * values[i + 1];
        sums[i + 2] += factor * values[i + 2];
        sums[i + 3] += factor * values[i + 3];
    }
    for (; i < count; i++)
        sums[i * stride] += factor * values[i];
}

/* `sums` is zero before and after. */
static void add_product(const run *outer, const run *inner, double *sums, const ll_series *result)
{
    const int64_t start = outer->place + inner->place, span = (inner->count - 1) * inner->stride;
    const int64_t end = start + (outer->count - 1) * outer->stride + span;
    if (end < 0 || start >= result->count)
        return;
    for (int i = 0; i < outer->count; i++) {
        const int64_t at = start + i * outer->stride;
        if (outer->values[i] == 0 || at + span < 0 || at >= result->count)
            continue;
        const int64_t first = at < 0 ? (inner->stride - 1 - at) / inner->stride : 0;
        const int64_t last =
            at + span < result->count ? inner->count - 1 : (result->count - 1 - at) / inner->stride;
        if (first <= last)
            add_scaled(sums + (at + first * inner->stride), inner->values + first, outer->values[i],
                       last - first + 1, inner->stride);
    }
    for (int64_t at = start < 0 ? 0 : start; at <= end && at < result->count; at++) {
        if (sums[at] == 0)
            continue;
        const ll_wide sum = ll_wide_make(sums[at], outer->scale + inner->scale);
        result->weights[at] = ll_wide_add(result->weights[at], sum);
        sums[at] = 0;
    }
}

ll_series ll_convolve(ll_arena *arena, ll_series a, ll_series b, int lowest, int highest)
{
    if (a.count == 0 || b.count == 0)
        return (ll_series){.step = 1};
    if (a.step < b.step || (a.step == b.step && a.count > b.count)) {
        const ll_series denser = a;
        a = b;
        b = denser;
    }
    const int step = ll_max(ll_common_divisor(a.step, b.step), 1), origin = a.first + b.first;
    const int skipped = lowest > origin ? (lowest - origin + step - 1) / step : 0;
    const int first = origin + skipped * step;
    const int last = ll_min(highest, origin + (a.count - 1) * a.step + (b.count - 1) * b.step);
    const ll_series result =
        ll_new_series(arena, first, step, last < first ? 0 : (last - first) / step + 1);

    ll_arena scratch = {0};
    double *values = LL_NEW(&scratch, double, a.count + b.count + result.count);
    run *runs = LL_NEW(&scratch, run, a.count + b.count);
    if (values && runs) {
        const int outer = split(&a, -skipped, a.step / step, values, runs);
        const int inner = split(&b, 0, b.step / step, values + a.count, runs + outer);
        for (int i = 0; i < outer; i++)
            for (int k = 0; k < inner; k++)
                add_product(&runs[i], &runs[outer + k], values + a.count + b.count, &result);
    }
    arena->failed |= scratch.failed;
    ll_arena_free(&scratch);
    return result;
}
