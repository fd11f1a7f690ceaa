/* How a class's calls come, as the formulas see it, and the weights that follow from that. */
#ifndef LL_ANALYTIC_ARRIVALS_H
#define LL_ANALYTIC_ARRIVALS_H

#include "analytic/series.h"
#include "model/system.h"

/* With only a load set, this is Poisson traffic. */
typedef struct {
    double load;           /* in erlangs of calls; for finite sources, that of an idle source */
    int sources;           /* or LL_POISSON */
    int max_calls;         /* or LL_NO_CALL_LIMIT */
    double gain;           /* 1 - 1/Z for Pascal traffic, else 0 */
    const ll_batch *batch; /* with partial blocking; or NULL */
} ll_arrivals;

ll_arrivals ll_arrivals_of(const ll_class *class);

/* What is left if only the share `passed` of the arrivals, or of the batches, get through. That
 * scales both parts of the rate of Pascal traffic, (1 - g) a + n g. */
static inline ll_arrivals ll_thinned(const ll_arrivals *arrivals, double passed)
{
    ll_arrivals left = *arrivals;
    left.gain *= passed;
    left.load *= passed * (1 - arrivals->gain) / (1 - left.gain);
    return left;
}

static inline bool ll_is_bursty(const ll_arrivals *arrivals)
{
    return arrivals->batch || arrivals->gain > 0;
}

/* Whether the chance of a refusal depends on the class's own calls. */
static inline bool ll_is_counted(const ll_arrivals *arrivals)
{
    return arrivals->sources != LL_POISSON || arrivals->max_calls != LL_NO_CALL_LIMIT;
}

static inline bool ll_is_plain_poisson(const ll_arrivals *arrivals)
{
    return !ll_is_bursty(arrivals) && !ll_is_counted(arrivals);
}

/* The rate of arrivals with so many calls in progress, as a multiple of the load. */
static inline double ll_pressure(const ll_arrivals *arrivals, int calls)
{
    if (arrivals->sources != LL_POISSON)
        return arrivals->sources - calls;
    return 1 - arrivals->gain +
           (calls && arrivals->gain > 0 ? calls * arrivals->gain / arrivals->load : 0);
}

/* Pascal traffic and geometric batches have the same weights. This is their ratio g: the gain, or
 * the chance that a call has another behind it in its batch. 0 for all other traffic. */
double ll_geometric_ratio(const ll_arrivals *arrivals);

/* The largest size of a fixed or listed batch. 0 for all other traffic. */
int ll_largest_batch(const ll_arrivals *arrivals);

/* Entry l is the share of calls that have l others ahead of them in their batch,
 * P(size > l) / mean, up to ll_largest_batch(). NULL when out of memory. */
double *ll_batch_places(const ll_arrivals *arrivals, ll_arena *arena);

/* The weights w(n) of first..last calls, up to a common factor. Check the arena. */
ll_series ll_call_weights(ll_arena *arena, const ll_arrivals *arrivals, int first, int last);

/* For each n of `weights`: the calls that are lost if the class has room for n and no more, as a
 * multiple of the load. That is w(n) x pressure, but a batch also overruns n from below. */
ll_series ll_refused_weights(ll_arena *arena, const ll_arrivals *arrivals, ll_series weights);

/* The steps that these two take for `last` calls, beyond a few for each weight. */
double ll_batch_steps(const ll_arrivals *arrivals, int last);

#endif
