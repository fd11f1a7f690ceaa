#include "src/figures/curves.h"

#include "src/figures/labels.h"
#include "src/figures/series.h"
#include "src/text/number.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* Samples in a whole figure: more cannot be told apart, and only make its file large. */
enum { MOST_ON_LINES = 2400, MOST_WITH_MARKERS = 600 };

/* A longer occupancy distribution loses the ends that lie below a share of its peak. */
enum { LONGEST_WHOLE_OCCUPANCY = 200 };
static const double least_linear_share = 1e-5, least_log_share = 1e-12;

typedef struct {
    const ll_source *source;
    const ll_figure_request *request;
    ll_plot *plot;
    ll_arena *arena;
    ll_series series;
} filler;

typedef struct {
    double x;
    int place;
} position;

static void add_note(const filler *self, const char *note)
{
    self->plot->note = ll_join(self->plot->note, "; ", note, self->arena);
}

static void note_thinning(const filler *self, double kept, double all, const char *what)
{
    if (kept < all)
        add_note(self, ll_say("%s of %s %s shown", ll_format_count(kept).text,
                              ll_format_count(all).text, what)
                           .text);
}

static int most_samples(const filler *self)
{
    const ll_results *results = self->source->results;
    const bool has_markers =
        !results || results->is_simulated || results->has_exact || self->plot->is_by_subject;
    return (has_markers ? MOST_WITH_MARKERS : MOST_ON_LINES) / self->plot->curve_count;
}

static bool make_room(const filler *self, int count, bool has_names)
{
    ll_plot *plot = self->plot;
    plot->sample_count = count;
    plot->names = has_names ? LL_NEW(self->arena, const char *, count) : NULL;
    for (int c = 0; c < plot->curve_count; c++)
        plot->curves[c].samples = LL_NEW(self->arena, ll_sample, count);
    return !self->arena->failed;
}

static double shown(const filler *self, ll_answer answer, double value)
{
    return self->request->hides[answer] || !isfinite(value) ? NAN : value;
}

static void put(const filler *self, int curve, int place, double x, ll_sample sample)
{
    ll_plot *plot = self->plot;
    sample.x = x;
    sample.simulated = shown(self, LL_SIMULATED, sample.simulated);
    sample.bound = shown(self, LL_SIMULATED, sample.bound);
    sample.exact = shown(self, LL_EXACT, sample.exact);
    if (isnan(shown(self, LL_SIMULATED, sample.high - sample.low)))
        sample.low = sample.high = NAN;
    for (int f = 0; f < LL_MAX_FORMULAS; f++) {
        sample.formulas[f] = shown(self, LL_ANALYTIC, sample.formulas[f]);
        if (!isnan(sample.formulas[f]) && f >= plot->formula_count)
            plot->formula_count = f + 1;
    }
    plot->curves[curve].samples[place] = sample;
}

static int by_x(const void *left, const void *right)
{
    const position *a = left, *b = right;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : a->place - b->place;
}

/* Keeps the positions within the x range, and `beyond` more on each side, so that lines reach the
 * frame. They must be in order. Returns how many they are. */
static int cut_to_range(const ll_axis_ends *ends, position **order, int count, int beyond)
{
    int first = 0, end = count;
    while (first < end && !ll_is_within(ends, (*order)[first].x))
        first++;
    while (first < end && !ll_is_within(ends, (*order)[end - 1].x))
        end--;
    if (first == end)
        return 0;
    first = first > beyond ? first - beyond : 0;
    end = end + beyond < count ? end + beyond : count;
    *order += first;
    return end - first;
}

/* Where x is no number, its range counts places from 1. */
static int cut_to_places(const filler *self, position **order, int count)
{
    for (int i = 0; i < count; i++)
        (*order)[i] = (position){i + 1, i};
    self->plot->x_ends = (ll_axis_ends){0};
    return cut_to_range(&self->request->x_ends, order, count, 0);
}

static void fill_along_axis(const filler *self, const ll_axis *axis)
{
    const ll_axis_ends *ends = &self->request->x_ends;
    position *order = LL_NEW(self->arena, position, axis->count);
    if (!order)
        return;
    bool is_numeric = axis->count > 1 || ends->has_least || ends->has_most;
    for (int i = 0; i < axis->count; i++) {
        order[i].place = i;
        is_numeric &= ll_parse_number(axis->labels[i].text, &order[i].x) && isfinite(order[i].x);
    }
    if (is_numeric)
        qsort(order, (size_t)axis->count, sizeof *order, by_x);
    const int all = is_numeric ? cut_to_range(ends, &order, axis->count, 1)
                               : cut_to_places(self, &order, axis->count);
    const int count = all < most_samples(self) ? all : most_samples(self);
    if (!make_room(self, count, !is_numeric))
        return;
    note_thinning(self, count, all, "points");
    self->plot->x_label = ll_axis_title(axis, self->arena);
    for (int i = 0; i < count; i++) {
        const position at = order[ll_spread(i, count, all)];
        if (!is_numeric)
            self->plot->names[i] = axis->labels[at.place].text;
        for (int c = 0; c < self->plot->curve_count; c++)
            put(self, c, i, is_numeric ? at.x : i + 1,
                ll_sample_at(self->source, self->request,
                             self->series.points[c] + at.place * axis->stride,
                             self->series.subjects[c]));
    }
}

static const char *kind_of_subjects(const filler *self)
{
    static const char *const kinds[LL_SUBJECT_KINDS] = {"Class", "Step", "Link", "Station",
                                                        "Group of classes"};
    const ll_figure_request *request = self->request;
    const ll_subject first = request->subjects[0].of;
    const bool are_alike = first == request->subjects[request->subject_count - 1].of;
    return are_alike && self->source->results ? kinds[first] : "Subject";
}

/* Too many to show are ranked first: skipping through them as listed would make up patterns. */
static void fill_by_subject(const filler *self)
{
    const ll_figure_request *request = self->request;
    position *order = LL_NEW(self->arena, position, request->subject_count);
    const int all = order ? cut_to_places(self, &order, request->subject_count) : 0;
    const int count = all < most_samples(self) ? all : most_samples(self);
    const bool has_names = all <= LL_MOST_NAMED, is_ranked = count < all;
    if (!all || !make_room(self, count, has_names))
        return;
    for (int s = 0; is_ranked && s < all; s++) {
        const ll_sample sample = ll_sample_at(self->source, request, self->series.points[0],
                                              &request->subjects[order[s].place]);
        order[s].x = -fmax(ll_highest_value(&sample), -INFINITY);
    }
    qsort(order, (size_t)all, sizeof *order, by_x);
    note_thinning(self, count, all, "subjects");
    const char *numbering = is_ranked ? "rank, from the highest value" : "number";
    self->plot->x_label =
        ll_join(kind_of_subjects(self), " ", has_names ? "" : numbering, self->arena);
    for (int i = 0; i < count; i++) {
        const int rank = ll_spread(i, count, all);
        const ll_row *subject = &request->subjects[order[rank].place];
        if (has_names)
            self->plot->names[i] = subject->subject;
        for (int c = 0; c < self->plot->curve_count; c++)
            put(self, c, i, has_names || is_ranked ? rank + 1 : order[rank].x,
                ll_sample_at(self->source, request, self->series.points[c], subject));
    }
}

/* The occupancies that are worth drawing, or those of the x range. */
static void find_occupied(const filler *self, int *first, int *last)
{
    const ll_plot *plot = self->plot;
    const ll_axis_ends *x = &plot->x_ends;
    const bool is_log = plot->scale == LL_SCALE_LOG;
    int size = 0;
    *first = INT_MAX;
    *last = 0;
    for (int c = 0; c < plot->curve_count; c++) {
        const ll_point_result *point = &self->source->results->points[self->series.points[c]];
        double share = is_log ? least_log_share : least_linear_share;
        if (is_log && plot->y_ends.has_least)
            share = plot->y_ends.least;
        else if (!is_log && point->occupancy_size <= LONGEST_WHOLE_OCCUPANCY)
            share = 0;
        ll_widen_to_occupied(point, share, first, last);
        size = point->occupancy_size > size ? point->occupancy_size : size;
    }
    if (x->has_least)
        *first = (int)fmin(fmax(ceil(x->least), 0), size);
    if (x->has_most)
        *last = (int)fmax(fmin(floor(x->most), size - 1), -1);
    if (*first > *last && x->has_least != x->has_most) {
        *first = x->has_least ? *first : 0;
        *last = x->has_most ? *last : size - 1;
    }
}

/* Neighbours are averaged, not skipped: every second occupancy may be impossible. */
static void fill_occupancy(const filler *self)
{
    ll_plot *plot = self->plot;
    int first = 0, last = 0;
    find_occupied(self, &first, &last);
    if (first > last)
        return;
    const int width = (last - first) / most_samples(self) + 1;
    if (!make_room(self, (last - first) / width + 1, false))
        return;
    plot->x_label = "Occupancy (bandwidth units)";
    if (width > 1)
        add_note(self, ll_say("means over %d units", width).text);
    for (int i = 0; i < plot->sample_count; i++)
        for (int c = 0; c < plot->curve_count; c++)
            put(self, c, i, first + i * width + (width - 1) / 2.0,
                ll_occupancy_sample(&self->source->results->points[self->series.points[c]],
                                    first + i * width, width));
}

bool ll_fill_plot(const ll_source *source, const ll_figure_request *request, ll_plot *plot,
                  ll_arena *arena)
{
    const ll_sweep *sweep = &source->scenario->sweep;
    const bool is_of_rows = request->kind == LL_FIGURE_OF_ROWS;
    const bool is_linear = !is_of_rows || request->is_change;
    *plot = (ll_plot){.note = request->note ? request->note : "",
                      .y_label = ll_quantity_title(request, arena),
                      .is_by_subject = is_of_rows && request->x == LL_NO_AXIS,
                      .shows_zero = is_linear || request->x == LL_NO_AXIS,
                      .scale = request->scale == LL_SCALE_AUTO && is_linear ? LL_SCALE_LINEAR
                                                                            : request->scale,
                      .x_ends = request->x_ends,
                      .y_ends = request->y_ends,
                      .meanings = ll_meanings_of(source, request, arena)};
    const filler self = {source, request, plot, arena,
                         ll_choose_series(sweep, request, plot, arena)};
    note_thinning(&self, plot->curve_count, self.series.wanted, "series");
    if (request->x != LL_NO_AXIS)
        fill_along_axis(&self, &sweep->axes[request->x]);
    else if (plot->is_by_subject)
        fill_by_subject(&self);
    else
        fill_occupancy(&self);
    plot->x_label = request->x_label ? request->x_label : plot->x_label;
    plot->y_label = request->y_label ? request->y_label : plot->y_label;
    for (int c = 0; c < plot->curve_count && !arena->failed; c++)
        for (int i = 0; i < plot->sample_count; i++)
            if (!isnan(ll_highest_value(&plot->curves[c].samples[i])))
                return true;
    return false;
}
