/* A sparse continuous-time Markov chain, held by the transitions into each state. */
#ifndef LL_ANALYTIC_MARKOV_MARKOV_H
#define LL_ANALYTIC_MARKOV_MARKOV_H

#include "analytic/markov/band.h"

#include <stdint.h>

enum { LL_RATE_CODES = UINT16_MAX + 1, LL_MOST_RATE_CODES = LL_RATE_CODES / 2 };

/* Iteration holds every probability at or above this, so that no flow vanishes. */
#define LL_PROBABILITY_FLOOR 1e-270

typedef struct {
    int size;
    int *first;  /* state j's transitions are first[j] to first[j + 1] - 1 */
    int *source; /* never j itself */
    double *rate;
    uint16_t *code; /* NULL, or each transition's place in `rate`, which halves the memory */
    double *stay;   /* 1 / the rate of leaving */
} ll_markov;

static inline double ll_rate_of(const ll_markov *markov, int transition)
{
    return markov->rate[markov->code ? markov->code[transition] : transition];
}

/* The flow along transitions `first` to `end` - 1. */
static inline double ll_inflow(const ll_markov *markov, const double *probability, ptrdiff_t first,
                               ptrdiff_t end)
{
    double sum = 0;
    if (markov->code)
        for (ptrdiff_t t = first; t < end; t++)
            sum += probability[markov->source[t]] * markov->rate[markov->code[t]];
    else
        for (ptrdiff_t t = first; t < end; t++)
            sum += probability[markov->source[t]] * markov->rate[t];
    return sum;
}

double ll_markov_bytes(double states, double transitions, bool is_coded);

/* One Gauss-Seidel sweep, in rising or falling order. */
void ll_sweep_up(const ll_markov *markov, double *probability);
void ll_sweep_down(const ll_markov *markov, double *probability);

/* The largest relative gap between a state's inflow and outflow, of those above `least`. */
double ll_markov_residual(const ll_markov *markov, const double *probability, double least);

/* The shape of the chain's band, without rates. */
ll_band ll_band_around(const ll_markov *markov);

/* Solves by elimination in a band of that shape. False if a rate underflowed on the way. */
bool ll_solve_in_band(const ll_markov *markov, const ll_band *band, double *probability,
                      ll_wide *scratch);

#endif
