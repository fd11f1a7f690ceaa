/* The analytic methods, behind one table. */
#ifndef LL_ANALYTIC_METHOD_H
#define LL_ANALYTIC_METHOD_H

#include "model/features.h"

#include <stdatomic.h>

typedef struct {
    double *values;      /* one for each row; the caller fills them with NaN: not computed */
    double *occupancy;   /* q(j), ll_occupancy_size() entries, filled with NaN too */
    bool is_exact;       /* for this system, with its distributions */
    ll_message caveat;   /* empty, or what a reader must know, such as an assumption that fails */
    bool has_two_states; /* an empty and a full network settle differently; a simulation may too */
    const atomic_bool *stop; /* the caller's, or NULL: makes a long solver return LL_STOPPED */
    _Atomic double *done;    /* the caller's, or NULL: see ll_report_progress() */
} ll_solution;

/* A long solver says roughly how far it is, from 0 to 1. Another thread shows that to the user. */
static inline void ll_report_progress(_Atomic double *done, double share)
{
    if (done && share >= 0)
        atomic_store_explicit(done, share < 1 ? share : 1, memory_order_relaxed);
}

typedef struct {
    const char *name;    /* for --method and the method column */
    const char *summary; /* one line each, for `losslab methods` */
    const char *applies_to;
    ll_features supports;
    ll_features exact_for;       /* with any other feature its answer is never called exact */
    ll_features insensitive_for; /* likewise, where times are not exponential */
    /* Its further conditions and limits. Call this and `solve` through the functions below. */
    ll_status (*accepts)(const ll_system *system, ll_error *error);
    ll_status (*solve)(const ll_system *system, ll_solution *solution, ll_error *error);
} ll_method;

/* LL_OK, or LL_NOT_APPLICABLE or LL_TOO_LARGE with the reason. Cheap beside solving. */
ll_status ll_method_accepts(const ll_method *method, const ll_system *system, ll_error *error);

/* Needs a system that the method accepts. The result depends on that system alone. */
ll_status ll_method_solve(const ll_method *method, const ll_system *system, ll_solution *solution,
                          ll_error *error);

/* Ends with NULL. The exact chain is not among them: it is the truth that judges them. */
extern const ll_method *const ll_methods[];

/* The usual formula for this system, which accepts it. Without one: LL_NOT_APPLICABLE or
 * LL_TOO_LARGE, and a reason that is fit for a row's note. */
ll_status ll_default_method(const ll_system *system, const ll_method **method, ll_error *error);

/* Sets up a solution's arrays in the arena. False when out of memory. */
bool ll_solution_init(ll_solution *solution, const ll_system *system, ll_arena *arena);

#endif
