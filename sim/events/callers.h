/* What a class may have beyond the papers' models: batches, Pascal traffic, redials, a limit on its
 * calls and an admit rule. This is their state; sim/events/offers.h acts on it. */
#ifndef LL_SIM_EVENTS_CALLERS_H
#define LL_SIM_EVENTS_CALLERS_H

#include "model/rule.h"
#include "sim/events/attempts.h"

/* What every call reads of its class, kept small for the sake of large networks. */
typedef struct {
    double looks, refusals; /* its Poisson arrivals, and the sum of their chances to be refused */
    int most_calls;
    int family; /* among the attempts', if it is Pascal or redials */
    bool has_rule, has_batches, is_pascal, redials;
} ll_caller;

/* A class's callers who wait to redial. They are the parents of its family. */
typedef struct {
    double chance;
    double marked_count, marked_time; /* growth is counted from this number and time */
    bool has_emptied;                 /* since measuring began */
} ll_waiting;

typedef struct {
    ll_batch_kind kind;
    bool is_complete;
    double scale;    /* fixed: the size. Geometric: calls per unit of an exponential draw */
    ll_choice sizes; /* listed */
} ll_batch_sizes;

typedef struct {
    ll_run *run;
    const int *occupancy; /* of each link, before compression */
    ll_caller *classes;
    int *calls;              /* in progress, by class */
    ll_batch_sizes *batches; /* by class */

    ll_attempts attempts;
    ll_waiting *waiting; /* by family */
    bool has_pascal, has_redials, is_measuring;

    ll_place *held; /* by a batch that must be taken whole */
    size_t held_size;
} ll_callers;

/* Failure shows in ll_run_status(). */
void ll_callers_start(ll_callers *callers, ll_run *run, const int *occupancy);

/* The chance that a class's rule gives now. A bad value fails the run. */
double ll_ask_rule(ll_callers *callers, int class_index);

/* An attempt is due. If it is a redial, its caller stops waiting. */
void ll_end_any_wait(ll_callers *callers);

/* Makes `held` long enough for this many calls. Failure shows in the run's arena. */
bool ll_make_room_to_hold(ll_callers *callers, size_t count);

void ll_callers_begin_measuring(ll_callers *callers);

/* These fail the run if callers who never give up are piling up. The first follows each stretch of
 * calls, so that a warm-up does not drown in their attempts. The second follows the measuring. */
void ll_check_flood(ll_callers *callers);
void ll_check_waiting(const ll_callers *callers);

LL_IN_LOOP void ll_call_ended(ll_callers *callers, int class_index)
{
    callers->calls[class_index]--;
    if (callers->has_pascal && callers->classes[class_index].is_pascal)
        ll_remove_parent(&callers->attempts, callers->classes[class_index].family);
}

#endif
