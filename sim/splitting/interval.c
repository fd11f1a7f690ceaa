#include "sim/splitting/interval.h"

#include "sim/splitting/plan.h"

#include <math.h>

/* An estimate is worth n paths if its standard error is 1 / sqrt(n) of it. */
enum {
    FEW_PATHS = LL_FEW_EVENTS,
    UNSEEN_EXCURSIONS = 3,
    LEAST_TEST_PATHS = 3, /* the pilots' test of the plan found a loss with at least so many */
    PROVING_PATHS = 300   /* a run with so many shows that the plan works all the same */
};
/* A run that looks this much better than the pilots' test has missed its large paths. */
static const double most_luck = 4;
/* Paths do get somewhat further than the pilots. A loss far beyond may lack its main cause. */
static const double most_overreach = 1e-4;
/* See lopsidedness(). Normal replications pass it in fewer than one run in a hundred. */
static const double most_lopsided = 0.7;
/* A sum of few paths errs mostly downwards, so its upper end gets this many times the room. */
static const double upward_room = 2;

/* sum d^3 / (sum d^2)^1.5 of the replications' deviations: about 0 if they are symmetric, and near
 * 1 if one large replication makes nearly all the variance. */
static double lopsidedness(const ll_estimate *estimate, ll_samples samples)
{
    double squares = 0, cubes = 0;
    for (size_t r = 0; r < (size_t)samples.count; r++) {
        const double deviation = samples.amounts[r * samples.stride] / estimate->amount -
                                 samples.bases[r * samples.stride] / estimate->base;
        squares += deviation * deviation;
        cubes += deviation * deviation * deviation;
    }
    return cubes / (squares * sqrt(squares));
}

/* Infinite for a row that the pilots do not test. */
static double test_paths_of(const ll_plan *plan, const ll_row *row)
{
    const bool is_tested = row->of == LL_OF_CLASS && (row->measure == LL_CALL_CONGESTION ||
                                                      row->measure == LL_TIME_CONGESTION);
    return is_tested ? plan->test_paths[ll_loss_of(row->index, row->measure)] : (double)INFINITY;
}

ll_path_evidence ll_bound_split_share(ll_estimate *estimate, ll_samples samples,
                                      ll_confidence confidence, ll_setup setup, const ll_row *row,
                                      double calls)
{
    if (isnan(estimate->standard_error))
        return LL_MANY_PATHS; /* one replication has no interval to widen */
    const ll_plan plan = ll_plan_of(setup);
    const double tested = test_paths_of(&plan, row);
    const double seen = pow(estimate->mean / estimate->standard_error, 2);
    const double paths =
        tested > 0 ? fmin(seen, most_luck * tested * calls / plan.test_calls) : seen;
    const bool is_lopsided = lopsidedness(estimate, samples) > most_lopsided;
    const bool is_proven =
        paths >= PROVING_PATHS && !is_lopsided && estimate->mean >= plan.reach * most_overreach;
    const bool is_poor = (tested < LEAST_TEST_PATHS || estimate->mean < plan.reach) && !is_proven;
    /* Where every excursion gives nearly the same, the run may have missed a few that do not. */
    const double unseen = estimate->mean * fmin(1, UNSEEN_EXCURSIONS * plan.calls_per_leg / calls);
    estimate->low = fmin(estimate->low, estimate->mean - unseen);
    estimate->high = fmin(fmax(estimate->high, estimate->mean + unseen), 1);
    if (!is_poor && !is_lopsided && paths >= FEW_PATHS)
        return LL_MANY_PATHS;

    const double spread = confidence.student / sqrt(fmax(paths, 1));
    estimate->low = fmin(estimate->low, estimate->mean * exp(-spread));
    double high = fmax(estimate->high, estimate->mean * exp(upward_room * spread));
    /* Without help, the run rules out no more than a plain one that lost nothing. */
    if (is_poor)
        high = fmax(high, -log((1 - confidence.level) / 2) / calls);
    estimate->high = fmin(high, 1);
    return is_poor ? LL_POOR_SETUP : LL_FEW_PATHS;
}
