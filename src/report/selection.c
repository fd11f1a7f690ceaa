#include "src/report/selection.h"

#include "src/text/number.h"

/* Blocking comes first. */
static const struct {
    ll_measure measure;
    bool is_lesser;
} sections[] = {{LL_CALL_CONGESTION, false},
                {LL_OVERALL_CALL_CONGESTION, false},
                {LL_OVERALL_BANDWIDTH_CONGESTION, false},
                {LL_TIME_CONGESTION, false},
                {LL_TRAFFIC_CONGESTION, true},
                {LL_GIVEN_UP, false},
                {LL_UTILIZATION, false},
                {LL_THROUGHPUT, false},
                {LL_RESPONSE_TIME, false},
                {LL_MEAN_CALLS, true},
                {LL_MODE_SHARE, true},
                {LL_ROUTE_SHARE, true},
                {LL_SERVICE_TIME, true},
                {LL_GRANTED_BANDWIDTH, true}};
_Static_assert(sizeof sections / sizeof *sections == LL_MEASURES, "each measure needs a section");

/* A cursor counts through each kind's shortlist, and then through the point's rows. */
enum { SHORTLIST_PLACES = LL_SUBJECT_KINDS * LL_SHORTLISTED };

static bool is_total(ll_measure measure)
{
    return measure == LL_OVERALL_CALL_CONGESTION || measure == LL_OVERALL_BANDWIDTH_CONGESTION;
}

/* A large system's totals lead, and its time congestion waits for --all. */
static void list_measures(ll_selection *self, const bool *has_rows)
{
    const bool is_large = self->shortlist.is_large;
    for (int s = 0; is_large && s < LL_MEASURES; s++)
        if (has_rows[sections[s].measure] && is_total(sections[s].measure))
            self->measures[self->measure_count++] = sections[s].measure;
    for (int s = 0; s < LL_MEASURES; s++) {
        const ll_measure measure = sections[s].measure;
        const bool is_passed_over =
            (self->is_brief && sections[s].is_lesser) ||
            (is_large && (is_total(measure) || measure == LL_TIME_CONGESTION));
        if (has_rows[measure] && !is_passed_over)
            self->measures[self->measure_count++] = measure;
    }
}

ll_status ll_select_rows(const ll_report *report, ll_selection *selection, ll_error *error)
{
    const ll_results *results = report->results;
    *selection = (ll_selection){.results = results};
    if (!report->shows_all)
        LL_TRY(ll_make_shortlist(results, &selection->shortlist, error));
    selection->is_brief =
        !report->shows_all && (results->point_count > 1 || selection->shortlist.is_large);
    bool has_rows[LL_MEASURES] = {0};
    for (int p = 0; p < results->point_count; p++)
        for (int r = 0; r < results->points[p].row_count; r++)
            has_rows[results->points[p].rows[r].row.measure] = true;
    list_measures(selection, has_rows);
    return LL_OK;
}

const ll_result_row *ll_next_shown(const ll_selection *selection, const ll_point_result *point,
                                   ll_measure measure, int *cursor)
{
    const ll_worst *worst = selection->shortlist.of;
    while (*cursor < SHORTLIST_PLACES) {
        const ll_subject of = (ll_subject)(*cursor / LL_SHORTLISTED);
        const int place = (*cursor)++ % LL_SHORTLISTED;
        if (place >= worst[of].count)
            continue;
        const ll_result_row *row = ll_point_row(
            point, (ll_row){.of = of, .index = worst[of].indices[place], .measure = measure});
        if (row)
            return row;
    }
    while (*cursor - SHORTLIST_PLACES < point->row_count) {
        const ll_result_row *row = &point->rows[(*cursor)++ - SHORTLIST_PLACES];
        if (row->row.measure == measure && !worst[row->row.of].count)
            return row;
    }
    return NULL;
}

ll_message ll_shortlist_words(const ll_selection *selection, ll_measure measure)
{
    const ll_subject of = is_total(measure)           ? LL_OF_GROUP
                          : measure == LL_UTILIZATION ? LL_OF_LINK
                                                      : LL_OF_CLASS;
    const ll_worst *worst = &selection->shortlist.of[of];
    if (!worst->count || measure == LL_THROUGHPUT || measure == LL_RESPONSE_TIME)
        return (ll_message){""};
    if (of == LL_OF_GROUP)
        return ll_say("all, and the %d worst of %s groups", worst->count - 1,
                      ll_format_count(worst->total - 1).text);
    const ll_number_text total = ll_format_count(worst->total);
    if (of == LL_OF_LINK)
        return ll_say("the %d fullest of %s links", worst->count, total.text);
    return ll_say("%sthe %d worst of %s classes", measure == LL_CALL_CONGESTION ? "" : "among ",
                  worst->count, total.text);
}
