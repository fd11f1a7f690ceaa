/* What approximations are judged by: the exact chain where it fits, else a simulation. */
#ifndef LL_TRUTH_TRUTH_H
#define LL_TRUTH_TRUTH_H

#include "src/study/study.h"

typedef enum { LL_TRUTH_BEST, LL_TRUTH_EXACT, LL_TRUTH_SIMULATION } ll_truth_choice;

typedef struct {
    ll_truth_choice choice;
    int threads;
    ll_remote_workers remote;
    ll_observer observer;
} ll_truth_plan;

typedef struct {
    ll_results exact, simulated;
    bool *is_simulated; /* for each point */
    int simulated_count;
    ll_message obstacle; /* empty, or why the first simulated point has no exact chain */
} ll_truth;

/* Free the truth whatever the status. */
ll_status ll_find_truth(const ll_truth_plan *plan, const ll_scenario *scenario, ll_truth *truth,
                        ll_error *error);

const ll_point_result *ll_truth_at(const ll_truth *truth, int point);

/* "exact" or "simulation". */
const char *ll_truth_source(bool is_simulated);

/* NaN if it was not measured. */
double ll_true_value(const ll_result_row *row);

/* Whether the value lies in a simulated truth's confidence interval. */
bool ll_is_within_noise(double value, const ll_result_row *row);

void ll_truth_free(ll_truth *truth);

#endif
