/* Exponential times by Marsaglia and Tsang's ziggurat, on a stream's own words. Nearly every
 * event needs one, and gsl_ran_exponential() takes as long as all the rest of an event. */
#ifndef LL_SIM_EVENTS_EXPONENTIAL_H
#define LL_SIM_EVENTS_EXPONENTIAL_H

#include "sim/random.h"

enum { LL_LAYERS = 256 };

/* Layers of equal area under e^-x. Layer i is edge[i] wide, and lies wholly under the curve as far
 * as edge[i + 1]. The lowest stands for the tail too. */
typedef struct {
    double edge[LL_LAYERS + 1], height[LL_LAYERS + 1];
} ll_ziggurat;

void ll_build_ziggurat(ll_ziggurat *ziggurat);

/* For a point x beyond its layer's safe part. */
double ll_exponential_fringe(const ll_ziggurat *ziggurat, ll_random *random, unsigned layer,
                             double x);

/* With a mean of 1. */
static inline __attribute__((always_inline)) double ll_exponential(const ll_ziggurat *ziggurat,
                                                                   ll_random *random)
{
    const uint64_t word = ll_random_word(random);
    const unsigned layer = word % LL_LAYERS;
    const double x = ll_unit_interval(word) * ziggurat->edge[layer];
    return x < ziggurat->edge[layer + 1] ? x : ll_exponential_fringe(ziggurat, random, layer, x);
}

#endif
