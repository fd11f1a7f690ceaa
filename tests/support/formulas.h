/* What the tests of the formulas share. */
#ifndef LL_TESTS_FORMULAS_H
#define LL_TESTS_FORMULAS_H

#include "analytic/method.h"
#include "tests/support/support.h"

#include <gsl/gsl_rng.h>
#include <stdio.h>

typedef struct {
    ll_system system; /* whose arena holds the solution */
    ll_solution solution;
    const char *method;
} solved;

/* Takes over the system. A NULL method is the default one. Any refusal fails the test. */
solved solve_by(const char *method, ll_system system);
#define solve_text(...) solve_by(NULL, system_from_text(__VA_ARGS__))
void solved_free(solved *answer);

double solved_value(const solved *answer, const char *subject, const char *measure);
#define solved_loss(answer, subject) solved_value(answer, subject, "call_congestion")
#define solved_blocking(answer, subject) solved_value(answer, subject, "time_congestion")

/* Checks the status and some of the words with which a method refuses. Frees the system. */
void assert_method_refuses(const char *method, ll_system system, ll_status status,
                           const char *words);

/* Every measured row of the first must be in the second, and be as near. Frees both. */
void assert_same_answers(solved first, solved second, double relative);

/* Every row and occupancy, against the exact chain. */
void assert_solves_chain(solved *answer, double relative);

/* Erlang's formula by its own recursion. */
double erlang_loss(int servers, double load);

/* A scenario that is written piece by piece, with seeded choices. */
typedef struct {
    FILE *file;
    char *text;
    size_t size;
    gsl_rng *random;
} sketch;

void sketch_start(sketch *s, int seed);
#define sketch_add(s, ...) fprintf((s)->file, __VA_ARGS__)
int sketch_pick(sketch *s, int least, int most);
/* Spread evenly over the decades between the two. */
double sketch_scale(sketch *s, double least, double most);
/* Links are named L0, L1 and so on, and a route takes neighbouring ones. */
void sketch_links(sketch *s, int count, const int *capacities);
void sketch_equal_links(sketch *s, int count, int capacity);
void sketch_route(sketch *s, int first, int hops);
/* A class's keys for about this load, of any kind of traffic, and sometimes with max_calls. */
void sketch_traffic(sketch *s, double load, bool may_batch);
ll_system sketch_finish(sketch *s);

#endif
