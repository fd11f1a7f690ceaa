/* What a caller asks of a study. */
#ifndef LL_STUDY_REQUEST_H
#define LL_STUDY_REQUEST_H

#include "src/study/engines.h"
#include "src/study/methods.h"
#include "src/study/observer.h"

enum { LL_MAX_THREADS = 1024, LL_MAX_KEPT_VALUES = 40000000 };

typedef enum {
    LL_EXACT_NO,
    LL_EXACT_IF_IT_FITS, /* else the rows get a note */
    LL_EXACT_OR_REFUSE   /* too many states at any point is LL_TOO_LARGE */
} ll_exact_wish;

/* One replication of one point. */
typedef struct {
    const ll_system *system;
    ll_engine_choice engine;
    ll_replication replication;
} ll_job;

/* Workers in other processes. Each has a thread here, which calls `run` with its number and
 * waits in it for the tally. */
typedef struct {
    int count;
    ll_status (*run)(void *context, int worker, const ll_job *job, ll_tally *tally,
                     ll_error *error);
    void *context;
} ll_remote_workers;

/* {0} solves by the papers' formula, on all processors. */
typedef struct {
    bool simulates;
    /* For `score` and `size`, which want the truth alone. Advice then names only a simulation's
     * options, since `--exact` and `solve` belong to other commands. */
    bool skips_formula;
    ll_method_list methods;  /* empty for each point's default */
    const ll_method *method; /* short for a list of one */
    ll_exact_wish exact;
    const char *baseline;       /* "AXIS=VALUE" to compare the simulated points with; or NULL */
    bool prefers_auto;          /* the automatic engine, where the scenario names none */
    bool allows_endless;        /* starts even a run that would take over a year */
    bool keeps_details;         /* each replication's values, and the occupancy distributions */
    const bool *chosen_points;  /* NULL for all; the others get no rows */
    int threads;                /* 0 for all processors */
    struct ll_journal *journal; /* or NULL */
    ll_remote_workers remote;
    ll_observer observer;
} ll_study;

static inline bool ll_is_chosen(const ll_study *study, int point)
{
    return !study->chosen_points || study->chosen_points[point];
}

/* A comparison pairs the replications once every point is done. */
static inline bool ll_keeps_replications(const ll_study *study)
{
    return study->keeps_details || study->baseline;
}

ll_method_list ll_methods_of(const ll_study *study);

/* ll_scenario_point(), with the study's own default for the engine. */
ll_status ll_study_point(const ll_study *study, const ll_scenario *scenario, int point,
                         ll_system *system, ll_settings *settings, ll_error *error);

/* Whether the scenario or the command line sets this key of `simulation`. */
bool ll_is_setting_given(const ll_scenario *scenario, const char *key);

/* Adds the point's number to the cause, if the scenario has several. */
void ll_add_point_to_cause(const ll_scenario *scenario, int point, ll_error *error);

/* The processors that this process may use, and how many of them the study does. */
int ll_available_threads(void);
int ll_threads_of(const ll_study *study);

#endif
