#include "src/size/shared_recursion.h"

#include "analytic/common.h"
#include "analytic/product_form.h"
#include "analytic/wide.h"
#include "model/admission.h"

#include <limits.h>
#include <stdlib.h>

enum { STEPS_PER_TERM = 10 };

typedef struct ll_level {
    ll_wide weight, sum; /* G(j), and G(0) + ... + G(j) */
} level;

static int mode_at(const ll_system *system, const ll_class *class, bool holds_streams, int j)
{
    return ll_admit(system->links, class, holds_streams ? j : 0, holds_streams ? 0 : j);
}

/* G(j) = sum of load_m b_m G(j - b_m) / (elastic ? min(j, C) : j), over the modes that an arrival
 * at j - b_m is given. */
static ll_wide weight_at(const level *levels, const ll_system *system, bool holds_streams, int j)
{
    ll_wide weight = LL_WIDE_ZERO;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const int drain = class->kind == LL_ELASTIC ? ll_min(j, system->links->capacity) : j;
        for (int m = 0; m < class->mode_count; m++) {
            const ll_mode *mode = &class->modes[m];
            const int from = j - mode->bandwidth;
            if (from < 0 || levels[from].weight.fraction == 0 ||
                mode_at(system, class, holds_streams, from) != m)
                continue;
            const double factor = class->rate * mode->holding * mode->bandwidth / drain;
            weight = ll_wide_add(weight, ll_wide_times(levels[from].weight, factor));
        }
    }
    return weight;
}

/* Below this occupancy the class is admitted as on a link without end. */
static int first_crowded(const ll_system *system, const ll_class *class)
{
    return ll_max(0,
                  system->links->capacity - class->route.reservation - class->modes->bandwidth + 1);
}

/* Returns the first level to compute, and notes how many the next trial may keep. */
static int resume(ll_shared_recursion *self, const ll_system *system)
{
    int settled = system->links->capacity, lowest = INT_MAX;
    int64_t thresholds = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        settled = ll_min(settled, first_crowded(system, class));
        for (int m = 1; class->policy == LL_THRESHOLDS && m < class->mode_count; m++) {
            lowest = ll_min(lowest, class->modes[m].above);
            thresholds += class->modes[m].above;
        }
    }
    int first = ll_min(settled, self->settled);
    if (thresholds != self->thresholds)
        first = ll_min(first, ll_min(lowest, self->lowest_threshold));
    self->settled = settled;
    self->thresholds = thresholds;
    self->lowest_threshold = lowest;
    return ll_max(first, 1);
}

ll_status ll_run_shared_recursion(ll_shared_recursion *recursion, const ll_system *system,
                                  double *blocking, double *cost, ll_error *error)
{
    const int limit = system->links->limit;
    if (limit >= recursion->room) {
        const int room = limit + limit / 8 + 64;
        level *levels = realloc(recursion->levels, (size_t)room * sizeof *levels);
        if (!levels)
            return ll_no_memory(error);
        recursion->levels = levels;
        recursion->room = room;
    }
    level *levels = recursion->levels;
    const bool holds_streams = ll_carries_kind(system, LL_STREAM);
    const int first = resume(recursion, system);
    levels[0] = (level){LL_WIDE_ONE, LL_WIDE_ONE};
    for (int j = first; j <= limit; j++) {
        levels[j].weight = weight_at(levels, system, holds_streams, j);
        levels[j].sum = ll_wide_add(levels[j - 1].sum, levels[j].weight);
    }
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        ll_wide blocked = LL_WIDE_ZERO;
        for (int j = first_crowded(system, class); j <= limit; j++)
            if (levels[j].weight.fraction > 0 &&
                mode_at(system, class, holds_streams, j) == LL_LOST)
                blocked = ll_wide_add(blocked, levels[j].weight);
        blocking[k] = ll_wide_ratio(blocked, levels[limit].sum);
    }
    *cost = STEPS_PER_TERM * (limit - first + 2.0) * system->class_count;
    return LL_OK;
}

void ll_shared_recursion_free(ll_shared_recursion *recursion)
{
    free(recursion->levels);
    *recursion = (ll_shared_recursion){0};
}
