/* Damped fixed-point steps with Anderson's acceleration: the next guess mixes the last few so as
 * to make their combined residual least. */
#ifndef LL_ANALYTIC_REDUCED_LOAD_MIXING_H
#define LL_ANALYTIC_REDUCED_LOAD_MIXING_H

#include "model/arena.h"

enum { LL_MIXING_DEPTH = 6 };

typedef struct {
    int size;
    int steps; /* taken since the history was last cleared: set it to 0 to clear it */
    double *last_guess, *last_residual;
    double *guess_changes[LL_MIXING_DEPTH], *residual_changes[LL_MIXING_DEPTH];
    double products[LL_MIXING_DEPTH][LL_MIXING_DEPTH];
} ll_mixing;

/* Check the arena. */
ll_mixing ll_new_mixing(int size, ll_arena *arena);

/* Replaces the guess x, given the residual f(x) - x. With no history that is x + damping x
 * residual. */
void ll_mix(ll_mixing *mixing, double *guess, const double *residual, double damping);

#endif
