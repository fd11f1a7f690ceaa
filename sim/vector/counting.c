#include "sim/vector/counting.h"

#include "sim/traffic.h"

#include <float.h>
#include <math.h>

enum { MOST_HALVINGS = 32 };

/* P(size > n) = q^n, so steps of 2^k calls, from the longest down, find the size's binary digits.
 * The longest is the last that a uniform number could pass. */
static void list_geometric_steps(ll_lane_class *counted, double mean)
{
    double chances[MOST_HALVINGS];
    int count = 0;
    for (double chance = (mean - 1) / mean; chance > DBL_EPSILON && count < MOST_HALVINGS;
         chance *= chance)
        chances[count++] = chance;
    for (int k = count - 1; k >= 0; k--)
        counted->size_steps[counted->size_step_count++] = (ll_size_step){chances[k], ldexp(1, k)};
}

/* One step from each size that can occur to the next. From the top down, so that small tails keep
 * their digits. */
static void list_listed_steps(ll_lane_class *counted, const ll_batch *batch)
{
    double above = 0;
    for (int size = batch->largest; size > 0; size--) {
        if (batch->probabilities[size - 1] == 0)
            continue;
        if (above > 0)
            counted->size_steps[counted->size_step_count++] =
                (ll_size_step){above, counted->least_size - size};
        above += batch->probabilities[size - 1];
        counted->least_size = size;
    }
}

static bool list_sizes(ll_lane_class *counted, const ll_batch *batch, ll_arena *arena)
{
    counted->has_batches = batch->kind != LL_NO_BATCH;
    counted->is_geometric = batch->kind == LL_GEOMETRIC_BATCH;
    counted->is_all_or_none = batch->blocking == LL_COMPLETE;
    counted->least_size = batch->kind == LL_FIXED_BATCH ? batch->mean : 1;
    counted->size_steps = LL_NEW(arena, ll_size_step, MOST_HALVINGS + batch->largest);
    if (!counted->size_steps)
        return false;
    if (counted->is_geometric)
        list_geometric_steps(counted, batch->mean);
    if (batch->kind == LL_LISTED_BATCH)
        list_listed_steps(counted, batch);
    return true;
}

static bool have_same_sizes(const ll_lane_class *one, const ll_lane_class *other)
{
    bool are_same =
        one->has_batches && other->has_batches && one->is_geometric == other->is_geometric &&
        one->least_size == other->least_size && one->size_step_count == other->size_step_count;
    for (int at = 0; are_same && at < one->size_step_count; at++)
        are_same = one->size_steps[at].chance == other->size_steps[at].chance &&
                   one->size_steps[at].calls == other->size_steps[at].calls;
    return are_same;
}

bool ll_set_up_counting(ll_ensemble *ensemble, int k, const ll_system *system, ll_arena *arena)
{
    ll_lane_class *counted = &ensemble->classes[k];
    const ll_class *class = &system->classes[counted->index];
    counted->max_calls = class->max_calls == LL_NO_CALL_LIMIT ? (double)INFINITY : class->max_calls;
    if (class->sources != LL_POISSON) {
        counted->first_idle = class->sources;
        counted->idle_per_call = -1;
    } else {
        counted->rate = ll_poisson_rate(class);
        counted->first_idle = 1;
        if (counted->rate > 0)
            counted->idle_per_call =
                ll_pascal_gain(class) / class->modes[0].holding / counted->rate;
    }
    for (ll_lane_mode *mode = counted->modes; mode < counted->modes + counted->mode_count; mode++) {
        mode->weight = mode->bandwidth * ll_unit_weight(system->links, class);
        mode->calls_per_unit = 1 / mode->bandwidth;
        mode->calls_per_weight = 1 / mode->weight;
    }
    if (!list_sizes(counted, &class->batch, arena))
        return false;
    counted->has_previous_sizes = k > 0 && have_same_sizes(counted, counted - 1);
    return true;
}
