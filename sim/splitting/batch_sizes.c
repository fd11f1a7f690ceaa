#include "sim/splitting/batch_sizes.h"

#include <assert.h>
#include <math.h>

static void list_geometric(double mean, const ll_batch_sizes *sizes)
{
    for (int n = 0; n <= sizes->last; n++) {
        sizes->exactly[n] = n ? sizes->above[n - 1] / mean : 0;
        sizes->above[n] = n ? sizes->above[n - 1] * ((mean - 1) / mean) : 1;
        sizes->excess[n] = sizes->above[n] * mean;
    }
}

/* From the top down, so that small tails keep their digits. */
static void list_bounded(const ll_batch *batch, const ll_batch_sizes *sizes)
{
    for (int n = sizes->last; n > 0; n--) {
        sizes->exactly[n] =
            batch->kind == LL_LISTED_BATCH ? batch->probabilities[n - 1] : n == sizes->last;
        sizes->above[n - 1] = sizes->above[n] + sizes->exactly[n];
        sizes->excess[n - 1] = sizes->excess[n] + sizes->above[n - 1];
    }
}

static int last_size(const ll_link *link, const ll_class *class, double negligible)
{
    const ll_batch *batch = &class->batch;
    if (batch->kind != LL_GEOMETRIC_BATCH)
        return batch->kind == LL_LISTED_BATCH ? batch->largest : (int)batch->mean;
    const int most_calls = link->limit / class->modes[class->mode_count - 1].bandwidth;
    return (int)fmax(1, fmin(most_calls, ceil(log(negligible) / log1p(-1 / batch->mean))));
}

bool ll_list_batch_sizes(const ll_link *link, const ll_class *class, double negligible,
                         ll_batch_sizes *sizes, ll_arena *arena)
{
    assert(class->batch.kind != LL_NO_BATCH);
    sizes->last = last_size(link, class, negligible);
    sizes->exactly = LL_NEW(arena, double, sizes->last + 1);
    sizes->above = LL_NEW(arena, double, sizes->last + 1);
    sizes->excess = LL_NEW(arena, double, sizes->last + 1);
    if (arena->failed)
        return false;
    if (class->batch.kind == LL_GEOMETRIC_BATCH)
        list_geometric(class->batch.mean, sizes);
    else
        list_bounded(&class->batch, sizes);
    return true;
}
