#include "src/config/csv_column.h"

#include "src/config/csv_cell.h"
#include "src/text/number.h"

#include <limits.h>
#include <string.h>

static bool starts_as_number(const char *cell)
{
    const char *digits = cell + strspn(cell, "+-.,<>~");
    return *digits >= '0' && *digits <= '9';
}

/* Data starts below the last title or header that comes before any number. A cell that starts
 * like a number, such as 12s, heads nothing: a mistyped first value must not be passed over. */
static int first_data_row(const ll_csv *csv, int place)
{
    int first = 0;
    for (int r = 0; r < csv->row_count; r++) {
        const char *cell = ll_csv_cell(csv, r, place);
        if (ll_is_cell_value(cell) ||
            (starts_as_number(cell) && !cell[strspn(cell, "0123456789+-.,eE ")]))
            break;
        if (*cell && !starts_as_number(cell))
            first = r + 1;
    }
    return first;
}

/* Without a header, 1,5 is two cells or one number. */
static bool may_be_one_column(const ll_csv *csv)
{
    for (int r = 0; r < csv->row_count; r++)
        for (int c = 0; c < csv->rows[r].count; c++)
            if (c > 1 || strchr(ll_csv_cell(csv, r, c), '.'))
                return false;
    return csv->separator == ',' && csv->first_row == 0;
}

/* Below a header, a first value such as n/a looks just like a header below a title. */
static void warn_of_second_header(const ll_csv *csv, int place, ll_diagnostics *diagnostics)
{
    const int header = csv->first_row - 1;
    if (header < 1 || csv->first_row == csv->row_count)
        return;
    const ll_csv_row *row = &csv->rows[header];
    if (row[-1].line + 1 == row->line && row[-1].count == row->count)
        ll_report_warning(diagnostics, (ll_origin){csv->name, row->line},
                          "'%.40s' is taken as the header, and what is above it as a title; if "
                          "it is not a mistyped duration, name the column",
                          ll_csv_cell(csv, header, place));
}

static int find_by_number(ll_csv *csv, const ll_node *column, uint64_t number,
                          const ll_csv_style *style, ll_diagnostics *diagnostics)
{
    if (number < 1 || number > INT32_MAX) {
        ll_report_error(diagnostics, column->origin, "columns count from 1; write column = 1");
        return -1;
    }
    const int place = (int)number - 1;
    csv->first_row = first_data_row(csv, place);
    int widest = 0;
    for (int r = csv->first_row ? csv->first_row - 1 : 0; r < csv->row_count; r++)
        widest = csv->rows[r].count > widest ? csv->rows[r].count : widest;
    const bool has_header = csv->first_row > 0 && csv->first_row < csv->row_count;
    if (has_header && !ll_csv_check_widths(csv, diagnostics))
        return -1;
    if (column && csv->row_count && place >= widest) {
        ll_report_error(diagnostics, column->origin,
                        "%s has no column %d; write a number up to %d, or set separator", csv->name,
                        place + 1, widest);
        return -1;
    }
    if (column && csv->row_count > 1 && csv->first_row == csv->row_count) {
        ll_report_error(diagnostics, (ll_origin){csv->name, csv->rows[csv->row_count - 1].line},
                        "column %d holds text such as '%.40s', and no duration; choose another",
                        place + 1, ll_csv_cell(csv, csv->row_count - 1, place));
        return -1;
    }
    if (!column && widest > 1) {
        ll_report_error(diagnostics, (ll_origin){csv->name, csv->rows[0].line},
                        "the file has %d columns; choose one with column = \"name\" or column = 2, "
                        "or put a header above numbers with decimal commas",
                        widest);
        return -1;
    }
    warn_of_second_header(csv, place, diagnostics);
    if (widest == 2 && !style->separator && may_be_one_column(csv))
        ll_report_warning(
            diagnostics, (ll_origin){csv->name, csv->rows[0].line},
            "commas are read as standing between columns; write separator = \"comma\" "
            "if they do, or \"none\" if they are decimal commas");
    return place;
}

/* Some exchanges put each column's type or unit below its name: INTEGER, VARCHAR(50), [s]. */
static void pass_over_row_of_types(ll_csv *csv, int place, ll_diagnostics *diagnostics)
{
    const int row = csv->first_row;
    if (row + 1 >= csv->row_count || csv->rows[row].count < 2 || !*ll_csv_cell(csv, row, place))
        return;
    for (int c = 0; c < csv->rows[row].count; c++)
        if (starts_as_number(ll_csv_cell(csv, row, c)))
            return;
    ll_report_warning(diagnostics, (ll_origin){csv->name, csv->rows[row].line},
                      "'%.40s' is taken as the column's type or unit, since its row has no number; "
                      "remove the row if that is right",
                      ll_csv_cell(csv, row, place));
    csv->first_row++;
}

/* A separator inside a cell, as in an unquoted 1,200, moves the later cells along. The header
 * does not show this if there is none, or if only an empty cell falls off the row's end. */
static void warn_of_shifted_rows(const ll_csv *csv, int place, ll_diagnostics *diagnostics)
{
    const int least = csv->first_row ? csv->rows[csv->first_row - 1].full_count : place + 1;
    int usual = INT_MAX;
    for (const ll_csv_row *row = csv->rows + csv->first_row; row < csv->rows + csv->row_count;
         row++)
        if (row->full_count >= least && row->full_count < usual)
            usual = row->full_count;
    ll_csv_rows wide = {0};
    for (int r = csv->first_row; r < csv->row_count; r++)
        if (csv->rows[r].full_count > usual && csv->rows[r].count > place + 1)
            ll_csv_note_row(&wide, r);
    if (wide.count)
        ll_csv_report_rows(csv, &wide, false,
                           ll_say("this row has %d cells and others have %d, so its duration may "
                                  "come from the wrong one",
                                  csv->rows[wide.first].full_count, usual)
                               .text,
                           "put cells that hold a separator in quotes", diagnostics);
}

int ll_csv_find_column(ll_csv *csv, const ll_node *column, const ll_csv_style *style,
                       ll_diagnostics *diagnostics)
{
    int place = -1;
    uint64_t number = 1;
    if (!column || (column->type != LL_NODE_TEXT && ll_parse_whole(column->text, &number)))
        place = find_by_number(csv, column, number, style, diagnostics);
    else if (ll_csv_find_header(csv, &column->text, 1, &place, diagnostics))
        pass_over_row_of_types(csv, place, diagnostics);
    else
        return -1;
    if (place >= 0 && csv->row_count) {
        ll_csv_drop_repeated_headers(csv);
        warn_of_shifted_rows(csv, place, diagnostics);
    }
    return place;
}
