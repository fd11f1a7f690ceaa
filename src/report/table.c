/* The table for people: one section a measure, blocking first. */
#include "src/report/report.h"

#include "src/report/grid.h"
#include "src/report/rounding.h"

#include <math.h>
#include <string.h>

enum { POINT, AXES, SUBJECT = AXES + LL_MAX_AXES, MODE, SIMULATED, INTERVAL, ANALYTIC };
enum { EXACT = ANALYTIC + 1, ERROR, MARKS, COLUMNS };
enum { MOST_FOOTNOTES = 26 };
/* Probabilities have one digit before the point, so they line up on the left. */
static const char probability_alignments[COLUMNS + 1] = "rrrrrrrrrnrljllrj";
static const char alignments[COLUMNS + 1] = "rrrrrrrrrnrrjrrrj";

static const ll_measure sections[LL_MEASURES] = {LL_CALL_CONGESTION,
                                                 LL_OVERALL_CALL_CONGESTION,
                                                 LL_OVERALL_BANDWIDTH_CONGESTION,
                                                 LL_TIME_CONGESTION,
                                                 LL_TRAFFIC_CONGESTION,
                                                 LL_GIVEN_UP,
                                                 LL_UTILIZATION,
                                                 LL_THROUGHPUT,
                                                 LL_RESPONSE_TIME,
                                                 LL_MEAN_CALLS,
                                                 LL_MODE_SHARE,
                                                 LL_ROUTE_SHARE,
                                                 LL_SERVICE_TIME,
                                                 LL_GRANTED_BANDWIDTH};
static const char *const meanings[LL_MEASURES] = {
    [LL_CALL_CONGESTION] = "share of arrivals lost",
    [LL_TIME_CONGESTION] = "share of time in which an arrival would be lost",
    [LL_MODE_SHARE] = "by mode; 0 is the full bandwidth"};

typedef struct {
    const ll_results *results;
    ll_grid grid;
    bool has_axis_columns; /* else each point gets a heading */
    bool has_formula, has_tilde, has_star;
    const char *footnotes[MOST_FOOTNOTES];
    int footnote_count;
    ll_buffer text;
} table;

bool ll_shows_measure(const ll_report *report, ll_measure measure)
{
    return report->shows_all || report->results->point_count == 1 || ll_is_congestion(measure) ||
           measure == LL_UTILIZATION || measure == LL_THROUGHPUT || measure == LL_RESPONSE_TIME;
}

/* '+' stands for any note past the last letter. */
static char letter_of(table *self, const char *note)
{
    int at = 0;
    while (at < self->footnote_count && strcmp(self->footnotes[at], note) != 0)
        at++;
    if (at == self->footnote_count && at < MOST_FOOTNOTES)
        self->footnotes[self->footnote_count++] = note;
    return (char)(at < MOST_FOOTNOTES ? 'a' + at : '+');
}

static ll_number_text marks_of(table *self, const ll_point_result *point, const ll_result_row *row)
{
    const char *notes[LL_MOST_NOTES];
    char letters[LL_MOST_NOTES + 1] = "";
    const int count = ll_row_notes(point, row, notes);
    for (int i = 0; i < count; i++)
        letters[i] = letter_of(self, notes[i]);
    const bool is_outside = ll_formula_is_outside(row);
    self->has_star |= is_outside;
    ll_number_text marks;
    snprintf(marks.text, sizeof marks.text, "%s%s%s%s", is_outside ? "*" : "",
             !count       ? ""
             : is_outside ? " ["
                          : "  [",
             letters, count ? "]" : "");
    return marks;
}

static void blank(const char *cells[COLUMNS])
{
    for (int c = 0; c < COLUMNS; c++)
        cells[c] = "";
}

static void add_header(table *self, ll_measure measure)
{
    const ll_results *results = self->results;
    const ll_sweep *sweep = &results->scenario->sweep;
    const char *cells[COLUMNS];
    blank(cells);
    for (int a = 0; self->has_axis_columns && a < sweep->axis_count; a++) {
        cells[POINT] = "point";
        cells[AXES + a] = sweep->axes[a].name;
    }
    cells[SUBJECT] = "subject";
    cells[MODE] = measure == LL_MODE_SHARE ? "mode" : "";
    cells[SIMULATED] = results->is_simulated ? "simulated" : "";
    cells[ANALYTIC] = !self->has_formula ? "" : self->has_tilde ? " analytic" : "analytic";
    cells[EXACT] = results->has_exact ? "exact" : "";
    cells[ERROR] =
        self->has_formula && (results->is_simulated || results->has_exact) ? "error" : "";
    ll_grid_line(&self->grid, cells);
}

static void print_point_heading(table *self, int number)
{
    const ll_sweep *sweep = &self->results->scenario->sweep;
    ll_buffer_clear(&self->text);
    ll_buffer_printf(&self->text, "Point %d", number + 1);
    for (int a = 0; a < sweep->axis_count; a++)
        ll_buffer_printf(&self->text, "%s %s = %s", a ? "," : ":", sweep->axes[a].name,
                         ll_axis_label(&sweep->axes[a], number)->text);
    ll_print_wrapped(self->grid.out, ll_buffer_text(&self->text), 2);
}

static double error_of(const ll_results *results, const ll_result_row *row)
{
    return ll_relative_error(row->analytic, ll_reference_value(results, row));
}

static void add_row(table *self, int number, const ll_result_row *row, bool is_first)
{
    const ll_sweep *sweep = &self->results->scenario->sweep;
    const ll_point_result *point = &self->results->points[number];
    const ll_number_text simulated = ll_round_value(row->simulated);
    const ll_number_text interval = ll_round_interval(row), exact = ll_round_value(row->exact);
    const ll_number_text error = ll_round_percent(error_of(self->results, row));
    const ll_number_text marks = marks_of(self, point, row);
    char place[16], mode[16], analytic[48] = "";
    if (!isnan(row->analytic))
        snprintf(analytic, sizeof analytic, "%s%s",
                 !point->is_exact  ? "~"
                 : self->has_tilde ? " "
                                   : "",
                 ll_round_value(row->analytic).text);
    snprintf(place, sizeof place, "%d", number + 1);
    snprintf(mode, sizeof mode, "%d", row->row.mode);

    const char *cells[COLUMNS];
    blank(cells);
    for (int a = 0; is_first && self->has_axis_columns && a < sweep->axis_count; a++) {
        cells[POINT] = place;
        cells[AXES + a] = ll_axis_label(&sweep->axes[a], number)->text;
    }
    if (is_first && !self->has_axis_columns && self->grid.out)
        print_point_heading(self, number);
    cells[SUBJECT] = row->row.subject;
    cells[MODE] = row->row.measure == LL_MODE_SHARE ? mode : "";
    cells[SIMULATED] = simulated.text;
    cells[INTERVAL] = interval.text;
    cells[ANALYTIC] = analytic;
    cells[EXACT] = exact.text;
    cells[ERROR] = error.text;
    cells[MARKS] = marks.text;
    ll_grid_line(&self->grid, cells);
}

static bool has_rows(const ll_results *results, ll_measure measure)
{
    for (int p = 0; p < results->point_count; p++)
        for (int r = 0; r < results->points[p].row_count; r++)
            if (results->points[p].rows[r].row.measure == measure)
                return true;
    return false;
}

static void print_mrae(const table *self, ll_measure measure, int judged, int rows)
{
    const ll_results *results = self->results;
    fprintf(self->grid.out, "  MRAE %s against the %s",
            ll_round_percent(ll_mrae(results, 0, results->point_count, measure)).text,
            results->is_simulated ? "simulation" : "exact chain");
    if (judged < rows)
        fprintf(self->grid.out, ", over %d of %d rows", judged, rows);
    fputc('\n', self->grid.out);
}

static void add_section(table *self, ll_measure measure)
{
    const ll_measure_info *info = &ll_measure_table[measure];
    if (self->grid.out)
        fprintf(self->grid.out, "\n%s (%s)\n", info->label,
                meanings[measure] ? meanings[measure] : info->unit);
    self->grid.alignments = info->is_probability ? probability_alignments : alignments;
    add_header(self, measure);
    int rows = 0, judged = 0;
    for (int p = 0; p < self->results->point_count; p++) {
        const ll_point_result *point = &self->results->points[p];
        const int earlier = rows;
        for (const ll_result_row *row = point->rows; row < point->rows + point->row_count; row++) {
            if (row->row.measure != measure)
                continue;
            add_row(self, p, row, rows++ == earlier);
            judged += !isnan(error_of(self->results, row));
        }
    }
    if (self->grid.out && ll_is_congestion(measure) && judged)
        print_mrae(self, measure, judged, rows);
}

static void add_sections(table *self, const ll_report *report)
{
    for (int s = 0; s < LL_MEASURES; s++)
        if (ll_shows_measure(report, sections[s]) && has_rows(self->results, sections[s]))
            add_section(self, sections[s]);
}

static void print_legend(table *self, const ll_report *report, FILE *out)
{
    ll_buffer *text = &self->text;
    ll_buffer_clear(text);
    if (self->has_tilde)
        ll_buffer_printf(text, "~   approximate\n");
    if (self->has_star)
        ll_buffer_printf(text, "*   the formula is outside the interval (an exact one is too, now "
                               "and then, by chance)\n");
    for (int i = 0; i < self->footnote_count; i++)
        ll_buffer_printf(text, "[%c] %s\n", 'a' + i, self->footnotes[i]);
    if (self->footnote_count == MOST_FOOTNOTES)
        ll_buffer_printf(text, "[+] see the note in --format csv\n");
    if (!ll_shows_measure(report, LL_MEAN_CALLS))
        ll_buffer_printf(text, "--all shows the other measures.\n");
    if (text->size) {
        fputc('\n', out);
        ll_print_wrapped(out, ll_buffer_text(text), 4);
    }
}

ll_status ll_write_table(FILE *out, const void *content, ll_error *error)
{
    const ll_report *report = content;
    const ll_results *results = report->results;
    table self = {.results = results, .grid.alignments = alignments, .has_axis_columns = true};
    for (int p = 0; p < results->point_count; p++) {
        self.has_formula |= results->points[p].method != NULL;
        self.has_tilde |= results->points[p].method && !results->points[p].is_exact;
    }
    if (*results->scenario->title)
        ll_buffer_printf(&self.text, "%s\n", results->scenario->title);
    ll_status status = ll_describe_study(results, &self.text, error);
    if (status == LL_OK) {
        ll_print_wrapped(out, ll_buffer_text(&self.text), 2);
        add_sections(&self, report);
        if (ll_grid_width(&self.grid) > LL_PAGE_WIDTH && results->scenario->sweep.axis_count) {
            self.has_axis_columns = false;
            memset(self.grid.widths, 0, SUBJECT * sizeof *self.grid.widths);
        }
        self.grid.out = out;
        add_sections(&self, report);
        print_legend(&self, report, out);
        status = self.text.failed ? ll_no_memory(error) : LL_OK;
    }
    ll_buffer_free(&self.text);
    return status;
}
