/* Runs the event engine, and compares what it saw with known values. */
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

/* With seed 1 and the automatic warm-up. Takes the system over, and its arena holds the tallies. */
replications replicate(ll_system system, int count, int64_t calls);
void replications_free(replications *runs);

/* One replication's, in the system's arena. */
ll_tally tally_of(ll_system *system, ll_replication replication);

estimate estimate_row(const replications *runs, int row);
estimate estimate_of(const replications *runs, const char *subject, const char *measure);

/* Within five standard errors, which a correct engine misses once in 50,000 with 32 replications.
 * The error must itself be at most `precision` of the value, or the test would show nothing. */
void expect_estimate(const replications *runs, const char *subject, const char *measure,
                     double expected, double precision);

/* Of call and time congestion alike. */
void expect_blocking(const replications *runs, const char *subject, double blocking,
                     double precision);

double blocking_by_erlang(double load, int units);

#endif
