#include "src/score/values.h"

#include "src/config/csv.h"
#include "src/text/number.h"

#include <strings.h>

enum { SUBJECT, MEASURE, VALUE, POINT, COLUMNS, NO_COLUMN = -1 };
static const char *const column_names[COLUMNS] = {"subject", "measure", "value", "point"};

typedef struct {
    ll_csv csv;
    int columns[COLUMNS];
    int width; /* of a row without a header; 0 where the header decides */
    const ll_catalog *catalog;
    int point;
    int first;  /* the catalog's first row that may be given */
    int *lines; /* where each of them was given */
    ll_diagnostics *diagnostics;
} reader;

static bool row_has(const ll_csv *csv, int row, const char *name)
{
    for (int c = 0; c < csv->rows[row].count; c++)
        if (strcasecmp(ll_csv_cell(csv, row, c), name) == 0)
            return true;
    return false;
}

static bool column_names_a_measure(const ll_csv *csv, int column)
{
    for (int r = 0; r < csv->row_count; r++)
        for (int m = 0; m < LL_MEASURES; m++)
            if (ll_is_measure_name(ll_csv_cell(csv, r, column), ll_measure_table[m].name))
                return true;
    return false;
}

static bool find_columns(reader *self)
{
    ll_csv *csv = &self->csv;
    int *columns = self->columns;
    for (int r = 0; r < csv->row_count; r++) {
        int named = 0;
        for (int c = 0; c < COLUMNS; c++)
            named += row_has(csv, r, column_names[c]);
        if (named < 2)
            continue;
        const bool has_point = row_has(csv, r, "point") || self->point == LL_ANY_POINT;
        const int wanted = has_point ? COLUMNS : POINT;
        /* Rows that are too wide have been reported, and the others can still be checked. */
        return ll_csv_find_header(csv, column_names, wanted, columns, self->diagnostics) ||
               named == wanted;
    }
    const int shift = column_names_a_measure(csv, 2) ||
                      (!column_names_a_measure(csv, 1) && csv->rows[0].count > 3);
    if (!shift && self->point == LL_ANY_POINT) {
        ll_report_error(self->diagnostics, (ll_origin){csv->name, csv->rows[0].line},
                        "the rows do not say which of the %d points they are for; start with the "
                        "header point,subject,measure,value",
                        self->catalog->point_count);
        return false;
    }
    for (int c = 0; c < POINT; c++)
        columns[c] = c + shift;
    columns[POINT] = shift ? 0 : NO_COLUMN;
    self->width = POINT + shift;
    return true;
}

/* LL_ANY_POINT after an error. */
static int point_of(const reader *self, int row, ll_origin origin)
{
    const int column = self->columns[POINT], count = self->catalog->point_count;
    const char *cell = column == NO_COLUMN ? "" : ll_csv_cell(&self->csv, row, column);
    if (!*cell && self->point != LL_ANY_POINT)
        return self->point;
    uint64_t number = 0;
    if (!ll_parse_whole(cell, &number) || number < 1 || number > (uint64_t)count)
        ll_report_error(self->diagnostics, origin, "there is no point '%.40s'; write %s%d", cell,
                        count > 1 ? "a number from 1 to " : "", count);
    else if (self->point != LL_ANY_POINT && (int)number != self->point + 1)
        ll_report_error(self->diagnostics, origin,
                        "this row is for point %d, but point %d was asked for; print the input's "
                        "\"point\", or leave the column out",
                        (int)number, self->point + 1);
    else
        return (int)number - 1;
    return LL_ANY_POINT;
}

static void read_row(const reader *self, int r, double value, double *values)
{
    const ll_csv *csv = &self->csv;
    const ll_origin origin = {csv->name, csv->rows[r].line};
    if (self->width && (csv->rows[r].count > self->width || csv->rows[r].count < self->width - 1)) {
        ll_report_error(self->diagnostics, origin,
                        "'%.40s' starts a row of %d cell%s; write %ssubject,measure,value with a "
                        "decimal point, and nothing else",
                        ll_csv_cell(csv, r, 0), csv->rows[r].count,
                        csv->rows[r].count == 1 ? "" : "s", self->width == COLUMNS ? "point," : "");
        return;
    }
    const int point = point_of(self, r, origin);
    if (point == LL_ANY_POINT)
        return;
    const ll_catalog_page *page = &self->catalog->pages[point];
    ll_error error;
    const int place = ll_find_row(page, ll_csv_cell(csv, r, self->columns[SUBJECT]),
                                  ll_csv_cell(csv, r, self->columns[MEASURE]), &error);
    if (place == LL_NO_ROW) {
        ll_report_error(self->diagnostics, origin, "%s", ll_error_text(&error).text);
        return;
    }
    const ll_row *row = &page->rows[place];
    int *line = &self->lines[page->first + place - self->first];
    if (*line)
        ll_report_error(self->diagnostics, origin,
                        "line %d already gives %s of %.80s at point %d; keep one", *line, row->name,
                        row->subject, point + 1);
    else
        *line = origin.line;
    ll_report_status(self->diagnostics, origin, ll_check_value(row, value, &error), &error);
    values[page->first + place] = value;
}

static void read_rows(reader *self, double *values)
{
    const ll_csv *csv = &self->csv;
    ll_diagnostics *diagnostics = self->diagnostics;
    const ll_catalog_page *pages = self->catalog->pages;
    const bool is_any = self->point == LL_ANY_POINT;
    ll_arena arena = {0};
    double *numbers = LL_NEW(&arena, double, csv->row_count);
    self->first = is_any ? 0 : pages[self->point].first;
    self->lines = LL_NEW(&arena, int, is_any ? self->catalog->row_count : pages[self->point].count);
    diagnostics->out_of_memory |= arena.failed;
    if (!arena.failed)
        ll_csv_numbers(csv, self->columns[VALUE], numbers, diagnostics);
    for (int r = csv->first_row; !arena.failed && !diagnostics->overflowed && r < csv->row_count;
         r++)
        read_row(self, r, numbers[r], values);
    ll_arena_free(&arena);
}

bool ll_read_values(const char *name, const ll_buffer *bytes, const ll_catalog *catalog, int point,
                    double *values, ll_diagnostics *diagnostics)
{
    const long errors = diagnostics->errors;
    reader self = {.columns[POINT] = NO_COLUMN,
                   .catalog = catalog,
                   .point = catalog->point_count == 1 ? 0 : point,
                   .diagnostics = diagnostics};
    if (ll_csv_parse(name, ll_buffer_text(bytes), bytes->size, &self.csv, diagnostics)) {
        if (!self.csv.row_count)
            ll_report_error(diagnostics, (ll_origin){name, 1},
                            "there are no rows; write rows of point,subject,measure,value");
        else if (find_columns(&self))
            read_rows(&self, values);
    }
    ll_csv_free(&self.csv);
    return diagnostics->errors == errors && !diagnostics->out_of_memory;
}
