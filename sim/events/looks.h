/* Time congestion of the classes that a link's occupancy alone does not decide: those with a limit,
 * a rule, alternatives or a spectrum. A look asks for the chance that a call would be refused.
 *
 * In a small system every such class is watched: it is looked at in every state, which counts for
 * as long as it lasts. In a larger one a class takes the mean of what its Poisson arrivals saw,
 * which costs nothing. Only those with few or no such arrivals are then watched, in a random share
 * of the states, so that an event's cost does not grow with their number. */
#ifndef LL_SIM_EVENTS_LOOKS_H
#define LL_SIM_EVENTS_LOOKS_H

#include "sim/events/callers.h"

typedef struct {
    int class_index;
    double refused_time;
} ll_watched;

typedef struct {
    ll_callers *callers;
    ll_watched *watched; /* in the order of the classes */
    int watched_count;
    double mean_skip;    /* states between looks, per unit of an exponential draw */
    int64_t states_left; /* until the next look */
    double time;         /* in the states that were looked at */
} ll_looks;

bool ll_needs_looks(const ll_system *system, const ll_class *class);

/* Fills in each class's number of looks per call of the run; 1 for a class that is always timed. */
void ll_looks_per_call(const ll_system *system, double *shares);

/* Failure shows in the run's arena. */
void ll_looks_start(ll_looks *looks, ll_callers *callers);

/* Also calls ll_callers_begin_measuring(). */
void ll_looks_begin_measuring(ll_looks *looks, int64_t calls);

int64_t ll_states_to_next_look(const ll_looks *looks);

/* Overwrites the time congestion of the classes that need looks. The run may fail here: see
 * ll_check_waiting(). */
void ll_looks_report(const ll_looks *looks, ll_tally *tally);

#endif
