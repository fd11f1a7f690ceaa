#include "src/report/sheet.h"

#include "src/report/rounding.h"

#include <assert.h>
#include <math.h>
#include <string.h>

typedef struct {
    int point;
    const ll_result_row *row;
} line;

/* Fills a sheet a line at a time. The first line makes the columns. */
typedef struct {
    const ll_selection *selection;
    const ll_results *results;
    ll_sheet *sheet;
    bool has_exact[LL_MOST_METHODS], has_approximate[LL_MOST_METHODS]; /* values, by formula */
    int row, column;
} filler;

static bool is_by_measure(const ll_selection *selection)
{
    return selection->results->scenario->sweep.axis_count || selection->shortlist.is_large;
}

static int table_count(const ll_selection *selection)
{
    return is_by_measure(selection) ? selection->measure_count : 1;
}

/* Takes the table's next line. Its row is NULL at the table's end. */
static line take_line(const ll_selection *selection, ll_sheet_cursor *at)
{
    const ll_results *results = selection->results;
    for (; at->point < results->point_count; at->point++, at->row = 0) {
        const ll_point_result *point = &results->points[at->point];
        const ll_result_row *row = NULL;
        if (is_by_measure(selection))
            row = ll_next_shown(selection, point, selection->measures[at->table], &at->row);
        else if (at->row < point->row_count)
            row = &point->rows[at->row++];
        if (row)
            return (line){at->point, row};
    }
    return (line){0};
}

static bool has_line(const ll_selection *selection, ll_sheet_cursor at)
{
    return take_line(selection, &at).row != NULL;
}

void ll_skip_to_next_table(ll_sheet_cursor *cursor)
{
    *cursor = (ll_sheet_cursor){.table = cursor->table + 1};
}

static void put(filler *self, const char *heading, bool is_number, const char *cell)
{
    ll_sheet *sheet = self->sheet;
    assert(self->column < LL_MOST_SHEET_COLUMNS);
    ll_sheet_column *column = &sheet->columns[self->column++];
    if (!self->row) {
        *column = (ll_sheet_column){ll_arena_printf(&sheet->arena, "%s", heading), is_number,
                                    LL_NEW(&sheet->arena, const char *, sheet->row_count)};
        sheet->column_count++;
    }
    if (column->cells)
        column->cells[self->row] = *cell ? ll_arena_printf(&sheet->arena, "%s", cell) : "";
}

static ll_message measure_title(ll_measure measure)
{
    const ll_measure_info *info = &ll_measure_table[measure];
    return *info->unit ? ll_say("%s (%s)", info->label, info->unit) : ll_say("%s", info->label);
}

static ll_message row_title(const filler *self, const ll_row *row)
{
    if (ll_is_numbered(row->measure))
        return ll_say("Share %s %d", row->measure == LL_MODE_SHARE ? "in mode" : "on route",
                      row->mode);
    return is_by_measure(self->selection) ? (ll_message){""} : measure_title(row->measure);
}

/* A formula that is approximate in every row says so here, and else in those rows' notes. */
static ll_message formula_title(const filler *self, int formula)
{
    const bool is_approximate = self->has_approximate[formula] && !self->has_exact[formula];
    if (self->results->formula_count == 1)
        return ll_say("%s", is_approximate ? "Approx. formula" : "Formula");
    return ll_say("%s%s", self->results->methods.listed[formula]->name,
                  is_approximate ? " (approx.)" : "");
}

static void put_notes(filler *self, const ll_point_result *point, const ll_result_row *row)
{
    const ll_results *results = self->results;
    ll_letters letters = {0};
    for (int f = 0; f < point->formula_count; f++)
        if (self->has_exact[f] && !point->formulas[f].is_exact &&
            !isnan(ll_formula_value(point, row, f)))
            ll_add_footnote(&self->sheet->footnotes,
                            results->formula_count > 1 ? results->methods.listed[f]->name : NULL,
                            "the formula is approximate", &letters);
    ll_add_row_footnotes(&self->sheet->footnotes, results, point, row, &letters);
    char marks[2 * sizeof letters.text] = "";
    for (size_t n = 0; letters.text[n]; n++) {
        marks[2 * n] = letters.text[n];
        marks[2 * n + 1] = letters.text[n + 1] ? ',' : '\0';
    }
    put(self, "Notes", false, marks);
}

static void put_change(filler *self, line at)
{
    const ll_baseline baseline = self->results->baseline;
    const bool is_compared = baseline.axis && ll_baseline_of(baseline, at.point) != at.point;
    put(self, "Change", true, is_compared ? ll_round_change(at.row->change).text : "");
    put(self, "Interval", true, is_compared ? ll_round_change_interval(at.row).text : "");
    put(self, "Verdict", false,
        is_compared     ? ll_change_verdict(at.row)
        : baseline.axis ? "baseline"
                        : "");
}

/* A single formula stands before the exact chain. Several follow it, each beside its error. */
static void put_line(filler *self, line at)
{
    const ll_sweep *sweep = &self->results->scenario->sweep;
    const ll_point_result *point = &self->results->points[at.point];
    const ll_result_row *row = at.row;
    const bool has_several = self->results->formula_count > 1;
    for (int a = 0; a < sweep->axis_count; a++)
        put(self, sweep->axes[a].name, false, ll_axis_label(&sweep->axes[a], at.point)->text);
    put(self, "Subject", false, row->row.subject);
    put(self, "Measure", false, row_title(self, &row->row).text);
    put(self, "Simulation", true, ll_round_value(row->simulated).text);
    put(self, "Interval", true, ll_round_interval(row).text);
    put_change(self, at);
    if (has_several)
        put(self, "Exact", true, ll_round_value(row->exact).text);
    for (int f = 0; f < self->results->formula_count; f++) {
        const double value = ll_formula_value(point, row, f);
        put(self, formula_title(self, f).text, true, ll_round_value(value).text);
        if (!has_several)
            put(self, "Exact", true, ll_round_value(row->exact).text);
        put(self, "RAE", true,
            ll_round_percent(ll_relative_error(value, ll_reference_value(self->results, row)))
                .text);
    }
    put_notes(self, point, row);
}

static void drop_empty_columns(ll_sheet *sheet)
{
    const int count = sheet->column_count;
    sheet->column_count = 0;
    for (int c = 0; c < count; c++) {
        int r = 0;
        while (r < sheet->row_count && !*sheet->columns[c].cells[r])
            r++;
        if (r < sheet->row_count)
            sheet->columns[sheet->column_count++] = sheet->columns[c];
    }
}

static void find_groups(const filler *self, const line *lines)
{
    ll_sheet *sheet = self->sheet;
    const ll_sweep *sweep = &self->results->scenario->sweep;
    const bool has_one_subject = sheet->row_count > 2 && lines[0].point != lines[1].point &&
                                 lines[1].point != lines[2].point;
    sheet->starts_group = LL_NEW(&sheet->arena, bool, sheet->row_count);
    for (int r = 1; sheet->starts_group && r < sheet->row_count; r++) {
        if (!is_by_measure(self->selection))
            sheet->starts_group[r] =
                strcmp(lines[r].row->row.subject, lines[r - 1].row->row.subject) != 0;
        else
            sheet->starts_group[r] = has_one_subject ? !ll_axis_place(sweep->axes, lines[r].point)
                                                     : lines[r].point != lines[r - 1].point;
    }
}

static const char *caption_of(const filler *self, ll_measure measure)
{
    if (!is_by_measure(self->selection))
        return "Results";
    const ll_message shortlisted = ll_shortlist_words(self->selection, measure);
    return ll_arena_printf(&self->sheet->arena, "%s%s%s", measure_title(measure).text,
                           *shortlisted.text ? ": " : "", shortlisted.text);
}

static void fill(const ll_selection *selection, const line *lines, ll_sheet *sheet)
{
    filler self = {.selection = selection, .results = selection->results, .sheet = sheet};
    for (const line *at = lines; at < lines + sheet->row_count; at++) {
        const ll_point_result *point = &self.results->points[at->point];
        for (int f = 0; f < point->formula_count; f++)
            if (!isnan(ll_formula_value(point, at->row, f)))
                (point->formulas[f].is_exact ? self.has_exact : self.has_approximate)[f] = true;
    }
    for (; self.row < sheet->row_count; self.row++) {
        self.column = 0;
        put_line(&self, lines[self.row]);
    }
    find_groups(&self, lines);
    sheet->caption = caption_of(&self, lines[0].row->row.measure);
    if (!sheet->arena.failed)
        drop_empty_columns(sheet);
}

ll_status ll_next_sheet(const ll_selection *selection, int most_rows, ll_sheet_cursor *cursor,
                        ll_sheet *sheet, ll_error *error)
{
    ll_arena_free(&sheet->arena);
    *sheet = (ll_sheet){.is_continued = cursor->point || cursor->row};
    while (cursor->table < table_count(selection) && !has_line(selection, *cursor))
        ll_skip_to_next_table(cursor);
    if (cursor->table >= table_count(selection))
        return LL_OK;
    line *lines = LL_NEW(&sheet->arena, line, most_rows);
    if (!lines)
        return ll_no_memory(error);
    while (sheet->row_count < most_rows &&
           (lines[sheet->row_count] = take_line(selection, cursor)).row)
        sheet->row_count++;
    sheet->has_more = has_line(selection, *cursor);
    if (!sheet->has_more)
        ll_skip_to_next_table(cursor);
    assert(sheet->row_count > 0);
    fill(selection, lines, sheet);
    return sheet->arena.failed ? ll_no_memory(error) : LL_OK;
}
