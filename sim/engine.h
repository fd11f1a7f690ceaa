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

/* What an engine learns from pilot runs before a point's first replication. It follows from the
 * system and the seed alone, so it can be copied to another process or made again on resuming.
 * Only its engine reads the numbers. {0} is no set-up. */
typedef struct {
    double *values; /* from malloc */
    int count;
} ll_setup;

void ll_setup_free(ll_setup *setup);

typedef struct {
    uint64_t seed;
    uint64_t number; /* from 0; with the seed, it alone decides the random numbers */
    int64_t calls;   /* arrivals after the warm-up; at least 1 */
    double warmup;   /* time units, at least 0: the user's, or ll_automatic_warmup() */
    ll_watch *watch; /* or NULL */
    ll_setup setup;  /* borrowed, from ll_engine_prepare() */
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
    double calls_per_second; /* roughly, on one core; it plans a run and never enters a result */
    double default_budget;   /* the calls that a precision may spend on a point: a minute or two */
    /* Its further conditions and limits. Call this and the rest through the functions below. */
    ll_status (*accepts)(const ll_system *system, ll_error *error);
    /* About how many arrivals one replication spends on a warm-up of this length. */
    double (*warmup_calls)(const ll_system *system, double warmup);
    /* For each class, the looks behind its time congestion for each call of the run; at most 1.
     * NULL for an engine that times every class throughout. */
    void (*looks_per_call)(const ll_system *system, double *shares);
    /* Both NULL for an engine that needs no set-up. */
    ll_status (*prepare)(const ll_system *system, uint64_t seed, ll_watch *watch, ll_setup *setup,
                         ll_error *error);
    int64_t (*first_calls)(ll_setup setup);
    ll_status (*run)(const ll_system *system, const ll_replication *replication, ll_tally *tally,
                     ll_error *error);
} ll_engine;

/* LL_OK, or LL_NOT_APPLICABLE or LL_TOO_LARGE with the reason. Cheap. */
ll_status ll_engine_accepts(const ll_engine *engine, const ll_system *system, ll_error *error);

/* Runs the engine's pilots, if it has any, on this thread. They obey the watch's `stop` and add
 * nothing to its calls. Free the set-up whatever the status. */
ll_status ll_engine_prepare(const ll_engine *engine, const ll_system *system, uint64_t seed,
                            ll_watch *watch, ll_setup *setup, ll_error *error);

/* The calls of each replication in the first round towards a precision: what the set-up says is
 * just enough for a sound interval, or else `usual`. */
int64_t ll_engine_first_calls(const ll_engine *engine, ll_setup setup, int64_t usual);

/* Fills the measured rows; ll_derive_tally() gives the others. */
ll_status ll_engine_run(const ll_engine *engine, const ll_system *system,
                        const ll_replication *replication, ll_tally *tally, ll_error *error);

extern const ll_engine ll_events_engine;
extern const ll_engine ll_vector_engine;
extern const ll_engine ll_splitting_engine; /* its intervals: sim/splitting/interval.h */

/* The engine that should reach a precision soonest, judged by a short pilot run. The choice follows
 * from the system and the seed alone. It is the event engine where no other accepts the system, so
 * a system is fit for this if the event engine accepts it. The watch may be NULL. */
ll_status ll_choose_engine(const ll_system *system, uint64_t seed, ll_watch *watch,
                           const ll_engine **engine, ll_error *error);

/* Whether the vector engine accepts the system and is several times as fast a call. */
bool ll_suits_vector(const ll_system *system);

#endif
