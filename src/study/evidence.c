#include "src/study/evidence.h"

#include "sim/splitting/interval.h"

#include <math.h>

void ll_record_estimate(ll_result_row *row, ll_estimate estimate, ll_remark remark)
{
    const bool is_blind = remark == LL_REMARK_NOTHING_SEEN;
    row->simulated = estimate.mean;
    row->ci_low = is_blind ? NAN : estimate.low;
    row->ci_high = is_blind ? NAN : estimate.high;
    row->remark =
        remark == LL_REMARK_NONE && isnan(estimate.high) ? LL_REMARK_ONE_REPLICATION : remark;
}

/* E[size^2] / E[size]: the size of the batch that a call finds itself in. */
static double batch_seen_by_a_call(const ll_batch *batch)
{
    double squares = 0;
    switch (batch->kind) {
    case LL_NO_BATCH:
        return 1;
    case LL_FIXED_BATCH:
        return batch->mean;
    case LL_GEOMETRIC_BATCH:
        return 2 * batch->mean - 1;
    case LL_LISTED_BATCH:
        for (int size = 1; size <= batch->largest; size++)
            squares += batch->probabilities[size - 1] * size * size;
    }
    return squares / batch->mean;
}

/* A caller who redials at once, with probability p, is refused a geometric number of times, which
 * gives (1 + p) / (1 - p). Once the link has freed, the run of refusals ends too: a redial comes
 * before a call ends with a chance of about holding / (holding + delay). */
static double refusals_seen_by_an_attempt(const ll_class *class)
{
    const double holding = class->modes[0].holding;
    const double again = class->redial.probability * holding / (holding + class->redial.delay);
    return (1 + again) / (1 - again);
}

/* Pascal traffic fills a link as geometric batches of mean Z do, but its calls come one by one, so
 * a clump is taken as Z and not 2 Z - 1. */
double ll_clump_size(const ll_class *class)
{
    return batch_seen_by_a_call(&class->batch) * fmax(1, class->peakedness) *
           (class->redial.delay > 0 ? refusals_seen_by_an_attempt(class) : 1);
}

double ll_mean_clump_size(const ll_system *system)
{
    double calls = 0, extra = 0;
    for (const ll_class *class = system->classes; class < system->classes + system->class_count;
         class ++) {
        const double rate = class->rate * (class->sources == LL_POISSON ? 1 : class->sources);
        calls += rate;
        extra += rate * (ll_clump_size(class) - 1);
    }
    return calls > 0 ? 1 + extra / calls : 1;
}

static ll_remark judge_split_share(const ll_evidence *self, int row, ll_estimate *estimate)
{
    static const ll_remark remarks[] = {[LL_MANY_PATHS] = LL_REMARK_NONE,
                                        [LL_FEW_PATHS] = LL_REMARK_FEW_PATHS,
                                        [LL_POOR_SETUP] = LL_REMARK_POOR_SETUP};
    return remarks[ll_bound_split_share(estimate, ll_samples_of(self, row), self->confidence,
                                        self->setup, &self->system->rows[row], self->calls)];
}

ll_remark ll_judge_share(const ll_evidence *self, int row, double chances, ll_estimate *estimate)
{
    static const ll_remark of_losses[] = {[LL_COMMON] = LL_REMARK_NONE,
                                          [LL_RARE] = LL_REMARK_FEW_LOSSES,
                                          [LL_NEVER] = LL_REMARK_NO_LOSSES,
                                          [LL_NEARLY_ALWAYS] = LL_REMARK_FEW_ADMITTED,
                                          [LL_ALWAYS] = LL_REMARK_FEW_ADMITTED};
    if (self->engine == &ll_splitting_engine && estimate->mean > 0 && estimate->mean <= 0.5)
        return judge_split_share(self, row, estimate);
    /* A full link stays full for a while, so calls within one relaxation time are one trial. */
    const ll_frequency frequency =
        ll_bound_share(estimate, ll_samples_of(self, row), self->confidence, chances,
                       fmin(chances, self->renewals));
    const ll_measure measure = self->system->rows[row].measure;
    if (frequency == LL_COMMON || !ll_is_numbered(measure))
        return of_losses[frequency];
    return measure == LL_MODE_SHARE ? LL_REMARK_RARE_MODE : LL_REMARK_RARE_ROUTE;
}
