/* The rows of every point of a scenario, numbered in one run and found by name. */
#ifndef LL_SCORE_CATALOG_H
#define LL_SCORE_CATALOG_H

#include "src/config/scenario.h"

typedef struct {
    const ll_row *rows;
    const ll_row **by_subject; /* sorted without regard to letter case */
    int count;
    int first; /* the number of its first row, among all points' */
} ll_catalog_page;

typedef struct {
    ll_catalog_page *pages; /* one for each point */
    int point_count, row_count;
    unsigned measures; /* a bit for each that some row has */
} ll_catalog;

ll_status ll_make_catalog(const ll_scenario *scenario, ll_catalog *catalog, ll_arena *arena,
                          ll_error *error);

/* Whether a user's word is this measure's name, in any letter case and with blanks or hyphens
 * for underscores. */
bool ll_is_measure_name(const char *word, const char *name);

/* The row's place on the page, or LL_NO_ROW with what is wrong. */
int ll_find_row(const ll_catalog_page *page, const char *subject, const char *measure,
                ll_error *error);

/* LL_BAD_INPUT if the row cannot have this value. */
ll_status ll_check_value(const ll_row *row, double value, ll_error *error);

/* What the rows of a numbered measure count. */
static inline const char *ll_numbered_word(ll_measure measure)
{
    return measure == LL_MODE_SHARE ? "mode" : "route";
}

#endif
