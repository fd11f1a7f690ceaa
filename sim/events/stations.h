/* Delay, fcfs and ps stations. A customer is an event whose activity is the step being visited. */
#ifndef LL_SIM_EVENTS_STATIONS_H
#define LL_SIM_EVENTS_STATIONS_H

#include "sim/events/run.h"

typedef struct {
    ll_station_kind kind;
    int servers;
    /* Fcfs: those who wait, in the order of their tickets; the list's clock stays at 0.
     * Ps: all customers, on a clock that runs at the speed at which each is served. */
    ll_event_list *customers;
    int busy;              /* fcfs: servers. Their customers are in the real list */
    double tickets;        /* fcfs: given out so far */
    double updated;        /* ps: the real time that its clock stands at */
    size_t next_departure; /* ps: a slot of the real list */
} ll_station_state;

/* NULL if the arena fails. */
ll_station_state *ll_start_stations(ll_run *run);

void ll_station_enter(ll_run *run, ll_station_state *station, int activity);

/* Takes out the customer whose time is up, given the slot that is due in the real list. */
ll_event ll_station_leave(ll_run *run, ll_station_state *station, size_t slot);

void ll_station_before_rebase(const ll_run *run, ll_station_state *station);
void ll_station_after_redraw(ll_run *run, const ll_station_state *station);

#endif
