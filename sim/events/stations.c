#include "sim/events/stations.h"

static double now_of(const ll_run *run)
{
    return run->lists[LL_REAL].clock;
}

static ll_event take(ll_event_list *list, size_t slot)
{
    const ll_event event = list->events[slot];
    ll_list_remove(list, slot);
    return event;
}

static void serve(ll_run *run, ll_event customer)
{
    const double time = ll_draw_time(run, &run->activities[customer.activity]);
    ll_list_add(&run->lists[LL_REAL], now_of(run) + time, customer);
}

/* Real time per unit of a ps station's service: max(1, n / servers). */
static double stretch_of(const ll_station_state *station)
{
    return ll_later(1, (double)ll_list_count(station->customers) / station->servers);
}

static void update_clock(const ll_run *run, ll_station_state *station)
{
    station->customers->clock += (now_of(run) - station->updated) / stretch_of(station);
    station->updated = now_of(run);
}

static void plan_departure(ll_run *run, const ll_station_state *station)
{
    const double work = ll_later(ll_first_time(station->customers) - station->customers->clock, 0);
    ll_list_move(&run->lists[LL_REAL], station->next_departure,
                 now_of(run) + work * stretch_of(station));
}

ll_station_state *ll_start_stations(ll_run *run)
{
    const ll_system *system = run->system;
    ll_station_state *stations = LL_NEW(&run->arena, ll_station_state, system->station_count);
    for (int at = 0; stations && at < system->station_count; at++) {
        stations[at] = (ll_station_state){.kind = system->stations[at].kind,
                                          .servers = system->stations[at].servers,
                                          .customers = &run->lists[LL_FIRST_STATION + at]};
        if (stations[at].kind == LL_PS)
            stations[at].next_departure =
                ll_list_add(&run->lists[LL_REAL], INFINITY,
                            (ll_event){.activity = ll_station_activity(system, at)});
    }
    return stations;
}

void ll_station_enter(ll_run *run, ll_station_state *station, int activity)
{
    const ll_event customer = {.since = now_of(run), .activity = activity};
    ll_event_list *customers = station->customers;
    if (station->kind == LL_PS) {
        update_clock(run, station);
        ll_list_add(customers, customers->clock + ll_draw_time(run, &run->activities[activity]),
                    customer);
        plan_departure(run, station);
    } else if (station->kind == LL_FCFS && station->busy == station->servers) {
        ll_list_add(customers, ++station->tickets, customer);
    } else {
        station->busy++;
        serve(run, customer);
    }
}

ll_event ll_station_leave(ll_run *run, ll_station_state *station, size_t slot)
{
    ll_event_list *customers = station->customers;
    if (station->kind == LL_PS) {
        update_clock(run, station);
        const ll_event served = take(customers, ll_first_slot(customers));
        plan_departure(run, station);
        return served;
    }
    const ll_event served = take(&run->lists[LL_REAL], slot);
    if (ll_list_count(customers) > 0)
        serve(run, take(customers, ll_first_slot(customers)));
    else
        station->busy--;
    return served;
}

void ll_station_before_rebase(const ll_run *run, ll_station_state *station)
{
    if (station->kind == LL_PS) {
        update_clock(run, station);
        station->updated = 0;
    }
}

void ll_station_after_redraw(ll_run *run, const ll_station_state *station)
{
    if (station->kind == LL_PS)
        plan_departure(run, station);
}
