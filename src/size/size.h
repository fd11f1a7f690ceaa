/* Dimensioning one link, at every point of a scenario. */
#ifndef LL_SIZE_SIZE_H
#define LL_SIZE_SIZE_H

#include "src/size/searches.h"
#include "src/truth/truth.h"

typedef struct {
    ll_size_question question;
    bool skips_confirmation;
    int threads;
    ll_remote_workers remote;
    ll_observer observer;
} ll_size_plan;

typedef struct {
    const char *key; /* as for --set, or "load_factor" */
    double value;
} ll_setting;

typedef enum {
    LL_NO_TARGET,
    LL_MET,
    LL_MISSED,
    LL_UNDECIDED, /* the simulation's interval holds the target */
    LL_UNCONFIRMED
} ll_verdict;

typedef struct {
    const char *name;
    double target;       /* 0 for none */
    double blocking;     /* by the method */
    ll_result_row truth; /* its values are NaN without a confirmation */
    ll_verdict verdict;
} ll_sized_class;

typedef struct {
    ll_setting *settings; /* the answer first */
    int setting_count;
    ll_sized_class *classes;
    int class_count;
    int capacity;
    bool has_targets, uses_common_target, has_strided;
    ll_size_findings findings;
    double time_spread, call_spread; /* the largest congestion over the smallest */

    const char *method; /* its name, or "exact" for the chain */
    bool is_exact;
    const char *caveat;       /* may be empty */
    const char *truth_source; /* NULL without a confirmation */
    bool is_simulation_short;
    ll_arena arena;
} ll_size_answer;

typedef struct {
    const ll_scenario *scenario;
    ll_size_question question;
    ll_size_answer *answers; /* one for each point */
    int point_count;
} ll_sizing;

/* Checks every point before it sizes any. Free the sizing whatever the status. */
ll_status ll_size_run(const ll_size_plan *plan, const ll_scenario *scenario, ll_sizing *sizing,
                      ll_error *error);

void ll_sizing_free(ll_sizing *sizing);

#endif
