#include "src/figures/curves.h"

#include "src/figures/labels.h"
#include "src/figures/samples.h"
#include "src/text/number.h"
#include "src/text/unicode.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* Samples in a whole figure: more cannot be told apart, and only make its file large. */
enum { MOST_ON_LINES = 2400, MOST_WITH_MARKERS = 600 };

/* Curves differ in their axes' values, and in their subject, which counts as one more axis. */
enum { SUBJECT = LL_MAX_AXES, DIMENSIONS };

enum { SHORTEST_NAME = 6 };

typedef struct {
    const ll_results *results;
    const ll_figure_request *request;
    ll_plot *plot;
    ll_arena *arena;
    int points[LL_MAX_SERIES]; /* of each curve, at the x axis's first value */
    const ll_row *subjects[LL_MAX_SERIES];
} filler;

typedef struct {
    double x;
    int place;
} position;

static void note_thinning(const filler *self, double kept, double all, const char *what)
{
    const char *note = ll_arena_printf(self->arena, "%s of %s %s shown", ll_format_count(kept).text,
                                       ll_format_count(all).text, what);
    if (note && kept < all)
        self->plot->note = ll_join(self->plot->note, "; ", note, self->arena);
}

/* Gives each curve its point, its subject and a label with names of at most `columns`. What all
 * curves share is the subtitle. Returns the width of the widest label. */
static int name_curves(filler *self, const int *counts, const int *kept, int columns)
{
    const ll_sweep *sweep = &self->results->scenario->sweep;
    const ll_figure_request *request = self->request;
    ll_plot *plot = self->plot;
    int widest = 0;
    plot->subtitle = "";
    for (int c = 0; c < plot->curve_count; c++) {
        const char **label = &plot->curves[c].label;
        *label = "";
        self->points[c] = 0;
        for (int d = 0, rest = c; d < DIMENSIONS; rest /= kept[d++]) {
            const int i = ll_spread(rest % kept[d], kept[d], counts[d]);
            const int room = counts[d] > 1 ? columns : INT_MAX;
            const char *title = "";
            if (d == SUBJECT && request->subject_count && !plot->is_by_subject) {
                self->subjects[c] = &request->subjects[i];
                title = ll_shortened(request->subjects[i].subject, room, self->arena);
            } else if (d < sweep->axis_count && d != request->x) {
                const ll_axis_choice *choice = &request->axes[d];
                self->points[c] += sweep->axes[d].stride * (choice->places ? choice->places[i] : i);
                title = ll_value_title(&sweep->axes[d], choice, i, room, self->arena);
            }
            const char **text = counts[d] > 1 ? label : &plot->subtitle;
            if (counts[d] > 1 || c == 0)
                *text = d == SUBJECT ? ll_join(title, ", ", *text, self->arena)
                                     : ll_join(*text, ", ", title, self->arena);
        }
        widest = ll_text_width(*label) > widest ? ll_text_width(*label) : widest;
    }
    return widest;
}

static void choose_curves(filler *self)
{
    const ll_sweep *sweep = &self->results->scenario->sweep;
    const ll_figure_request *request = self->request;
    ll_plot *plot = self->plot;
    int counts[DIMENSIONS], kept[DIMENSIONS];
    double all = 1;
    for (int d = 0; d < DIMENSIONS; d++) {
        counts[d] = kept[d] = 1;
        if (d < sweep->axis_count && d != request->x)
            counts[d] = ll_chosen_count(&request->axes[d], &sweep->axes[d]);
        else if (d == SUBJECT && request->subject_count && !plot->is_by_subject)
            counts[d] = request->subject_count;
        all *= counts[d];
    }
    plot->curve_count = 1;
    for (int turn = 0; turn < DIMENSIONS * LL_MAX_SERIES; turn++) {
        const int d = turn % DIMENSIONS, more = plot->curve_count / kept[d] * (kept[d] + 1);
        if (kept[d] < counts[d] && more <= LL_MAX_SERIES) {
            kept[d]++;
            plot->curve_count = more;
        }
    }
    note_thinning(self, plot->curve_count, all, "series");
    /* The values tell the curves apart, so it is the names that give way in a long legend. */
    int columns = LL_WIDE_LEGEND;
    while (name_curves(self, counts, kept, columns) > LL_WIDE_LEGEND && columns > SHORTEST_NAME)
        columns -= 2;
}

static int most_samples(const filler *self)
{
    const bool has_markers =
        self->results->is_simulated || self->results->has_exact || self->plot->is_by_subject;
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

static void put(const filler *self, ll_sample *place, double x, int point, ll_sample sample)
{
    const ll_point_result *result = &self->results->points[point];
    ll_plot *plot = self->plot;
    for (ll_answer answer = 0; answer < LL_ANSWERS; answer++)
        if (self->request->hides[answer] || !isfinite(sample.values[answer]))
            sample.values[answer] = NAN;
    if (self->request->hides[LL_SIMULATED] || !isfinite(sample.high - sample.low))
        sample.low = sample.high = NAN;
    if (self->request->hides[LL_SIMULATED])
        sample.bound = NAN;
    sample.x = x;
    *place = sample;
    if (!isnan(sample.values[LL_ANALYTIC]))
        *(result->is_exact ? &plot->has_exact_formula : &plot->has_approximate_formula) = true;
    if (!isnan(sample.high) && plot->confidence != result->settings.confidence)
        plot->confidence = plot->confidence == 0 ? result->settings.confidence : NAN;
}

static int by_x(const void *left, const void *right)
{
    const position *a = left, *b = right;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : a->place - b->place;
}

static void fill_along_axis(const filler *self, const ll_axis *axis)
{
    position *order = LL_NEW(self->arena, position, axis->count);
    if (!order)
        return;
    bool is_numeric = true;
    for (int i = 0; i < axis->count; i++) {
        order[i].place = i;
        is_numeric &= ll_parse_number(axis->labels[i].text, &order[i].x);
    }
    is_numeric &= axis->count > 1; /* one value needs no scale */
    if (is_numeric)
        qsort(order, (size_t)axis->count, sizeof *order, by_x);
    const int count = axis->count < most_samples(self) ? axis->count : most_samples(self);
    if (!make_room(self, count, !is_numeric))
        return;
    note_thinning(self, count, axis->count, "points");
    self->plot->x_label = ll_axis_title(axis, self->arena);
    for (int i = 0; i < count; i++) {
        const position at = order[ll_spread(i, count, axis->count)];
        if (!is_numeric)
            self->plot->names[i] = axis->labels[at.place].text;
        for (int c = 0; c < self->plot->curve_count; c++) {
            const int point = self->points[c] + at.place * axis->stride;
            put(self, &self->plot->curves[c].samples[i], is_numeric ? at.x : i + 1, point,
                self->subjects[c]
                    ? ll_row_sample(&self->results->points[point], self->subjects[c], self->request)
                    : ll_mrae_sample(self->results, point, self->request->measure));
        }
    }
}

/* Too many to show are ranked first: skipping through them as listed would make up patterns. */
static void fill_by_subject(const filler *self)
{
    static const char *const kinds[LL_SUBJECT_KINDS] = {"Class", "Step", "Link", "Station",
                                                        "Group"};
    const ll_row *subjects = self->request->subjects;
    const ll_point_result *points = self->results->points;
    const int all = self->request->subject_count;
    const int count = all < most_samples(self) ? all : most_samples(self);
    const bool has_names = all <= LL_MOST_NAMED;
    position *order = LL_NEW(self->arena, position, all);
    if (!make_room(self, count, has_names) || !order)
        return;
    for (int s = 0; s < all; s++) {
        const ll_sample sample =
            ll_row_sample(&points[self->points[0]], &subjects[s], self->request);
        order[s] = (position){count < all ? -fmax(ll_highest_value(&sample), 0) : 0, s};
    }
    qsort(order, (size_t)all, sizeof *order, by_x);
    note_thinning(self, count, all, "subjects");
    self->plot->x_label =
        ll_join(subjects[0].of == subjects[all - 1].of ? kinds[subjects[0].of] : "Subject", " ",
                has_names     ? ""
                : count < all ? "rank, from the highest value"
                              : "number",
                self->arena);
    for (int i = 0; i < count; i++) {
        const int place = ll_spread(i, count, all);
        const ll_row *subject = &subjects[order[place].place];
        if (has_names)
            self->plot->names[i] = subject->subject;
        for (int c = 0; c < self->plot->curve_count; c++)
            put(self, &self->plot->curves[c].samples[i], place + 1, self->points[c],
                ll_row_sample(&points[self->points[c]], subject, self->request));
    }
}

/* Neighbours are averaged, not skipped: every second occupancy may be impossible. */
static void fill_occupancy(const filler *self)
{
    ll_plot *plot = self->plot;
    int first = INT_MAX, last = 0;
    for (int c = 0; c < plot->curve_count; c++) {
        const ll_point_result *point = &self->results->points[self->points[c]];
        const bool is_whole = point->occupancy_size <= 200 && plot->scale != LL_SCALE_LOG;
        ll_widen_to_occupied(point,
                             is_whole                      ? 0
                             : plot->scale == LL_SCALE_LOG ? 1e-12
                                                           : 1e-5,
                             &first, &last);
    }
    if (first > last)
        return;
    const int width = (last - first) / most_samples(self) + 1;
    if (!make_room(self, (last - first) / width + 1, false))
        return;
    plot->x_label = "Occupancy (bandwidth units)";
    const char *note = ll_arena_printf(self->arena, "means over %d units", width);
    if (note && width > 1)
        plot->note = ll_join(plot->note, "; ", note, self->arena);
    for (int i = 0; i < plot->sample_count; i++)
        for (int c = 0; c < plot->curve_count; c++)
            put(self, &plot->curves[c].samples[i], first + i * width + (width - 1) / 2.0,
                self->points[c],
                ll_occupancy_sample(&self->results->points[self->points[c]], first + i * width,
                                    width));
}

bool ll_fill_plot(const ll_results *results, const ll_figure_request *request, ll_plot *plot,
                  ll_arena *arena)
{
    *plot =
        (ll_plot){.subtitle = "",
                  .note = "",
                  .y_label = ll_quantity_title(request, arena),
                  .is_by_subject = request->kind == LL_FIGURE_OF_ROWS && request->x == LL_NO_AXIS,
                  .kind = request->kind,
                  .scale = request->scale};
    filler self = {.results = results, .request = request, .plot = plot, .arena = arena};
    choose_curves(&self);
    if (request->x != LL_NO_AXIS)
        fill_along_axis(&self, &results->scenario->sweep.axes[request->x]);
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
