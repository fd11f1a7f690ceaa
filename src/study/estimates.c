/* From a point's tallies to its simulated values, with what a reader must know of each. */
#include "model/prospects.h"
#include "sim/estimate.h"
#include "sim/traffic.h"
#include "sim/warmup.h"
#include "src/study/point.h"

#include <math.h>
#include <stdlib.h>

/* In relaxation times: a replication's least span, and a user's least warm-up. */
enum { SHORT_RUN = 20, SHORT_WARMUP = 3 };
enum { UNSEEN_CALLS = 3 }; /* a run may well miss this many */

typedef struct {
    const ll_system *system;
    ll_confidence confidence;
    bool counts_calls;
    double calls;    /* of all replications */
    double duration; /* likewise */
    double renewals; /* how often the system could forget its state, in all replications */
    const double *peaks;
    ll_result_row *rows;
} context;

static ll_result_row *row_of(const context *self, ll_subject of, int index, ll_measure measure)
{
    const int row = ll_row_of(self->system, of, index, measure);
    return row == LL_NO_ROW ? NULL : &self->rows[row];
}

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
    /* Losses come in clumps, so calls within one relaxation time are not separate chances. */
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
    const bool can_be_lost =
        row->of != LL_OF_GROUP && ll_row_of(system, row->of, row->index, LL_CALL_CONGESTION) >= 0;
    return can_be_lost && ll_is_too_wide(system, row);
}

static ll_remark remark_on_nothing(const context *self, const ll_row *row)
{
    if (row->of == LL_OF_GROUP)
        return LL_REMARK_NOTHING_SEEN;
    if (row->of == LL_OF_LINK ? self->peaks[row->index] == 0
                              : !ll_row_has_traffic(self->system, row))
        return LL_REMARK_NO_TRAFFIC;
    return is_never_admitted(self->system, row) ? LL_REMARK_TOO_WIDE : LL_REMARK_NOTHING_SEEN;
}

/* About how many calls a subject carried. Its earlier rows must be filled. */
static double calls_carried(const context *self, ll_subject of, int index)
{
    if (of == LL_OF_LINK)
        return self->calls;
    const ll_result_row *throughput = row_of(self, of, index, LL_THROUGHPUT);
    if (throughput)
        return throughput->simulated * self->duration;
    const double holding = of == LL_OF_CLASS ? self->system->classes[index].modes[0].holding
                                             : self->system->steps[index].holding;
    return row_of(self, of, index, LL_MEAN_CALLS)->simulated * self->duration / holding;
}

static ll_remark remark_on_mean(const context *self, const ll_row *row, ll_estimate *estimate)
{
    const ll_system *system = self->system;
    /* In very light or heavy traffic every replication may take the same path, by chance. */
    if (ll_is_one_link(system) && !isnan(estimate->low) &&
        (row->measure == LL_MEAN_CALLS || row->measure == LL_UTILIZATION)) {
        const double least = estimate->mean * fmin(1, UNSEEN_CALLS / self->calls);
        estimate->low = fmin(estimate->low, estimate->mean - least);
        estimate->high = fmax(estimate->high, estimate->mean + least);
    }
    if (row->measure == LL_UTILIZATION)
        return ll_bound_shortfall(estimate, system->links[row->index].capacity, self->confidence,
                                  self->calls, fmin(self->calls, self->renewals))
                   ? LL_REMARK_RARELY_FREE
                   : LL_REMARK_NONE;
    if (row->measure != LL_GRANTED_BANDWIDTH)
        return LL_REMARK_NONE;
    const ll_class *class = &system->classes[row->index];
    if (class->mode_count == 1 && self->peaks[0] <= system->links[0].capacity)
        return LL_REMARK_NONE;
    const double calls = calls_carried(self, row->of, row->index);
    return ll_bound_shortfall(estimate, class->modes[0].bandwidth, self->confidence, calls,
                              fmin(calls, self->renewals))
               ? LL_REMARK_RARELY_COMPRESSED
               : LL_REMARK_NONE;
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
    else
        result->remark = remark_on_mean(self, row, &estimate);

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

/* A call that gets less bandwidth may stay longer in proportion. */
static void follow_bandwidth(const context *self, int k)
{
    const ll_class *class = &self->system->classes[k];
    const ll_result_row *bandwidth = row_of(self, LL_OF_CLASS, k, LL_GRANTED_BANDWIDTH);
    if (!bandwidth || bandwidth->remark != LL_REMARK_RARELY_COMPRESSED ||
        (class->kind != LL_ELASTIC && class->mode_count == 1))
        return;
    ll_result_row *time = row_of(self, LL_OF_CLASS, k, LL_SERVICE_TIME);
    const double high = time->simulated * (2 - bandwidth->ci_low / bandwidth->simulated);
    if (high > time->ci_high) {
        time->ci_high = high;
        time->remark = LL_REMARK_RARELY_COMPRESSED;
    }
}

/* The blocking that a class with few calls may cause, yet not have shown in this run. While one of
 * its calls is in, others are blocked about as often as it would be itself. */
static double unseen_blocking(const context *self, int k)
{
    const ll_class *class = &self->system->classes[k];
    const ll_result_row *blocked = row_of(self, LL_OF_CLASS, k, LL_TIME_CONGESTION);
    if (calls_carried(self, LL_OF_CLASS, k) >= LL_FEW_EVENTS || isnan(blocked->ci_low))
        return 0;
    const double present = fmin(ll_calls_unblocked(class) * (1 - blocked->ci_low),
                                UNSEEN_CALLS * class->modes[0].holding / self->duration);
    return present * blocked->simulated;
}

static void allow_for_rare_class(const context *self)
{
    int rare = 0;
    double unseen = 0;
    for (int k = 0; k < self->system->class_count; k++) {
        const double blocking = unseen_blocking(self, k);
        rare = blocking > unseen ? k : rare;
        unseen = fmax(unseen, blocking);
    }
    for (ll_result_row *row = self->rows; row < self->rows + self->system->row_count; row++) {
        const bool is_plain = row->remark == LL_REMARK_NONE || row->remark == LL_REMARK_FEW_LOSSES;
        if (ll_is_congestion(row->row.measure) && row->row.index != rare && is_plain &&
            unseen > row->ci_high - row->simulated) {
            row->ci_high = fmin(1, row->ci_high + unseen);
            row->remark = LL_REMARK_RARE_CLASS;
        }
    }
}

/* What one row's evidence says of another's. */
static void compare_rows(const context *self)
{
    const ll_system *system = self->system;
    for (int k = 0; k < system->class_count; k++)
        follow_bandwidth(self, k);
    if (ll_is_one_link(system))
        allow_for_rare_class(self);
    for (ll_result_row *row = self->rows; row < self->rows + system->row_count; row++)
        if (row->remark == LL_REMARK_NONE && !ll_measure_table[row->row.measure].is_probability &&
            calls_carried(self, row->row.of, row->row.index) < LL_FEW_EVENTS)
            row->remark = LL_REMARK_FEW_CALLS;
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
    const double memory = ll_memory_time(system);
    const context self = {system,
                          ll_confidence_of(point->settings.confidence, count),
                          ll_engine_of(point->settings.engine)->counts_calls,
                          (double)count * (double)point->round.calls,
                          duration,
                          memory > 0 ? duration / memory : INFINITY,
                          peaks,
                          result->rows};
    for (int r = 0; r < result->row_count; r++)
        estimate_row(&self,
                     (ll_samples){result->amounts + r, result->bases + r, result->row_count, count},
                     &result->rows[r]);
    compare_rows(&self);
    result->is_short_run = self.renewals < (double)SHORT_RUN * count;
    result->is_short_warmup = point->settings.warmup < SHORT_WARMUP * ll_relaxation_time(system);
    result->is_clockwork = ll_is_clockwork(system);
    free(peaks);
    return LL_OK;
}
