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

enum { LL_OVERRELAXATION_BYTES = sizeof(int) + sizeof(float) + sizeof(double) };

/* The factor of a state that sends this share of its flow to lower ones. Where most of the flow is
 * on one side, as in the tails, a factor above 1 / that side's share would make an error grow from
 * state to state. */
static inline float ll_overshoot_of(double downward, double most)
{
    const double share = downward > 1 - downward ? downward : 1 - downward;
    return (float)(share * most > 1 ? 1 / share : most);
}

/* A state's new probability. An overshoot stops at half the balanced value, so it stays positive.
 */
static inline double ll_overshot(double old, double balanced, double factor)
{
    const double overshot = factor * balanced + (1 - factor) * old;
    const double least = balanced / 2 + LL_PROBABILITY_FLOOR;
    return overshot > least ? overshot : least;
}

/* Each state's sources must ascend. False when out of memory. */
bool ll_overrelaxation_init(ll_overrelaxation *sweeps, const ll_generator *generator,
                            ll_arena *arena);

/* No state's factor will exceed `most`, which is from 1 (Gauss-Seidel) to below 2. */
void ll_set_overshoot(const ll_overrelaxation *sweeps, const ll_generator *generator, double most);

void ll_overrelax(const ll_overrelaxation *sweeps, const ll_generator *generator,
                  double *probability, int pairs);

#endif
