/* What a state is made of: counters of calls, and the resources that bound them. */
#ifndef LL_ANALYTIC_EXACT_LAYOUT_H
#define LL_ANALYTIC_EXACT_LAYOUT_H

#include "model/system.h"

enum { LL_NONE = -1 };

typedef struct {
    int resource;
    int units;   /* of one call */
    int ceiling; /* on the use by this counter and those before it, while it has a call */
} ll_demand;

/* The calls in one mode of a class, or the customers at a step. */
typedef struct {
    int class, mode, step; /* LL_NONE where they do not apply */
    ll_demand *demands;
    int demand_count;
    int reservation; /* the least of this counter and those before it */
    bool is_stream;
} ll_counter;

/* An FCFS station whose order matters. */
typedef struct {
    int station;
    int *steps;
    int step_count;
    int room; /* the most customers that it can have */
} ll_queue;

/* Resource l is link l. The others are the units of stream calls, each finite class's sources and
 * each closed chain's customers. Such a chain's home step has whoever is not at another. */
typedef struct {
    const ll_system *system;
    ll_counter *counters;
    int counter_count, resource_count;
    int stream_resource;
    bool is_one_link;
    bool is_mixed;                   /* stream calls beside compression */
    int **mode_counter;              /* by class and mode; LL_NONE if no call is ever given it */
    int *step_counter;               /* LL_NONE for a home step and for one that nobody enters */
    int *class_resource;             /* of a finite class */
    int *chain_resource, *home_step; /* of a closed chain; LL_NONE for an open one */
    ll_queue *queues;
    int queue_count;
    int *station_queue; /* or LL_NONE */
} ll_layout;

/* LL_NOT_APPLICABLE where the system is no finite Markov chain. */
ll_status ll_lay_out(ll_layout *layout, const ll_system *system, ll_arena *arena, ll_error *error);

#endif
