/* How a caller follows long work, and stops it. */
#ifndef LL_STUDY_OBSERVER_H
#define LL_STUDY_OBSERVER_H

#include "model/status.h"

/* Called on the thread that started the work. Any of the functions may be NULL. */
typedef struct {
    /* Ten times a second or so. `done` runs from 0 to 1, and a precision may set it back. */
    void (*progress)(void *context, double done);
    void (*notice)(void *context, const char *text);
    void *context;
    /* Asked as often as `progress` is told. True ends the work with LL_STOPPED. */
    bool (*should_stop)(void *context);
} ll_observer;

static inline bool ll_observer_stops(const ll_observer *observer)
{
    return observer->should_stop && observer->should_stop(observer->context);
}

/* Tells the progress, and returns LL_STOPPED if the observer wants that. */
static inline ll_status ll_observe(const ll_observer *observer, double done, ll_error *error)
{
    if (observer->progress)
        observer->progress(observer->context, done);
    return ll_observer_stops(observer) ? ll_fail(error, LL_STOPPED, "stopped") : LL_OK;
}

static inline void ll_observer_notice(const ll_observer *observer, const char *text)
{
    if (observer->notice)
        observer->notice(observer->context, text);
}

#endif
