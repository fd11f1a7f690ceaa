#include "analytic/refined/closure.h"

#include <math.h>

/* The closure can ask for fewer than no calls or idle sources. Clipping just above 0 keeps the same
 * levels connected in every iteration. */
static const double least = 1e-9;

static double clipped(double value)
{
    return value > least ? value : least;
}

static bool can_be_at(const ll_levels *levels, int m, int level)
{
    return ll_is_level(levels, level - levels->modes[m].width);
}

static double shared_source(const ll_levels *levels, int l, int m)
{
    return levels->modes[l].class == levels->modes[m].class ? levels->modes[l].per_source : 0;
}

/* P(l, m) / y(m) = 1 - [same class] / N + (b(l) - g(l)) g(m) / S */
double ll_share_met(const ll_levels *levels, int level, const ll_cell *cells, int l, int m)
{
    const int width = levels->modes[l].width;
    return can_be_at(levels, m, level + width) ? clipped(1 - shared_source(levels, l, m) +
                                                         (width - cells[l].excess) * cells[m].pull)
                                               : 0;
}

/* A(l, m) / y(m) = 1 - [same class] / N - g(l) g(m) / S */
double ll_share_left(const ll_levels *levels, int level, const ll_cell *cells, int l, int m)
{
    return can_be_at(levels, m, level - levels->modes[l].width)
               ? clipped(1 - shared_source(levels, l, m) - cells[l].excess * cells[m].pull)
               : 0;
}

void ll_start_level(const ll_levels *levels, int level, ll_cell *cells)
{
    for (int m = 0; m < levels->mode_count; m++) {
        const ll_carried_mode *mode = &levels->modes[m];
        const ll_class *class = mode->class;
        const double holding = class->modes[mode->mode].holding, load = class->rate * holding;
        const double offered = mode->per_source > 0 ? class->sources * load / (1 + load) : load;
        const double speed = class->kind == LL_ELASTIC ? ll_compression_at(levels, level) : 1;
        cells[m] =
            (ll_cell){.calls = can_be_at(levels, m, level) ? fmin(offered, levels->count) : 0,
                      .ending = speed / holding,
                      .is_given = ll_admit_at(levels, class, level) == mode->mode &&
                                  ll_is_level(levels, level + mode->width)};
    }
}

static void scale_calls(const ll_levels *levels, int level, ll_cell *cells)
{
    double units = 0;
    for (int m = 0; m < levels->mode_count; m++)
        units += cells[m].calls * levels->modes[m].width;
    for (int m = 0; units > 0 && m < levels->mode_count; m++)
        cells[m].calls = cells[m].calls / units * level;
}

/* Returns the mode after the class's last. */
static int close_class(const ll_levels *levels, ll_cell *cells, int first)
{
    const ll_carried_mode *modes = levels->modes;
    const ll_class *class = modes[first].class;
    double calls = 0, units = 0;
    int end = first;
    for (; end < levels->mode_count && modes[end].class == class; end++) {
        calls += cells[end].calls;
        units += cells[end].calls * modes[end].width;
    }
    for (int m = first; m < end; m++) {
        cells[m].idle = class->sources == LL_POISSON ? 1 : clipped(class->sources - calls);
        cells[m].up = cells[m].is_given ? class->rate * cells[m].idle : 0;
        cells[m].down = cells[m].calls * cells[m].ending;
        cells[m].excess =
            modes[m].width - units / fmax(class->sources, calls) * (class->sources != LL_POISSON);
        if (!(calls > 0))
            cells[m].excess = modes[m].width;
    }
    return end;
}

void ll_close_level(const ll_levels *levels, int level, ll_cell *cells)
{
    const int count = levels->mode_count;
    scale_calls(levels, level, cells);
    for (int m = 0; m < count;)
        m = close_class(levels, cells, m);
    double spread = 0;
    for (int m = 0; m < count; m++)
        spread += cells[m].calls * levels->modes[m].width * cells[m].excess;
    for (int m = 0; m < count; m++)
        cells[m].pull = cells[m].excess / clipped(spread);
    for (int l = 0; l < count; l++) {
        double met = 0, left = 0;
        for (int m = 0; m < count; m++) {
            const double units = cells[m].calls * levels->modes[m].width;
            met += units * ll_share_met(levels, level, cells, l, m);
            left += units * ll_share_left(levels, level, cells, l, m);
        }
        cells[l].up_scale = met > 1e-100 ? level / met : 0;
        cells[l].down_scale = left > 1e-100 ? (level - levels->modes[l].width) / left : 0;
    }
}
