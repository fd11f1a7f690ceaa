/* One link as the splitting engine sees it. With exponential times, the calls in each mode are its
 * whole state. Counts are doubles, and exact. */
#ifndef LL_SIM_SPLITTING_LINK_H
#define LL_SIM_SPLITTING_LINK_H

#include "model/admission.h"
#include "sim/regions.h"
#include "sim/splitting/batch_sizes.h"

typedef struct {
    int class;
    double bandwidth;
    double stream_units; /* the bandwidth of a stream call, and 0 for any other */
    double weight;       /* what a call adds to s T + e C */
    double ending_rate;  /* of one call, uncompressed */
    bool is_slowed;      /* by compression */
    ll_region open, preempted;
} ll_split_mode;

typedef struct {
    int first_mode, mode_count;
    /* With n calls in progress, calls or batches come at rate + n gain. */
    double rate, gain;
    double max_calls; /* infinite without a limit */
    /* A class that seldom calls may still be what fills the link, and a pilot would never see it.
     * So states in which it has a call count this many times as much. 1 for other classes. */
    double invitation;
    /* A Pascal class offers a fixed part of its calls while it has one already, however seldom that
     * is. So its losses need those states on a full link too, and its invitation is this instead: a
     * factor on every term of V. 1 for other classes. */
    double boost;
    bool has_batches, is_all_or_none;
    ll_batch_sizes sizes;
} ll_split_class;

typedef struct {
    const ll_system *system;
    double capacity;
    ll_split_class *classes;
    ll_split_mode *modes; /* of all classes, in their order */
    int class_count, mode_count;
    bool has_batches, has_invitations, has_boosts;
    ll_region steady; /* all states in here admit the same arrivals, at the same rates */
} ll_split_link;

typedef struct {
    double *calls, *class_calls;      /* of each mode, and of each class */
    double occupancy, stream, weight; /* j, s, and s T + e C */
} ll_split_state;

/* Each is false when out of memory. A new state is the empty link. */
bool ll_split_link_init(ll_split_link *link, const ll_system *system, ll_arena *arena);
bool ll_split_state_init(ll_split_state *state, const ll_split_link *link, ll_arena *arena);

void ll_split_state_copy(ll_split_state *to, const ll_split_state *from, const ll_split_link *link);

/* The product of the boosts of the classes with a call, where each mode has so many. */
double ll_boost_of(const ll_split_link *link, const double *calls);

/* Whether the empty link takes any class's arrivals. Otherwise it stays empty for ever. */
bool ll_split_link_moves(const ll_split_link *link);

/* How many calls of a batch would be admitted one after another, up to the last size in the
 * class's table. `by_mode`, which may be NULL, gets the part of each of the class's modes. */
int ll_batch_room(const ll_split_link *link, const ll_split_state *state, int class, int *by_mode);

static inline bool ll_is_inside(ll_region region, double occupancy, double weight)
{
    return occupancy <= region.occupancy && weight <= region.weight;
}

static inline bool ll_gives_mode(const ll_split_mode *mode, double occupancy, double weight)
{
    return ll_is_inside(mode->open, occupancy, weight) &&
           !ll_is_inside(mode->preempted, occupancy, weight);
}

/* The mode that the next call of a class is given, among the link's modes; or LL_LOST. */
static inline int ll_next_mode(const ll_split_link *link, const ll_split_state *state, int k)
{
    const ll_split_class *class = &link->classes[k];
    if (state->class_calls[k] >= class->max_calls)
        return LL_LOST;
    const int first = class->first_mode;
    if (ll_is_inside(link->modes[first].open, state->occupancy, state->weight))
        return first;
    for (int m = first + 1; m < first + class->mode_count; m++)
        if (ll_gives_mode(&link->modes[m], state->occupancy, state->weight))
            return m;
    return LL_LOST;
}

static inline void ll_add_calls(const ll_split_link *link, ll_split_state *state, int m,
                                double calls)
{
    const ll_split_mode *mode = &link->modes[m];
    state->calls[m] += calls;
    state->class_calls[mode->class] += calls;
    state->occupancy += calls * mode->bandwidth;
    state->stream += calls * mode->stream_units;
    state->weight += calls * mode->weight;
}

#endif
