#include "src/figures/scale.h"

#include "src/text/number.h"

#include <math.h>
#include <string.h>

/* Values span decades when the largest is this many times the smallest. */
enum { LOG_RATIO = 50, MOST_TICS = 8 };

/* gnuplot's arithmetic fails near the ends of a double's range. */
static const double smallest_drawn = 1e-290;

/* 1, 2 or 5 times a power of ten. */
static double round_step(double span)
{
    const double wanted = span / MOST_TICS, power = pow(10, floor(log10(wanted)));
    const double digit = wanted / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

ll_range ll_x_range(const ll_plot *plot)
{
    const ll_sample *samples = plot->curves[0].samples;
    const int count = plot->sample_count;
    const double first = samples[0].x, last = samples[count - 1].x, span = last - first;
    if (plot->names)
        return (ll_range){.least = first - 0.5, .most = last + 0.5};
    if (span <= 1e-9 * fabs(last)) {
        const double margin = last == 0 ? 1 : fabs(last) / 10;
        return (ll_range){.least = first - margin, .most = last + margin};
    }
    /* Values such as 1, 10, 100, 1000 would crowd at the left. */
    if (first > 0 && last / first >= LOG_RATIO && count > 2 &&
        samples[(count - 1) / 2].x < last / 5) {
        const double margin = pow(last / first, 0.04);
        return (ll_range){.least = first / margin, .most = last * margin, .is_log = true};
    }
    ll_range range = {.least = first - 0.04 * span, .most = last + 0.04 * span};
    bool is_whole = true, is_even = count <= MOST_TICS;
    for (int i = 0; i < count; i++) {
        is_whole &= samples[i].x == floor(samples[i].x);
        is_even &= fabs(samples[i].x - first - i * span / (count - 1)) < 1e-9 * span &&
                   strlen(ll_format_number(samples[i].x).text) <= 5;
    }
    /* Long numbers need more room. */
    range.step = fmax(round_step(fabs(last) < 1e4 ? span : 1.6 * span), is_whole ? 1 : 0);
    if (is_even) {
        range.first_tic = first;
        range.step = span / (count - 1);
    }
    return range;
}

typedef struct {
    double least, least_positive;            /* of the values */
    double lowest, lowest_positive, highest; /* with their intervals */
} extent;

static extent extent_of(const ll_plot *plot)
{
    extent all = {INFINITY, INFINITY, INFINITY, INFINITY, 0};
    for (int c = 0; c < plot->curve_count; c++) {
        for (int i = 0; i < plot->sample_count; i++) {
            const ll_sample *sample = &plot->curves[c].samples[i];
            /* A bound's arrow needs room below it. */
            const double values[] = {sample->values[LL_SIMULATED], sample->values[LL_ANALYTIC],
                                     sample->values[LL_EXACT], sample->bound, sample->bound / 3};
            for (size_t v = 0; v < sizeof values / sizeof *values; v++) {
                all.least = fmin(all.least, values[v]);
                all.highest = fmax(all.highest, values[v]);
                if (values[v] >= smallest_drawn)
                    all.least_positive = fmin(all.least_positive, values[v]);
            }
            all.highest = fmax(all.highest, sample->high);
            all.lowest = fmin(all.lowest, isnan(sample->bound) ? sample->low : 0);
            if (sample->low > 0) /* one wide interval must not stretch the axis by decades */
                all.lowest_positive =
                    fmin(all.lowest_positive, fmax(sample->low, sample->values[LL_SIMULATED] / 10));
        }
    }
    all.lowest = fmin(all.lowest, all.least);
    all.lowest_positive = fmin(all.lowest_positive, all.least_positive);
    return all;
}

static ll_range log_range(const extent *all)
{
    const double top = ceil(log10(all->highest) - 1e-9);
    const double bottom = fmin(floor(log10(all->lowest_positive)), top - 1);
    const double decades = fmax(round_step(top - bottom), 1);
    ll_range range = {.least = pow(10, fmax(floor(bottom / decades) * decades, -300)),
                      .most = pow(10, top),
                      .step = pow(10, decades),
                      .is_log = true,
                      .hides_zeros = all->least < smallest_drawn};
    /* No decade is left almost empty, as long as two powers of ten remain to read the axis by. */
    const bool cuts_top = top - bottom >= 2 && decades == 1 && all->highest < 0.3 * range.most;
    const bool cuts_bottom = top - bottom >= 2 + cuts_top && decades == 1;
    if (cuts_top)
        range.most = 1.5 * all->highest;
    if (cuts_bottom || all->lowest_positive < 1.2 * range.least)
        range.least = all->lowest_positive / 1.5;
    return range;
}

ll_range ll_y_range(const ll_plot *plot)
{
    const extent all = extent_of(plot);
    if (isinf(all.least_positive))
        return (ll_range){.least = -0.04, .most = 1, .step = 0.2};
    const bool spans_decades = all.highest / all.least_positive >= LOG_RATIO;
    if (plot->scale == LL_SCALE_LOG ||
        (plot->scale == LL_SCALE_AUTO && plot->kind == LL_FIGURE_OF_ROWS && spans_decades))
        return log_range(&all);
    const double span = all.highest - all.lowest;
    const bool from_zero = all.lowest < span || span < 1e-4 * all.highest || plot->is_by_subject ||
                           plot->kind != LL_FIGURE_OF_ROWS;
    const double margin = 0.03 * (from_zero ? all.highest : span);
    const double least = from_zero ? 0 : all.lowest - margin, most = all.highest + margin;
    const double step = round_step(most - least);
    return (ll_range){.least = all.least <= 0 ? -margin : floor(least / step) * step,
                      .most = ceil(most / step) * step,
                      .step = step};
}
