/* The notes under a table. Each is written once, and the rows name it by a letter. */
#ifndef LL_REPORT_FOOTNOTES_H
#define LL_REPORT_FOOTNOTES_H

#include "src/study/results.h"

/* From a to z. The last stands for every note that finds no room. */
enum { LL_MOST_FOOTNOTES = 26 };

/* Starts as {0}. */
typedef struct {
    struct {
        const char *method; /* whose note it is, where there are several; else NULL */
        const char *text;
    } notes[LL_MOST_FOOTNOTES];
    int count;
} ll_footnotes;

/* Starts as {0}. No letter stands twice. */
typedef struct {
    char text[LL_MOST_FOOTNOTES + 1];
} ll_letters;

/* The texts must outlive the footnotes. */
void ll_add_footnote(ll_footnotes *footnotes, const char *method, const char *text,
                     ll_letters *letters);

void ll_add_row_footnotes(ll_footnotes *footnotes, const ll_results *results,
                          const ll_point_result *point, const ll_result_row *row,
                          ll_letters *letters);

/* After its method's name, if it has one. */
ll_message ll_footnote_text(const ll_footnotes *footnotes, int place);

#endif
