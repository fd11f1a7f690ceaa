/* From counts to rows. A mean stay is call time over entries, both within the measured span:
 * averaging the stays that end in it would leave out the long ones. */
#include "sim/events/run.h"

void ll_add_to_row(const ll_system *system, ll_tally *tally, ll_subject of, int index,
                   ll_measure measure, double amount, double base)
{
    const int row = ll_row_of(system, of, index, measure);
    if (row != LL_NO_ROW) {
        tally->amount[row] += amount;
        tally->base[row] += base;
    }
}

static void report_class(const ll_run *run, ll_tally *tally, int k)
{
    const ll_system *system = run->system;
    const ll_class *class = &system->classes[k];
    double admitted = 0, call_time = 0, unit_time = 0;
    const int ways = run->classes[k].way_count;
    for (int w = 0; w < ways; w++) {
        const ll_activity *way = &run->activities[ll_way_activity(run, k, w)];
        admitted += (double)way->entered;
        call_time += way->call_time;
        /* The virtual clock runs at r, the share of its bandwidth that a flexible call gets. */
        if (w < class->mode_count)
            unit_time += class->modes[w].bandwidth * way->virtual_time;
    }
    const double lost = (double)run->activities[k].lost;
    ll_add_to_row(system, tally, LL_OF_CLASS, k, LL_CALL_CONGESTION, lost, lost + admitted);
    ll_add_to_row(system, tally, LL_OF_CLASS, k, LL_MEAN_CALLS, call_time, run->duration);
    ll_add_to_row(system, tally, LL_OF_CLASS, k, LL_SERVICE_TIME, call_time, admitted);
    ll_add_to_row(system, tally, LL_OF_CLASS, k, LL_GRANTED_BANDWIDTH, unit_time, call_time);
    const int shares = ll_row_of(system, LL_OF_CLASS, k,
                                 class->alternative_count ? LL_ROUTE_SHARE : LL_MODE_SHARE);
    for (int w = 0; shares != LL_NO_ROW && w < ways; w++) {
        tally->amount[shares + w] = (double)run->activities[ll_way_activity(run, k, w)].entered;
        tally->base[shares + w] = admitted;
    }
}

static void report_visits(const ll_system *system, ll_tally *tally, ll_subject of, int index,
                          const ll_activity *visits, double duration)
{
    const double entered = (double)visits->entered, lost = (double)visits->lost;
    ll_add_to_row(system, tally, of, index, LL_CALL_CONGESTION, lost, lost + entered);
    ll_add_to_row(system, tally, of, index, LL_MEAN_CALLS, visits->call_time, duration);
    ll_add_to_row(system, tally, of, index, LL_THROUGHPUT, entered, duration);
    ll_add_to_row(system, tally, of, index, LL_RESPONSE_TIME, visits->call_time, entered);
}

void ll_run_report(const ll_run *run, ll_tally *tally)
{
    const ll_system *system = run->system;
    tally->duration = run->duration;
    for (int k = 0; k < system->class_count; k++)
        report_class(run, tally, k);
    /* A station's rows are its steps' sums, over the duration once. */
    for (int at = 0; at < system->station_count; at++)
        report_visits(system, tally, LL_OF_STATION, at, &(ll_activity){0}, run->duration);
    for (int s = 0; s < system->step_count; s++) {
        const ll_activity *visits = &run->activities[system->class_count + s];
        report_visits(system, tally, LL_OF_STEP, s, visits, run->duration);
        if (system->steps[s].station != LL_LOSS_STEP)
            report_visits(system, tally, LL_OF_STATION, system->steps[s].station, visits, 0);
    }
}
