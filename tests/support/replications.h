/* Runs an engine, and compares what it saw with known values. */
#ifndef LL_TESTS_REPLICATIONS_H
#define LL_TESTS_REPLICATIONS_H

#include "sim/engine.h"
#include "tests/support/support.h"

typedef struct {
    ll_system system;
    ll_tally *tallies;
    int count;
    int64_t calls;
} replications;

typedef struct {
    double value, error; /* a ratio of sums, and its standard error */
} estimate;

/* From `first.number` on. Takes the system over, and its arena holds the tallies. */
replications replicate_on(const ll_engine *engine, ll_system system, int count,
                          ll_replication first);
/* On the event engine, with seed 1 and the automatic warm-up. */
replications replicate(ll_system system, int count, int64_t calls);
/* The same on the vector engine. */
replications replicate_vector(ll_system system, int count, int64_t calls);
void replications_free(replications *runs);

/* One replication's, in the system's arena. */
ll_tally tally_of(ll_system *system, ll_replication replication);

estimate estimate_row(const replications *runs, int row);
estimate estimate_occupancy(const replications *runs, int occupancy);
estimate estimate_of(const replications *runs, const char *subject, const char *measure);

/* Within five standard errors, which a correct engine misses once in 50,000 with 32 replications.
 * The error must itself be at most `precision` of the value, or the test would show nothing. */
void expect_estimate(const replications *runs, const char *subject, const char *measure,
                     double expected, double precision);

/* The same of a row that may be rare, or that may have no value: NaN. False if the runs were so
 * short that a zero would have passed too, and so have shown little. */
bool expect_row(const replications *runs, int row, double exact);

/* Of call and time congestion alike. */
void expect_blocking(const replications *runs, const char *subject, double blocking,
                     double precision);

double blocking_by_erlang(double load, int units);

#endif
