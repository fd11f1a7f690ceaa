#include "sim/splitting/approach.h"

#include <math.h>

/* Delays run from a small part of the shortest memory to a few times the longest. */
static const double first_delay = 1.0 / 16, last_delay = 4;
enum { MOST_DOUBLINGS = 16, BISECTIONS = 30 };

typedef struct {
    int tries_per_doubling; /* of the delay */
    double least_distance;  /* of a new tilt from those that are kept */
} spacing;

/* Most paths should follow the top rung's approach. The others fill its gaps. */
static const spacing of_top = {4, 0.5}, of_others = {1, 1.5};

/* Pascal traffic that feeds itself faster than this would never have been lower. */
static const double most_feedback = 0.95;

static double gain_of(const ll_split_link *link, int m)
{
    return link->classes[link->modes[m].class].gain;
}

/* The time in which a surplus of the mode's calls falls by a factor e. */
static double memory_of(const ll_split_link *link, int m)
{
    const double ending = link->modes[m].ending_rate, gain = gain_of(link, m);
    return 1 / (gain < ending ? ending - gain : ending);
}

/* A tilt by z for each call multiplies the mean calls by sum P(size >= n) z^n / mean size. Returns
 * the z that makes this `growth`. */
static double rise_of_batches(const ll_batch_sizes *sizes, double growth)
{
    double low = 0, high = log(growth);
    for (int tries = 0; tries < BISECTIONS; tries++) {
        const double middle = (low + high) / 2, factor = exp(middle);
        double sum = 0;
        for (int n = sizes->last; n > 0; n--)
            sum = (sum + sizes->above[n - 1]) * factor;
        *(sum < growth * sizes->excess[0] ? &low : &high) = middle;
    }
    return exp(low);
}

/* z - 1, where a rung makes a mode's arrivals z times as likely. That is less than its exponent
 * asks where the link has no room for so many of these calls. */
static double rise_of(const ll_draft *draft, int rung, int m)
{
    const ll_split_class *class = &draft->link->classes[draft->link->modes[m].class];
    const double usual = ll_usual_calls(draft, m), calls = ll_tilted_calls(draft, rung, m);
    const double arrivals =
        (class->rate + class->gain * calls) / (class->rate + class->gain * usual);
    const double asked = exp(ll_exponents_of(draft->plan, rung)[m]);
    if (!(usual > 0 && arrivals > 0))
        return asked - 1;
    const double growth = fmax(calls / usual / arrivals, 1);
    return fmin(asked, class->has_batches ? rise_of_batches(&class->sizes, growth) : growth) - 1;
}

/* Going back in time, the rise u obeys du/dt = gain u^2 - u / memory. */
static double earlier_rise(const ll_split_link *link, int m, double rise, double delay)
{
    const double memory = memory_of(link, m), kept = exp(-delay / memory);
    const double feedback = fmin(gain_of(link, m) * memory * rise, most_feedback);
    return rise * kept / (1 - feedback * (1 - kept));
}

static void keep_if_new(ll_draft *draft, int rungs, double least_distance)
{
    const ll_tilted *tried = ll_try_tilt(draft);
    for (int i = draft->plan->tilt_count - 1; i >= 0; i--)
        if ((i == 0 || i > rungs) &&
            ll_tilted_distance(tried, &draft->tilts[i], draft->samples->count) < least_distance)
            return;
    ll_keep_tilt(draft, 1);
}

void ll_add_approaches(ll_draft *draft, int rungs)
{
    const ll_split_link *link = draft->link;
    double *rises = LL_NEW(&draft->arena, double, link->mode_count);
    double first = INFINITY, last = 0;
    for (int m = 0; m < link->mode_count; m++) {
        if (link->classes[link->modes[m].class].rate > 0) {
            first = fmin(first, first_delay * memory_of(link, m));
            last = fmax(last, last_delay * memory_of(link, m));
        }
    }
    for (int rung = rungs; rises && rung > 0; rung--) {
        const spacing apart = rung == rungs ? of_top : of_others;
        const int delays =
            (int)fmin(ceil(log2(last / first)), MOST_DOUBLINGS) * apart.tries_per_doubling;
        for (int m = 0; m < link->mode_count; m++)
            rises[m] = rise_of(draft, rung, m);
        for (int d = -1; d <= delays; d++) {
            const double delay = d < 0 ? 0 : first * pow(last / first, (double)d / delays);
            for (int m = 0; m < link->mode_count; m++)
                draft->exponents[m] = log1p(earlier_rise(link, m, rises[m], delay));
            keep_if_new(draft, rungs, apart.least_distance);
        }
    }
}
