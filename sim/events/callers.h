/* What a class may have beyond the papers' models: batches, Pascal traffic, redials, a limit on its
 * calls and an admit rule. It is the same on one link and in a network.
 *
 * Redials and the calls that Pascal traffic adds come after exponential times, so they need no
 * events of their own. They join the run's Poisson stream, whose rate then follows the state. */
#ifndef LL_SIM_EVENTS_CALLERS_H
#define LL_SIM_EVENTS_CALLERS_H

#include "model/rule.h"
#include "sim/events/carrier.h"
#include "sim/events/rate_tree.h"
#include "sim/events/run.h"

/* What every call reads of its class, kept small for the sake of large networks. */
typedef struct {
    double looks, refusals; /* its Poisson arrivals, and the sum of their chances to be refused */
    int most_calls;
    int varying; /* among the varying rates, if it is Pascal or redials */
    bool has_rule, has_batches, is_pascal, redials;
} ll_caller;

/* The attempts that a class's state brings: one rate for each call, or for each who waits. */
typedef struct {
    int class_index;
    double rate_of_one;
    double redial_chance;
    int64_t waiting;          /* to redial */
    int64_t waiting_at_start; /* of measuring */
    bool has_emptied;         /* since then */
} ll_varying;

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

    ll_varying *varying;
    int varying_count;
    ll_rate_tree rates;
    double poisson_rate, total_rate; /* without and with the varying ones */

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

/* The time left to the next arrival shrinks as the stream's rate grows. */
static inline void ll_vary_rate(ll_callers *callers, int varying, double count, double now)
{
    const double before = callers->total_rate;
    callers->total_rate =
        callers->poisson_rate + ll_set_rate(&callers->rates, (size_t)varying,
                                            count * callers->varying[varying].rate_of_one);
    double *next = &callers->run->next_arrival;
    *next = now + (*next - now) * (before / callers->total_rate);
}

/* Change is 1 for a call that is taken, and -1 for one that ends. */
static inline void ll_count_call(ll_callers *callers, int class_index, int change, double now)
{
    const int calls = callers->calls[class_index] += change;
    if (callers->varying_count > 0 && callers->classes[class_index].is_pascal)
        ll_vary_rate(callers, callers->classes[class_index].varying, calls, now);
}

#endif
