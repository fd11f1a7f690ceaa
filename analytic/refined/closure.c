#include "analytic/refined/closure.h"

#include <math.h>

#define FITTING_TOLERANCE 1e-12 /* as a share of the level */

enum { MOST_FITTING_STEPS = 60 };

/* Keeps the same levels connected in every iteration. */
static const double fewest_calls = 1e-100;

/* Among few calls the closure can ask for fewer than none. Below the knee a share bends smoothly
 * towards 0 instead, since a corner would keep the iteration from settling. */
static double kept_positive(double share)
{
    const double knee = 0.05;
    return share >= knee ? share : knee * knee / (2 * knee - share);
}

static bool can_be_at(const ll_levels *levels, int m, int level)
{
    return ll_is_level(levels, level - levels->modes[m].width);
}

/* 1 - [same class] / N - g(l) g(m) / S */
static double unscaled_share(const ll_levels *levels, int level, const ll_cell *cells, int l, int m)
{
    const ll_carried_mode *mover = &levels->modes[l];
    const double own = mover->class == levels->modes[m].class ? mover->per_source : 0;
    return own < 1 && can_be_at(levels, m, level - mover->width)
               ? kept_positive(1 - own - levels->covariance * cells[l].excess * cells[m].pull)
               : 0;
}

double ll_share_carried(const ll_levels *levels, int level, const ll_cell *cells, int l, int m)
{
    const double share = unscaled_share(levels, level, cells, l, m);
    return levels->modes[m].mode == LL_IDLE ? share : share * cells[l].scale;
}

static ll_cell start_sources(const ll_levels *levels, int level, int first)
{
    const ll_class *class = levels->modes[first].class;
    const int given = ll_admit_at(levels, class, level);
    for (int m = first + 1; m < levels->modes[first].end; m++) {
        const int target = level + levels->modes[m].width;
        if (levels->modes[m].mode == given && ll_is_level(levels, target))
            return (ll_cell){.calls = 1, .ending = class->rate, .target = target, .becomes = m};
    }
    return (ll_cell){.calls = 1, .target = level, .becomes = first};
}

static ll_cell start_calls(const ll_levels *levels, int level, int m)
{
    const ll_carried_mode *mode = &levels->modes[m];
    const double holding = mode->class->modes[mode->mode].holding;
    const double speed = mode->class->kind == LL_ELASTIC ? ll_compression_at(levels, level) : 1;
    if (!can_be_at(levels, m, level))
        return (ll_cell){.target = level, .becomes = m};
    return (ll_cell){.calls = fmin(mode->class->rate * holding, levels->count),
                     .ending = speed / holding,
                     .target = level - mode->width,
                     .becomes = mode->first};
}

void ll_start_level(const ll_levels *levels, int level, ll_cell *cells)
{
    for (int m = 0; m < levels->mode_count; m++)
        cells[m] = levels->modes[m].mode == LL_IDLE ? start_sources(levels, level, m)
                                                    : start_calls(levels, level, m);
}

/* Scales a class to its sources and sets its excesses. Returns the units that it holds. */
static double settle_class(const ll_levels *levels, ll_cell *cells, int first)
{
    const ll_carried_mode *modes = levels->modes;
    double sources = 0, units = 0;
    for (int m = first; m < modes[first].end; m++) {
        if (cells[m].calls < fewest_calls && (m == first || cells[m].ending > 0))
            cells[m].calls = fewest_calls;
        sources += cells[m].calls;
        units += cells[m].calls * modes[m].width;
    }
    const double scale = modes[first].per_source > 0 ? modes[first].class->sources / sources : 1;
    for (int m = first; m < modes[first].end; m++) {
        cells[m].calls *= scale;
        cells[m].excess = modes[m].width - units * scale * modes[first].per_source;
    }
    return units * scale;
}

/* Newton's method on a tilt y <- y exp(t g), which adds t S units. 1 + x and 1 / (1 - x) stand in
 * for exp(x), so that no step overshoots. */
void ll_fit_level(const ll_levels *levels, int level, ll_cell *cells)
{
    for (int step = 0;; step++) {
        double missing = level, spread = fewest_calls;
        for (int m = 0; m < levels->mode_count; m = levels->modes[m].end)
            missing -= settle_class(levels, cells, m);
        for (int m = 0; m < levels->mode_count; m++)
            spread += cells[m].calls * cells[m].excess * cells[m].excess;
        for (int m = 0; m < levels->mode_count; m++)
            cells[m].pull = cells[m].excess / spread;
        if (fabs(missing) <= FITTING_TOLERANCE * level || step == MOST_FITTING_STEPS)
            return;
        for (int m = 0; m < levels->mode_count; m++) {
            const double tilt = missing * cells[m].pull;
            cells[m].calls *= tilt > 0 ? 1 + tilt : 1 / (1 - tilt);
        }
    }
}

/* A scale above 1 would let a rare mode breed itself, so a shortfall is left to the next fit. */
void ll_close_level(const ll_levels *levels, int level, ll_cell *cells)
{
    ll_fit_level(levels, level, cells);
    for (int l = 0; l < levels->mode_count; l++) {
        double units = 0;
        for (int m = 0; m < levels->mode_count; m++)
            units += cells[m].calls * levels->modes[m].width *
                     unscaled_share(levels, level, cells, l, m);
        cells[l].scale = units > 0 ? fmin((level - levels->modes[l].width) / units, 1) : 0;
    }
}
