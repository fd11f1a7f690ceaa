/* A pilot's samples, weighed by a tilt: the states that the tilt would make usual. */
#ifndef LL_SIM_SPLITTING_TILTED_H
#define LL_SIM_SPLITTING_TILTED_H

#include "sim/splitting/samples.h"

typedef struct {
    double log_mean; /* of exp(p . n), untilted */
    double rarity;   /* minus the log of how often such states come, roughly */
    double support;  /* how many equal samples would say as much */
    double *roots;   /* the square root of each sample's share */
} ll_tilted;

/* `log_shares` are the samples' untilted ones. */
void ll_tilt_samples(const ll_state_samples *samples, const double *log_shares, int mode_count,
                     const double *exponents, ll_tilted *tilted);

/* How far apart two tilts are, in standard deviations if both were normal. It comes from
 * Bhattacharyya's coefficient, so it is large wherever they share few states. */
double ll_tilted_distance(const ll_tilted *one, const ll_tilted *other, int count);

/* The mean of one value for each sample; they lie `stride` apart. */
double ll_tilted_mean(const ll_tilted *tilted, const double *values, int stride, int count);

#endif
