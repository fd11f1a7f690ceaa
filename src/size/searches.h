/* The three searches. Each leaves the trial at its answer. */
#ifndef LL_SIZE_SEARCHES_H
#define LL_SIZE_SEARCHES_H

#include "src/size/trial.h"

enum { LL_LISTED_RELAPSES = 8, LL_STRIDE = 16 };

/* What a search learnt beside its answer. Starts as {0}. */
typedef struct {
    int relapses[LL_LISTED_RELAPSES]; /* the first larger capacities that miss a target */
    int relapse_count, last_relapse;
    int checked_to; /* the largest capacity that was tried */

    double factor;         /* on the loads */
    double failing_factor; /* 0, or a smaller one that misses a target */

    int plain_capacity; /* that the targets need without reservation */
    int searched_to;    /* all reservations up to this were tried on every smaller capacity */
    bool is_proved;     /* there were no others to try */
} ll_size_findings;

/* No smaller capacity can meet the targets, with any reservations. */
int ll_capacity_bound(const ll_trial *trial);

/* Blocking oscillates with the capacity, so this tries each one from the bound up. Only where
 * trials are dear and ll_is_smooth() holds does it take LL_STRIDE steps at a time. */
ll_status ll_find_least_capacity(ll_trial *trial, ll_error *error);

/* Looks above the trial's capacity for ones that miss a target again. */
ll_status ll_find_relapses(ll_trial *trial, ll_size_findings *findings, ll_error *error);

ll_status ll_find_largest_load(ll_trial *trial, ll_size_findings *findings, ll_error *error);

/* Reservations with which all classes are blocked in the same states, or as nearly as can be. */
void ll_equalise(ll_trial *trial);

/* The reservations that meet the targets on the least capacity. */
ll_status ll_find_reservations(ll_trial *trial, ll_size_findings *findings, ll_error *error);

#endif
