/* Which rows a table for people shows, and in what order. CSV and JSON have them all. */
#ifndef LL_REPORT_SELECTION_H
#define LL_REPORT_SELECTION_H

#include "src/report/report.h"
#include "src/study/shortlist.h"

typedef struct {
    const ll_results *results;
    ll_shortlist shortlist;
    ll_measure measures[LL_MEASURES]; /* those that are shown, in order; each has some row */
    int measure_count;
    bool is_brief; /* the lesser measures are left out, as a sweep's table would be too long */
} ll_selection;

ll_status ll_select_rows(const ll_report *report, ll_selection *selection, ll_error *error);

/* The next row that is shown of a measure, or NULL after the last. The cursor starts as 0. */
const ll_result_row *ll_next_shown(const ll_selection *selection, const ll_point_result *point,
                                   ll_measure measure, int *cursor);

/* Such as "the 10 worst of 182 classes"; empty if every subject of the measure is shown. */
ll_message ll_shortlist_words(const ll_selection *selection, ll_measure measure);

#endif
