/* Finds what stands between the cells of a CSV file. */
#ifndef LL_CONFIG_CSV_SEPARATOR_H
#define LL_CONFIG_CSV_SEPARATOR_H

#define LL_SEPARATORS ";\t|,"
enum { LL_NO_SEPARATOR = '\n' };

/* The mark that gives a consistent table, beginning with its header. If another does just as
 * well, it is put in `rival`; else 0 is. */
char ll_choose_separator(const char *text, char *rival);

#endif
