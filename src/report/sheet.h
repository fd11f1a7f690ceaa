/* Results as the cells of printed tables, for HTML and LaTeX to set. A sweep or a large system has
 * a table for each measure, and any other one table for all. */
#ifndef LL_REPORT_SHEET_H
#define LL_REPORT_SHEET_H

#include "src/report/footnotes.h"
#include "src/report/selection.h"

/* Besides the axes', and a value and an error for each formula. */
enum { LL_FIXED_SHEET_COLUMNS = 9 };
enum { LL_MOST_SHEET_COLUMNS = LL_MAX_AXES + LL_FIXED_SHEET_COLUMNS + 2 * LL_MOST_METHODS };

typedef struct {
    const char *heading;
    bool is_number;     /* its cells are as rounding.h writes them; else they are any text */
    const char **cells; /* "" for none */
} ll_sheet_column;

typedef struct {
    const char *caption;
    ll_sheet_column columns[LL_MOST_SHEET_COLUMNS]; /* none is empty */
    int column_count, row_count;
    bool *starts_group;          /* for each row: a rule or a gap belongs above it */
    ll_footnotes footnotes;      /* the last column calls them a, b, ... */
    bool is_continued, has_more; /* the table began before this sheet; it goes on after it */
    ll_arena arena;
} ll_sheet;

/* Starts as {0}. */
typedef struct {
    int table, point, row;
} ll_sheet_cursor;

/* Frees the sheet, which starts as {0}, and fills it with the next rows. It has none at the end. */
ll_status ll_next_sheet(const ll_selection *selection, int most_rows, ll_sheet_cursor *cursor,
                        ll_sheet *sheet, ll_error *error);

void ll_skip_to_next_table(ll_sheet_cursor *cursor);

#endif
