#include "analytic/link/resumed.h"

#include "analytic/link/feeds.h"
#include "analytic/product_form.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { STEPS_PER_TERM = 10, SPARE_PART = 8 /* the arrays grow by an eighth more than they must */ };

/* Below this occupancy the class is admitted as on a link without end. */
static int first_crowded(const ll_system *system, const ll_class *class)
{
    return ll_max(0,
                  system->links->capacity - class->route.reservation - class->modes->bandwidth + 1);
}

/* Returns the first weight to compute, and notes how many the next run may keep. */
static int resume(ll_resumed_recursion *self, const ll_system *system)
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
    return first;
}

static bool grow(ll_wide **array, int room)
{
    ll_wide *larger = realloc(*array, (size_t)room * sizeof *larger);
    *array = larger ? larger : *array;
    return larger;
}

static bool run(ll_resumed_recursion *self, ll_link_state *state, double *blocking, double *cost)
{
    const ll_system *system = state->system;
    const int limit = system->links->limit;
    const int room = limit < self->room ? self->room : limit + limit / SPARE_PART + 1;
    ll_feeds feeds;
    if (!ll_list_feeds(state, &feeds) ||
        (room > self->room && !(grow(&self->weights, room) && grow(&self->sums, room))))
        return false;
    self->room = room;
    const int first = resume(self, system);
    memset(self->weights + first, 0, (size_t)(limit + 1 - first) * sizeof(ll_wide));
    ll_climb(&feeds, self->weights, 0, (ll_span){first, limit});
    for (int j = first; j <= limit; j++)
        self->sums[j] = ll_wide_add(j ? self->sums[j - 1] : LL_WIDE_ZERO, self->weights[j]);
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        ll_wide blocked = LL_WIDE_ZERO;
        for (int j = first_crowded(system, class); j <= limit; j++)
            if (ll_mode_at(state->outcomes[k].spans, class->mode_count, j) == LL_LOST)
                blocked = ll_wide_add(blocked, self->weights[j]);
        blocking[k] = ll_wide_ratio(blocked, self->sums[limit]);
    }
    *cost = STEPS_PER_TERM * (limit - first + 2.0) * system->class_count;
    return true;
}

ll_status ll_resume_recursion(ll_resumed_recursion *recursion, const ll_system *system,
                              double *blocking, double *cost, ll_error *error)
{
    const ll_features known = (LL_CLASSIC_LINK_FEATURES & ~LL_FINITE_SOURCES) | LL_GENERAL_TIMES;
    LL_TRY(ll_check_features(system, known, "recursion", "resumed", error));
    if (ll_mixes_stream_with_compression(system))
        return ll_fail(error, LL_NOT_APPLICABLE,
                       "stream calls beside compression have no recursion");
    ll_link_state state;
    const bool has_memory = ll_start_link(system, &state) && run(recursion, &state, blocking, cost);
    ll_arena_free(&state.arena);
    return has_memory ? LL_OK : ll_no_memory(error);
}

void ll_resumed_recursion_free(ll_resumed_recursion *recursion)
{
    free(recursion->weights);
    free(recursion->sums);
    *recursion = (ll_resumed_recursion){0};
}
