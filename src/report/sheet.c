#include "src/report/sheet.h"

#include "src/report/rounding.h"

#include <math.h>
#include <string.h>

/* After the axes' columns. */
enum { SUBJECT, MEASURE, SIMULATED, INTERVAL, ANALYTIC, EXACT, RAE, NOTES, OWN_COLUMNS };

typedef struct {
    int point;
    const ll_result_row *row;
} line;

static bool is_swept(const ll_report *report)
{
    return report->results->scenario->sweep.axis_count > 0;
}

/* Moves to the table's next row, unless the cursor is on one. False at the table's end. */
static bool find_row(const ll_report *report, ll_sheet_cursor *at)
{
    const ll_results *results = report->results;
    if (is_swept(report) ? !ll_shows_measure(report, (ll_measure)at->table) : at->table > 0)
        return false;
    for (; at->point < results->point_count; at->point++, at->row = 0) {
        const ll_point_result *point = &results->points[at->point];
        for (; at->row < point->row_count; at->row++)
            if (!is_swept(report) || (int)point->rows[at->row].row.measure == at->table)
                return true;
    }
    return false;
}

void ll_skip_to_next_table(ll_sheet_cursor *cursor)
{
    *cursor = (ll_sheet_cursor){.table = cursor->table + 1};
}

static const char *measure_title(ll_sheet *sheet, ll_measure measure)
{
    const ll_measure_info *info = &ll_measure_table[measure];
    return *info->unit ? ll_arena_printf(&sheet->arena, "%s (%s)", info->label, info->unit)
                       : info->label;
}

static const char *copy(ll_sheet *sheet, ll_number_text number)
{
    return ll_arena_printf(&sheet->arena, "%s", number.text);
}

static char footnote_letter(ll_sheet *sheet, const char *note)
{
    int n = 0;
    while (n < sheet->footnote_count && strcmp(sheet->footnotes[n], note) != 0)
        n++;
    if (n >= LL_MOST_FOOTNOTES - 1) {
        n = LL_MOST_FOOTNOTES - 1;
        note = "other notes, which the CSV format gives";
    }
    sheet->footnotes[n] = note;
    sheet->footnote_count += n == sheet->footnote_count;
    return (char)('a' + n);
}

static const char *note_marks(ll_sheet *sheet, const ll_point_result *point,
                              const ll_result_row *row, bool marks_approximate)
{
    const char *notes[LL_MOST_NOTES + 1] = {"the formula is approximate"};
    const int first = marks_approximate && !point->is_exact && !isnan(row->analytic) ? 0 : 1;
    const int end = 1 + ll_row_notes(point, row, notes + 1);
    char marks[2 * LL_MOST_NOTES + 3] = "";
    for (int n = first, length = 0; n < end; n++) {
        if (length)
            marks[length++] = ',';
        marks[length++] = footnote_letter(sheet, notes[n]);
    }
    return ll_arena_printf(&sheet->arena, "%s", marks);
}

static void fill_line(const ll_report *report, line at, int r, bool marks_approximate,
                      ll_sheet *sheet)
{
    const ll_results *results = report->results;
    const ll_sweep *sweep = &results->scenario->sweep;
    const ll_result_row *row = at.row;
    for (int a = 0; a < sweep->axis_count; a++)
        sheet->columns[a].cells[r] = ll_axis_label(&sweep->axes[a], at.point)->text;
    const ll_sheet_column *own = &sheet->columns[sweep->axis_count];
    own[SUBJECT].cells[r] = row->row.subject;
    own[MEASURE].cells[r] = is_swept(report) ? "" : measure_title(sheet, row->row.measure);
    if (row->row.measure == LL_MODE_SHARE)
        own[MEASURE].cells[r] = ll_arena_printf(&sheet->arena, "Share in mode %d", row->row.mode);
    own[SIMULATED].cells[r] = copy(sheet, ll_round_value(row->simulated));
    own[INTERVAL].cells[r] = copy(sheet, ll_round_interval(row));
    own[ANALYTIC].cells[r] = copy(sheet, ll_round_value(row->analytic));
    own[EXACT].cells[r] = copy(sheet, ll_round_value(row->exact));
    const double rae = ll_relative_error(row->analytic, ll_reference_value(results, row));
    own[RAE].cells[r] = copy(sheet, ll_round_percent(rae));
    own[NOTES].cells[r] = note_marks(sheet, &results->points[at.point], row, marks_approximate);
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

static void fill(const ll_report *report, const line *lines, ll_sheet *sheet)
{
    static const char *const headings[OWN_COLUMNS] = {
        "Subject", "Measure", "Simulation", "Interval", "Formula", "Exact", "RAE", "Notes"};
    const ll_sweep *sweep = &report->results->scenario->sweep;
    sheet->column_count = sweep->axis_count + OWN_COLUMNS;
    for (int c = 0; c < sheet->column_count; c++) {
        const int own = c - sweep->axis_count;
        sheet->columns[c] = (ll_sheet_column){
            own < 0 ? sweep->axes[c].name : headings[own], own >= SIMULATED && own <= RAE,
            LL_NEW(&sheet->arena, const char *, sheet->row_count)};
    }
    sheet->starts_group = LL_NEW(&sheet->arena, bool, sheet->row_count);
    if (sheet->arena.failed)
        return;
    bool has_exact = false, has_approximate = false;
    for (int r = 0; r < sheet->row_count; r++)
        if (!isnan(lines[r].row->analytic))
            *(report->results->points[lines[r].point].is_exact ? &has_exact : &has_approximate) =
                true;
    if (has_approximate && !has_exact)
        sheet->columns[sweep->axis_count + ANALYTIC].heading = "Approx. formula";
    const bool has_one_subject = sheet->row_count > 2 && lines[0].point != lines[1].point &&
                                 lines[1].point != lines[2].point;
    for (int r = 0; r < sheet->row_count; r++) {
        fill_line(report, lines[r], r, has_exact, sheet);
        if (r && !is_swept(report))
            sheet->starts_group[r] =
                strcmp(lines[r].row->row.subject, lines[r - 1].row->row.subject) != 0;
        else if (r)
            sheet->starts_group[r] = has_one_subject ? !ll_axis_place(sweep->axes, lines[r].point)
                                                     : lines[r].point != lines[r - 1].point;
    }
    sheet->caption = is_swept(report) ? measure_title(sheet, lines[0].row->row.measure) : "Results";
    if (!sheet->arena.failed)
        drop_empty_columns(sheet);
}

ll_status ll_next_sheet(const ll_report *report, int most_rows, ll_sheet_cursor *cursor,
                        ll_sheet *sheet, ll_error *error)
{
    ll_arena_free(&sheet->arena);
    *sheet = (ll_sheet){.is_continued = cursor->point || cursor->row};
    while (cursor->table < LL_MEASURES && !find_row(report, cursor))
        ll_skip_to_next_table(cursor);
    if (cursor->table == LL_MEASURES)
        return LL_OK;
    line *lines = LL_NEW(&sheet->arena, line, most_rows);
    if (!lines)
        return ll_no_memory(error);
    const ll_point_result *points = report->results->points;
    for (; sheet->row_count < most_rows && find_row(report, cursor); cursor->row++)
        lines[sheet->row_count++] = (line){cursor->point, &points[cursor->point].rows[cursor->row]};
    sheet->has_more = find_row(report, cursor);
    if (!sheet->has_more)
        ll_skip_to_next_table(cursor);
    fill(report, lines, sheet);
    return sheet->arena.failed ? ll_no_memory(error) : LL_OK;
}
