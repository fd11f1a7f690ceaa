/* Symmetric successive over-relaxation: sweeps up and down that overshoot, and so carry a
 * correction much further than Gauss-Seidel's do. */
#ifndef LL_ANALYTIC_LINEAR_OVERRELAX_H
#define LL_ANALYTIC_LINEAR_OVERRELAX_H

#include "analytic/linear/generator.h"

/* By state. */
typedef struct {
    int *middle;    /* its first transition from a higher state */
    float *factor;  /* omega */
    double *behind; /* its inflow from the side that the last sweep came from */
} ll_overrelaxation;

enum { LL_OVERRELAXATION_BYTES = 16 };

/* Each state's sources must ascend. False when out of memory. */
bool ll_overrelaxation_init(ll_overrelaxation *sweeps, const ll_generator *generator,
                            ll_arena *arena);

/* No state's factor will exceed `most`, which is from 1 (Gauss-Seidel) to below 2. */
void ll_set_overshoot(const ll_overrelaxation *sweeps, const ll_generator *generator, double most);

void ll_overrelax(const ll_overrelaxation *sweeps, const ll_generator *generator,
                  double *probability, int pairs);

#endif
