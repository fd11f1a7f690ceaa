#include "sim/splitting/tilted.h"

#include <math.h>

/* A sample whose log share is this far below the largest adds nothing. */
static const double negligible_log = -24;

void ll_tilt_samples(const ll_state_samples *samples, const double *log_shares, int mode_count,
                     const double *exponents, ll_tilted *tilted)
{
    double *roots = tilted->roots, largest = -INFINITY;
    for (int s = 0; s < samples->count; s++) {
        double log_share = log_shares[s];
        for (int m = 0; m < mode_count; m++)
            log_share += exponents[m] * samples->calls[(size_t)s * mode_count + m];
        roots[s] = log_share;
        largest = log_share > largest ? log_share : largest;
    }
    double sum = 0, squares = 0, log_weights = 0;
    for (int s = 0; s < samples->count; s++) {
        const double log_share = roots[s];
        roots[s] = log_share - largest > negligible_log ? exp((log_share - largest) / 2) : 0;
        const double share = roots[s] * roots[s];
        sum += share;
        squares += share * share;
        log_weights += share * (log_share - log_shares[s]);
    }
    const double scale = 1 / sqrt(sum);
    for (int s = 0; s < samples->count; s++)
        roots[s] *= scale;
    tilted->log_mean = largest + log(sum);
    tilted->rarity = log_weights / sum - tilted->log_mean;
    tilted->support = sum * sum / squares;
}

/* Normal distributions d deviations apart have the coefficient exp(-d^2 / 8). */
double ll_tilted_distance(const ll_tilted *one, const ll_tilted *other, int count)
{
    double overlap = 0;
    for (int s = 0; s < count; s++)
        overlap += one->roots[s] * other->roots[s];
    return sqrt(-8 * log(fmin(overlap, 1)));
}

double ll_tilted_mean(const ll_tilted *tilted, const double *values, int stride, int count)
{
    double mean = 0;
    for (int s = 0; s < count; s++)
        mean += tilted->roots[s] * tilted->roots[s] * values[(size_t)s * stride];
    return mean;
}
