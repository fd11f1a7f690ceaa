#include "src/study/warnings.h"

#include "src/study/engines.h"

#include <math.h>

enum { MOST_ROWS_NAMED = 10 };

static void warn(const ll_observer *observer, ll_message text)
{
    ll_observer_notice(observer, ll_say("warning: %s", text.text).text);
}

static ll_message describe_short_row(int point, const ll_result_row *row)
{
    const double percent = 100 * ll_half_width(row) / row->simulated;
    const ll_message reached =
        isfinite(percent) ? ll_say("+- %.2f%%", percent) : ll_say("no blocking was seen");
    return ll_say("point %d, %.200s, %s fell short of the precision: %s", point + 1,
                  row->row.subject, row->row.name, reached.text);
}

static void warn_of_precision(const ll_results *results, const ll_observer *observer)
{
    int count = 0;
    ll_ways ways = ~0U;
    for (int p = 0; p < results->point_count; p++) {
        const ll_point_result *point = &results->points[p];
        for (const ll_result_row *row = point->rows; row < point->rows + point->row_count; row++) {
            if (!row->fell_short)
                continue;
            ways &= point->ways;
            if (count++ < MOST_ROWS_NAMED)
                warn(observer, describe_short_row(p, row));
        }
    }
    if (!count)
        return;
    ll_error shortage = {
        ll_say("the budget is too small for %d row%s", count, count > 1 ? "s" : ""),
        ll_say("raise --budget")};
    ll_advise_using(&shortage, ll_name_ways(ways).text);
    warn(observer, ll_error_text(&shortage));
}

static ll_message say_where(const ll_results *results, int count)
{
    return results->point_count > 1 ? ll_say(" at %d of %d points", count, results->point_count)
                                    : (ll_message){""};
}

static void warn_of_points(const ll_results *results, const ll_observer *observer, int count,
                           const char *what, const char *advice)
{
    if (count)
        warn(observer, ll_say("%s%s; %s", what, say_where(results, count).text, advice));
}

void ll_warn_of_results(const ll_results *results, const ll_observer *observer)
{
    int short_runs = 0, short_warmups = 0, two_states = 0;
    for (int p = 0; results->is_simulated && p < results->point_count; p++) {
        short_runs += results->points[p].is_short_run;
        short_warmups += results->points[p].is_short_warmup;
        two_states += results->points[p].has_two_states;
    }
    warn_of_precision(results, observer);
    warn_of_points(results, observer, short_runs, "the run is too short to trust",
                   "a replication should span at least 20 times the system's memory (its slowest "
                   "holding time, or more), so raise --calls");
    warn_of_points(results, observer, short_warmups,
                   "the warm-up is too short to forget the empty start",
                   "leave warmup out for an automatic one");
    warn_of_points(results, observer, two_states, "the network may have two stable states",
                   "a simulation starts empty and may never see the congested one, so compare with "
                   "a much longer run");
}

void ll_name_chosen_engines(const ll_results *results, const ll_observer *observer)
{
    ll_message list = {""};
    for (ll_engine_choice engine = LL_ENGINE_EVENTS; engine < LL_ENGINE_AUTO; engine++) {
        int count = 0;
        for (int p = 0; p < results->point_count; p++)
            count += results->points[p].is_engine_automatic &&
                     results->points[p].settings.engine == engine;
        if (count)
            ll_describe(&list, "%s%s%s%s", list.text, *list.text ? ", and " : "",
                        ll_engine_of(engine)->name, say_where(results, count).text);
    }
    if (*list.text)
        ll_observer_notice(observer, ll_say("--engine auto chose %s", list.text).text);
}
