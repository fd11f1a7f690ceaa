#include "src/study/shortlist.h"

#include <math.h>
#include <string.h>

/* Points differ in their rows, but all list them by subject, and the derived ones last. */
static bool comes_before(const ll_row *row, const ll_row *other)
{
    if (ll_is_derived(row->measure) != ll_is_derived(other->measure))
        return ll_is_derived(other->measure);
    return row->of != other->of ? row->of < other->of : row->index < other->index;
}

static const ll_result_row *row_by_place(const ll_point_result *point, ll_row wanted)
{
    int at = 0;
    for (int end = point->row_count; at < end;) {
        const int middle = at + (end - at) / 2;
        if (comes_before(&point->rows[middle].row, &wanted))
            at = middle + 1;
        else
            end = middle;
    }
    for (; at < point->row_count && !comes_before(&wanted, &point->rows[at].row); at++)
        if (point->rows[at].row.measure == wanted.measure &&
            point->rows[at].row.mode == wanted.mode)
            return &point->rows[at];
    return NULL;
}

const ll_result_row *ll_point_row(const ll_point_result *point, ll_row wanted)
{
    const ll_result_row *row = row_by_place(point, wanted);
    if (wanted.of != LL_OF_GROUP || !wanted.subject ||
        (row && strcmp(row->row.subject, wanted.subject) == 0))
        return row;
    /* A sweep may move classes between groups, and so change the groups' places. */
    for (int r = point->row_count - 1; r >= 0 && point->rows[r].row.of == LL_OF_GROUP; r--)
        if (point->rows[r].row.measure == wanted.measure &&
            strcmp(point->rows[r].row.subject, wanted.subject) == 0)
            return &point->rows[r];
    return NULL;
}

double ll_best_value(const ll_point_result *point, const ll_result_row *row)
{
    double value = isnan(row->simulated) ? row->exact : row->simulated;
    for (int f = 0; isnan(value) && f < point->formula_count; f++)
        value = ll_formula_value(point, row, f);
    return value;
}

/* The formula settles ties, such as those among classes that lost no call. */
typedef struct {
    double value, formula;
} severity;

static bool is_worse(severity one, severity other)
{
    return one.value != other.value ? one.value > other.value : one.formula > other.formula;
}

static void raise_to(severity *peak, const ll_point_result *point, const ll_result_row *row,
                     double whole)
{
    peak->value = fmax(peak->value, ll_best_value(point, row) / whole);
    peak->formula = fmax(peak->formula, row->analytic / whole);
}

static ll_status find_peaks(const ll_results *results, int number, severity *const *peaks,
                            ll_error *error)
{
    const ll_point_result *point = &results->points[number];
    ll_system system = {0};
    ll_settings settings;
    const ll_status status =
        peaks[LL_OF_LINK] ? ll_scenario_point(results->scenario, number, &system, &settings, error)
                          : LL_OK;
    for (int r = 0; status == LL_OK && r < point->row_count; r++) {
        const ll_row *row = &point->rows[r].row;
        if (!peaks[row->of])
            continue;
        severity *peak = &peaks[row->of][row->index];
        if (row->measure == LL_UTILIZATION && system.links)
            raise_to(peak, point, &point->rows[r], system.links[row->index].capacity);
        else if (row->measure == LL_CALL_CONGESTION || row->measure == LL_OVERALL_CALL_CONGESTION)
            raise_to(peak, point, &point->rows[r], 1);
    }
    ll_system_free(&system);
    return status;
}

static void keep_worst(severity *peaks, ll_worst *worst)
{
    for (; worst->count < LL_SHORTLISTED; worst->count++) {
        int found = 0;
        for (int s = 1; s < worst->total; s++)
            found = is_worse(peaks[s], peaks[found]) ? s : found;
        worst->indices[worst->count] = found;
        peaks[found].value = -1;
    }
}

static void count_subjects(const ll_results *results, ll_shortlist *list)
{
    for (int p = 0; p < results->point_count; p++) {
        for (int r = 0; r < results->points[p].row_count; r++) {
            const ll_row *row = &results->points[p].rows[r].row;
            if (row->index >= list->of[row->of].total)
                list->of[row->of].total = row->index + 1;
        }
    }
}

ll_status ll_make_shortlist(const ll_results *results, ll_shortlist *list, ll_error *error)
{
    static const int most_uncut[LL_SUBJECT_KINDS] = {[LL_OF_CLASS] = LL_SHORTLISTED,
                                                     [LL_OF_LINK] = LL_SHORTLISTED,
                                                     [LL_OF_GROUP] = LL_MOST_IN_FULL};
    *list = (ll_shortlist){0};
    count_subjects(results, list);
    list->is_large = list->of[LL_OF_CLASS].total > LL_MOST_IN_FULL ||
                     list->of[LL_OF_LINK].total > LL_MOST_IN_FULL;
    ll_arena arena = {0};
    severity *peaks[LL_SUBJECT_KINDS] = {0};
    for (ll_subject of = 0; list->is_large && of < LL_SUBJECT_KINDS; of++)
        if (most_uncut[of] && list->of[of].total > most_uncut[of])
            peaks[of] = LL_NEW(&arena, severity, list->of[of].total);
    ll_status status = arena.failed ? ll_no_memory(error) : LL_OK;
    for (int p = 0; list->is_large && status == LL_OK && p < results->point_count; p++)
        status = find_peaks(results, p, peaks, error);
    if (peaks[LL_OF_GROUP])
        peaks[LL_OF_GROUP][LL_ALL].value = INFINITY;
    for (ll_subject of = 0; status == LL_OK && of < LL_SUBJECT_KINDS; of++)
        if (peaks[of])
            keep_worst(peaks[of], &list->of[of]);
    ll_arena_free(&arena);
    return status;
}

const char *ll_ranking_caveat(const ll_results *results, const ll_shortlist *list)
{
    return results->is_simulated && list->of[LL_OF_CLASS].count
               ? "The worst classes are picked by their simulated values. Where intervals are "
                 "wide, "
                 "those classes were partly just unlucky."
               : "";
}
