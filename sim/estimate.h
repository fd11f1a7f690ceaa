/* Means and confidence intervals over replications. */
#ifndef LL_SIM_ESTIMATE_H
#define LL_SIM_ESTIMATE_H

#include <stdbool.h>
#include <stddef.h>

/* Relative. The interval of a value that never varies must still allow for rounding. */
#define LL_LEAST_HALF_WIDTH 1e-9

/* A t interval needs at least this many events behind it. */
enum { LL_FEW_EVENTS = 30 };

/* One row of several tallies: replication r's entries are at r * stride. */
typedef struct {
    const double *amounts, *bases;
    size_t stride;
    int count;
} ll_samples;

typedef struct {
    double level, student, normal; /* and its two-sided quantiles */
} ll_confidence;

/* `student` is NaN for a single replication. */
ll_confidence ll_confidence_of(double level, int replications);

typedef struct {
    double mean, low, high;
    double amount, base; /* summed */
    double standard_error;
} ll_estimate;

/* The ratio of the sums, with a Student-t interval. NaN where the samples cannot say. */
ll_estimate ll_estimate_ratio(ll_samples samples, ll_confidence confidence);

typedef enum { LL_COMMON, LL_RARE, LL_NEVER, LL_NEARLY_ALWAYS, LL_ALWAYS } ll_frequency;

/* A t interval is too narrow for a share that rests on a few events, and empty without any.
 * Widens it as a Poisson count requires, and keeps it within [0, 1]. It rests on share x `calls`
 * events, which had `trials` independent chances. */
ll_frequency ll_bound_share(ll_estimate *estimate, ll_samples samples, ll_confidence confidence,
                            double calls, double trials);

/* A sum of clumps is skewed: a run that misses the large ones has a low mean and a low spread too.
 * Raises a small share's upper end to that of the t interval of its logarithm. */
void ll_allow_for_skew(ll_estimate *estimate, ll_confidence confidence);

/* As ll_bound_share(), for a mean that seldom leaves its ceiling, such as the utilization of a link
 * that is nearly always full. True if it is such a one; its lower end is then widened. */
bool ll_bound_shortfall(ll_estimate *estimate, double ceiling, ll_confidence confidence,
                        double calls, double trials);

#endif
