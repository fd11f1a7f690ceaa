/* LL_LANES independent jump chains of one link, stored lane by lane for vector code. */
#ifndef LL_SIM_VECTOR_ENSEMBLE_H
#define LL_SIM_VECTOR_ENSEMBLE_H

#include "model/system.h"
#include "sim/random.h"
#include "sim/regions.h"

#include <stdalign.h>
#include <stdint.h>

/* The same on every processor, since the results depend on it. */
enum { LL_LANES = 32 };

/* Counts are doubles too, and exact: the largest, s T + e C, stays below 2^53. */
typedef struct {
    alignas(64) double lane[LL_LANES];
} ll_lanes;

/* An integral over time. Each lane adds a few thousand steps, and then all move to the total. */
typedef struct {
    ll_lanes recent;
    double total;
} ll_integral;

typedef struct {
    double bandwidth;
    double drain;        /* departures per time unit and unit held, uncompressed */
    bool slowed;         /* by compression: an elastic mode */
    ll_region open;      /* an arrival is given this mode in here... */
    ll_region preempted; /* ...unless in here, where an earlier mode decides */
    ll_lanes units;      /* held by the mode's calls, uncompressed */
    ll_lanes edge;       /* the sum of the rates up to its departures */
    /* Sampled: units, units times r, and the sources that would be given this mode. A batch class
     * sums the last at every step, in calls. */
    ll_integral held, granted, admitting;

    /* Of a batch class's mode. */
    double weight; /* what a call adds to s T + e C */
    double calls_per_unit, calls_per_weight;
    ll_lanes taken; /* the calls of the present batch that it has room for */
} ll_lane_mode;

/* With this chance, a batch has so many more calls. */
typedef struct {
    double chance, calls;
} ll_size_step;

/* Each sort has its own code, and the classes are kept in this order. */
typedef enum {
    LL_PLAIN_CLASS,      /* Poisson, with one mode; from the least blocked on */
    LL_CLASS_WITH_MODES, /* Poisson */
    LL_FINITE_CLASS,
    LL_COUNTED_CLASS, /* it counts its calls, for a limit or for Pascal traffic */
    LL_BATCH_CLASS    /* counted too; see batches.h */
} ll_class_sort;

typedef struct ll_lane_class {
    int index; /* among the system's classes */
    ll_kind kind;
    bool has_fixed_rate; /* Poisson, and not counted */
    bool is_counted;
    double rate; /* of calls or batches, for each of `idle` */
    ll_lane_mode *modes;
    int mode_count;
    /* Itself, or an earlier class that the same states block and that keeps `blocked` for both. */
    const struct ll_lane_class *leader;
    ll_lanes idle; /* sources; 1 for a Poisson class, and more as Pascal calls come in */
    ll_lanes edge; /* the sum of the rates up to its arrivals */
    /* Of every step: 1 while blocked; and without a fixed rate, `idle` times the calls that an
     * arrival would bring, and times those that would be lost. */
    ll_integral blocked, offering, losing;

    /* Of a counted class. */
    ll_lanes calls;
    double max_calls;                 /* infinite without a limit */
    double first_idle, idle_per_call; /* `idle` is first_idle + calls idle_per_call */
    bool has_batches, is_all_or_none;
    /* A size is `least_size` plus the steps that one uniform number falls below. Geometric steps
     * halve, and the chance of each is multiplied by those that were taken before it. */
    bool is_geometric;
    bool has_previous_sizes; /* the class before it has the same steps */
    double least_size;
    ll_size_step *size_steps;
    int size_step_count;
} ll_lane_class;

/* Without stream calls beside compression, j alone decides admission. */
typedef enum { LL_NONE_COMPRESSED, LL_ALL_COMPRESSED, LL_SOME_COMPRESSED } ll_sharing;

typedef struct {
    ll_sharing sharing;
    double capacity, limit;
    ll_lane_class *classes;
    ll_lane_mode *modes; /* of all classes, in their order */
    int class_count, plain_count, poisson_count, uncounted_count, unbatched_count, mode_count;
    double plain_rate, poisson_rate;

    int stride;        /* steps from one sample to the next; odd */
    int64_t to_sample; /* steps before the next sample */
    double *histogram; /* sampled time at each j */

    alignas(64) uint64_t generator[4][LL_LANES]; /* xoshiro256+ */
    ll_lanes occupancy, stream;                  /* j; and s, if only some are compressed */
    ll_integral time, sampled_time;
} ll_ensemble;

/* Empty links, seeded from `random`, that take no samples. NULL when out of memory. */
ll_ensemble *ll_ensemble_new(const ll_system *system, ll_random *random, ll_arena *arena);

/* Moves the lanes' parts of every integral to its total. */
void ll_ensemble_collect(ll_ensemble *ensemble);

/* Sets the collected totals to 0. */
void ll_ensemble_forget(ll_ensemble *ensemble);

/* The expected arrivals in the time collected: of one class, and of all. */
double ll_ensemble_offered(const ll_ensemble *ensemble, const ll_lane_class *class);
double ll_ensemble_arrivals(const ll_ensemble *ensemble);

/* Over all lanes. */
double ll_ensemble_calls_in_progress(const ll_ensemble *ensemble);

#endif
