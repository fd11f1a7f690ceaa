/* The table for people: a section for each measure. */
#include "src/report/rounding.h"
#include "src/report/selection.h"
#include "src/report/table_lines.h"

#include <ctype.h>
#include <math.h>

static const char *const meanings[LL_MEASURES] = {
    [LL_CALL_CONGESTION] = "share of arrivals lost",
    [LL_TIME_CONGESTION] = "share of time in which an arrival would be lost",
    [LL_MODE_SHARE] = "by mode; 0 is the full bandwidth",
    [LL_ROUTE_SHARE] = "0 is the first route",
    [LL_TRAFFIC_CONGESTION] = "share of the offered traffic that is not carried",
    [LL_GIVEN_UP] = "share of fresh calls that are never served",
    [LL_OVERALL_CALL_CONGESTION] = "calls lost / calls offered",
    [LL_OVERALL_BANDWIDTH_CONGESTION] = "bandwidth lost / bandwidth offered"};

/* Over every row of the measure, whether or not the table shows it. */
static void print_mrae(const ll_table *self, const ll_selection *selection, ll_measure measure,
                       int formula)
{
    const ll_results *results = self->results;
    int rows = 0, judged = 0;
    for (const ll_point_result *point = results->points;
         point < results->points + results->point_count; point++) {
        for (const ll_result_row *row = point->rows; row < point->rows + point->row_count; row++) {
            if (row->row.measure != measure)
                continue;
            rows++;
            judged += !isnan(ll_relative_error(ll_formula_value(point, row, formula),
                                               ll_reference_value(results, row)));
        }
    }
    if (!judged)
        return;
    FILE *out = self->grid.out;
    fprintf(
        out, "  MRAE %s",
        ll_round_percent(ll_formula_mrae(results, formula, 0, results->point_count, measure)).text);
    if (results->formula_count > 1)
        fprintf(out, " for %s,", results->methods.listed[formula]->name);
    fprintf(out, " against the %s", results->is_simulated ? "simulation" : "exact chain");
    if (judged < rows)
        fprintf(out, ", over %d of %d rows", judged, rows);
    else if (selection->shortlist.of[LL_OF_CLASS].count)
        fprintf(out, ", over all %d rows", rows);
    fputc('\n', out);
}

static void print_heading(ll_table *self, const ll_selection *selection, ll_section section)
{
    const ll_measure_info *info = &ll_measure_table[section.measure];
    const ll_baseline baseline = self->results->baseline;
    const ll_message shortlisted = ll_shortlist_words(selection, section.measure);
    ll_buffer_clear(&self->text);
    if (section.is_change)
        ll_buffer_printf(&self->text, "\nChange in %c%s from %s = %s",
                         tolower((unsigned char)*info->label), info->label + 1, baseline.axis->name,
                         baseline.axis->labels[baseline.place].text);
    else
        ll_buffer_printf(&self->text, "\n%s (%s)", info->label,
                         meanings[section.measure] ? meanings[section.measure] : info->unit);
    ll_buffer_printf(&self->text, "%s%s", *shortlisted.text ? ": " : "", shortlisted.text);
    ll_print_wrapped(self->grid.out, ll_buffer_text(&self->text), 2);
}

static void add_section(ll_table *self, const ll_selection *selection, ll_section section)
{
    const ll_results *results = self->results;
    bool has_started = false;
    for (int p = 0; p < results->point_count; p++) {
        if (section.is_change && ll_baseline_of(results->baseline, p) == p)
            continue;
        const ll_result_row *row = NULL;
        for (int cursor = 0, shown = 0;
             (row = ll_next_shown(selection, &results->points[p], section.measure, &cursor));) {
            if (!has_started && self->grid.out)
                print_heading(self, selection, section);
            if (!has_started)
                ll_add_table_header(self, section);
            has_started = true;
            ll_add_table_row(self, section, p, row, shown++ == 0);
        }
    }
    if (self->grid.out && ll_is_congestion(section.measure) && !section.is_change)
        for (int f = 0; f < results->formula_count; f++)
            print_mrae(self, selection, section.measure, f);
}

static void add_sections(ll_table *self, const ll_selection *selection)
{
    for (int m = 0; m < selection->measure_count; m++) {
        add_section(self, selection, (ll_section){selection->measures[m], false});
        if (self->results->baseline.axis)
            add_section(self, selection, (ll_section){selection->measures[m], true});
    }
}

static void print_legend(ll_table *self, const ll_selection *selection)
{
    ll_buffer *text = &self->text;
    ll_buffer_clear(text);
    if (self->has_tilde)
        ll_buffer_printf(text, "~   approximate\n");
    if (self->has_star)
        ll_buffer_printf(text, "*   the formula is outside the interval (an exact one is too, now "
                               "and then, by chance)\n");
    for (int n = 0; n < self->footnotes.count; n++)
        ll_buffer_printf(text, "[%c] %s\n", 'a' + n, ll_footnote_text(&self->footnotes, n).text);
    if (self->has_verdict)
        ll_buffer_printf(text, "%s\n", ll_verdict_meaning);
    const char *caveat = ll_ranking_caveat(self->results, &selection->shortlist);
    if (*caveat)
        ll_buffer_printf(text, "%s\n", caveat);
    if (selection->shortlist.is_large)
        ll_buffer_printf(text, "--all shows every class and link, and the other measures.\n");
    else if (selection->is_brief)
        ll_buffer_printf(text, "--all shows the other measures.\n");
    if (text->size) {
        fputc('\n', self->grid.out);
        ll_print_wrapped(self->grid.out, ll_buffer_text(text), 4);
    }
}

ll_status ll_write_table(FILE *out, const void *content, ll_error *error)
{
    ll_selection selection;
    LL_TRY(ll_select_rows(content, &selection, error));
    const ll_results *results = selection.results;
    ll_table self;
    ll_start_table(&self, results);
    if (*results->scenario->title)
        ll_buffer_printf(&self.text, "%s\n", results->scenario->title);
    ll_status status = ll_describe_study(results, &self.text, error);
    if (status == LL_OK) {
        ll_print_wrapped(out, ll_buffer_text(&self.text), 2);
        add_sections(&self, &selection);
        ll_fit_table(&self);
        self.grid.out = out;
        add_sections(&self, &selection);
        print_legend(&self, &selection);
        status = self.text.failed ? ll_no_memory(error) : LL_OK;
    }
    ll_buffer_free(&self.text);
    return status;
}
