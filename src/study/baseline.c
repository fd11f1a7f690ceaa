#include "src/study/baseline.h"

#include "sim/difference.h"
#include "src/text/suggest.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool is_called(const ll_axis *axis, const char *name)
{
    return strcmp(axis->name, name) == 0 ||
           (axis->key_count == 1 && strcmp(axis->keys[0].path, name) == 0);
}

static ll_status find_axis(const ll_sweep *sweep, const char *name, const ll_axis **found,
                           ll_error *error)
{
    ll_suggestion suggestion = {.word = name};
    for (int a = 0; a < sweep->axis_count; a++) {
        *found = &sweep->axes[a];
        if (is_called(*found, name))
            return LL_OK;
        ll_offer(&suggestion, (*found)->name);
    }
    return ll_fail_advising(error, LL_BAD_INPUT,
                            ll_say("--baseline: the sweep has no axis '%.80s'", name),
                            ll_advice(&suggestion));
}

ll_status ll_find_baseline(const ll_sweep *sweep, const char *text, ll_baseline *baseline,
                           ll_error *error)
{
    if (!sweep->axis_count)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("--baseline compares the points of a sweep, and there is "
                                       "only one point"),
                                ll_say("add a sweep over what you want to compare"));
    for (int a = 0; a < sweep->axis_count; a++) {
        const char *name = sweep->axes[a].name;
        if (!strcmp(name, "change") || !strcmp(name, "change_low") || !strcmp(name, "change_high"))
            return ll_fail_advising(error, LL_BAD_INPUT,
                                    ll_say("--baseline adds a column '%s'", name),
                                    ll_say("give the axis of that name another"));
    }
    const char *equals = strchr(text, '=');
    if (!equals)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("--baseline %.80s is not AXIS=VALUE", text),
                                ll_say("write one such as --baseline %.80s=%.80s",
                                       sweep->axes[0].name, sweep->axes[0].labels[0].text));
    const ll_axis *axis = NULL;
    LL_TRY(find_axis(sweep, ll_say("%.*s", (int)(equals - text), text).text, &axis, error));
    *baseline = (ll_baseline){axis, ll_find_axis_place(axis, equals + 1)};
    if (baseline->place < axis->count)
        return LL_OK;
    ll_suggestion values = {.word = ""};
    for (int place = 0; place < axis->count; place++)
        ll_offer(&values, axis->labels[place].text);
    return ll_fail_advising(
        error, LL_BAD_INPUT,
        ll_say("--baseline: the axis %.80s has no value '%.80s'", axis->name, equals + 1),
        ll_say("use one of: %s", values.listed.text));
}

static int compare_rows(const ll_row *a, const ll_row *b)
{
    return a->of != b->of             ? (int)a->of - (int)b->of
           : a->measure != b->measure ? (int)a->measure - (int)b->measure
           : a->mode != b->mode       ? a->mode - b->mode
                                      : strcmp(a->subject, b->subject);
}

static int by_name(const void *a, const void *b)
{
    return compare_rows(&(*(const ll_result_row *const *)a)->row,
                        &(*(const ll_result_row *const *)b)->row);
}

/* Points may list different rows, as when one has a retry and the other has none. */
static const ll_result_row **sort_rows(const ll_point_result *point)
{
    const ll_result_row **sorted = calloc(point->row_count + 1, sizeof(const ll_result_row *));
    for (int r = 0; sorted && r < point->row_count; r++)
        sorted[r] = &point->rows[r];
    if (sorted)
        qsort(sorted, point->row_count, sizeof(const ll_result_row *), by_name);
    return sorted;
}

static ll_side side_of(const ll_point_result *point, const ll_result_row *row)
{
    const ptrdiff_t r = row - point->rows;
    return (ll_side){
        {point->amounts + r, point->bases + r, point->row_count, point->settings.replications},
        row->simulated,
        row->ci_low,
        row->ci_high,
        .is_thin = row->remark != LL_REMARK_NONE};
}

/* The replications in which the two points took different paths. On one path, even the times that
 * the calls spent are the same to the last bit. */
static int count_parted(const ll_point_result *point, const ll_point_result *base, int pairs)
{
    if (point->row_count != base->row_count)
        return pairs;
    int parted = 0;
    for (size_t first = 0; first < (size_t)pairs * point->row_count; first += point->row_count) {
        bool differs = false;
        for (size_t r = 0; !differs && r < (size_t)point->row_count; r++)
            differs = point->rows[r].row.measure == LL_MEAN_CALLS &&
                      point->amounts[first + r] != base->amounts[first + r];
        parted += differs;
    }
    return parted;
}

static ll_status compare_points(ll_point_result *point, const ll_point_result *base,
                                ll_error *error)
{
    const ll_result_row **sorted = sort_rows(base);
    if (!sorted)
        return ll_no_memory(error);
    const int pairs = (int)fmin(point->settings.replications, base->settings.replications);
    const ll_confidence confidence = ll_confidence_of(point->settings.confidence, pairs);
    const int parted = count_parted(point, base, pairs);
    const bool seldom_part = parted < pairs && parted < LL_FEW_EVENTS;
    for (ll_result_row *row = point->rows; row < point->rows + point->row_count; row++) {
        const ll_result_row *const *match =
            bsearch(&row, sorted, base->row_count, sizeof(const ll_result_row *), by_name);
        if (!match)
            continue;
        ll_side own = side_of(point, row);
        own.is_thin |= seldom_part;
        const ll_difference change = ll_estimate_difference(own, side_of(base, *match), confidence);
        row->change = change.mean;
        row->change_low = change.low;
        row->change_high = change.high;
    }
    free(sorted);
    return LL_OK;
}

ll_status ll_compare_with_baseline(ll_results *results, ll_error *error)
{
    for (int p = 0; p < results->point_count; p++) {
        ll_point_result *point = &results->points[p];
        const ll_point_result *base = &results->points[ll_baseline_of(results->baseline, p)];
        if (base != point && base->row_count && point->row_count)
            LL_TRY(compare_points(point, base, error));
        for (int r = 0; base == point && r < point->row_count; r++) {
            ll_result_row *row = &point->rows[r];
            row->change = row->change_low = row->change_high = isnan(row->simulated) ? NAN : 0;
        }
    }
    return LL_OK;
}
