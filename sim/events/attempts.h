/* Attempts whose rate follows the state: each Pascal call in progress brings further calls, and
 * each caller who waits will redial. Call these the attempts' parents. Their times are exponential,
 * so they need no events of their own, and are drawn together with the Poisson arrivals.
 *
 * Parents come only with arrivals. So after each arrival the next one is planned: its time, its
 * class and its parent. If that parent leaves first, a new plan starts from the old one's time,
 * since nobody else had an arrival before it. A class's parents are all alike, so they are only
 * numbered, and the one who leaves is always the last. */
#ifndef LL_SIM_EVENTS_ATTEMPTS_H
#define LL_SIM_EVENTS_ATTEMPTS_H

#include "sim/events/run.h"

enum { LL_NO_PARENT = -1 };

/* The parents of one class: its family. */
typedef struct {
    int class_index;
    double rate_of_one, gap_of_one; /* each the other's inverse */
    int64_t count;
    double poisson_rate; /* of the class's arrivals that have no parent */
} ll_parents;

typedef struct {
    ll_run *run;
    ll_parents *families;
    int family_count;
    /* A binary tree of the families' rates, with their total at 1 and family i's at leaves + i. A
     * node is always added up afresh from its children, so rounding errors do not build up. */
    double *sums;
    size_t leaves;
    ll_choice others; /* among the classes that have no family, then the chains */
    double others_rate;
    /* Of the planned arrival, whose time and class are the run's next_arrival and next_subject. */
    int64_t parent; /* from ll_parent_of(), or LL_NO_PARENT */
} ll_attempts;

/* Gives a family to each class that needs one, in their order. Failure shows in the arena. */
void ll_attempts_start(ll_attempts *attempts, ll_run *run);

bool ll_has_parents(const ll_class *class);

/* Plans the first arrival after this time. */
void ll_plan_attempt(ll_attempts *attempts, double after);

/* One number for a family's parent of this rank, from 0. */
LL_IN_LOOP int64_t ll_parent_of(const ll_attempts *attempts, int family, int64_t rank)
{
    return rank * (int64_t)attempts->leaves + family;
}

LL_IN_LOOP void ll_sum_rates(ll_attempts *attempts, int family)
{
    const ll_parents *parents = &attempts->families[family];
    double rate = (double)parents->count * parents->rate_of_one + parents->poisson_rate;
    for (size_t at = attempts->leaves + (size_t)family; at > 1; at /= 2) {
        attempts->sums[at] = rate;
        rate += attempts->sums[at ^ 1];
    }
    attempts->sums[1] = rate;
}

/* Only between an arrival and the plan of the next. */
LL_IN_LOOP void ll_add_parent(ll_attempts *attempts, int family)
{
    attempts->families[family].count++;
    ll_sum_rates(attempts, family);
}

LL_IN_LOOP void ll_remove_parent(ll_attempts *attempts, int family)
{
    const int64_t count = --attempts->families[family].count;
    ll_sum_rates(attempts, family);
    if (attempts->parent == ll_parent_of(attempts, family, count))
        ll_plan_attempt(attempts, attempts->run->next_arrival);
}

#endif
