#include "analytic/refined/levels.h"

#include "analytic/common.h"
#include "analytic/product_form.h"
#include "model/admission.h"

#include <limits.h>
#include <math.h>

static void add_modes(ll_levels *levels, const ll_class *class)
{
    const double per_source = class->sources == LL_POISSON ? 0 : 1.0 / class->sources;
    const int first = levels->mode_count;
    for (int m = LL_IDLE; m < class->mode_count; m++) {
        const int bandwidth = m == LL_IDLE ? 0 : class->modes[m].bandwidth;
        if (bandwidth > levels->system->links->limit)
            continue;
        levels->modes[levels->mode_count++] =
            (ll_carried_mode){class, m, bandwidth, first, 0, per_source};
        levels->unit = ll_common_divisor(levels->unit, bandwidth);
        levels->widest = ll_max(levels->widest, bandwidth);
    }
    for (int m = first; m < levels->mode_count; m++)
        levels->modes[m].end = levels->mode_count;
}

bool ll_list_levels(ll_levels *levels, const ll_system *system, ll_arena *arena)
{
    size_t most_modes = system->class_count;
    for (int k = 0; k < system->class_count; k++)
        most_modes += system->classes[k].mode_count;
    *levels = (ll_levels){.system = system,
                          .modes = LL_NEW(arena, ll_carried_mode, most_modes),
                          .is_stream = ll_carries_kind(system, LL_STREAM)};
    if (!levels->modes)
        return false;
    double demand = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (!ll_class_is_carried(system, class))
            continue;
        add_modes(levels, class);
        demand += class->sources == LL_POISSON ? INFINITY
                                               : (double)class->sources * class->modes->bandwidth;
    }
    const int top = levels->is_stream ? system->links->capacity : system->links->limit;
    levels->unit = ll_max(levels->unit, 1);
    levels->count = (int)fmin(top, demand) / levels->unit + 1;
    levels->widest /= levels->unit;
    for (int m = 0; m < levels->mode_count; m++)
        levels->modes[m].width /= levels->unit;
    return true;
}

/* Class by class: the fewest of its calls that make each level, with any of the earlier classes'.
 */
bool ll_mark_levels(ll_levels *levels, ll_arena *arena)
{
    int *fewest = LL_NEW(arena, int, levels->count);
    levels->is_possible = LL_NEW(arena, bool, levels->count);
    if (arena->failed)
        return false;
    levels->is_possible[0] = true;
    for (int m = 0; m < levels->mode_count; m++) {
        const ll_carried_mode *mode = &levels->modes[m];
        const int sources = mode->class->sources == LL_POISSON ? INT_MAX : mode->class->sources;
        if (mode->mode == LL_IDLE)
            for (int j = 0; j < levels->count; j++)
                fewest[j] = levels->is_possible[j] ? 0 : INT_MAX;
        for (int j = mode->width; mode->mode != LL_IDLE && j < levels->count; j++) {
            if (fewest[j - mode->width] < sources) {
                fewest[j] = ll_min(fewest[j], fewest[j - mode->width] + 1);
                levels->is_possible[j] = true;
            }
        }
    }
    return true;
}

int ll_admit_at(const ll_levels *levels, const ll_class *class, int level)
{
    const int occupancy = level * levels->unit, stream = levels->is_stream ? occupancy : 0;
    return ll_admit(levels->system->links, class, stream, occupancy - stream);
}

double ll_compression_at(const ll_levels *levels, int level)
{
    return ll_compression(levels->system->links, 0, level * levels->unit);
}
