/* The shape of a random time. Its mean is 1: the holding or idle time scales it. */
#ifndef LL_MODEL_DISTRIBUTION_H
#define LL_MODEL_DISTRIBUTION_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    LL_EXPONENTIAL,
    LL_DETERMINISTIC,
    LL_UNIFORM,
    LL_GAMMA,
    LL_HYPEREXPONENTIAL, /* two phases with balanced means */
    LL_LOGNORMAL,
    LL_WEIBULL,
    LL_PARETO, /* type I, with shape 1 + sqrt(1 + 1/cv^2) */
    LL_EMPIRICAL,
    LL_DISTRIBUTION_KINDS
} ll_distribution_kind;

typedef struct {
    ll_distribution_kind kind;
    double cv;             /* standard deviation over mean; set for every kind */
    const double *samples; /* empirical only: ascending, at least 0, scaled to a mean of 1 */
    size_t sample_count;
} ll_distribution;

typedef struct {
    const char *name;
    double least_cv, greatest_cv;
    double default_cv; /* NaN where the user must give one */
} ll_distribution_info;

extern const ll_distribution_info ll_distribution_table[LL_DISTRIBUTION_KINDS];

/* Gamma, Weibull and hyperexponential times with a cv of 1 are exponential too. */
bool ll_distribution_is_exponential(const ll_distribution *distribution);

#endif
