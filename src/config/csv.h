/* Reads CSV as people and spreadsheets save it: any usual encoding, commas, semicolons, tabs or
 * bars, decimal commas, a title above the header, empty rows, any letter case in the header. */
#ifndef LL_CONFIG_CSV_H
#define LL_CONFIG_CSV_H

#include "src/config/diagnostics.h"
#include "src/text/buffer.h"

typedef struct {
    int first_cell;
    int count;      /* without the empty cells at its end */
    int full_count; /* with them */
    int line;
} ll_csv_row;

typedef struct {
    const char *name; /* the file, for messages */
    char separator;
    ll_csv_row *rows; /* without the empty ones */
    int row_count;
    int first_row; /* of data */
    ll_buffer text, row_store, cell_store;
} ll_csv;

/* What the user may say of a file of durations. Each is 0 where the file is left to show it. */
typedef struct {
    char separator, decimal_mark;
    enum { LL_ANY_CLOCK, LL_MINUTES_AND_SECONDS, LL_HOURS_AND_MINUTES } clock; /* what 1:30 is */
} ll_csv_style;

/* Every function that returns false has reported why. Free the table in any case. */
bool ll_csv_parse(const char *name, const char *bytes, size_t size, ll_csv *csv,
                  ll_diagnostics *diagnostics);
bool ll_csv_parse_styled(const char *name, const char *bytes, size_t size,
                         const ll_csv_style *style, ll_csv *csv, ll_diagnostics *diagnostics);

/* Finds the first row with all these names, sets their columns, and starts the data below it. */
bool ll_csv_find_header(ll_csv *csv, const char *const *names, int count, int *columns,
                        ll_diagnostics *diagnostics);

/* Refuses data rows wider than the row above the data, as decimal commas make them. */
bool ll_csv_check_widths(const ll_csv *csv, ll_diagnostics *diagnostics);

/* Files that were joined, and reports in pages, have their header again among the data. */
void ll_csv_drop_repeated_headers(ll_csv *csv);

/* Trimmed; "" past the row's end. */
const char *ll_csv_cell(const ll_csv *csv, int row, int column);

void ll_csv_clear_cell(ll_csv *csv, int row, int column);

/* Reads a column's data into values[first_row .. row_count), with NaN for an empty cell. The
 * column as a whole decides between decimal points and commas; if it cannot, that is an error. */
bool ll_csv_numbers(const ll_csv *csv, int column, double *values, ll_diagnostics *diagnostics);

/* The same, where cells may also be h:mm:ss, which gives seconds. A doubt that has a likelier
 * reading is a warning, which names the key that sets the style. */
bool ll_csv_durations(const ll_csv *csv, int column, const ll_csv_style *style, double *values,
                      ll_diagnostics *diagnostics);

/* Rows with one kind of fault, which get one message. Starts as {0}. */
typedef struct {
    int count, first, last;
} ll_csv_rows;

void ll_csv_note_row(ll_csv_rows *rows, int row);

/* Says nothing if there are none. The cause speaks of the first. */
void ll_csv_report_rows(const ll_csv *csv, const ll_csv_rows *rows, bool is_error,
                        const char *cause, const char *advice, ll_diagnostics *diagnostics);

void ll_csv_free(ll_csv *csv);

#endif
