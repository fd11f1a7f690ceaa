/* The course of an iteration. A cycle is some sweeps and then one step of Anderson's acceleration.
 * All changes are relative, 2 (new - old) / (new + old), so a rare state counts like any other. */
#ifndef LL_ANALYTIC_LINEAR_CYCLES_H
#define LL_ANALYTIC_LINEAR_CYCLES_H

#include "analytic/linear/anderson.h"
#include "analytic/linear/generator.h"

enum { LL_MOST_CYCLES = 800, LL_RATE_WINDOW = 4 };

typedef struct {
    int size;
    double *probability; /* the caller's, which sweeps it between the two calls of a cycle */
    double *before;      /* at the start of the last cycle; the caller's too */
    ll_anderson anderson;
    int count;
    double changes[LL_MOST_CYCLES]; /* the largest of each cycle */
} ll_cycles;

void ll_begin_cycle(ll_cycles *cycles);

/* Normalizes and extrapolates. False if the numbers have left the range of a double. */
bool ll_end_cycle(ll_cycles *cycles);

static inline double ll_last_change(const ll_cycles *cycles)
{
    return cycles->changes[cycles->count - 1];
}

/* The last change over the one so many cycles before it; NaN if there was none. */
double ll_fall_over(const ll_cycles *cycles, int count);

/* Whether the last change is at the level of rounding. */
bool ll_is_at_rest(const ll_cycles *cycles);

/* Whether the error that is left is estimated to be within the tolerance. */
bool ll_has_converged(const ll_cycles *cycles);

/* From 0 to 1, for a progress bar. */
double ll_share_converged(const ll_cycles *cycles);

#endif
