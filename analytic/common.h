/* What the formulas share. */
#ifndef LL_ANALYTIC_COMMON_H
#define LL_ANALYTIC_COMMON_H

#include "analytic/method.h"

extern const ll_method ll_product_form_method, ll_recursion_method, ll_reduced_load_method,
    ll_refined_method, ll_extended_erlang_method, ll_limited_availability_method, ll_hayward_method,
    ll_equivalent_random_method;

/* What a formula needs, worked out before it starts. A step takes about a nanosecond. */
typedef struct {
    double steps, bytes;
} ll_cost;

#define LL_MOST_FORMULA_STEPS 6e10
#define LL_MOST_FORMULA_BYTES 0x1p30

static inline bool ll_is_affordable(ll_cost cost)
{
    return cost.steps <= LL_MOST_FORMULA_STEPS && cost.bytes <= LL_MOST_FORMULA_BYTES;
}

/* LL_OK, or LL_TOO_LARGE with "JOB needs more than the limit of ...; ADVICE". */
ll_status ll_check_cost(ll_cost cost, const char *job, const char *advice, ll_error *error);

static inline void ll_add_cost(ll_cost *total, ll_cost more)
{
    total->steps += more.steps;
    total->bytes += more.bytes;
}

/* Long loops ask this, with a solution's `stop`, and then return ll_stopped(). */
static inline bool ll_must_stop(const atomic_bool *stop)
{
    return stop && atomic_load_explicit(stop, memory_order_relaxed);
}

#define ll_stopped(error) ll_fail(error, LL_STOPPED, "stopped")

bool ll_has_closed_chain(const ll_system *system);
int ll_largest_capacity(const ll_system *system);

/* Stores a value if the system has that row, with a probability kept from rounding above 1. */
void ll_set_value(const ll_system *system, ll_solution *solution, ll_subject of, int index,
                  ll_measure measure, double value);

/* The three rows that every class and loss step has. */
typedef struct {
    double time_congestion, call_congestion, mean_calls;
} ll_losses;

void ll_set_losses(const ll_system *system, ll_solution *solution, ll_subject of, int index,
                   ll_losses losses);

void ll_add_caveat(ll_solution *solution, const char *text);

/* For a system that is not insensitive: says so if its times are not exponential. */
void ll_add_sensitivity_caveat(const ll_system *system, ll_solution *solution);

/* Little's law. `carried` is the arrival rate, of the class or of one idle source, times the mean
 * stay of an arrival, which is 0 for a lost one. */
static inline double ll_mean_calls(int sources, double carried)
{
    return sources == LL_POISSON ? carried : sources * (carried / (1 + carried));
}

static inline int ll_min(int a, int b)
{
    return a < b ? a : b;
}

static inline int ll_max(int a, int b)
{
    return a > b ? a : b;
}

static inline int ll_common_divisor(int a, int b)
{
    while (b) {
        const int rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* In a comparison function: returns the order of a and b unless they are equal. */
#define LL_ORDER_BY(a, b)                                                                          \
    do {                                                                                           \
        if ((a) != (b))                                                                            \
            return (a) < (b) ? -1 : 1;                                                             \
    } while (0)

#endif
