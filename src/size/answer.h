/* What sizing found at one point. */
#ifndef LL_SIZE_ANSWER_H
#define LL_SIZE_ANSWER_H

#include "src/size/searches.h"
#include "src/size/settings.h"

/* A class, or a loss step of a chain. */
typedef struct {
    const char *name;
    double target;       /* 0 for none */
    double blocking;     /* by the method; NaN if it fails at a corrected answer */
    ll_result_row truth; /* its values are NaN without a check */
    ll_verdict verdict;
} ll_sized_class;

/* An approximation's answer that the truth did not bear out. */
typedef struct {
    ll_setting_list settings; /* empty if the answer stands */
    ll_sized_class failed;    /* the class that showed it, as it was there */
    double carried;           /* what that class carried, where the load was sought */
    bool is_simulated;
} ll_first_answer;

typedef struct {
    ll_setting_list settings;
    ll_sized_class *classes;
    int class_count;
    int capacity;
    bool has_targets, uses_common_target;
    ll_size_findings findings;       /* of the search that gave the settings */
    double time_spread, call_spread; /* the largest congestion over the smallest */

    const char *method; /* its name; or "exact" for the chain, or "simulation" */
    bool is_exact, is_by_formula;
    bool has_two_states; /* by the formula */
    const char *caveat;  /* may be empty */

    bool has_truth, is_simulated, is_simulation_short;
    bool is_unresolved; /* the simulation saw too little to judge a target at any size */
    ll_settings simulation;
    ll_first_answer first;
    int lean_capacity; /* 0, or how far down from a formula's answer the chain meets the targets */
    const char *obstacle; /* NULL, or why the search could not go on after the check */
    ll_arena arena;
} ll_size_answer;

/* Searches, checks an approximation's answer unless told not to, and searches on if it fails. */
ll_status ll_answer_trial(ll_trial *trial, bool confirms, ll_size_answer *answer, ll_error *error);

/* NULL if no formula was used. */
static inline const ll_setting_list *ll_formula_settings(const ll_size_answer *answer)
{
    if (!answer->is_by_formula)
        return NULL;
    return answer->first.settings.count ? &answer->first.settings : &answer->settings;
}

/* Larger for a class that comes nearer to its target, or goes further past it. Without targets,
 * for one that is blocked more. */
double ll_tightness(const ll_size_answer *answer, const ll_sized_class *class);
const ll_sized_class *ll_tightest_class(const ll_size_answer *answer);

/* The truth where there is one, and else the method's value. */
double ll_best_blocking(const ll_sized_class *class);

#endif
