#include "sim/events/link_states.h"

#include "sim/events/run.h"

#include <stdlib.h>
#include <string.h>

#define MOST_MIXED_STATES 1e8

static int64_t fill_of(const ll_link *link, int64_t stream, int64_t flexible)
{
    return stream * link->limit + flexible * link->capacity;
}

/* The greatest fill at which ll_fits() lets this mode in; negative if it never does. */
static int64_t ceiling_of(const ll_link *link, const ll_class *class, int mode)
{
    const int bandwidth = class->modes[mode].bandwidth;
    return fill_of(link, 0, link->limit - class->route.reservation) -
           (class->kind == LL_STREAM ? fill_of(link, bandwidth, 0) : fill_of(link, 0, bandwidth));
}

/* Retries lose a call only if their last and narrowest mode does not fit. */
static int first_deciding_mode(const ll_class *class)
{
    return class->policy == LL_THRESHOLDS ? 0 : class->mode_count - 1;
}

static bool is_mixed(const ll_system *system)
{
    return ll_compresses(system) && ll_has_kind(system, LL_STREAM);
}

static int compare_values(const void *one, const void *other)
{
    const int64_t first = *(const int64_t *)one, second = *(const int64_t *)other;
    return (first > second) - (first < second);
}

static void keep_distinct(ll_levels *levels)
{
    qsort(levels->values, levels->count, sizeof *levels->values, compare_values);
    size_t kept = 0;
    for (size_t at = 0; at < levels->count; at++)
        if (kept == 0 || levels->values[at] != levels->values[kept - 1])
            levels->values[kept++] = levels->values[at];
    levels->count = kept;
}

static size_t levels_below(const ll_levels *levels, int64_t value)
{
    size_t below = 0;
    for (size_t span = levels->count; span > 0; span /= 2)
        below += (span - span / 2) * (levels->values[below + (span - 1) / 2] < value);
    return below;
}

static void list_levels(ll_link_states *states, ll_arena *arena)
{
    const ll_system *system = states->system;
    size_t modes = 0;
    for (int k = 0; k < system->class_count; k++)
        modes += (size_t)system->classes[k].mode_count;
    ll_levels *ceilings = &states->ceilings, *thresholds = &states->thresholds;
    ceilings->values = LL_NEW(arena, int64_t, modes);
    thresholds->values = LL_NEW(arena, int64_t, modes);
    if (arena->failed)
        return;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        for (int m = first_deciding_mode(class); m < class->mode_count; m++) {
            ceilings->values[ceilings->count++] = ceiling_of(system->links, class, m);
            if (m > first_deciding_mode(class))
                thresholds->values[thresholds->count++] = class->modes[m].above;
        }
    }
    keep_distinct(ceilings);
    keep_distinct(thresholds);
}

static size_t mixed_size(const ll_link_states *states)
{
    return (states->thresholds.count + 1) * states->ceilings.count;
}

ll_status ll_link_states_fit(const ll_system *system, ll_error *error)
{
    if (!is_mixed(system))
        return LL_OK;
    ll_arena arena = {0};
    ll_link_states states = {.system = system};
    list_levels(&states, &arena);
    ll_arena_free(&arena);
    if ((double)mixed_size(&states) <= MOST_MIXED_STATES)
        return LL_OK;
    return ll_fail_advising(error, LL_TOO_LARGE,
                            ll_say("%zu different thresholds with %zu different bandwidths and "
                                   "reservations are too many for stream calls beside compression",
                                   states.thresholds.count, states.ceilings.count),
                            ll_say("let classes share thresholds"));
}

void ll_link_states_start(ll_link_states *states, const ll_system *system, ll_arena *arena)
{
    *states = (ll_link_states){.system = system};
    states->occupancy = LL_NEW(arena, double, ll_occupancy_size(system) + 1);
    if (is_mixed(system)) {
        list_levels(states, arena);
        states->mixed = LL_NEW(arena, double, mixed_size(states));
    }
}

void ll_link_states_forget(ll_link_states *states)
{
    memset(states->occupancy, 0, (size_t)ll_occupancy_size(states->system) * sizeof(double));
    if (states->mixed)
        memset(states->mixed, 0, mixed_size(states) * sizeof(double));
}

void ll_link_states_add_mixed(ll_link_states *states, int stream, int flexible, double time)
{
    const int64_t fill = fill_of(states->system->links, stream, flexible);
    if (fill > states->ceilings.values[0]) {
        const size_t row = levels_below(&states->thresholds, stream + flexible);
        const size_t highest_passed = levels_below(&states->ceilings, fill) - 1;
        states->mixed[row * states->ceilings.count + highest_passed] += time;
    }
}

/* Turns each cell into the sum of those at or past its row and column. */
static void sum_from_the_top(double *table, size_t rows, size_t columns)
{
    for (size_t row = rows; row-- > 0;) {
        double sum = 0;
        for (size_t column = columns; column-- > 0;) {
            double *cell = &table[row * columns + column];
            sum += *cell;
            *cell = sum + (row + 1 < rows ? cell[columns] : 0);
        }
    }
}

/* The time with an occupancy above `above` and a fill above `ceiling`, once the times are sums. */
static double time_above(const ll_link_states *states, int above, int64_t ceiling, int64_t unit)
{
    if (states->mixed) {
        const size_t row = levels_below(&states->thresholds, (int64_t)above + 1);
        return states
            ->mixed[row * states->ceilings.count + levels_below(&states->ceilings, ceiling)];
    }
    const int64_t fullest = ceiling < 0 ? -1 : ceiling / unit;
    const int64_t lowest = (fullest > above ? fullest : above) + 1;
    return lowest > states->system->links[0].limit ? 0 : states->occupancy[lowest];
}

static double blocked_time(const ll_link_states *states, const ll_class *class, double duration)
{
    const ll_link *link = states->system->links;
    const int first = first_deciding_mode(class);
    if (ceiling_of(link, class, class->mode_count - 1) < 0)
        return duration;
    /* With no table `mixed`, every unit on the link adds as much to the fill as this class's do. */
    const int64_t unit = class->kind == LL_STREAM ? link->limit : link->capacity;
    double time = 0;
    for (int m = first; m < class->mode_count; m++) {
        const int64_t ceiling = ceiling_of(link, class, m);
        double in_mode = time_above(states, m > first ? class->modes[m].above : -1, ceiling, unit);
        if (m + 1 < class->mode_count)
            in_mode -= time_above(states, class->modes[m + 1].above, ceiling, unit);
        time += in_mode;
    }
    return fmin(time, duration);
}

void ll_link_states_report(ll_link_states *states, ll_tally *tally)
{
    const ll_system *system = states->system;
    const int size = ll_occupancy_size(system), capacity = system->links[0].capacity;
    const double duration = tally->duration;
    double unit_time = 0;
    for (int j = 0; j < size; j++) {
        tally->occupancy[j] = states->occupancy[j];
        unit_time += states->occupancy[j] * (j < capacity ? j : capacity);
    }
    ll_add_to_row(system, tally, LL_OF_LINK, 0, LL_UTILIZATION,
                  fmin(unit_time, capacity * duration), duration);

    if (states->mixed)
        sum_from_the_top(states->mixed, states->thresholds.count + 1, states->ceilings.count);
    else
        sum_from_the_top(states->occupancy, 1, (size_t)size);
    for (int k = 0; k < system->class_count; k++)
        ll_add_to_row(system, tally, LL_OF_CLASS, k, LL_TIME_CONGESTION,
                      blocked_time(states, &system->classes[k], duration), duration);
}
