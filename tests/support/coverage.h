/* How often the intervals that users see hold the exact chain's value, over many seeds. */
#ifndef LL_TESTS_COVERAGE_H
#define LL_TESTS_COVERAGE_H

#include "tests/support/support.h"

typedef struct {
    const char *file, *text; /* the scenario, without a sweep: one of the two */
    const char *simulation;  /* the keys of that group */
    /* The key and two values of an axis. The second point is then compared with the
     * first, and the intervals in question are those of the change. */
    const char *axis;
    int runs;
} seeded_study;

typedef struct {
    char name[64];
    ll_measure measure;
    double covered;    /* the share of runs */
    double narrowing;  /* of a change: the point's own mean width over the change's */
    double marked;     /* of a change: the share of runs in which it is beyond the noise */
    bool has_no_noise; /* as an adaptive call's service time on the vector engine */
} row_coverage;

enum { MOST_COVERED_ROWS = 40 };

typedef struct {
    row_coverage rows[MOST_COVERED_ROWS];
    int row_count, runs;
    int short_runs; /* in which the first row missed a precision */
} coverage;

/* COVERAGE_RUNS in the environment takes the place of the study's runs, and prints every row. */
coverage measure_coverage(seeded_study study);

/* How far from 0.95 a row may be: 0.02, or more where so few runs could stray that far by chance.
 */
double allowed_miss(int runs);

#endif
