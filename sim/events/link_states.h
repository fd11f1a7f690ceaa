/* The time that one link spends in each state, and the time congestion that follows from it. */
#ifndef LL_SIM_EVENTS_LINK_STATES_H
#define LL_SIM_EVENTS_LINK_STATES_H

#include "sim/engine.h"

/* Distinct values, ascending. */
typedef struct {
    int64_t *values;
    size_t count;
} ll_levels;

/* A mode fits while the link's fill, s T + e C, is at most that mode's ceiling. The occupancy
 * gives the fill, unless stream calls share a link with compressible ones. Time is then also kept
 * by how many ceilings and thresholds the state is above. */
typedef struct {
    const ll_system *system;
    double *occupancy;
    double *mixed; /* or NULL. A row for each count of thresholds, a column for each ceiling */
    ll_levels ceilings, thresholds;
} ll_link_states;

/* LL_TOO_LARGE if the table `mixed` would be too large. */
ll_status ll_link_states_fit(const ll_system *system, ll_error *error);

/* Failure shows in the arena. */
void ll_link_states_start(ll_link_states *states, const ll_system *system, ll_arena *arena);
void ll_link_states_forget(ll_link_states *states);
void ll_link_states_add_mixed(ll_link_states *states, int stream, int flexible, double time);

/* Fills in the occupancy times, utilization and time congestion. It overwrites the stored times
 * with their sums, so call it once. */
void ll_link_states_report(ll_link_states *states, ll_tally *tally);

#endif
