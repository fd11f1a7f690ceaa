/* A point while it is being worked on. Its analysis and its replications may run at the same
 * time: they write different parts of its result. */
#ifndef LL_STUDY_POINT_H
#define LL_STUDY_POINT_H

#include "src/study/plan.h"
#include "src/study/request.h"
#include "src/study/rounds.h"

/* What the points of a running study share. */
typedef struct {
    const ll_study *study;
    const ll_plan *plan;
    ll_results *results;
    ll_watch *watch;
} ll_work;

typedef struct {
    const ll_work *work;
    int number;
    ll_system system;
    ll_point_result *result;

    /* What the first round runs with: `auto` has become an engine, and the seed is the point's own
     * if it has one. */
    ll_settings settings;
    ll_setup setup;
    uint64_t fingerprint;
    double warmup_calls;  /* of one replication, roughly */
    double planned_calls; /* its part of the plan's cost, from before its engine was known */

    atomic_int answers_solved;  /* of its formulas and its chain */
    _Atomic double answer_done; /* how far the next one is, from 0 to 1 */

    ll_round round;
    double spent;         /* calls of the rounds that were set aside */
    double *durations;    /* of each replication */
    double **occupancies; /* of those that finished before their turn to be summed */
    int summed;
} ll_point;

/* Resolves the point, lists its rows and runs its pilots. Close it whatever the status. */
ll_status ll_point_open(ll_point *point, const ll_work *work, int number, ll_error *error);

/* Makes room for a round. Finished replications stay if their length does. */
ll_status ll_point_begin_round(ll_point *point, ll_round round, ll_error *error);

/* Takes over a finished replication's occupancy. Sums in order of replication, so that the
 * bytes do not depend on which thread was first. */
void ll_point_add_occupancy(ll_point *point, int replication, double *occupancy);

/* Once all its work is done: finds the options that would help its rows, for their notes. */
ll_status ll_point_advise(ll_point *point, ll_error *error);

void ll_point_close(ll_point *point);

#endif
