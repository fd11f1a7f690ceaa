/* What a state is made of: counters of calls, and the resources that bound them. */
#ifndef LL_ANALYTIC_EXACT_LAYOUT_H
#define LL_ANALYTIC_EXACT_LAYOUT_H

#include "analytic/class_sums.h"
#include "model/features.h"

enum { LL_NONE = -1 };

/* With only these features each move adds one call or removes one, and the reachable states are
 * nearly all those within the counters' ceilings, so they can be ranked. Others must be walked. */
enum { LL_RANKED_FEATURES = LL_CLASSIC_FEATURES | LL_CALL_LIMITS | LL_PASCAL };

typedef struct {
    int resource;
    int units;   /* of one call */
    int ceiling; /* on the use by this counter and those before it, while it has a call */
} ll_demand;

/* Counts one of three things: a class's calls that are carried alike, the customers at a step, or
 * the callers who wait to redial. */
typedef struct {
    int class, step, waiting_class; /* two of these are LL_NONE */
    int way;                        /* the calls' mode or route: a class has several of one only */
    int slot;                       /* the first that they hold in a spectrum; otherwise 0 */
    ll_demand *demands;             /* the first is on the first link of a call's route */
    int demand_count;
    int reservation; /* the least of this counter and those before it */
    bool is_stream;
    bool stays_empty; /* its class has no traffic, and it serves to follow one stray batch */
} ll_counter;

/* An FCFS station whose order matters. */
typedef struct {
    int station;
    int *steps;
    int step_count;
    int room; /* the most customers that it can have */
} ll_queue;

/* Resource l is link l. The others are the units of stream calls, each class's calls, each slot of
 * a spectrum, the callers who wait to redial, and each closed chain's customers. A closed chain's
 * home step has no counter: it has the customers who are not at another step. */
typedef struct {
    const ll_system *system;
    ll_counter *counters;
    int counter_count, resource_count;
    int stream_resource;
    int class_resources; /* the first; they are kept only where something depends on them */
    int slot_resources;  /* the first; each link has `slots` of them */
    int slots;           /* of the largest link, or 1 without a spectrum */
    bool is_one_link;
    bool is_mixed; /* stream calls beside compression */
    bool is_walked;
    int **call_counter;   /* by class, then way x slots + slot; LL_NONE if no call is given it */
    int *waiting_counter; /* by class, or LL_NONE */
    int *step_counter;    /* LL_NONE for a home step and for one that nobody enters */
    int *chain_resource, *home_step; /* of a closed chain; LL_NONE for an open one */
    ll_queue *queues;
    int queue_count;
    int *station_queue; /* or LL_NONE */
} ll_layout;

static inline bool ll_has_redials(const ll_class *class)
{
    return class->redial.probability > 0 && class->rate > 0;
}

/* Whether a call is given a mode on the one link. If not, it is given a route. */
static inline bool ll_takes_modes(const ll_layout *layout, const ll_class *class)
{
    return layout->is_one_link && !class->alternative_count && !layout->system->spectrum;
}

static inline int ll_slot_resource(const ll_layout *layout, int link, int slot)
{
    return layout->slot_resources + link * layout->slots + slot;
}

#endif
