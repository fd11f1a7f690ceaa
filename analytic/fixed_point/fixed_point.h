/* Solves x = f(x) for x <= 0, where the plain iteration may oscillate or creep. */
#ifndef LL_ANALYTIC_FIXED_POINT_FIXED_POINT_H
#define LL_ANALYTIC_FIXED_POINT_FIXED_POINT_H

#include "model/arena.h"

typedef struct {
    int size, most_sweeps;
    /* Sets image = f(guess). It must bear guesses a little above 0. */
    ll_status (*sweep)(void *context, const double *guess, double *image, ll_error *error);
    void *context;
} ll_fixed_point;

double ll_fixed_point_bytes(int size);

/* Starts from 0. On LL_OK the last sweep was from the fixed point. LL_FAILED if none is found. */
ll_status ll_find_fixed_point(const ll_fixed_point *problem, ll_arena *arena, ll_error *error);

#endif
