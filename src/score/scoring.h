/* All that `losslab score` does, from its options to its answer. Nothing here prints or exits. */
#ifndef LL_SCORE_SCORING_H
#define LL_SCORE_SCORING_H

#include "src/options/options.h"
#include "src/report/cells.h"
#include "src/score/search.h"

enum { LL_MOST_KEPT = 100 };

typedef struct {
    const ll_scenario *scenario;
    ll_stamp stamp;
    const char *folder; /* of --out, or NULL */
    bool is_search, shows_all;
    ll_score_plan plan;
    ll_search_plan search_plan;
    ll_score score;   /* the answer, unless it is a search */
    ll_search search; /* the answer of a search */
    ll_arena arena;
} ll_scoring;

/* Checks the options, quickly. There may be no functions. They, the options and the scenario must
 * outlive the scoring, which must not move. Errors in ranges are LL_BAD_INPUT, and all of them are
 * in the diagnostics. Free the scoring whatever the status. */
ll_status ll_prepare_scoring(ll_scoring *scoring, const ll_options *options,
                             ll_user_functions functions, const ll_scenario *scenario,
                             ll_diagnostics *diagnostics, ll_error *error);

/* Errors in a file's or a command's rows are reported in the same way. */
ll_status ll_run_scoring(ll_scoring *scoring, ll_observer observer, ll_diagnostics *diagnostics,
                         ll_error *error);

/* The content is an ll_scoring that has run. */
ll_writer ll_write_scoring_table, ll_write_scoring_csv, ll_write_scoring_json;
ll_lister ll_list_scoring;

/* Appends lines on what a reader could miss who has only what this writer gives. */
void ll_list_scoring_warnings(const ll_scoring *scoring, ll_writer *writer, ll_buffer *lines);

void ll_scoring_free(ll_scoring *scoring);

#endif
