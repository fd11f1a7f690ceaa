/* A score or a search as text. */
#ifndef LL_SCORE_WRITERS_H
#define LL_SCORE_WRITERS_H

#include "src/report/cells.h"
#include "src/score/ranking.h"
#include "src/score/search.h"
#include "src/store/stamp.h"
#include "src/truth/writing.h"

#define LL_SCORE_COLUMNS "point,subject,measure,method,value,truth,truth_source,relative_error"
#define LL_WORST_STEM "worst"

typedef struct {
    const ll_score *score;
    const char *stamp;
    unsigned chosen; /* a bit for each measure that was asked for; 0 if none was */
} ll_score_report;

/* The content is an ll_score_report. */
ll_writer ll_write_score_table, ll_write_score_json;
ll_lister ll_list_score;

/* Appends lines on what a reader of the bare numbers could miss. */
void ll_list_score_warnings(const ll_score *score, ll_buffer *lines);

typedef struct {
    const ll_search *search;
    const char *stamp;
    const char *folder; /* where the scenarios are written; NULL if they are not */
} ll_search_report;

/* The content is an ll_search_report. */
ll_writer ll_write_search_table, ll_write_search_json;
ll_lister ll_list_search;

/* One value against the truth. */
typedef struct {
    int point;
    const char *method;
    double value;
    const ll_result_row *truth;
    bool is_simulated;
} ll_comparison;

/* The cells of LL_SCORE_COLUMNS, without the line's end. */
void ll_put_comparison(ll_cells *cells, const ll_comparison *comparison);

/* The same, with a simulated truth's interval. */
json_t *ll_comparison_json(const ll_comparison *comparison);

#endif
