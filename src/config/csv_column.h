/* Finds the column of durations in a CSV file, which may have a title, a header or neither. */
#ifndef LL_CONFIG_CSV_COLUMN_H
#define LL_CONFIG_CSV_COLUMN_H

#include "src/config/csv.h"
#include "src/config/tree.h"

/* `column` is a name or a number from 1, or NULL for the only column. Sets the first row of data,
 * and returns the column's place from 0; or -1 after an error. */
int ll_csv_find_column(ll_csv *csv, const ll_node *column, const ll_csv_style *style,
                       ll_diagnostics *diagnostics);

#endif
