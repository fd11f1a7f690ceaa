/* The lines of the table for a terminal. */
#ifndef LL_REPORT_TABLE_LINES_H
#define LL_REPORT_TABLE_LINES_H

#include "src/report/footnotes.h"
#include "src/report/grid.h"

/* Its owner frees the text. */
typedef struct {
    const ll_results *results;
    ll_grid grid;
    char alignments[LL_MOST_COLUMNS + 1];
    bool has_axis_columns; /* else each point gets a heading */
    bool has_errors;       /* of the formulas, row by row */
    bool has_formula, has_tilde, has_star, has_verdict;
    ll_footnotes footnotes;
    ll_buffer text;
} ll_table;

/* A section gives a measure's values, or their changes from the baseline. */
typedef struct {
    ll_measure measure;
    bool is_change;
} ll_section;

void ll_start_table(ll_table *table, const ll_results *results);

/* Once every line is measured, gives up columns until the table fits the page, if it can. */
void ll_fit_table(ll_table *table);

void ll_add_table_header(ll_table *table, ll_section section);

/* `is_first` among the section's rows of this point. */
void ll_add_table_row(ll_table *table, ll_section section, int point, const ll_result_row *row,
                      bool is_first);

#endif
