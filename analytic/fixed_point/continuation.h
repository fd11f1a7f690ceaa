/* Pseudo-transient continuation (Kelley and Keyes): implicit Euler steps along dx/dt = r(x),
 *   (I / pace + J) step = r, with J = -dr/dx.
 * A low pace is a damped plain iteration, and a high one is Newton's method. The caller raises the
 * pace while steps meet their forecasts. GMRES needs only differences of r, never J itself. */
#ifndef LL_ANALYTIC_FIXED_POINT_CONTINUATION_H
#define LL_ANALYTIC_FIXED_POINT_CONTINUATION_H

#include "model/arena.h"

enum { LL_MOST_DIRECTIONS = 40, LL_CONTINUATION_VECTORS = LL_MOST_DIRECTIONS + 7 };

typedef struct {
    double *guess, *residual;
} ll_iterate;

typedef struct {
    int size;
    ll_status (*find_residual)(void *context, ll_iterate at);
    void *context;
    double probe;   /* the length of a finite difference */
    double ceiling; /* no step takes an unknown above it */
    double pace;

    ll_iterate now, trial;
    double *scale;        /* each unknown's unit in directions and steps; 1 at first */
    double *step, length; /* the latter of the residual */
    int count;
    double *directions[LL_MOST_DIRECTIONS + 1];
    double columns[LL_MOST_DIRECTIONS][LL_MOST_DIRECTIONS + 1]; /* J in those directions */
    double shares[LL_MOST_DIRECTIONS + 1];                      /* of each in the step */
} ll_continuation;

/* Allocates the vectors, once the first group of fields is set. False when out of memory. */
bool ll_start_continuation(ll_continuation *search, ll_arena *arena);

/* Finds enough directions for a step from `now`, whose residual must be known. */
ll_status ll_find_directions(ll_continuation *search);

/* Sets `trial` one step ahead at the present pace. `miss` is how far its residual is from the
 * forecast, step / pace, as a share of the old residual. */
ll_status ll_try_step(ll_continuation *search, double *miss);

void ll_keep_step(ll_continuation *search);

#endif
