#include "sim/splitting/totals.h"

#include <math.h>

bool ll_split_totals_init(ll_split_totals *totals, const ll_split_link *link, ll_arena *arena)
{
    *totals = (ll_split_totals){
        .blocked = LL_NEW(arena, double, link->class_count),
        .lost = LL_NEW(arena, double, link->class_count),
        .admitted = LL_NEW(arena, double, link->mode_count),
        .held = LL_NEW(arena, double, link->mode_count),
        .granted = LL_NEW(arena, double, link->mode_count),
    };
    return !arena->failed;
}

static void set(ll_tally *tally, int row, double amount, double base)
{
    if (row == LL_NO_ROW)
        return;
    tally->amount[row] = amount;
    tally->base[row] = base;
}

/* Returns the integral of the units that the class uses. */
static double tally_class(const ll_split_totals *totals, const ll_split_link *link, int k,
                          ll_tally *tally)
{
    const ll_split_class *class = &link->classes[k];
    double admitted = 0, call_time = 0, unit_time = 0, ended = 0;
    for (int m = class->first_mode; m < class->first_mode + class->mode_count; m++) {
        const ll_split_mode *mode = &link->modes[m];
        admitted += totals->admitted[m];
        call_time += totals->held[m];
        unit_time += mode->bandwidth * (mode->stream_units > 0 ? totals->held : totals->granted)[m];
        ended += mode->ending_rate * (mode->is_slowed ? totals->granted : totals->held)[m];
    }
    const ll_system *system = link->system;
    set(tally, ll_row_of(system, LL_OF_CLASS, k, LL_CALL_CONGESTION), totals->lost[k],
        totals->lost[k] + admitted);
    set(tally, ll_row_of(system, LL_OF_CLASS, k, LL_TIME_CONGESTION), totals->blocked[k],
        totals->time);
    set(tally, ll_row_of(system, LL_OF_CLASS, k, LL_MEAN_CALLS), call_time, totals->time);
    set(tally, ll_row_of(system, LL_OF_CLASS, k, LL_SERVICE_TIME), call_time, ended);
    set(tally, ll_row_of(system, LL_OF_CLASS, k, LL_GRANTED_BANDWIDTH), unit_time, call_time);
    const int shares = ll_row_of(system, LL_OF_CLASS, k, LL_MODE_SHARE);
    for (int m = 0; shares != LL_NO_ROW && m < class->mode_count; m++)
        set(tally, shares + m, totals->admitted[class->first_mode + m], admitted);
    return unit_time;
}

void ll_split_tally(const ll_split_totals *totals, const ll_split_link *link, ll_tally *tally)
{
    tally->duration = totals->time;
    double unit_time = 0;
    for (int k = 0; k < link->class_count; k++)
        unit_time += tally_class(totals, link, k, tally);
    /* On a link that is always full, rounding could pass the capacity. */
    set(tally, ll_row_of(link->system, LL_OF_LINK, 0, LL_UTILIZATION),
        fmin(unit_time, link->capacity * totals->time), totals->time);
}
