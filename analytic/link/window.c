/* Which occupancies matter. On a large link nearly all have weights that cannot show in a double,
 * and leaving them out makes a convolution cost the variance and not the capacity squared.
 *
 * Without the link's ceiling the classes are independent, and Bernstein's inequality bounds the
 * tails of their sum. In overload the weight lies in such a tail, at the ceiling, so the bound is
 * applied to loads that are tilted until their mean just fills the link. */
#include "analytic/link/offers.h"

#include <math.h>

#define TAIL_EXPONENT 900.0 /* what is left out weighs under e^-900, or 1e-390 */
#define WIDEST_TILT 800.0
#define LARGEST_EXPONENT 300.0

enum { TILT_HALVINGS = 44 };

typedef struct {
    double mean, variance;
} moments;

static moments moments_of(const ll_offer *offer, double tilt)
{
    const double b = offer->bandwidth;
    const double load = offer->load * exp(fmin(tilt * b, LARGEST_EXPONENT));
    if (offer->sources == LL_POISSON)
        return (moments){b * load, b * b * load};
    const double calls = ll_mean_calls(offer->sources, load);
    return (moments){b * calls, b * b * calls / (1 + load)};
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

ll_window ll_window_of(const ll_sharing *sharing, double tilt, int first_offer, int end_offer)
{
    moments sum = {0};
    double most = 0;
    int widest = 0, step = 0;
    for (int k = first_offer; k < end_offer; k++) {
        const ll_offer *offer = &sharing->offers[k];
        const moments own = moments_of(offer, tilt);
        sum.mean += own.mean;
        sum.variance += own.variance;
        most += offer->sources == LL_POISSON ? INFINITY : (double)offer->sources * offer->bandwidth;
        widest = ll_max(widest, offer->bandwidth);
        step = ll_common_divisor(offer->bandwidth, step);
    }
    step = ll_max(step, 1);
    const double jumps = TAIL_EXPONENT * widest / 3;
    /* Slowed calls pile up far beyond the mean, so nothing may be left out for them. */
    const double reach = sharing->shares_speed
                             ? INFINITY
                             : jumps + sqrt(jumps * jumps + 2 * TAIL_EXPONENT * sum.variance);
    const int first = (int)fmax(0, sum.mean - reach);
    const int last = (int)fmin(fmin(most, sharing->ceiling), sum.mean + reach);
    return (ll_window){first - first % step, last - last % step, step};
}
