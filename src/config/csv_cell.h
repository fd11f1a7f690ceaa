/* The value in one cell of a CSV file. */
#ifndef LL_CONFIG_CSV_CELL_H
#define LL_CONFIG_CSV_CELL_H

#include <stdbool.h>

enum { LL_LONGEST_CELL_VALUE = 400 };

/* A finite number with this decimal mark. The other mark, a space or an apostrophe may stand
 * between its thousands. */
bool ll_read_cell_number(const char *cell, char decimal_mark, double *value);

typedef struct {
    double seconds; /* with 1:30 read as minutes and seconds */
    enum { LL_TWO_FIELDS, LL_TWO_FIELDS_AND_FRACTION, LL_THREE_FIELDS } form;
} ll_clock_time;

/* A duration such as 1:02:03, 2:03.5 or "1 day, 1:02:03". */
bool ll_read_cell_clock(const char *cell, ll_clock_time *time);

/* Whether it is a number or such a duration, by any reading. */
bool ll_is_cell_value(const char *cell);

#endif
