#include "model/rows.h"

#include "model/system.h"

#include <stdlib.h>
#include <string.h>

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
    [LL_ROUTE_SHARE] = {"route_share", "Share of admitted calls by route", "", true},
    [LL_TRAFFIC_CONGESTION] = {"traffic_congestion", "Traffic congestion", "", true},
    [LL_GIVEN_UP] = {"given_up", "Calls given up", "", true},
    [LL_OVERALL_CALL_CONGESTION] = {"overall_call_congestion", "Overall call congestion", "", true},
    [LL_OVERALL_BANDWIDTH_CONGESTION] = {"overall_bandwidth_congestion",
                                         "Overall bandwidth congestion", "", true},
};

int ll_row_of(const ll_system *system, ll_subject of, int index, ll_measure measure)
{
    const ll_row_index *rows = &system->row_index;
    const int *first =
        of == LL_OF_CLASS && ll_is_derived(measure) ? rows->first_derived : rows->first[of];
    for (int at = first[index]; at < system->row_count; at++) {
        const ll_row *row = &system->rows[at];
        if (row->of != of || row->index != index)
            break;
        if (row->measure == measure)
            return at;
    }
    return LL_NO_ROW;
}

/* On the first pass the system has no array of rows yet, and this only counts them. */
static void add(ll_system *system, ll_row row, ll_measure measure)
{
    if (system->rows) {
        row.measure = measure;
        row.name = ll_measure_table[measure].name;
        if (ll_is_numbered(measure))
            row.name = ll_arena_printf(&system->arena, "%s_%d", row.name, row.mode);
        system->rows[system->row_count] = row;
    }
    system->row_count++;
}

static ll_row start(ll_system *system, ll_subject of, int index, const char *name)
{
    system->row_index.first[of][index] = system->row_count;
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

static void add_measured(ll_system *system)
{
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        ll_row row = start(system, LL_OF_CLASS, k, class->name);
        add_loss_rows(system, row);
        for (; class->mode_count > 1 && row.mode < class->mode_count; row.mode++)
            add(system, row, LL_MODE_SHARE);
        row.mode = 0;
        for (; class->alternative_count && row.mode <= class->alternative_count; row.mode++)
            add(system, row, LL_ROUTE_SHARE);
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

static void add_group(ll_system *system, int group, const char *name)
{
    const ll_row row = start(system, LL_OF_GROUP, group, name);
    if (group == LL_ALL && system->class_count < 2)
        return;
    add(system, row, LL_OVERALL_CALL_CONGESTION);
    add(system, row, LL_OVERALL_BANDWIDTH_CONGESTION);
}

static void add_derived(ll_system *system)
{
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const ll_row row = {.subject = class->name, .of = LL_OF_CLASS, .index = k};
        system->row_index.first_derived[k] = system->row_count;
        if (class->kind == LL_STREAM && class->mode_count == 1 && !class->alternative_count &&
            (class->sources != LL_POISSON || class->peakedness > 0))
            add(system, row, LL_TRAFFIC_CONGESTION);
        if (class->redial.delay > 0)
            add(system, row, LL_GIVEN_UP);
    }
    add_group(system, LL_ALL, "all");
    for (int k = 0, last = LL_ALL; k < system->class_count; k++)
        if (system->row_index.group_of[k] > last)
            add_group(system, ++last, system->classes[k].group);
}

static void add_all(ll_system *system)
{
    system->row_count = 0;
    add_measured(system);
    system->row_index.measured_count = system->row_count;
    add_derived(system);
}

typedef struct {
    const char *group;
    int class;
} member;

static int by_group_and_place(const void *a, const void *b)
{
    const member *one = a, *other = b;
    const int order = strcmp(one->group, other->group);
    return order ? order : one->class - other->class;
}

/* Groups are numbered in the order of their first classes. */
static void number_groups(ll_system *system, member *members)
{
    int *group_of = system->row_index.group_of, count = 0;
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].group)
            members[count++] = (member){system->classes[k].group, k};
    qsort(members, (size_t)count, sizeof *members, by_group_and_place);
    /* For now each member holds the place of its group's first class. */
    for (int m = 0, first = 0; m < count; m++) {
        first = strcmp(members[m].group, members[first].group) ? m : first;
        group_of[members[m].class] = members[first].class;
    }
    system->row_index.group_count = 1;
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].group)
            group_of[k] =
                group_of[k] == k ? system->row_index.group_count++ : group_of[group_of[k]];
}

bool ll_list_rows(ll_system *system)
{
    ll_arena *arena = &system->arena;
    ll_row_index *index = &system->row_index;
    const int counts[LL_SUBJECT_KINDS] = {system->class_count, system->step_count,
                                          system->link_count, system->station_count,
                                          system->class_count + 1};
    for (int of = 0; of < LL_SUBJECT_KINDS; of++)
        index->first[of] = LL_NEW(arena, int, counts[of]);
    index->first_derived = LL_NEW(arena, int, system->class_count);
    index->group_of = LL_NEW(arena, int, system->class_count);
    member *members = LL_NEW(arena, member, system->class_count);
    if (arena->failed)
        return false;
    number_groups(system, members);
    system->rows = NULL;
    add_all(system);
    system->rows = LL_NEW(arena, ll_row, system->row_count);
    add_all(system);
    return !arena->failed;
}
