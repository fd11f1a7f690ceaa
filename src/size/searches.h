/* The searches. Each leaves the trial at its answer. A trial that `is_near` holds an earlier answer
 * that has been found wrong, and the search starts there. */
#ifndef LL_SIZE_SEARCHES_H
#define LL_SIZE_SEARCHES_H

#include "src/size/evaluate.h"

enum { LL_LISTED_RELAPSES = 8, LL_STRIDE = 16 };

/* What a search learnt beside its answer. Starts as {0}. */
typedef struct {
    bool has_strided; /* over capacities that cannot meet the targets */
    bool has_homed;   /* so there may be a better answer that it did not try */
    int tried_from;   /* after homing: every capacity from this to the answer was tried */

    int relapses[LL_LISTED_RELAPSES]; /* the first larger capacities that miss a target */
    int relapse_count, last_relapse;
    int checked_to; /* the largest capacity that was tried */

    double failing_amount; /* 0, or a smaller load_factor or number of sources that misses */

    int plain_capacity; /* that the targets need without reservation */
    int searched_to;    /* all reservations up to this were tried on every smaller capacity */
    bool is_proved;     /* there were no others to try */
} ll_size_findings;

/* No smaller capacity can meet the targets, with any reservations. */
int ll_capacity_bound(const ll_trial *trial);

/* Blocking oscillates with the capacity, so this tries each one from the bound up, as long as that
 * can be afforded. */
ll_status ll_find_least_capacity(ll_trial *trial, ll_size_findings *findings, ll_error *error);

/* Looks above the trial's capacity for ones that miss a target again. */
ll_status ll_find_relapses(ll_trial *trial, ll_size_findings *findings, ll_error *error);

ll_status ll_find_largest_load(ll_trial *trial, ll_size_findings *findings, ll_error *error);
ll_status ll_find_most_sources(ll_trial *trial, ll_size_findings *findings, ll_error *error);

/* The traffic with which each measured class carries its carried_load. */
ll_status ll_find_offered(ll_trial *trial, ll_error *error);

/* The measured class that the last evaluation leaves furthest from its carried_load, or LL_UNNAMED
 * if all are as near as can be told. */
int ll_find_miscarried(const ll_trial *trial);

/* Reservations with which all classes are blocked in the same states, or as nearly as can be. */
ll_status ll_equalise(ll_trial *trial, ll_error *error);

/* The reservations that meet the targets on the least capacity. */
ll_status ll_find_reservations(ll_trial *trial, ll_size_findings *findings, ll_error *error);

#endif
