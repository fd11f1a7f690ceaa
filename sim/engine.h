/* A simulation engine runs one replication of one system. */
#ifndef LL_SIM_ENGINE_H
#define LL_SIM_ENGINE_H

#include "model/features.h"

#include <stdatomic.h>
#include <stdint.h>

/* Shared by threads. Engines touch it every few milliseconds, in the warm-up too. */
typedef struct {
    atomic_llong calls_done; /* arrivals so far, with those of the warm-up */
    atomic_bool stop;        /* makes engines return LL_STOPPED */
} ll_watch;

typedef struct {
    uint64_t seed;
    uint64_t number; /* from 0; with the seed, it alone decides the random streams */
    int64_t calls;   /* arrivals after the warm-up; at least 1 */
    double warmup;   /* time units, at least 0: the user's, or ll_automatic_warmup() */
    ll_watch *watch; /* or NULL */
} ll_replication;

/* What a replication saw. Each row's value is amount / base, such as lost / offered or call time
 * / duration. The two stay apart because a ratio of sums over replications has less bias than a
 * mean of ratios. A base of 0 means that nothing was seen. Call congestion's base is the calls
 * offered, on one scale for all classes, since the derived rows add them up. */
typedef struct {
    double *amount, *base; /* one for each row; the caller zeroes them */
    double *occupancy;     /* time spent at each j, ll_occupancy_size() entries; zeroed too */
    double duration;       /* time measured, summed over lanes */
} ll_tally;

typedef struct {
    const char *name;
    ll_features supports;
    /* True where call congestion's amount and base are counts of calls, not expected values. */
    bool counts_calls;
    /* Its further conditions and limits. Call this and `run` through the functions below. */
    ll_status (*accepts)(const ll_system *system, ll_error *error);
    /* About how many arrivals one replication spends on a warm-up of this length. */
    double (*warmup_calls)(const ll_system *system, double warmup);
    ll_status (*run)(const ll_system *system, const ll_replication *replication, ll_tally *tally,
                     ll_error *error);
} ll_engine;

/* LL_OK, or LL_NOT_APPLICABLE or LL_TOO_LARGE with the reason. Cheap. */
ll_status ll_engine_accepts(const ll_engine *engine, const ll_system *system, ll_error *error);

/* Fills the measured rows; ll_derive_tally() gives the others. */
ll_status ll_engine_run(const ll_engine *engine, const ll_system *system,
                        const ll_replication *replication, ll_tally *tally, ll_error *error);

extern const ll_engine ll_events_engine;
extern const ll_engine ll_vector_engine;

/* Whether the vector engine accepts the system and is several times as fast a call. */
bool ll_suits_vector(const ll_system *system);

#endif
