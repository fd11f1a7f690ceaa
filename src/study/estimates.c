/* From a point's tallies to its simulated values, with what a reader must know of each. */
#include "model/prospects.h"
#include "sim/estimate.h"
#include "src/study/point.h"

#include <math.h>
#include <stdlib.h>

/* In the slowest holding time: a replication's least span, and a user's least warm-up. */
enum { SHORT_RUN = 20, SHORT_WARMUP = 3 };

typedef struct {
    const ll_system *system;
    ll_confidence confidence;
    bool counts_calls;
    double calls;    /* of all replications */
    double renewals; /* how often the system could forget its state, in all replications */
    const double *peaks;
} context;

static ll_remark remark_on_share(const context *self, const ll_row *row, ll_samples samples,
                                 ll_estimate *estimate)
{
    static const ll_remark of_congestion[] = {[LL_RARE] = LL_REMARK_FEW_LOSSES,
                                              [LL_NEVER] = LL_REMARK_NO_LOSSES,
                                              [LL_NEARLY_ALWAYS] = LL_REMARK_FEW_ADMITTED,
                                              [LL_ALWAYS] = LL_REMARK_FEW_ADMITTED};
    const bool is_congestion = ll_is_congestion(row->measure);
    if (is_congestion && estimate->mean > 0.5 && ll_is_too_wide(self->system, row)) {
        estimate->low = estimate->high = estimate->mean = 1;
        return LL_REMARK_TOO_WIDE;
    }
    /* A share of time rests on about as many spells as there were arrivals within them. */
    const bool is_count = self->counts_calls && row->measure != LL_TIME_CONGESTION;
    const double calls = is_count ? estimate->base : self->calls;
    /* Losses come in clumps, so calls within one holding time are not separate chances. */
    const ll_frequency frequency =
        ll_bound_share(estimate, samples, self->confidence, calls, fmin(calls, self->renewals));
    if (!is_congestion)
        return frequency == LL_COMMON ? LL_REMARK_NONE : LL_REMARK_RARE_MODE;
    if (frequency == LL_NEVER && ll_cannot_block(self->system, row, self->peaks))
        return LL_REMARK_CANNOT_BLOCK;
    return of_congestion[frequency];
}

static bool is_never_admitted(const ll_system *system, const ll_row *row)
{
    const bool can_be_lost = ll_row_of(system, row->of, row->index, LL_CALL_CONGESTION) >= 0;
    return can_be_lost && ll_is_too_wide(system, row);
}

static ll_remark remark_on_nothing(const context *self, const ll_row *row)
{
    if (row->of == LL_OF_LINK ? self->peaks[row->index] == 0
                              : !ll_row_has_traffic(self->system, row))
        return LL_REMARK_NO_TRAFFIC;
    return is_never_admitted(self->system, row) ? LL_REMARK_TOO_WIDE : LL_REMARK_NOTHING_SEEN;
}

static void estimate_row(const context *self, ll_samples samples, ll_result_row *result)
{
    const ll_row *row = &result->row;
    const bool is_share = ll_measure_table[row->measure].is_probability;
    ll_estimate estimate = ll_estimate_ratio(samples, self->confidence);
    result->remark = LL_REMARK_NONE;
    if (isnan(estimate.mean) || (estimate.mean == 0 && !is_share))
        result->remark = remark_on_nothing(self, row);
    else if (is_share)
        result->remark = remark_on_share(self, row, samples, &estimate);

    if (result->remark == LL_REMARK_NOTHING_SEEN)
        estimate.low = estimate.high = NAN;
    else if (result->remark == LL_REMARK_NONE && isnan(estimate.high))
        result->remark = LL_REMARK_ONE_REPLICATION;
    if (row->measure == LL_UTILIZATION) {
        const double capacity = self->system->links[row->index].capacity;
        estimate.mean = estimate.mean > capacity ? capacity : estimate.mean;
        estimate.low = estimate.low > capacity ? capacity : estimate.low;
        estimate.high = estimate.high > capacity ? capacity : estimate.high;
    }
    result->simulated = estimate.mean;
    result->ci_low = estimate.low;
    result->ci_high = estimate.high;
}

ll_status ll_point_estimate(ll_point *point, ll_error *error)
{
    const ll_system *system = &point->system;
    ll_point_result *result = point->result;
    const int count = point->round.replications;
    double *peaks = calloc(system->link_count + 1, sizeof *peaks);
    if (!peaks)
        return ll_no_memory(error);
    ll_peak_demands(system, peaks);
    double duration = 0;
    for (int r = 0; r < count; r++)
        duration += point->durations[r];
    const double slowest = ll_slowest_holding(system);
    const context self = {system,
                          ll_confidence_of(point->settings.confidence, count),
                          ll_engine_of(point->settings.engine)->counts_calls,
                          (double)count * (double)point->round.calls,
                          slowest > 0 ? duration / slowest : INFINITY,
                          peaks};
    for (int r = 0; r < result->row_count; r++)
        estimate_row(&self,
                     (ll_samples){result->amounts + r, result->bases + r, result->row_count, count},
                     &result->rows[r]);
    result->is_short_run = self.renewals < (double)SHORT_RUN * count;
    result->is_short_warmup = point->settings.warmup < SHORT_WARMUP * slowest;
    free(peaks);
    return LL_OK;
}
