#include "analytic/routes/erlang.h"

#include <assert.h>
#include <float.h>
#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <stdbool.h>

#define LARGEST_SUM 1e290
#define NEGLIGIBLE (DBL_EPSILON / 4096) /* a term's share of the sum */
/* From this load on, the series below may run past n, since its terms fall to about e^-A. GSL's
 * incomplete gamma function would underflow for large loads, and that ends the process. */
#define LARGE_LOAD 50.0

enum { MOST_HALVINGS = 100, TERMS_PER_DEVIATION = 50, STEPS_PER_TERM = 3 };

/* 1 / E(f, A) - 1 = f A^-f e^A Gamma(f, A), for 0 <= f < 1 and a load that is not large. */
static double fraction_of_trunk(double fraction, double load)
{
    return fraction > 0
               ? fraction * gsl_sf_gamma_inc(fraction, load) * exp(load) / pow(load, fraction)
               : 0;
}

/* 1 / E = 1 + n / A + n (n - 1) / A^2 + ..., whose term k is the weight of k free trunks. */
ll_trunks ll_erlang(double trunks, double load)
{
    assert(trunks >= 0 && load >= 0);
    if (trunks == 0)
        return (ll_trunks){.lost = 1};
    const ll_trunks never_full = {.admitted = 1, .idle = trunks - load};
    if (load == 0)
        return never_full;
    double term = 1, with_room = 0, idle = 0;
    for (int k = 0; fabs(term) > NEGLIGIBLE * with_room; k++) {
        const double left = trunks - k;
        if (left < 1 && load < LARGE_LOAD) {
            const double rest = term * fraction_of_trunk(left, load);
            idle += left * term + (trunks - load) * rest;
            with_room += rest;
            break;
        }
        term *= left / load;
        with_room += term;
        idle += (k + 1) * term;
        if (with_room > LARGEST_SUM)
            return never_full;
    }
    const double total = 1 + with_room;
    return (ll_trunks){1 / total, with_room / total, idle / total};
}

/* Z - 1 = A / (1 + idle) - m, rearranged so that it keeps its digits in overload. */
ll_moments ll_overflow(double trunks, double load)
{
    const ll_trunks group = ll_erlang(trunks, load);
    const double mean = load * group.lost;
    return (ll_moments){mean,
                        fmax(0, (load * group.admitted - mean * group.idle) / (1 + group.idle))};
}

typedef struct {
    double blocking, load;
    ll_moments overflow;
} goal;

/* The number of trunks at which they stop being too few. */
static double search(bool (*are_too_few)(double trunks, const goal *), const goal *wanted)
{
    double low = 0, high = 1;
    while (are_too_few(high, wanted)) {
        low = high;
        high *= 2;
    }
    for (int i = 0; i < MOST_HALVINGS && high - low > DBL_EPSILON * high; i++) {
        const double middle = (low + high) / 2;
        *(are_too_few(middle, wanted) ? &low : &high) = middle;
    }
    return low;
}

static bool block_more(double trunks, const goal *wanted)
{
    return ll_erlang(trunks, wanted->load).lost > wanted->blocking;
}

double ll_trunks_for_blocking(double blocking, double load)
{
    assert(blocking > 0 && load > 0);
    return search(block_more, &(goal){.blocking = blocking, .load = load});
}

/* Riordan's variance, solved for the load: A = (n + M + 1) (M + Z - 1) / (M + Z). */
static double equivalent_load(double trunks, ll_moments overflow)
{
    const double sum = overflow.mean + overflow.excess;
    return (trunks + overflow.mean + 1) * (sum / (sum + 1));
}

static bool overflow_more(double trunks, const goal *wanted)
{
    const ll_moments overflow = wanted->overflow;
    const double load = equivalent_load(trunks, overflow);
    const ll_trunks group = ll_erlang(trunks, load);
    /* The two tests are the same in exact arithmetic. The second keeps its digits for a large M. */
    return overflow.mean < 1
               ? load * group.lost > overflow.mean
               : group.idle * (overflow.mean + overflow.excess + 1) > trunks - overflow.excess;
}

void ll_equivalent_group(ll_moments overflow, double *trunks, double *load)
{
    assert(overflow.mean > 0 && overflow.excess >= 0);
    *trunks = overflow.excess > 0 ? search(overflow_more, &(goal){.overflow = overflow}) : 0;
    *load = equivalent_load(*trunks, overflow);
}

double ll_trunk_search_steps(double trunks)
{
    return STEPS_PER_TERM * MOST_HALVINGS * TERMS_PER_DEVIATION * sqrt(trunks + 1);
}
