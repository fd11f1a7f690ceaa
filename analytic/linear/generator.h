/* The generator of a continuous-time Markov chain: a sparse matrix of the rates into each state. */
#ifndef LL_ANALYTIC_LINEAR_GENERATOR_H
#define LL_ANALYTIC_LINEAR_GENERATOR_H

#include "analytic/linear/band.h"
#include "analytic/linear/budget.h"
#include "analytic/linear/large.h"

#include <stdint.h>

enum { LL_RATE_CODES = UINT16_MAX + 1 };

/* Iteration holds every probability at or above this, so that no flow vanishes. */
#define LL_PROBABILITY_FLOOR 1e-270

/* The floor disturbs the states near it, so those below this are dropped in the end. */
#define LL_WATCHED 1e-220

/* On the estimated relative error of every state above that. */
#define LL_CHAIN_TOLERANCE 1e-9

typedef struct {
    int size;
    int *first;  /* state j's transitions are first[j] to first[j + 1] - 1 */
    int *source; /* never j itself */
    double *rate;
    uint16_t *code; /* NULL, or each transition's place in `rate`, which halves the memory */
    double *stay;   /* 1 / the rate of leaving */
    /* NULL, or a label for each state. Those with one label are a sheet: a grid of two dimensions,
     * in lexicographic order. It is a hint, and a wrong one costs only speed. */
    const uint32_t *sheet;
} ll_generator;

static inline double ll_rate_of(const ll_generator *generator, int transition)
{
    return generator->rate[generator->code ? generator->code[transition] : transition];
}

/* The flow along transitions `first` to `end` - 1. */
static inline double ll_inflow(const ll_generator *generator, const double *probability,
                               ptrdiff_t first, ptrdiff_t end)
{
    double sum = 0;
    if (generator->code)
        for (ptrdiff_t t = first; t < end; t++)
            sum += probability[generator->source[t]] * generator->rate[generator->code[t]];
    else
        for (ptrdiff_t t = first; t < end; t++)
            sum += probability[generator->source[t]] * generator->rate[t];
    return sum;
}

double ll_generator_bytes(double states, double transitions, bool is_coded);

/* One Gauss-Seidel sweep, in rising or falling order. */
void ll_sweep_up(const ll_generator *generator, double *probability);
void ll_sweep_down(const ll_generator *generator, double *probability);

/* The largest relative gap between a state's inflow and outflow, of those above `least`. */
double ll_generator_residual(const ll_generator *generator, const double *probability,
                             double least);

/* The shape of the chain's band, without rates. */
ll_band ll_band_around(const ll_generator *generator);

/* Solves by elimination in a band of that shape. LL_FAILED if a rate underflowed on the way. */
ll_status ll_solve_in_band(const ll_generator *generator, const ll_band *band, double *probability,
                           ll_wide *scratch, const atomic_bool *stop);

#endif
