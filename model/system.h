/* One system, fully resolved: one point of a scenario. Engines and methods get only valid ones
 * and never change them. */
#ifndef LL_MODEL_SYSTEM_H
#define LL_MODEL_SYSTEM_H

#include "model/arena.h"
#include "model/distribution.h"
#include "model/rows.h"

#include <stdbool.h>

typedef struct {
    const char *name;
    int capacity;          /* C, at least 1 */
    int limit;             /* T, at least C; above it only in a one-link system */
    const char *from, *to; /* the nodes at its ends, for drawings; or NULL */
} ll_link;

typedef struct {
    int link;
    int bandwidth; /* at least 1, and may exceed the link */
} ll_hop;

typedef struct {
    ll_hop *hops; /* no link twice */
    int hop_count;
    int reservation; /* t, the same on every hop */
} ll_route;

typedef enum { LL_STREAM, LL_ELASTIC, LL_ADAPTIVE } ll_kind;
typedef enum { LL_ONE_MODE, LL_RETRIES, LL_THRESHOLDS } ll_policy;

typedef struct {
    int bandwidth;  /* never above the mode before it */
    double holding; /* mean, uncompressed; above 0 */
    int above;      /* a threshold's occupancy, rising from mode 1 on */
} ll_mode;

typedef enum { LL_NO_BATCH, LL_FIXED_BATCH, LL_GEOMETRIC_BATCH, LL_LISTED_BATCH } ll_batch_kind;
typedef enum { LL_PARTIAL, LL_COMPLETE } ll_batch_blocking;

/* A batch's calls are offered one after another. Batches that always hold one call are none. */
typedef struct {
    ll_batch_kind kind;
    double mean;           /* calls in a batch, above 1; set for every kind */
    double *probabilities; /* listed only: of sizes 1 to `largest`; they sum to 1 */
    int largest;
    ll_batch_blocking blocking;
} ll_batch;

/* Each refused call redials alone, even one that came in a batch. */
typedef struct {
    double probability;
    double delay; /* mean, exponential; 0 for a class without the key */
} ll_redial;

typedef enum { LL_IN_ORDER, LL_RANDOM_ROUTE, LL_MOST_FREE, LL_LEAST_FREE } ll_routing;

enum { LL_POISSON = 0, LL_NO_CALL_LIMIT = 0 };

/* Outside a one-link system, and beside alternatives or a spectrum, every class is a stream with
 * one mode. Batches and redials need Poisson arrivals; Pascal traffic has neither, nor sources. */
typedef struct {
    const char *name;
    ll_kind kind;
    int sources; /* N, or LL_POISSON */
    double rate; /* fresh calls per time unit if none is lost, or those of an idle source; >= 0 */
    ll_policy policy;
    ll_mode *modes; /* modes[0] is the full one, with the first hop's bandwidth */
    int mode_count;
    ll_route route; /* one hop in a one-link system */
    ll_distribution distribution, idle_distribution;
    double target; /* of call congestion, for dimensioning; 0 for none */

    int max_calls;     /* in progress, in all modes and on all routes; or LL_NO_CALL_LIMIT */
    const char *admit; /* the user's rule (model/rule.h), or NULL */
    ll_batch batch;
    double peakedness; /* Z; Pascal traffic if above 1, and 0 for a class without the key */
    ll_redial redial;
    ll_route *alternatives; /* the routes after `route` */
    int alternative_count;
    ll_routing routing;  /* in order, unless there are alternatives */
    double carried_load; /* measured, in place of a rate that is still to be found; or 0 */
    const char *group;   /* or NULL */
    int own_bandwidth;   /* the class's `bandwidth` where its first hop has another; else 0 */
} ll_class;

typedef enum { LL_DELAY, LL_FCFS, LL_PS } ll_station_kind;

typedef struct {
    const char *name;
    ll_station_kind kind;
    int servers; /* fcfs and ps. With n customers, ps serves each at min(1, servers / n) */
} ll_station;

enum { LL_LOSS_STEP = -1, LL_EXIT = -1 };

typedef struct {
    int to;             /* among the system's steps, within the chain; or LL_EXIT */
    double probability; /* above 0 */
} ll_branch;

typedef struct {
    const char *name; /* "chain.step" */
    int chain;
    int station;    /* or LL_LOSS_STEP */
    ll_route route; /* a loss step's; a blocked customer takes `next` at once */
    double holding;
    ll_distribution distribution;
    ll_branch *next; /* always given, and sums to 1 */
    int next_count;
    double visits; /* per entry to an open chain; per visit to a closed chain's first step */
} ll_step;

enum { LL_OPEN_CHAIN = 0 };

/* Customers enter at the first step and can reach every step. They can always leave an open
 * chain, and return to a closed chain's first step. A closed chain visits a station. */
typedef struct {
    const char *name;
    int population; /* or LL_OPEN_CHAIN */
    double rate;    /* an open chain's arrivals per time unit. May be 0 */
    int first_step, step_count;
} ll_customer_chain;

typedef struct {
    const char *name;
    double value;
} ll_parameter;

/* With a spectrum there are no chains, and a route has one bandwidth on all its hops. */
typedef enum { LL_NO_SPECTRUM, LL_FIRST_FIT, LL_BEST_FIT, LL_RANDOM_FIT } ll_spectrum;

/* model/fields.c lists every field of a system, and does not compile if one is missing. */
typedef struct ll_system {
    ll_link *links;
    ll_class *classes;
    ll_station *stations;
    ll_customer_chain *chains;
    ll_step *steps;
    int link_count, class_count, station_count, chain_count, step_count;
    ll_parameter *parameters; /* for the rules */
    int parameter_count;
    ll_spectrum spectrum;
    bool is_link_group; /* written with `count`: link r is route r of every class */

    ll_row *rows;
    int row_count;
    ll_row_index row_index;

    ll_arena arena; /* owns all of the above */
} ll_system;

void ll_system_free(ll_system *system);

/* Route 0 is the class's own, and the rest are its alternatives. */
static inline const ll_route *ll_class_route(const ll_class *class, int route)
{
    return route ? &class->alternatives[route - 1] : &class->route;
}

static inline double ll_shortest_holding(const ll_class *class)
{
    double holding = class->modes[0].holding;
    for (int m = 1; m < class->mode_count; m++)
        holding = class->modes[m].holding < holding ? class->modes[m].holding : holding;
    return holding;
}

/* A class with batches but no traffic is given what one stray batch would lose. */
static inline bool ll_is_stray_batch(const ll_class *class)
{
    return class->rate == 0 && class->batch.kind != LL_NO_BATCH;
}

static inline double ll_mean_batch(const ll_class *class)
{
    return class->batch.kind == LL_NO_BATCH ? 1 : class->batch.mean;
}

/* 1 - 1/Z, or 0 without Pascal traffic. With n calls in progress, calls come at
 * rate (1 - gain) + n gain / holding. */
static inline double ll_pascal_gain(const ll_class *class)
{
    return class->peakedness > 1 ? 1 - 1 / class->peakedness : 0;
}

/* One link, with classes alone. */
bool ll_is_one_link(const ll_system *system);

/* Whether the limit exceeds the capacity and some class is elastic or adaptive. */
bool ll_compresses(const ll_system *system);

bool ll_has_kind(const ll_system *system, ll_kind kind);
bool ll_has_policy(const ll_system *system, ll_policy policy);
bool ll_has_finite_sources(const ll_system *system);
bool ll_has_reservation(const ll_system *system);

/* The name of a class or step with a holding or idle time that is not exponential, or NULL. */
const char *ll_non_exponential_subject(const ll_system *system);

/* Whether nothing arrives from outside and every time is fixed. */
bool ll_is_clockwork(const ll_system *system);

/* The entries of the occupancy distribution: T + 1 for a one-link system, else 0. */
int ll_occupancy_size(const ll_system *system);

#endif
