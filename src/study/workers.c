#include "src/study/workers.h"

#include "src/study/progress.h"
#include "src/study/schedule.h"

#include <limits.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

enum { STACK_BYTES = 1 << 20, TICK_NANOSECONDS = 100000000, SECOND = 1000000000 };
static const double long_run_calls = 3e8;

typedef struct {
    ll_schedule *schedule;
    int remote_worker;
    locale_t locale; /* the caller's: a new thread would start with the process's */
    pthread_t thread;
} worker;

static void *start_work(void *argument)
{
    const worker *self = argument;
    uselocale(self->locale);
    ll_take_tasks(self->schedule, self->remote_worker);
    return NULL;
}

/* Local workers come first. If the system refuses a thread, the others do its share. */
static int start_workers(ll_schedule *schedule, worker *workers, int local, int count)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return 0;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    int started = 0;
    for (; started < count; started++) {
        worker *next = &workers[started];
        next->schedule = schedule;
        next->locale = uselocale((locale_t)0);
        next->remote_worker = started < local ? LL_LOCAL_WORKER : started - local;
        if (pthread_create(&next->thread, &attributes, start_work, next) != 0)
            break;
    }
    pthread_attr_destroy(&attributes);
    return started;
}

static void wait_a_tick(ll_schedule *schedule)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += TICK_NANOSECONDS;
    until.tv_sec += until.tv_nsec / SECOND;
    until.tv_nsec %= SECOND;
    pthread_cond_timedwait(&schedule->has_ended, &schedule->lock, &until);
}

/* Books one more tick of every busy worker. Needs the lock. */
static double measure_progress(const ll_schedule *schedule, ll_effort *solving,
                               ll_effort *simulating)
{
    const ll_work *work = &schedule->work;
    const double tick = (double)TICK_NANOSECONDS / SECOND;
    solving->seconds += tick * schedule->solving;
    solving->done = ll_share_solved(schedule);
    if (!work->study->simulates)
        return fmin(solving->done, 1);
    simulating->seconds += tick * schedule->simulating;
    simulating->done =
        schedule->calls > 0 ? (double)atomic_load(&work->watch->calls_done) / schedule->calls : 1;
    simulating->expected_seconds = simulating->done < 1 ? work->plan->cost.seconds : 0;
    return ll_overall_progress(*solving, *simulating);
}

/* Tells the observer how far the work is, and asks whether to stop. Needs the lock. */
static void observe(ll_schedule *schedule)
{
    const ll_observer *observer = &schedule->work.study->observer;
    bool may_hint = schedule->work.plan->suits_vector;
    ll_effort solving = {0}, simulating = {0};
    while (schedule->workers > 0) {
        wait_a_tick(schedule);
        if (!schedule->workers || schedule->status != LL_OK)
            continue;
        const double calls = schedule->calls;
        const double done = measure_progress(schedule, &solving, &simulating);
        pthread_mutex_unlock(&schedule->lock);
        if (may_hint && calls > long_run_calls) {
            ll_observer_notice(observer,
                               "this run is long; --engine markov gives the same rows much faster");
            may_hint = false;
        }
        if (observer->progress)
            observer->progress(observer->context, done);
        const bool stops = ll_observer_stops(observer);
        pthread_mutex_lock(&schedule->lock);
        if (stops)
            ll_halt(schedule, LL_STOPPED, &(ll_error){.cause = ll_say("stopped")});
    }
}

ll_status ll_run_workers(const ll_study *study, const ll_plan *plan, ll_results *results,
                         ll_error *error)
{
    ll_watch watch = {0};
    ll_schedule schedule = {.work = {study, plan, results, &watch},
                            .large_chain = PTHREAD_MUTEX_INITIALIZER,
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .has_work = PTHREAD_COND_INITIALIZER,
                            .has_ended = PTHREAD_COND_INITIALIZER,
                            .calls = plan->cost.calls,
                            .failed_point = INT_MAX};
    int local = ll_threads_of(study);
    if (!study->simulates && local > plan->points)
        local = plan->points;
    const int count = local + (study->simulates ? study->remote.count : 0);
    worker *workers = calloc(count + 1, sizeof *workers);
    if (!workers)
        return ll_no_memory(error);

    pthread_mutex_lock(&schedule.lock);
    const int started = schedule.workers = start_workers(&schedule, workers, local, count);
    if (started)
        observe(&schedule);
    pthread_mutex_unlock(&schedule.lock);
    if (!started)
        ll_take_tasks(&schedule, LL_LOCAL_WORKER);
    for (int w = 0; w < started; w++)
        pthread_join(workers[w].thread, NULL);
    free(workers);

    ll_abandon_points(&schedule);
    pthread_mutex_destroy(&schedule.large_chain);
    pthread_mutex_destroy(&schedule.lock);
    pthread_cond_destroy(&schedule.has_work);
    pthread_cond_destroy(&schedule.has_ended);
    if (schedule.status != LL_OK)
        *error = schedule.error;
    return schedule.status;
}
