/* The subjects that stand for a large system in its tables and figures. */
#ifndef LL_STUDY_SHORTLIST_H
#define LL_STUDY_SHORTLIST_H

#include "src/study/results.h"

/* A system with more classes or links than the first number is large. It is shown by its totals,
 * and by as many of its worst classes and links as the second. */
enum { LL_MOST_IN_FULL = 50, LL_SHORTLISTED = 10 };

typedef struct {
    int total;                   /* subjects of this kind in the system */
    int count;                   /* on the list; 0 if all are shown, in their own order */
    int indices[LL_SHORTLISTED]; /* the worst first */
} ll_worst;

/* Classes and groups are ranked by their call congestion, and links by the share of their capacity
 * that is in use, each at its worst point. `all` heads the groups. Steps and stations are never
 * cut. {0} shows everything. */
typedef struct {
    bool is_large;
    ll_worst of[LL_SUBJECT_KINDS];
} ll_shortlist;

ll_status ll_make_shortlist(const ll_results *results, ll_shortlist *list, ll_error *error);

/* A sentence for whoever reads a list of the worst classes; empty if they need none. */
const char *ll_ranking_caveat(const ll_results *results, const ll_shortlist *list);

/* The simulated value, or else the exact one, or else the first that a formula gives. */
double ll_best_value(const ll_point_result *point, const ll_result_row *row);

/* The point's row with the kind, index, measure and mode of `wanted`, or NULL. A group goes
 * by its name, if `wanted` has one. */
const ll_result_row *ll_point_row(const ll_point_result *point, ll_row wanted);

#endif
