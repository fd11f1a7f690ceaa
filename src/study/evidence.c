#include "src/study/evidence.h"

#include "sim/splitting/interval.h"
#include "sim/traffic.h"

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

/* A refused caller is refused again if the redial comes before a call ends. With a chance p of
 * that, the refusals in a row are geometric, and one of them finds itself among (1 + p) / (1 - p).
 */
static double refusals_in_a_row(const ll_system *system, const ll_class *class)
{
    const double until_an_end = class->modes[0].holding / fmax(1, ll_calls_carried(system, class));
    const double again =
        class->redial.probability * until_an_end / (until_an_end + class->redial.delay);
    return (1 + again) / (1 - again);
}

/* A call arrives in a batch of E[size^2] / E[size] calls in the mean, which is 2 Z - 1 for the
 * batches' peakedness Z. Pascal traffic's calls come one by one, so its clump is taken as Z. */
double ll_clump_size(const ll_system *system, const ll_class *class)
{
    const double peakedness = ll_peakedness(class);
    return (class->batch.kind == LL_NO_BATCH ? peakedness : 2 * peakedness - 1) *
           (class->redial.probability > 0 ? refusals_in_a_row(system, class) : 1);
}

double ll_mean_clump_size(const ll_system *system)
{
    double calls = 0, extra = 0;
    for (const ll_class *class = system->classes; class < system->classes + system->class_count;
         class ++) {
        const double rate = class->rate * (class->sources == LL_POISSON ? 1 : class->sources);
        calls += rate;
        extra += rate * (ll_clump_size(system, class) - 1);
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
    if (self->clump > 1)
        ll_allow_for_skew(estimate, self->confidence);
    const ll_measure measure = self->system->rows[row].measure;
    if (frequency == LL_COMMON || !ll_is_numbered(measure))
        return of_losses[frequency];
    return measure == LL_MODE_SHARE ? LL_REMARK_RARE_MODE : LL_REMARK_RARE_ROUTE;
}
