/* For each kind: `fit` finds the parameters from the cv, `draw` has density f(x), and `found` has
 * density x f(x), that of a time found in progress. */
#include "sim/events/shapes.h"

#include <gsl/gsl_randist.h>
#include <math.h>

/* Gamma, and the exponential as its shape 1. */
static void fit_gamma(ll_shape *shape, double cv)
{
    shape->scale = cv * cv;
    shape->form = 1 / shape->scale;
}

static double draw_gamma(const ll_shape *shape, const gsl_rng *rng)
{
    return gsl_ran_gamma(rng, shape->form, shape->scale);
}

static double found_gamma(const ll_shape *shape, const gsl_rng *rng)
{
    return gsl_ran_gamma(rng, shape->form + 1, shape->scale);
}

/* Uniform between 1 - scale and 1 + scale, and the deterministic as its scale 0. */
static void fit_uniform(ll_shape *shape, double cv)
{
    shape->scale = fmin(sqrt(3) * cv, 1);
}

static double draw_uniform(const ll_shape *shape, const gsl_rng *rng)
{
    return shape->scale > 0 ? gsl_ran_flat(rng, 1 - shape->scale, 1 + shape->scale) : 1;
}

static double found_uniform(const ll_shape *shape, const gsl_rng *rng)
{
    const double low = 1 - shape->scale, high = 1 + shape->scale;
    return sqrt(gsl_ran_flat(rng, low * low, high * high));
}

/* The long phase has probability `form`, and each phase holds half of the mean. */
static void fit_phases(ll_shape *shape, double cv)
{
    shape->form = (1 - sqrt((cv * cv - 1) / (cv * cv + 1))) / 2;
}

static double phase_mean(const ll_shape *shape, unsigned is_long)
{
    return 0.5 / (is_long ? shape->form : 1 - shape->form);
}

static double draw_phases(const ll_shape *shape, const gsl_rng *rng)
{
    return gsl_ran_exponential(rng, phase_mean(shape, gsl_ran_bernoulli(rng, shape->form)));
}

static double found_phases(const ll_shape *shape, const gsl_rng *rng)
{
    return gsl_ran_gamma(rng, 2, phase_mean(shape, gsl_ran_bernoulli(rng, 0.5)));
}

/* The logarithm has variance `form` and mean -form / 2. */
static void fit_lognormal(ll_shape *shape, double cv)
{
    shape->form = log1p(cv * cv);
    shape->scale = sqrt(shape->form);
}

static double draw_lognormal(const ll_shape *shape, const gsl_rng *rng)
{
    return gsl_ran_lognormal(rng, -shape->form / 2, shape->scale);
}

static double found_lognormal(const ll_shape *shape, const gsl_rng *rng)
{
    return gsl_ran_lognormal(rng, shape->form / 2, shape->scale);
}

/* Solves 1 + cv^2 = Gamma(1 + 2 p) / Gamma(1 + p)^2 for p = 1 / form, by bisection. */
static void fit_weibull(ll_shape *shape, double cv)
{
    double low = 0, high = 16;
    while (high - low > 1e-10 * high) {
        const double power = (low + high) / 2, mean = tgamma(1 + power);
        if (tgamma(1 + 2 * power) < (1 + cv * cv) * mean * mean)
            low = power;
        else
            high = power;
    }
    shape->form = 1 / high;
    shape->scale = 1 / tgamma(1 + high);
}

static double draw_weibull(const ll_shape *shape, const gsl_rng *rng)
{
    return gsl_ran_weibull(rng, shape->scale, shape->form);
}

static double found_weibull(const ll_shape *shape, const gsl_rng *rng)
{
    return shape->scale * pow(gsl_ran_gamma(rng, 1 + 1 / shape->form, 1), 1 / shape->form);
}

static void fit_pareto(ll_shape *shape, double cv)
{
    shape->form = 1 + sqrt(1 + 1 / (cv * cv));
    shape->scale = 1 - 1 / shape->form;
}

static double draw_pareto(const ll_shape *shape, const gsl_rng *rng)
{
    return gsl_ran_pareto(rng, shape->form, shape->scale);
}

static double found_pareto(const ll_shape *shape, const gsl_rng *rng)
{
    return gsl_ran_pareto(rng, shape->form - 1, shape->scale);
}

/* `scale` is the longest sample. */
static void fit_samples(ll_shape *shape, double cv)
{
    (void)cv;
    shape->scale = shape->distribution->samples[shape->distribution->sample_count - 1];
}

static double draw_sample(const ll_shape *shape, const gsl_rng *rng)
{
    const ll_distribution *measured = shape->distribution;
    return measured->samples[gsl_rng_uniform_int(rng, measured->sample_count)];
}

static double found_sample(const ll_shape *shape, const gsl_rng *rng)
{
    for (;;) {
        const double sample = draw_sample(shape, rng);
        if (gsl_ran_bernoulli(rng, sample / shape->scale))
            return sample;
    }
}

static const struct {
    void (*fit)(ll_shape *shape, double cv);
    double (*draw)(const ll_shape *shape, const gsl_rng *rng);
    double (*found)(const ll_shape *shape, const gsl_rng *rng);
} kinds[LL_DISTRIBUTION_KINDS] = {
    [LL_EXPONENTIAL] = {fit_gamma, draw_gamma, found_gamma},
    [LL_DETERMINISTIC] = {fit_uniform, draw_uniform, found_uniform},
    [LL_UNIFORM] = {fit_uniform, draw_uniform, found_uniform},
    [LL_GAMMA] = {fit_gamma, draw_gamma, found_gamma},
    [LL_HYPEREXPONENTIAL] = {fit_phases, draw_phases, found_phases},
    [LL_LOGNORMAL] = {fit_lognormal, draw_lognormal, found_lognormal},
    [LL_WEIBULL] = {fit_weibull, draw_weibull, found_weibull},
    [LL_PARETO] = {fit_pareto, draw_pareto, found_pareto},
    [LL_EMPIRICAL] = {fit_samples, draw_sample, found_sample},
};

ll_shape ll_shape_of(const ll_distribution *distribution)
{
    ll_shape shape = {.distribution = distribution};
    kinds[distribution->kind].fit(&shape, distribution->cv);
    return shape;
}

double ll_shape_draw(const ll_shape *shape, const gsl_rng *rng)
{
    return kinds[shape->distribution->kind].draw(shape, rng);
}

double ll_shape_residual(const ll_shape *shape, const gsl_rng *rng)
{
    const double whole = kinds[shape->distribution->kind].found(shape, rng);
    return whole * gsl_rng_uniform(rng);
}
