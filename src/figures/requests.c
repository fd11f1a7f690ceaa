#include "src/figures/requests.h"

#include "src/figures/curves.h"
#include "src/figures/labels.h"
#include "src/figures/series.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* The most figures that one request gives for its axes' values. */
enum { MOST_SPLITS = 12 };

typedef struct {
    const ll_source *source;
    const ll_sweep *sweep;
    ll_plots *plots;
    ll_arena *arena;
} chooser;

static bool is_taken(const ll_plots *plots, const char *stem)
{
    for (int i = 0; i < plots->count; i++)
        if (strcasecmp(plots->plots[i].stem, stem) == 0) /* some disks ignore letter case */
            return true;
    return false;
}

static const char *baseline_words(const chooser *self)
{
    const ll_baseline baseline = self->source->results->baseline;
    const char *value =
        ll_value_title(baseline.axis, &(ll_axis_choice){0}, baseline.place, self->arena);
    return ll_join("compared with", " ", value, self->arena);
}

/* `suffix` tells apart the figures of one request. */
static void add_plot(const chooser *self, const ll_figure_request *request, const char *suffix)
{
    ll_plots *plots = self->plots;
    if (plots->count == LL_MAX_FIGURES) {
        plots->left_out++;
        return;
    }
    if (!plots->plots)
        plots->plots = LL_NEW(self->arena, ll_plot, LL_MAX_FIGURES);
    if (self->arena->failed)
        return;
    ll_plot *plot = &plots->plots[plots->count];
    if (!ll_fill_plot(self->source, request, plot, self->arena))
        return;
    const char *name = ll_file_word(request->name ? request->name : "", self->arena);
    const char *wanted = ll_join(*name ? name : "figure", "-", suffix, self->arena);
    plot->stem = wanted;
    for (int n = 2; plot->stem && is_taken(plots, plot->stem); n++)
        plot->stem = ll_arena_printf(self->arena, "%s-%d", wanted, n);
    plot->title = request->title ? request->title : self->source->scenario->title;
    if (request->title && !*suffix)
        plot->subtitle = "";
    if (request->is_change)
        plot->subtitle = ll_join(plot->subtitle, ", ", baseline_words(self), self->arena);
    plots->count += !self->arena->failed;
}

static void split_axes(const chooser *self, const ll_figure_request *request, const char *suffix)
{
    int all = 1;
    for (int a = 0; a < self->sweep->axis_count; a++)
        all *= request->axes[a].splits ? self->sweep->axes[a].count : 1;
    const int kept = all < MOST_SPLITS ? all : MOST_SPLITS;
    self->plots->left_out += all - kept;
    for (int i = 0; i < kept; i++) {
        ll_figure_request part = *request;
        int places[LL_MAX_AXES], rest = ll_spread(i, kept, all);
        const char *values = "", *bare_values = "";
        for (int a = 0; a < self->sweep->axis_count; a++) {
            const ll_axis *axis = &self->sweep->axes[a];
            if (!request->axes[a].splits)
                continue;
            places[a] = rest % axis->count;
            rest /= axis->count;
            part.axes[a] = (ll_axis_choice){.places = &places[a], .place_count = 1};
            values = ll_join(values, " ", ll_value_title(axis, &part.axes[a], 0, self->arena),
                             self->arena);
            bare_values = ll_join(bare_values, " ", axis->labels[places[a]].text, self->arena);
        }
        /* Long names of axes must not push the values out of the files' name. */
        if (strlen(ll_file_word(values, self->arena)) >= LL_LONGEST_FILE_WORD)
            values = bare_values;
        add_plot(self, &part, ll_join(suffix, "-", ll_file_word(values, self->arena), self->arena));
    }
}

void ll_list_subjects(const ll_results *results, ll_figure_request *request, ll_arena *arena)
{
    const ll_point_result *point = &results->points[0];
    ll_row *subjects = LL_NEW(arena, ll_row, point->row_count);
    request->subjects = subjects;
    request->subject_count = 0;
    for (int r = 0; subjects && r < point->row_count; r++)
        if (ll_stands_for_measure(&point->rows[r].row, request->measure, request->mode))
            subjects[request->subject_count++] = point->rows[r].row;
}

/* Keeps the subjects that reach the highest values, in their own order. */
static void keep_highest(const chooser *self, ll_figure_request *request, int kept)
{
    double *peaks = LL_NEW(self->arena, double, request->subject_count);
    ll_row *subjects = LL_NEW(self->arena, ll_row, kept);
    if (!peaks || !subjects || request->subject_count <= kept)
        return;
    for (int point = 0; point < self->sweep->point_count; point++) {
        for (int s = 0; s < request->subject_count; s++) {
            const ll_sample sample =
                ll_sample_at(self->source, request, point, &request->subjects[s]);
            peaks[s] = fmax(peaks[s], ll_highest_value(&sample));
        }
    }
    for (int i = 0; i < kept; i++) {
        int highest = 0;
        for (int s = 1; s < request->subject_count; s++)
            highest = peaks[s] > peaks[highest] ? s : highest;
        peaks[highest] = -1;
    }
    for (int s = 0, i = 0; s < request->subject_count; s++)
        if (peaks[s] < 0)
            subjects[i++] = request->subjects[s];
    self->plots->left_out += request->subject_count - kept;
    request->subjects = subjects;
    request->subject_count = kept;
}

static const char *usual_name(const chooser *self, const ll_figure_request *request)
{
    const char *measure = ll_measure_table[request->measure].name;
    if (request->kind == LL_FIGURE_OF_OCCUPANCY)
        return "occupancy";
    if (request->kind == LL_FIGURE_OF_MRAE)
        return request->measure == LL_CALL_CONGESTION ? "mrae"
                                                      : ll_join("mrae", "-", measure, self->arena);
    if (request->is_change)
        return request->measure == LL_CALL_CONGESTION
                   ? "change"
                   : ll_join("change", "-", measure, self->arena);
    if (ll_is_numbered(request->measure))
        return ll_arena_printf(self->arena, "%s_%d", measure, request->mode);
    return measure;
}

static void add_request(const chooser *self, ll_figure_request request)
{
    const ll_results *results = self->source->results;
    const bool is_for_each = results && request.kind == LL_FIGURE_OF_ROWS && !request.subject_count;
    const bool has_name = request.name != NULL;
    if (!has_name)
        request.name = usual_name(self, &request);
    if (is_for_each)
        ll_list_subjects(results, &request, self->arena);
    if (is_for_each && !request.subject_count)
        return;
    if (!is_for_each || request.x == LL_NO_AXIS || request.subject_count == 1) {
        if (!has_name && !is_for_each && request.subject_count == 1 && request.name)
            request.name = ll_join(request.name, " ", request.subjects[0].subject, self->arena);
        split_axes(self, &request, "");
        return;
    }
    keep_highest(self, &request, LL_MOST_SUBJECTS);
    for (int s = 0; s < request.subject_count && !self->arena->failed; s++) {
        ll_figure_request one = request;
        one.subjects += s;
        one.subject_count = 1;
        const char *word = ll_file_word(one.subjects->subject, self->arena);
        if (!*word)
            word = ll_arena_printf(self->arena, "%d", one.subjects->index + 1);
        split_axes(self, &one, word ? word : "");
    }
}

void ll_add_request(const ll_source *source, ll_figure_request request, ll_plots *plots)
{
    add_request(&(chooser){source, &source->scenario->sweep, plots, &plots->arena}, request);
}
