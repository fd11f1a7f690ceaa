/* A study answers every point of a scenario: by simulation, by formula, by the exact chain. */
#ifndef LL_STUDY_STUDY_H
#define LL_STUDY_STUDY_H

#include "src/study/engines.h"
#include "src/study/observer.h"
#include "src/study/results.h"

enum { LL_MAX_THREADS = 1024, LL_MAX_KEPT_VALUES = 40000000 };

/* The calls that a precision may spend on a point by default: a minute or two of one core. */
#define LL_EVENTS_BUDGET 2e9
#define LL_VECTOR_BUDGET 5e10

typedef enum {
    LL_EXACT_NO,
    LL_EXACT_IF_IT_FITS, /* else the rows get a note */
    LL_EXACT_OR_REFUSE   /* too many states at any point is LL_TOO_LARGE */
} ll_exact_wish;

/* One replication of one point. */
typedef struct {
    const ll_scenario *scenario;
    int point;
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
    bool skips_formula;
    ll_method_list methods;  /* empty for each point's default */
    const ll_method *method; /* short for a list of one */
    const char *baseline;    /* "AXIS=VALUE" to compare the simulated points with; or NULL */
    bool prefers_auto;       /* the automatic engine, where the scenario names none */
    bool allows_endless;     /* starts even a run that would take over a year */
    ll_exact_wish exact;
    bool keeps_details;         /* each replication's values, and the occupancy distributions */
    const bool *chosen_points;  /* NULL for all; the others get no rows */
    int threads;                /* 0 for all processors */
    struct ll_journal *journal; /* or NULL */
    ll_remote_workers remote;
    ll_observer observer;
} ll_study;

/* The processors that this process may use. */
int ll_available_threads(void);

/* Quickly finds what would make ll_study_run() refuse: LL_NOT_APPLICABLE or LL_TOO_LARGE. */
ll_status ll_study_check(const ll_study *study, const ll_scenario *scenario, ll_error *error);

/* Checks, then runs. Free the results whatever the status. */
ll_status ll_study_run(const ll_study *study, const ll_scenario *scenario, ll_results *results,
                       ll_error *error);

#endif
