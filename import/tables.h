/* What the readers of edge lists and of traffic share: a CSV file with a node in two columns. */
#ifndef LL_IMPORT_TABLES_H
#define LL_IMPORT_TABLES_H

#include "import/network.h"
#include "src/config/csv.h"

enum { IMPORT_NO_COLUMN = -1 };

/* Whether a heading or an attribute's name is one of the words in "a|b|c". Case, blanks and
 * underscores do not count, nor does a unit after the word, as in "Length (km)". */
bool import_is_heading(const char *heading, const char *words);

#define IMPORT_LENGTH_WORDS "length|len|distance|dist|km|lengthkm|distancekm|distkm|linklength"
#define IMPORT_CAPACITY_WORDS "capacity|cap|slots|units|channels|circuits|trunks|wavelengths"

/* The first column with such a heading in the row, or IMPORT_NO_COLUMN. */
int import_column_of(const ll_csv *csv, int row, const char *words);

/* The first row that heads a column of each end, or -1. */
int import_find_ends(const ll_csv *csv, int *from, int *to);

/* Whether the text is empty, or what people and programs write for no value, such as NA. */
bool import_is_missing(const char *text);

/* A value for each row of the table, with NaN where a cell or the whole column is missing.
 * NULL once a fault is reported. */
double *import_column(ll_csv *csv, int column, const import_file *file, ll_arena *arena);

#endif
