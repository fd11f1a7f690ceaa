#include "model/rows.h"

#include "model/system.h"

const ll_measure_info ll_measure_table[LL_MEASURES] = {
    [LL_CALL_CONGESTION] = {"call_congestion", "Call congestion", "", true},
    [LL_TIME_CONGESTION] = {"time_congestion", "Time congestion", "", true},
    [LL_MEAN_CALLS] = {"mean_calls", "Mean calls in progress", "calls", false},
    [LL_MODE_SHARE] = {"mode_share", "Share of admitted calls", "", true},
    [LL_SERVICE_TIME] = {"mean_service_time", "Mean service time", "time units", false},
    [LL_GRANTED_BANDWIDTH] = {"mean_bandwidth", "Mean granted bandwidth", "bandwidth units", false},
    [LL_UTILIZATION] = {"utilization", "Utilization", "bandwidth units", false},
    [LL_THROUGHPUT] = {"throughput", "Throughput", "visits per time unit", false},
    [LL_RESPONSE_TIME] = {"response_time", "Response time", "time units", false},
};

int ll_row_of(const ll_system *system, ll_subject of, int index, ll_measure measure)
{
    for (int at = system->first_row[of][index]; at < system->row_count; at++) {
        const ll_row *row = &system->rows[at];
        if (row->of != of || row->index != index)
            break;
        if (row->measure == measure)
            return at;
    }
    return LL_NO_ROW;
}

/* Only counts while the system has no array of rows. */
static void add(ll_system *system, ll_row row, ll_measure measure)
{
    if (system->rows) {
        row.measure = measure;
        row.name = ll_measure_table[measure].name;
        if (measure == LL_MODE_SHARE)
            row.name = ll_arena_printf(&system->arena, "%s_%d", row.name, row.mode);
        system->rows[system->row_count] = row;
    }
    system->row_count++;
}

static ll_row start(ll_system *system, ll_subject of, int index, const char *name)
{
    system->first_row[of][index] = system->row_count;
    return (ll_row){.subject = name, .of = of, .index = index};
}

static void add_loss_rows(ll_system *system, ll_row row)
{
    add(system, row, LL_CALL_CONGESTION);
    add(system, row, LL_TIME_CONGESTION);
    add(system, row, LL_MEAN_CALLS);
}

static void add_station_rows(ll_system *system, ll_row row)
{
    add(system, row, LL_MEAN_CALLS);
    add(system, row, LL_THROUGHPUT);
    add(system, row, LL_RESPONSE_TIME);
}

static void add_all(ll_system *system)
{
    system->row_count = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        ll_row row = start(system, LL_OF_CLASS, k, class->name);
        add_loss_rows(system, row);
        for (; class->mode_count > 1 && row.mode < class->mode_count; row.mode++)
            add(system, row, LL_MODE_SHARE);
        row.mode = 0;
        if (class->kind != LL_STREAM && system->links[0].limit > system->links[0].capacity) {
            add(system, row, LL_SERVICE_TIME);
            add(system, row, LL_GRANTED_BANDWIDTH);
        }
    }
    for (int s = 0; s < system->step_count; s++) {
        const ll_row row = start(system, LL_OF_STEP, s, system->steps[s].name);
        if (system->steps[s].station == LL_LOSS_STEP)
            add_loss_rows(system, row);
        else
            add_station_rows(system, row);
    }
    for (int l = 0; l < system->link_count; l++)
        add(system, start(system, LL_OF_LINK, l, system->links[l].name), LL_UTILIZATION);
    for (int s = 0; s < system->station_count; s++)
        add_station_rows(system, start(system, LL_OF_STATION, s, system->stations[s].name));
}

bool ll_list_rows(ll_system *system)
{
    const int counts[LL_SUBJECT_KINDS] = {system->class_count, system->step_count,
                                          system->link_count, system->station_count};
    for (int of = 0; of < LL_SUBJECT_KINDS; of++)
        system->first_row[of] = LL_NEW(&system->arena, int, counts[of]);
    if (system->arena.failed)
        return false;
    system->rows = NULL;
    add_all(system);
    system->rows = LL_NEW(&system->arena, ll_row, system->row_count);
    add_all(system);
    return !system->arena.failed;
}
