/* A class's rows, from means that are summed over states or over occupancy levels. */
#ifndef LL_ANALYTIC_CLASS_SUMS_H
#define LL_ANALYTIC_CLASS_SUMS_H

#include "model/admission.h"

#include <math.h>

/* Arrivals are counted in multiples of the class's rate, so they need no traffic. */
typedef struct {
    double blocked, open;   /* probabilities */
    double lost, *admitted; /* arrivals; by mode or route */
    double calls, units;
} ll_class_sums;

/* The modes or the routes of a class. */
static inline int ll_way_count(const ll_class *class)
{
    return class->mode_count + class->alternative_count;
}

/* One for each class. NULL when out of memory. */
ll_class_sums *ll_class_sums_new(const ll_system *system, ll_arena *arena);

/* A state in which an arrival is given this mode, or is LL_LOST. */
static inline void ll_add_arrival(ll_class_sums *sums, int mode, double probability, double idle)
{
    *(mode == LL_LOST ? &sums->blocked : &sums->open) += probability;
    *(mode == LL_LOST ? &sums->lost : &sums->admitted[mode]) += probability * idle;
}

static inline void ll_add_calls(ll_class_sums *sums, double calls, double granted_bandwidth)
{
    sums->calls += calls;
    sums->units += calls * granted_bandwidth;
}

/* NaN for a mean over nothing. */
static inline double ll_ratio(double sum, double count)
{
    return count > 0 ? sum / count : NAN;
}

double ll_class_value(const ll_class_sums *sums, const ll_class *class, const ll_row *row);

#endif
