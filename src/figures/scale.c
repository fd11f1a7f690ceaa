#include "src/figures/scale.h"

#include "src/figures/lettering.h"
#include "src/text/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Values span decades when the largest is this many times the smallest. */
enum { LOG_RATIO = 50 };
enum { MOST_LOG_STEPS = 10 };
enum { MOST_TICS = 8, USUAL_DIGITS = 6, MOST_PLAIN_DIGITS = 9, LONGEST_EVEN_TIC = 5 };

/* In pixels: between two labels, and what "x10" takes beyond printf's "e". */
enum { LABEL_GAP = 12, POWER_WIDTH = 12 };

/* gnuplot's arithmetic fails near the ends of a double's range, and on a narrower axis than this
 * share of its values. */
static const double smallest_drawn = 1e-290, narrowest = 1e-9;

/* The free space at each end of an axis, as a share of its length. */
static const double x_margin = 0.04, y_margin = 0.03;

/* The next 1, 2 or 5 times a power of ten. */
static double round_up(double value)
{
    const double power = pow(10, floor(log10(value))), digit = value / power * (1 - narrowest);
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

static double round_step(double span)
{
    return round_up(span / MOST_TICS);
}

/* Between the labels of a log axis. Its steps grow late, or too few labels would remain. */
static double decades_a_step(double decades)
{
    return fmax(round_up(decades / MOST_LOG_STEPS), 1);
}

/* Puts the user's ends in. Where that leaves no axis, the other end gives way. */
static void take_ends(ll_range *range, const ll_axis_ends *ends)
{
    const double span = range->most - range->least;
    range->least = ends->has_least ? ends->least : range->least;
    range->most = ends->has_most ? ends->most : range->most;
    const double size = fmax(fmax(fabs(range->least), fabs(range->most)), smallest_drawn);
    if (range->is_log)
        range->least = fmax(range->least, smallest_drawn / 10);
    if (range->most - range->least > narrowest * size)
        return;
    if (ends->has_least && ends->has_most)
        range->most = range->least + narrowest * size;
    else if (ends->has_most)
        range->least = range->is_log ? range->most / 10 : range->most - fmax(span, size / 10);
    else
        range->most = range->is_log ? range->least * 10 : range->least + fmax(span, size / 10);
}

static void measure_label(ll_range *range, double tic)
{
    const ll_message label = ll_say("%.*g", range->digits, tic);
    range->label_width = fmax(range->label_width, ll_drawn_width(label.text) +
                                                      (strchr(label.text, 'e') ? POWER_WIDTH : 0));
}

static void set_linear_tics(ll_range *range, double step, int least_digits)
{
    const double size = fmax(fabs(range->least), fabs(range->most));
    range->step = step;
    range->digits = (int)fmin(fmax(ceil(log10(size / step)) + 1, least_digits), DBL_DIG);
    range->label_width = 0;
    const double first = ceil((range->least - range->first_tic) / step - narrowest);
    for (int i = 0; i <= 2 * MOST_TICS; i++) {
        const double tic = range->first_tic + (first + i) * step;
        if (tic <= range->most + narrowest * step)
            measure_label(range, tic);
    }
}

/* Powers of ten, if the axis holds two of them. Else 1, 2 and 5, or even steps on a short one. */
static void set_log_tics(ll_range *range)
{
    const double bottom = ceil(log10(range->least) - narrowest);
    const double top = floor(log10(range->most) + narrowest);
    if (top > bottom) {
        range->step = pow(10, decades_a_step(top - bottom));
        range->label_width = ll_drawn_width(ll_say("10%.0f", bottom < 0 ? bottom : top).text);
        return;
    }
    const bool is_short = range->most < 5 * range->least;
    const double step = round_step(2 * (range->most - range->least));
    set_linear_tics(range, step, USUAL_DIGITS);
    range->step = range->label_width = 0;
    double tic = is_short ? ceil(range->least / step - narrowest) * step : round_up(range->least);
    while (tic <= range->most * (1 + narrowest) && range->listed_count < LL_MOST_LISTED_TICS) {
        range->listed_tics[range->listed_count++] = tic;
        measure_label(range, tic);
        tic = is_short ? tic + step : round_up(1.5 * tic);
    }
}

/* A few short values at equal distances are their own tics. */
static bool are_even(const ll_sample *samples, int count)
{
    const double first = samples[0].x, span = samples[count - 1].x - first;
    bool is_even = count > 1 && count <= MOST_TICS && span > 0;
    for (int i = 0; is_even && i < count; i++)
        is_even = fabs(samples[i].x - first - i * span / (count - 1)) < narrowest * span &&
                  strlen(ll_format_number(samples[i].x).text) <= LONGEST_EVEN_TIC;
    return is_even;
}

static void set_x_tics(const ll_plot *plot, double frame_width, ll_range *range)
{
    const ll_sample *samples = plot->curves[0].samples;
    const int count = plot->sample_count;
    const double span = range->most - range->least;
    const bool has_ends = plot->x_ends.has_least || plot->x_ends.has_most;
    bool is_whole = span > 1;
    for (int i = 0; i < count; i++)
        is_whole &= samples[i].x == floor(samples[i].x);
    double step = fmax(round_step(span / (1 + 2 * x_margin)), is_whole ? 1 : 0);
    if (!has_ends && are_even(samples, count)) {
        range->first_tic = samples[0].x;
        step = (samples[count - 1].x - samples[0].x) / (count - 1);
    }
    set_linear_tics(range, step, MOST_PLAIN_DIGITS);
    while (range->label_width + LABEL_GAP > frame_width * range->step / span) {
        range->first_tic = 0;
        set_linear_tics(range, round_up(1.5 * range->step), MOST_PLAIN_DIGITS);
    }
}

ll_range ll_x_range(const ll_plot *plot, double frame_width)
{
    const ll_sample *samples = plot->curves[0].samples;
    const ll_axis_ends *ends = &plot->x_ends;
    const int count = plot->sample_count;
    const double first = samples[0].x, last = samples[count - 1].x;
    if (plot->names)
        return (ll_range){.least = first - 0.5, .most = last + 0.5};
    double margin = x_margin * (last - first);
    if (last - first <= narrowest * fabs(last))
        margin = last == 0 ? 1 : fabs(last) / 10;
    ll_range range = {.least = first - margin, .most = last + margin};
    /* Values such as 1, 10, 100, 1000 would crowd at the left. */
    if (first > 0 && last / first >= LOG_RATIO && count > 2 &&
        samples[(count - 1) / 2].x < last / 5 && !(ends->has_least && ends->least <= 0)) {
        margin = pow(last / first, x_margin);
        range = (ll_range){.least = first / margin, .most = last * margin, .is_log = true};
    }
    take_ends(&range, ends);
    if (range.is_log)
        set_log_tics(&range);
    else
        set_x_tics(plot, frame_width, &range);
    return range;
}

typedef struct {
    double least, least_positive;            /* of the values */
    double lowest, lowest_positive, highest; /* with their intervals */
} extent;

static void widen(extent *all, double value)
{
    all->least = fmin(all->least, value);
    all->highest = fmax(all->highest, value);
    if (value >= smallest_drawn)
        all->least_positive = fmin(all->least_positive, value);
}

static extent extent_of(const ll_plot *plot)
{
    extent all = {INFINITY, INFINITY, INFINITY, INFINITY, 0};
    for (int c = 0; c < plot->curve_count; c++) {
        for (int i = 0; i < plot->sample_count; i++) {
            const ll_sample *sample = &plot->curves[c].samples[i];
            if (!ll_is_within(&plot->x_ends, sample->x))
                continue;
            widen(&all, sample->simulated);
            widen(&all, sample->exact);
            widen(&all, sample->bound);
            widen(&all, sample->bound / 3); /* its arrow needs room below it */
            for (int f = 0; f < plot->formula_count; f++)
                widen(&all, sample->formulas[f]);
            all.highest = fmax(all.highest, sample->high);
            all.lowest = fmin(all.lowest, isnan(sample->bound) ? sample->low : 0);
            if (sample->low > 0) /* one wide interval must not stretch the axis by decades */
                all.lowest_positive =
                    fmin(all.lowest_positive, fmax(sample->low, sample->simulated / 10));
        }
    }
    all.lowest = fmin(all.lowest, all.least);
    all.lowest_positive = fmin(all.lowest_positive, all.least_positive);
    return all;
}

/* Over many decades, the ends are labelled powers of ten that keep clear of the markers. */
static ll_range long_log_range(const extent *all)
{
    const double least = log10(all->lowest_positive), most = log10(all->highest);
    const double margin = y_margin * (most - least);
    const double step = decades_a_step(ceil(most + margin) - floor(least - margin));
    const double top = ceil((most + margin) / step) * step;
    return (ll_range){.least = pow(10, fmax(floor(least - margin), log10(smallest_drawn) - 1)),
                      .most = pow(10, most <= 0 ? fmin(top, 0) : top),
                      .is_log = true,
                      .hides_zeros = all->least < smallest_drawn};
}

static ll_range log_range(const extent *all)
{
    /* The free factor beyond the values, and the least share of a decade that is worth keeping. */
    static const double room = 1.5, nearly_empty = 0.3, nearly_touching = 1.2;
    const double top = ceil(log10(all->highest) - narrowest);
    const double bottom = fmin(floor(log10(all->lowest_positive)), top - 1);
    if (top - bottom > MOST_TICS)
        return long_log_range(all);
    ll_range range = {.least = pow(10, bottom),
                      .most = pow(10, top),
                      .is_log = true,
                      .hides_zeros = all->least < smallest_drawn};
    /* No decade is left almost empty, as long as two powers of ten remain to read the axis by. */
    const bool cuts_top = top - bottom >= 2 && all->highest < nearly_empty * range.most;
    const bool cuts_bottom = top - bottom >= 2 + cuts_top;
    if (cuts_top)
        range.most = room * all->highest;
    if (cuts_bottom || all->lowest_positive < nearly_touching * range.least)
        range.least = all->lowest_positive / room;
    return range;
}

/* Values up to 1 may be probabilities, so their axis gets no tic above that. */
static ll_range linear_range(const ll_plot *plot, const extent *all)
{
    static const double flat = 1e-4; /* a span below this share of the values is noise */
    if (isinf(all->least_positive) && !(all->lowest < -smallest_drawn))
        return (ll_range){.least = -y_margin, .most = 1};
    const double span = all->highest - all->lowest;
    const bool shows_zero = plot->shows_zero || all->lowest < span || span < flat * all->highest;
    const double bottom = shows_zero ? fmin(all->lowest, 0) : all->lowest;
    const double margin = y_margin * (all->highest - bottom);
    const double least = bottom == 0 ? 0 : bottom - margin, most = all->highest + margin;
    const double step = round_step(most - least);
    const double top = ceil(most / step) * step;
    return (ll_range){.least = all->least == 0 && least == 0 ? -margin : floor(least / step) * step,
                      .most = all->highest <= 1 && top > 1 ? fmax(most, 1) : top};
}

static bool is_log(const ll_plot *plot, const extent *all)
{
    const ll_axis_ends *ends = &plot->y_ends;
    const double least = ends->has_least ? ends->least : all->least_positive;
    const double most = ends->has_most ? ends->most : all->highest;
    if (isinf(all->least_positive) || least <= 0 || most <= 0)
        return false;
    return plot->scale == LL_SCALE_LOG ||
           (plot->scale == LL_SCALE_AUTO && all->least >= 0 && most / least >= LOG_RATIO);
}

ll_range ll_y_range(const ll_plot *plot)
{
    const extent all = extent_of(plot);
    ll_range range = is_log(plot, &all) ? log_range(&all) : linear_range(plot, &all);
    range.has_negatives = all.lowest < 0;
    take_ends(&range, &plot->y_ends);
    if (range.is_log)
        set_log_tics(&range);
    else
        set_linear_tics(&range, round_step(0.8 * (range.most - range.least)), USUAL_DIGITS);
    return range;
}
