/* Draws from the model's distributions, through GSL. Every one has a mean of 1. */
#ifndef LL_SIM_EVENTS_SHAPES_H
#define LL_SIM_EVENTS_SHAPES_H

#include "model/distribution.h"

#include <gsl/gsl_rng.h>

typedef struct {
    const ll_distribution *distribution;
    double form, scale; /* each kind's two parameters */
} ll_shape;

ll_shape ll_shape_of(const ll_distribution *distribution);

double ll_shape_draw(const ll_shape *shape, const gsl_rng *rng);

/* What is left of a time that is found in progress in equilibrium: density 1 - F(x). */
double ll_shape_residual(const ll_shape *shape, const gsl_rng *rng);

#endif
