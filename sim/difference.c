#include "sim/difference.h"

#include <math.h>

/* With fewer pairs that differ at all, the size of a difference is unknown. */
enum { FEW_UNEQUAL_PAIRS = 3 };

static double sum_of_bases(ll_samples samples)
{
    double sum = 0;
    for (size_t r = 0; r < (size_t)samples.count; r++)
        sum += samples.bases[r * samples.stride];
    return sum;
}

/* What replication r adds to the error of a ratio of sums, as in ll_estimate_ratio(): the squares
 * add up to its variance. A replication that was not run adds nothing. */
static double deviation(const ll_side *side, double bases, int r)
{
    const ll_samples *samples = &side->samples;
    if (r >= samples->count)
        return 0;
    const size_t at = (size_t)r * samples->stride;
    return (samples->amounts[at] - side->mean * samples->bases[at]) / bases *
           sqrt(samples->count / (samples->count - 1.0));
}

/* se^2 = sum over r of (deviation of one - deviation of the other)^2. With equal bases and counts
 * this is the paired t interval. hypot() keeps the squares of tiny values from underflowing. */
static double paired_error(const ll_side *one, const ll_side *other)
{
    const double bases = sum_of_bases(one->samples), other_bases = sum_of_bases(other->samples);
    double error = 0;
    for (int r = 0; r < one->samples.count || r < other->samples.count; r++)
        error = hypot(error, deviation(one, bases, r) - deviation(other, other_bases, r));
    return error;
}

static bool seldom_differ(ll_samples one, ll_samples other)
{
    const int pairs = one.count < other.count ? one.count : other.count;
    int unequal = 0;
    for (size_t r = 0; r < (size_t)pairs; r++)
        unequal += one.amounts[r * one.stride] != other.amounts[r * other.stride];
    return unequal < FEW_UNEQUAL_PAIRS && unequal < pairs;
}

ll_difference ll_estimate_difference(ll_side one, ll_side other, ll_confidence confidence)
{
    const double mean = one.mean - other.mean;
    if (isnan(one.low) || isnan(one.high) || isnan(other.low) || isnan(other.high) ||
        isnan(confidence.student))
        return (ll_difference){mean, NAN, NAN};
    const double rounding = LL_LEAST_HALF_WIDTH * fmax(one.mean, other.mean);
    const double paired = confidence.student * paired_error(&one, &other);
    double below = fmax(paired, rounding), above = below;
    /* Where the pairs cannot be trusted to show the noise, the interval also holds the one that
     * follows from the two sides' own, taken as independent (Newcombe's square-and-add rule). */
    if (one.is_thin || other.is_thin || paired <= rounding ||
        seldom_differ(one.samples, other.samples)) {
        below = fmax(below, hypot(one.mean - one.low, other.high - other.mean));
        above = fmax(above, hypot(one.high - one.mean, other.mean - other.low));
    }
    return (ll_difference){mean, mean - below, mean + above};
}
