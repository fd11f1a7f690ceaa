/* Aligned columns of text for a terminal. Give every line twice: to measure, then to print. */
#ifndef LL_REPORT_GRID_H
#define LL_REPORT_GRID_H

#include <stdbool.h>
#include <stdio.h>

enum { LL_PAGE_WIDTH = 100, LL_MOST_COLUMNS = 70, LL_LEAST_NAME_WIDTH = 7 };

/* Starts as {.alignments = ...}. A column whose cells are all empty takes no room. */
typedef struct {
    /* A letter a column: 'l'eft, 'r'ight, or 'j' for left and joined closely to the one before.
     * One may be 'n', a name: if the page is too narrow for it, it gets a line of its own. */
    const char *alignments;
    int widths[LL_MOST_COLUMNS];
    FILE *out; /* NULL while measuring */
} ll_grid;

void ll_grid_line(ll_grid *grid, const char *const *cells);

/* Of the lines measured so far. */
int ll_grid_width(const ll_grid *grid);

/* Prints lines of text, breaking long ones at blanks and indenting what follows the break. */
void ll_print_wrapped(FILE *out, const char *text, int indent);

#endif
