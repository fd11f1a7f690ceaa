/* One approximation, and its values for every row of a scenario. */
#ifndef LL_SCORE_ENTRANT_H
#define LL_SCORE_ENTRANT_H

#include "analytic/method.h"
#include "src/score/function.h"
#include "src/study/observer.h"

/* Exactly one of the four is set. */
typedef struct {
    const ll_method *method;
    const char *file, *command;
    const ll_user_function *function;
} ll_approximation;

typedef struct {
    ll_approximation source;
    const char *name;  /* unique */
    double *values;    /* for each of the catalog's rows; NaN where it gives none */
    bool *is_exact;    /* for each point: whether a method is no approximation there */
    int exact_points;  /* how many those are */
    bool has_failed;   /* a method did not converge somewhere */
    ll_message remark; /* empty, or why a method leaves a point out, or its caveat */
} ll_entrant;

/* What asking a user's own approximation takes. */
typedef struct {
    const ll_scenario *scenario;
    const ll_catalog *catalog;
    double seconds; /* for a command, at each point */
    const ll_observer *observer;
    ll_diagnostics *diagnostics; /* get the errors in rows of CSV */
} ll_asking;

void ll_read_entrant_file(const ll_asking *asking, ll_entrant *entrant);

/* Runs a command or calls a function, one point at a time: neither need be safe to run twice at
 * once. */
ll_status ll_ask_entrant(const ll_asking *asking, ll_entrant *entrant, ll_error *error);

#endif
