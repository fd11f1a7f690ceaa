/* Anderson's acceleration of a fixed-point iteration: it extrapolates from the last few steps. */
#ifndef LL_ANALYTIC_LINEAR_ANDERSON_H
#define LL_ANALYTIC_LINEAR_ANDERSON_H

#include "model/arena.h"

enum { LL_MOST_ANDERSON_DEPTH = 16 };

/* Steps are only ever small corrections, so floats hold them well enough. */
typedef struct {
    int size, depth;
    int steps;
    float *change;  /* the caller's: what the plain iteration just did to each unknown */
    float *further; /* the answer: what to add to the plain iteration's result */
    float *changes[LL_MOST_ANDERSON_DEPTH + 1]; /* the latest values of `change`, in a ring */
    float *moves[LL_MOST_ANDERSON_DEPTH];       /* from one plain result to the next, in a ring */
    double products[LL_MOST_ANDERSON_DEPTH + 1][LL_MOST_ANDERSON_DEPTH + 1]; /* of the changes */
} ll_anderson;

double ll_anderson_bytes(double size, int depth);

/* The depth is at least 1. False when out of memory. */
bool ll_anderson_init(ll_anderson *anderson, int size, int depth, ll_arena *arena);

/* Reads `change` and sets `further`. Both point elsewhere after each call. */
void ll_anderson_step(ll_anderson *anderson);

/* Forgets the steps so far. */
void ll_anderson_restart(ll_anderson *anderson);

#endif
