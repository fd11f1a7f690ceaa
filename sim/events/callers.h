/* What a class may have beyond the papers' models: batches, Pascal traffic, redials, a limit on its
 * calls and an admit rule. It is the same on one link and in a network. */
#ifndef LL_SIM_EVENTS_CALLERS_H
#define LL_SIM_EVENTS_CALLERS_H

#include "model/rule.h"
#include "sim/events/attempts.h"
#include "sim/events/carrier.h"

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
    int64_t count_at_start; /* of measuring */
    bool has_emptied;       /* since then */
} ll_waiting;

typedef struct {
    ll_batch_kind kind;
    bool is_complete;
    double scale;    /* fixed: the size. Geometric: calls per unit of an exponential draw */
    ll_choice sizes; /* listed */
} ll_batch_sizes;

typedef struct {
    ll_run *run;
    ll_carrier carrier;
    ll_caller *classes;
    int *calls;              /* in progress, by class */
    ll_batch_sizes *batches; /* by class */

    ll_attempts attempts;
    ll_waiting *waiting; /* by family */
    bool has_pascal, has_redials;

    ll_place *held; /* by a batch that must be taken whole */
    size_t held_size;
} ll_callers;

/* Failure shows in ll_run_status(). */
void ll_callers_start(ll_callers *callers, ll_run *run, ll_carrier carrier);

/* The stream's next arrival is due. Returns the calls that it brought, or 0 if it is a customer of
 * an open chain, which is then named. */
int64_t ll_callers_arrive(ll_callers *callers, double now, int *chain);

/* One call of a finite source. True if it is taken. */
bool ll_callers_offer(ll_callers *callers, int class_index, double now);

/* The chance that a call would be refused now. */
double ll_refusal_chance(ll_callers *callers, int class_index);

void ll_callers_begin_measuring(ll_callers *callers);

/* After measuring: fails the run if those who never give up have been piling up. */
void ll_check_waiting(const ll_callers *callers);

LL_IN_LOOP void ll_call_ended(ll_callers *callers, int class_index)
{
    callers->calls[class_index]--;
    if (callers->has_pascal && callers->classes[class_index].is_pascal)
        ll_remove_parent(&callers->attempts, callers->classes[class_index].family);
}

#endif
