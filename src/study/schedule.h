/* The work of a study that is waiting or under way. Threads share it. */
#ifndef LL_STUDY_SCHEDULE_H
#define LL_STUDY_SCHEDULE_H

#include "src/study/workers.h"

#include <pthread.h>

typedef struct {
    const ll_study *study;
    ll_results *results;
    ll_watch watch;
    pthread_mutex_t large_chain; /* one at a time, for the sake of memory */

    pthread_mutex_t lock; /* guards all that follows */
    pthread_cond_t has_work, has_ended;
    ll_plan plan; /* whose calls follow what a precision adds and a journal spares */
    struct ll_open_point *open;
    int next_point, closed_points;
    int busy, workers;
    int failed_point; /* the first whose analysis failed */
    ll_status status;
    ll_error error;
} ll_schedule;

enum { LL_LOCAL_WORKER = -1 };

/* Works until nothing is left or something has failed. A remote worker only simulates. */
void ll_work(ll_schedule *schedule, int remote_worker);

/* Closes what a failure left open, once every worker has ended. */
void ll_abandon_points(ll_schedule *schedule);

#endif
