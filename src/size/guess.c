#include "src/size/guess.h"

#include "src/size/bounds.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

/* An ample link is full for at most this share of the strictest target. */
#define NEGLIGIBLE 1e-6
/* The guess lies within this many deviations of the mean, and is sought in such steps. */
#define LOWEST_DEVIATIONS (-8.0)
#define HIGHEST_DEVIATIONS 12.0
#define DEVIATIONS_STEP 0.05

/* Of the units on one link. */
typedef struct {
    double mean, variance;
    double jump;        /* the most that one arrival takes, in the mean */
    double reservation; /* the largest */
    double strictness;  /* the largest bandwidth over its class's target */
} crowd;

/* Of calls in progress. */
typedef struct {
    double mean, variance, burst, target;
} traffic;

static traffic traffic_of(const ll_system *system, const ll_class *class)
{
    const double load = class->rate * ll_longest_stay(system, class);
    const double mean = class->sources == LL_POISSON ? load : class->sources * load / (1 + load);
    if (class->max_calls != LL_NO_CALL_LIMIT && class->max_calls < mean)
        return (traffic){class->max_calls, 1, 1, class->target};
    const double burst = class->batch.kind == LL_LISTED_BATCH
                             ? class->batch.largest
                             : fmax(ll_mean_batch(class), class->peakedness);
    const double peakedness = class->sources == LL_POISSON ? burst : 1 / (1 + load);
    return (traffic){mean, mean * peakedness, burst, class->target};
}

static void add(crowd *crowds, const ll_route *route, traffic calls)
{
    for (int h = 0; h < route->hop_count; h++) {
        crowd *link = &crowds[route->hops[h].link];
        const double width = route->hops[h].bandwidth;
        link->mean += width * calls.mean;
        link->variance += width * width * calls.variance;
        link->jump = fmax(link->jump, width * calls.burst);
        link->reservation = fmax(link->reservation, route->reservation);
        link->strictness = fmax(link->strictness, calls.target > 0 ? width / calls.target : 0);
    }
}

static void gather(const ll_trial *trial, bool has_every_route, crowd *crowds)
{
    const ll_system *system = &trial->system;
    for (int c = 0; c < trial->caller_count; c++) {
        const ll_caller *caller = &trial->callers[c];
        if (caller->of == LL_OF_STEP) {
            const ll_step *step = &system->steps[caller->index];
            const ll_customer_chain *chain = &system->chains[step->chain];
            const double mean = chain->population == LL_OPEN_CHAIN
                                    ? chain->rate * step->visits * step->holding
                                    : chain->population;
            add(crowds, &step->route, (traffic){mean, mean, 1, caller->target});
            continue;
        }
        const ll_class *class = &system->classes[caller->index];
        for (int r = 0; r <= (has_every_route ? class->alternative_count : 0); r++)
            add(crowds, ll_class_route(class, r), traffic_of(system, class));
    }
}

/* With a normal occupancy cut off z deviations above its mean, a call of width b is blocked about
 * (b / deviation) phi(z) / Phi(z) of the time. */
static ll_guess guess_for(const crowd *link, double shares)
{
    const double deviation = fmax(1, sqrt(link->variance));
    double z = LOWEST_DEVIATIONS, hazard = 0;
    do {
        z += DEVIATIONS_STEP;
        hazard = gsl_ran_ugaussian_pdf(z) / gsl_cdf_ugaussian_P(z);
    } while (z < HIGHEST_DEVIATIONS && link->strictness * hazard > deviation);
    return (ll_guess){ceil((link->mean + z * deviation) / shares + link->reservation),
                      fmax(1, deviation / (z + hazard) / shares), 0};
}

/* Bernstein: P(X > mean + sqrt(2 t variance) + t jump) < exp(-t), about. */
static double ample_for(const crowd *link)
{
    const double t = log(fmax(1, link->strictness) / NEGLIGIBLE);
    return ceil(link->mean + sqrt(2 * t * link->variance) + t * link->jump + link->reservation);
}

ll_status ll_guess_capacity(const ll_trial *trial, ll_guess *guess, ll_error *error)
{
    const ll_system *system = &trial->system;
    crowd *first = calloc(2 * (size_t)system->link_count, sizeof *first);
    if (!first)
        return ll_no_memory(error);
    crowd *every = first + system->link_count;
    gather(trial, false, first);
    gather(trial, true, every);
    *guess = (ll_guess){1, 1, 1};
    double ample = 1, others = 0;
    for (int l = 0; l < system->link_count; l++) {
        if (!ll_trial_sizes(trial, l)) {
            others = fmax(others, system->links[l].capacity);
            continue;
        }
        const ll_guess own = guess_for(&first[l], system->is_link_group ? system->link_count : 1);
        *guess = own.capacity > guess->capacity ? own : *guess;
        ample = fmax(ample, ample_for(&every[l]));
    }
    free(first);
    /* Each call can spoil a gap as wide as the widest, and a routing compares links' free units. */
    guess->ample = ample * (system->spectrum ? trial->widest : 1) +
                   (ll_features_of(system) & LL_ROUTE_CHOICE ? others : 0);
    return LL_OK;
}
