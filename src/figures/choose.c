#include "src/figures/choose.h"

#include "src/figures/labels.h"
#include "src/figures/lettering.h"
#include "src/figures/requests.h"
#include "src/study/shortlist.h"
#include "src/text/number.h"

/* The most classes whose changes share a figure. Past that it shows the totals. */
enum { MOST_CHANGING_CLASSES = 4 };

/* A subtitle has three lines, but wrapping leaves part of each unused. */
enum { SUBTITLE_WIDTH = 2 * LL_TITLE_WIDTH };

typedef struct {
    ll_source source;
    ll_shortlist shortlist;
    bool is_swept;
    ll_plots *plots;
} chooser;

static void add(const chooser *self, ll_figure_request request)
{
    ll_add_request(&self->source, request, self->plots);
}

/* With every subject that has the measure, along the sweep if there is one. */
static ll_figure_request request_for(const chooser *self, ll_measure measure)
{
    ll_figure_request request = {.measure = measure, .x = self->is_swept ? 0 : LL_NO_AXIS};
    ll_list_subjects(self->source.results, &request, &self->plots->arena);
    return request;
}

/* Appends the shortlisted subjects of a kind to the request's. */
static void add_shortlisted(const chooser *self, ll_subject of, ll_figure_request *request)
{
    const ll_worst *worst = &self->shortlist.of[of];
    const int count = worst->count ? worst->count : worst->total;
    ll_row *subjects = LL_NEW(&self->plots->arena, ll_row, request->subject_count + count);
    if (!subjects)
        return;
    for (int s = 0; s < request->subject_count; s++)
        subjects[s] = request->subjects[s];
    request->subjects = subjects;
    for (int i = 0; i < count; i++) {
        const ll_row wanted = {.of = of,
                               .index = worst->count ? worst->indices[i] : i,
                               .measure = ll_measure_for(of, request->measure)};
        const ll_result_row *row = ll_point_row(self->source.results->points, wanted);
        if (row)
            subjects[request->subject_count++] = row->row;
    }
}

static void add_totals(const chooser *self, ll_measure measure)
{
    ll_figure_request request = {.name = ll_measure_table[measure].name,
                                 .measure = measure,
                                 .x = self->is_swept ? 0 : LL_NO_AXIS};
    add_shortlisted(self, LL_OF_GROUP, &request);
    if (request.subject_count)
        add(self, request);
}

static void add_worst_classes(const chooser *self)
{
    const ll_worst *classes = &self->shortlist.of[LL_OF_CLASS];
    ll_figure_request request = {.measure = LL_CALL_CONGESTION, .x = LL_NO_AXIS};
    add_shortlisted(self, LL_OF_GROUP, &request);
    request.subject_count = request.subject_count > 0; /* `all` alone */
    add_shortlisted(self, LL_OF_CLASS, &request);
    request.x_label =
        ll_arena_printf(&self->plots->arena, "All %s classes together, and the %d worst",
                        ll_format_count(classes->total).text, classes->count);
    request.note = ll_ranking_caveat(self->source.results, &self->shortlist);
    add(self, request);
}

static void add_fullest_links(const chooser *self)
{
    const ll_worst *links = &self->shortlist.of[LL_OF_LINK];
    ll_figure_request request = {.name = "utilization", .measure = LL_UTILIZATION, .x = LL_NO_AXIS};
    add_shortlisted(self, LL_OF_LINK, &request);
    request.x_label = ll_arena_printf(&self->plots->arena, "The %d fullest of %s links",
                                      links->count, ll_format_count(links->total).text);
    add(self, request);
}

/* Along the sweep while each subject can have its figure; past that, side by side as well. */
static void add_usual(const chooser *self, ll_measure measure)
{
    const bool is_blocking = measure == LL_CALL_CONGESTION;
    if (is_blocking && self->shortlist.of[LL_OF_CLASS].count) {
        add_worst_classes(self);
        return;
    }
    if (measure == LL_UTILIZATION && self->shortlist.of[LL_OF_LINK].total > LL_MOST_IN_FULL) {
        add_fullest_links(self);
        return;
    }
    const int subjects = request_for(self, measure).subject_count;
    if (self->is_swept ? subjects > LL_MOST_SUBJECTS : is_blocking || subjects > 1)
        add(self, (ll_figure_request){.measure = measure, .x = LL_NO_AXIS});
    if (self->is_swept && (is_blocking || subjects <= LL_MOST_SUBJECTS))
        add(self, (ll_figure_request){.measure = measure});
}

/* The baseline's own series would only trace the zero line. */
static void add_change(const chooser *self)
{
    const ll_baseline baseline = self->source.results->baseline;
    const int a = (int)(baseline.axis - self->source.scenario->sweep.axes);
    ll_figure_request request = request_for(self, LL_CALL_CONGESTION);
    request.name = "change";
    request.is_change = true;
    if (request.subject_count > MOST_CHANGING_CLASSES && self->shortlist.of[LL_OF_GROUP].total) {
        request.subject_count = 0;
        add_shortlisted(self, LL_OF_GROUP, &request);
    }
    const int others = baseline.axis->count - 1;
    int *places = LL_NEW(&self->plots->arena, int, others);
    for (int i = 0; places && i < others; i++)
        places[i] = i + (i >= baseline.place);
    if (a != request.x)
        request.axes[a] = (ll_axis_choice){.places = places, .place_count = others};
    if (others && request.subject_count)
        add(self, request);
}

/* An exact formula differs from the exact chain by rounding alone. */
static bool has_errors_to_show(const ll_results *results)
{
    for (const ll_point_result *point = results->points;
         point < results->points + results->point_count; point++)
        for (int f = 0; f < point->formula_count; f++)
            if (point->formulas[f].method && !point->formulas[f].is_exact)
                return true;
    return results->is_simulated;
}

static void add_usual_figures(const chooser *self)
{
    const ll_results *results = self->source.results;
    const bool has_groups = self->shortlist.of[LL_OF_GROUP].total > 1;
    if (has_groups || self->shortlist.is_large)
        add_totals(self, LL_OVERALL_CALL_CONGESTION);
    if (has_groups || (self->shortlist.is_large && self->is_swept))
        add_totals(self, LL_OVERALL_BANDWIDTH_CONGESTION);
    add_usual(self, LL_CALL_CONGESTION);
    if (results->baseline.axis)
        add_change(self);
    add_usual(self, LL_UTILIZATION);
    add_usual(self, LL_RESPONSE_TIME);
    if (!self->is_swept)
        add(self, (ll_figure_request){.kind = LL_FIGURE_OF_OCCUPANCY, .x = LL_NO_AXIS});
    else if (has_errors_to_show(results))
        add(self, (ll_figure_request){.kind = LL_FIGURE_OF_MRAE});
}

/* The figures of one request differ in their subtitles alone. */
static ll_status finish(ll_plots *plots, ll_error *error)
{
    const char *subtitles[LL_MAX_FIGURES];
    for (int i = 0; i < plots->count; i++)
        subtitles[i] = plots->plots[i].subtitle;
    ll_shorten_apart(subtitles, plots->count, SUBTITLE_WIDTH, &plots->arena);
    for (int i = 0; i < plots->count; i++)
        if (*plots->plots[i].subtitle)
            plots->plots[i].subtitle = subtitles[i];
    return plots->arena.failed ? ll_no_memory(error) : LL_OK;
}

ll_status ll_choose_plots(const ll_results *results, ll_plots *plots, ll_error *error)
{
    const ll_scenario *scenario = results->scenario;
    chooser self = {.source = {.scenario = scenario, .results = results},
                    .is_swept = scenario->sweep.axis_count > 0,
                    .plots = plots};
    for (int i = 0; i < scenario->figure_count; i++)
        add(&self, scenario->figures[i]);
    if (!scenario->figures) {
        LL_TRY(ll_make_shortlist(results, &self.shortlist, error));
        add_usual_figures(&self);
    }
    return finish(plots, error);
}

ll_status ll_plot_charts(const ll_scenario *scenario, const char *prefix, const ll_chart *charts,
                         int count, ll_plots *plots, ll_error *error)
{
    for (const ll_chart *chart = charts; chart < charts + count; chart++) {
        ll_row *subjects = LL_NEW(&plots->arena, ll_row, chart->subject_count);
        for (int s = 0; subjects && s < chart->subject_count; s++)
            subjects[s] = (ll_row){.subject = chart->subjects[s], .index = s};
        const ll_figure_request request = {.name = ll_join(prefix, "-", chart->name, &plots->arena),
                                           .y_label = chart->y_label,
                                           .subjects = subjects,
                                           .subject_count = chart->subject_count,
                                           .x = scenario->sweep.axis_count ? 0 : LL_NO_AXIS,
                                           .scale = chart->scale};
        ll_add_request(&(ll_source){.scenario = scenario, .chart = chart}, request, plots);
    }
    return finish(plots, error);
}
