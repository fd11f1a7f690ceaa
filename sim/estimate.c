#include "sim/estimate.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* A share is rare below LL_FEW_EVENTS events, or with a standard error above 1/sqrt(8) of
 * it. With events in fewer than three replications, their size is unknown too. */
enum { FEW_CLUMPS = 8, FEW_WITNESSES = 3 };
static const double near_ceiling = 0.01;

ll_confidence ll_confidence_of(double level, int replications)
{
    const double tail = (1 - level) / 2;
    return (ll_confidence){level,
                           replications > 1 ? gsl_cdf_tdist_Qinv(tail, replications - 1) : NAN,
                           gsl_cdf_ugaussian_Qinv(tail)};
}

/* The delta method: se^2 = n / (n - 1) * sum ((amount - mean * base) / sum of bases)^2. With
 * equal bases this is the plain t interval of the replications' values. */
ll_estimate ll_estimate_ratio(ll_samples samples, ll_confidence confidence)
{
    ll_estimate estimate = {NAN, NAN, NAN, 0, 0, NAN};
    int seen = 0;
    for (size_t r = 0; r < (size_t)samples.count; r++) {
        estimate.amount += samples.amounts[r * samples.stride];
        estimate.base += samples.bases[r * samples.stride];
        seen += samples.bases[r * samples.stride] > 0;
    }
    if (!seen)
        return estimate;
    estimate.mean = estimate.amount / estimate.base;
    if (seen < 2)
        return estimate;
    /* In units of the mean, so that the squares of tiny values do not underflow. */
    double squares = 0;
    for (size_t r = 0; estimate.amount > 0 && r < (size_t)samples.count; r++) {
        const double deviation = samples.amounts[r * samples.stride] / estimate.amount -
                                 samples.bases[r * samples.stride] / estimate.base;
        squares += deviation * deviation;
    }
    estimate.standard_error = estimate.mean * sqrt(squares * samples.count / (samples.count - 1));
    const double half_width =
        fmax(confidence.student * estimate.standard_error, LL_LEAST_HALF_WIDTH * estimate.mean);
    estimate.low = fmax(0, estimate.mean - half_width);
    estimate.high = estimate.mean + half_width;
    return estimate;
}

/* A gamma quantile by the Wilson-Hilferty cube; GSL's inverse can abort the process. */
static double poisson_limit(double events, double normal)
{
    const double root = fmax(0, 1 - 1 / (9 * events) + normal / (3 * sqrt(events)));
    return events * root * root * root;
}

/* Losses come in clumps, so this counts the events or the clumps, whichever are fewer. */
static double rare_limit(double share, double events, double clumps, double normal)
{
    const double effective = fmax(1, fmin(events, clumps));
    return share / effective * poisson_limit(effective + (normal > 0), normal);
}

static double unseen_limit(ll_confidence confidence, double trials)
{
    return -log((1 - confidence.level) / 2) / trials;
}

static int count_witnesses(ll_samples samples, bool of_complement)
{
    int witnesses = 0;
    for (size_t r = 0; r < (size_t)samples.count; r++) {
        const double amount = samples.amounts[r * samples.stride];
        witnesses += of_complement ? amount < samples.bases[r * samples.stride] : amount > 0;
    }
    return witnesses;
}

ll_frequency ll_bound_share(ll_estimate *estimate, ll_samples samples, ll_confidence confidence,
                            double calls, double trials)
{
    if (isnan(estimate->mean))
        return LL_COMMON;
    estimate->mean = fmin(estimate->mean, 1);
    estimate->low = estimate->low > 1 ? 1 : estimate->low;
    estimate->high = estimate->high > 1 ? 1 : estimate->high;

    /* Near 1 the rare event is the opposite one. */
    const bool flips = estimate->mean > 0.5;
    const double share = flips ? 1 - estimate->mean : estimate->mean;
    const double events = share * calls;
    const double clumps = pow(share / estimate->standard_error, 2);
    /* Small counts may be the same in every replication by chance. */
    const bool is_tied = estimate->standard_error < LL_LEAST_HALF_WIDTH * share;
    if (share > 0 && events >= LL_FEW_EVENTS && !(clumps < FEW_CLUMPS) && !is_tied)
        return LL_COMMON;

    const double low = rare_limit(share, events, clumps, -confidence.normal);
    double high = rare_limit(share, events, clumps, confidence.normal);
    if (share == 0 || count_witnesses(samples, flips) < FEW_WITNESSES)
        high = fmax(high, unseen_limit(confidence, trials));
    high = fmin(high, 1);
    estimate->low = fmin(estimate->low, flips ? 1 - high : low);
    estimate->high = fmax(estimate->high, flips ? 1 - low : high);
    return flips ? (share > 0 ? LL_NEARLY_ALWAYS : LL_ALWAYS) : share > 0 ? LL_RARE : LL_NEVER;
}

/* high = mean exp(half-width / mean). Past an exponent of 1 the rules for few events do better. */
void ll_allow_for_skew(ll_estimate *estimate, ll_confidence confidence)
{
    if (!(estimate->mean > 0 && estimate->mean <= 0.5) || isnan(estimate->standard_error))
        return;
    const double exponent = confidence.student * estimate->standard_error / estimate->mean;
    estimate->high = fmax(estimate->high, fmin(1, estimate->mean * exp(fmin(exponent, 1))));
}

bool ll_bound_shortfall(ll_estimate *estimate, double ceiling, ll_confidence confidence,
                        double calls, double trials)
{
    const double gap = 1 - estimate->mean / ceiling;
    if (!(gap < near_ceiling) || isnan(estimate->low))
        return false;
    const double share = gap > LL_LEAST_HALF_WIDTH ? gap : 0; /* less is rounding */
    const double clumps = share > 0 ? pow(share * ceiling / estimate->standard_error, 2) : 0;
    if (share * calls >= LL_FEW_EVENTS && clumps >= FEW_CLUMPS)
        return false;
    double high = rare_limit(share, share * calls, clumps, confidence.normal);
    if (clumps < FEW_WITNESSES)
        high = fmax(high, unseen_limit(confidence, trials));
    estimate->low = fmin(estimate->low, ceiling * fmax(0, 1 - high));
    return true;
}
