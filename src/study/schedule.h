/* The work of a study that is waiting or under way. Threads share it. */
#ifndef LL_STUDY_SCHEDULE_H
#define LL_STUDY_SCHEDULE_H

#include "src/study/point.h"

#include <pthread.h>

typedef struct {
    ll_work work;
    pthread_mutex_t large_chain; /* one at a time, for the sake of memory */

    pthread_mutex_t lock; /* guards all that follows */
    pthread_cond_t has_work, has_ended;
    double calls; /* the plan's, with what a precision adds and without what a journal spares */
    struct ll_open_point *open;
    int next_point, closed_points;
    int workers;
    int busy;                /* the workers with a task */
    int solving, simulating; /* those of them with an analysis, and with a replication */
    int failed_point;        /* the first whose analysis failed */
    ll_status status;
    ll_error error;
} ll_schedule;

enum { LL_LOCAL_WORKER = -1 };

/* Works until nothing is left or something has failed. A remote worker only simulates. */
void ll_take_tasks(ll_schedule *schedule, int remote_worker);

/* How far the formulas and chains of all points are, from 0 to 1. Needs the lock. */
double ll_share_solved(const ll_schedule *schedule);

/* Makes every worker give up, unless something has already. Needs the lock. */
void ll_halt(ll_schedule *schedule, ll_status status, const ll_error *error);

/* Closes what a failure left open, once every worker has ended. */
void ll_abandon_points(ll_schedule *schedule);

#endif
