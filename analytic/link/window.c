/* Which occupancies matter. On a large link nearly all have weights that cannot show in a double,
 * and leaving them out makes a convolution cost the variance and not the capacity squared.
 *
 * Without the link's ceiling the classes are independent, and Bernstein's inequality bounds the
 * tails of their sum. In overload the weight lies in such a tail, at the ceiling, so the bound is
 * applied to loads that are tilted until their mean just fills the link.
 *
 * A class with a limit is given the lesser of its mean and its limit. That is off by less than a
 * standard deviation, and the window is widened by as much. */
#include "analytic/link/offers.h"

#include <math.h>

#define TAIL_EXPONENT 900.0 /* what is left out weighs under e^-900, or 1e-390 */
#define WIDEST_TILT 800.0
#define LARGEST_EXPONENT 300.0

/* Bernstein: P(sum - mean > x) <= exp(-x^2 / (2 variance + 2 x jump / 3)). */
enum { BERNSTEIN_DIVISOR = 3 };

enum { TILT_HALVINGS = 44 };

typedef struct {
    double mean, variance;
    double jump;  /* the most units that come at once, or their scale where there is no most */
    double doubt; /* of the mean */
} moments;

/* A geometric tail of scale s obeys Bernstein's bound for jumps of this many times s. */
enum { JUMPS_PER_SCALE = 3 };

/* The l-th calls of batches add load x places(l) x^l to the mean, and l times that to the variance.
 */
static moments batch_moments(const ll_arrivals *arrivals, double x)
{
    const ll_batch *batch = arrivals->batch;
    const int largest = ll_largest_batch(arrivals);
    double mean = 0, squares = 0, tail = 0;
    for (int l = largest; l > 0; l--) {
        tail += batch->kind == LL_FIXED_BATCH ? l == largest : batch->probabilities[l - 1];
        mean = (mean + tail) * x;
        squares = (squares + l * tail) * x;
    }
    const double batches = arrivals->load / batch->mean;
    return (moments){.mean = batches * mean, .variance = batches * squares, .jump = largest};
}

/* In calls, without a limit, and with each call's weight multiplied by x. */
static moments call_moments(const ll_arrivals *arrivals, double x)
{
    if (ll_largest_batch(arrivals))
        return batch_moments(arrivals, x);
    const double load = arrivals->load * x, ratio = ll_geometric_ratio(arrivals);
    if (ratio > 0) {
        const double peakedness = ratio * x < 1 ? 1 / (1 - ratio * x) : INFINITY;
        const double mean = (1 - ratio) * load * peakedness;
        return (moments){mean, mean * peakedness, .jump = JUMPS_PER_SCALE * peakedness};
    }
    const double calls = ll_mean_calls(arrivals->sources, load);
    const bool is_binomial = arrivals->sources != LL_POISSON && !arrivals->max_calls;
    return (moments){calls, is_binomial ? calls / (1 + load) : calls, .jump = 1};
}

static moments moments_of(const ll_offer *offer, double tilt)
{
    const double b = offer->bandwidth, limit = offer->arrivals.max_calls;
    moments own = call_moments(&offer->arrivals, exp(fmin(tilt * b, LARGEST_EXPONENT)));
    if (limit != LL_NO_CALL_LIMIT) {
        if (own.mean > limit) {
            own.variance *= limit / own.mean;
            own.mean = limit;
        }
        own.doubt = fmin(sqrt(own.variance), limit);
    }
    return (moments){b * own.mean, b * b * own.variance, b * own.jump, b * own.doubt};
}

static double most_calls(const ll_arrivals *arrivals)
{
    if (arrivals->max_calls != LL_NO_CALL_LIMIT)
        return arrivals->max_calls;
    return arrivals->sources == LL_POISSON ? INFINITY : arrivals->sources;
}

double ll_tilt(const ll_sharing *sharing, double occupancy)
{
    double low = -WIDEST_TILT, high = WIDEST_TILT;
    for (int i = 0; i < TILT_HALVINGS; i++) {
        const double tilt = (low + high) / 2;
        double mean = 0;
        for (int k = 0; k < sharing->count; k++)
            mean += moments_of(&sharing->offers[k], tilt).mean;
        *(mean <= occupancy ? &low : &high) = tilt;
    }
    return low;
}

double ll_doubt(const ll_sharing *sharing, double tilt)
{
    double doubt = 0;
    for (int k = sharing->open_count; k < sharing->count; k++)
        doubt += moments_of(&sharing->offers[k], tilt).doubt;
    return doubt;
}

ll_window ll_window_of(const ll_sharing *sharing, double tilt, int first_offer, int end_offer)
{
    moments sum = {0};
    double most = 0;
    int step = 0;
    for (int k = first_offer; k < end_offer; k++) {
        const ll_offer *offer = &sharing->offers[k];
        const moments own = moments_of(offer, tilt);
        sum.mean += own.mean;
        sum.variance += own.variance;
        sum.jump = fmax(sum.jump, own.jump);
        most += most_calls(&offer->arrivals) * offer->bandwidth;
        step = ll_common_divisor(offer->bandwidth, step);
    }
    step = ll_max(step, 1);
    const double jumps = TAIL_EXPONENT * sum.jump / BERNSTEIN_DIVISOR;
    /* Slowed calls pile up far beyond the mean, so nothing may be left out for them. */
    const double reach =
        sharing->shares_speed
            ? INFINITY
            : sharing->doubt + jumps + sqrt(jumps * jumps + 2 * TAIL_EXPONENT * sum.variance);
    const int first = (int)fmax(0, sum.mean - reach);
    const int last = (int)fmin(fmin(most, sharing->ceiling), sum.mean + reach);
    return (ll_window){first - first % step, last - last % step, step};
}
