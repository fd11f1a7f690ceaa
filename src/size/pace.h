/* Tells the observer how long a sizing will take and how far it is, and asks whether to stop.
 * Work is counted in steps of about a nanosecond, never by the clock, so that the same question
 * always takes the same path. */
#ifndef LL_SIZE_PACE_H
#define LL_SIZE_PACE_H

#include "model/status.h"
#include "src/study/observer.h"

#define LL_STEPS_PER_SECOND 1e9

/* {0} tells nobody. */
typedef struct {
    ll_observer observer;
    int point, point_count;
    double spent, expected; /* at this point */
    double told_at;         /* what was spent when the observer last heard */
    double running;         /* the steps of the study that is under way */
    double announced;       /* the last estimate that was given */
} ll_pace;

ll_status ll_pace_begin_point(ll_pace *pace, int point, ll_error *error);

/* About `count` more pieces of work will follow at this point, such as "simulations". A long wait
 * is announced. */
void ll_pace_expect(ll_pace *pace, double count, double steps_each, const char *pieces);

/* LL_STOPPED if the observer wants that. */
ll_status ll_pace_spend(ll_pace *pace, double steps, ll_error *error);

/* For a study that is one piece of the work. Spend its steps afterwards. */
ll_observer ll_pace_study(ll_pace *pace, double steps);

#endif
