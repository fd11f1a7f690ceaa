/* Where the cells of a CSV go: to a file as text, or into columns for a program to read. */
#ifndef LL_REPORT_CELLS_H
#define LL_REPORT_CELLS_H

#include "src/config/sweep.h"
#include "src/text/buffer.h"

#include <stdio.h>

/* A column is of the latest of these kinds that any of its cells has. */
typedef enum { LL_CELL_WHOLE, LL_CELL_NUMBER, LL_CELL_TEXT } ll_cell_kind;

typedef struct {
    const char *name;
    ll_cell_kind kind;
    ll_buffer numbers; /* a double for each row; NaN for text */
    ll_buffer texts;   /* a string for each row; empty for a number that is no axis's label */
} ll_column;

/* Starts as {.out = file} for CSV. Starts as {0} for columns, which must be freed. */
typedef struct {
    FILE *out;
    int place, lines;  /* cells so far in this line, and whole lines, the header among them */
    ll_buffer columns; /* an array of ll_column */
    ll_arena arena;
    bool failed; /* memory ran out, or the file could not be written */
} ll_cells;

/* Puts a header and the rows. */
typedef ll_status ll_lister(ll_cells *cells, const void *content, ll_error *error);

void ll_put_text(ll_cells *cells, const char *text);
void ll_put_number(ll_cells *cells, double value); /* NaN is an empty cell */
void ll_put_whole(ll_cells *cells, double value);
void ll_end_line(ll_cells *cells);

/* For a header: a cell for each name in "a,b,c", or for each axis. */
void ll_put_names(ll_cells *cells, const char *names);
void ll_put_axis_names(ll_cells *cells, const ll_sweep *sweep);

/* A cell for each axis, with its label at this point. */
void ll_put_axes(ll_cells *cells, const ll_sweep *sweep, int point);

/* NULL past the last. */
ll_column *ll_column_at(const ll_cells *cells, int place);

void ll_cells_free(ll_cells *cells);

#endif
