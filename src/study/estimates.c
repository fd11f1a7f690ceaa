#include "src/study/estimates.h"

#include "model/prospects.h"
#include "model/redials.h"
#include "sim/traffic.h"
#include "sim/warmup.h"
#include "src/study/derived_estimates.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* In relaxation times: a replication's least span, and a user's least warm-up. */
enum { SHORT_RUN = 20, SHORT_WARMUP = 3 };
enum { UNSEEN_CALLS = 3 }; /* a run may well miss this many */
#define CROWDED_OUT 0.9    /* a call congestion at which further redials gain little */

/* How many separate events would have made a share 1. */
static double chances_for(const ll_evidence *self, const ll_row *row, const ll_estimate *estimate)
{
    /* A share of time rests on about as many spells as there were arrivals within them, unless it
     * was only looked at now and then. */
    if (row->measure == LL_TIME_CONGESTION)
        return self->calls * (self->looks && row->of == LL_OF_CLASS ? self->looks[row->index] : 1);
    const ll_system *system = self->system;
    const double calls = self->engine->counts_calls ? estimate->base : self->calls;
    return row->of == LL_OF_CLASS ? calls / ll_clump_size(system, &system->classes[row->index])
                                  : calls;
}

/* A rule such as admit = "0.9" refuses with the same chance at all times, so the replications agree
 * to the last digit. That is no coincidence of small counts. */
static bool is_set_by_rule(const ll_evidence *self, const ll_row *row, const ll_estimate *estimate)
{
    return row->of == LL_OF_CLASS && row->measure == LL_TIME_CONGESTION &&
           self->system->classes[row->index].admit &&
           estimate->standard_error < LL_LEAST_HALF_WIDTH * estimate->mean &&
           fmin(estimate->mean, 1 - estimate->mean) * self->calls >= LL_FEW_EVENTS;
}

static ll_remark remark_on_share(const ll_evidence *self, int place, ll_estimate *estimate)
{
    const ll_row *row = &self->system->rows[place];
    if (ll_is_congestion(row->measure) && estimate->mean > 0.5 &&
        ll_is_too_wide(self->system, row)) {
        estimate->low = estimate->high = estimate->mean = 1;
        return LL_REMARK_TOO_WIDE;
    }
    const ll_remark remark =
        ll_judge_share(self, place, chances_for(self, row, estimate), estimate);
    if (is_set_by_rule(self, row, estimate))
        return LL_REMARK_NONE;
    return remark == LL_REMARK_NO_LOSSES && ll_cannot_block(self->system, row, self->peaks)
               ? LL_REMARK_CANNOT_BLOCK
               : remark;
}

static bool is_never_admitted(const ll_system *system, const ll_row *row)
{
    const bool can_be_lost = ll_row_of(system, row->of, row->index, LL_CALL_CONGESTION) >= 0;
    return can_be_lost && ll_is_too_wide(system, row);
}

static ll_remark remark_on_nothing(const ll_evidence *self, const ll_row *row)
{
    if (row->of == LL_OF_LINK ? self->peaks[row->index] == 0
                              : !ll_row_has_traffic(self->system, row))
        return LL_REMARK_NO_TRAFFIC;
    return is_never_admitted(self->system, row) ? LL_REMARK_TOO_WIDE : LL_REMARK_NOTHING_SEEN;
}

/* About how many calls a subject carried. Its earlier rows must be filled. */
static double calls_carried(const ll_evidence *self, ll_subject of, int index)
{
    if (of == LL_OF_LINK)
        return self->calls;
    const ll_result_row *throughput = ll_result_of(self, of, index, LL_THROUGHPUT);
    if (throughput)
        return throughput->simulated * self->duration;
    const double holding = of == LL_OF_CLASS ? self->system->classes[index].modes[0].holding
                                             : self->system->steps[index].holding;
    return ll_result_of(self, of, index, LL_MEAN_CALLS)->simulated * self->duration / holding;
}

static ll_remark remark_on_mean(const ll_evidence *self, const ll_row *row, ll_estimate *estimate)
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
    /* Splitting sees a rare shortfall far more often than the calls would. */
    const double chances = self->engine == &ll_splitting_engine ? DBL_MAX : calls;
    return ll_bound_shortfall(estimate, class->modes[0].bandwidth, self->confidence, chances,
                              fmin(calls, self->renewals))
               ? LL_REMARK_RARELY_COMPRESSED
               : LL_REMARK_NONE;
}

static void estimate_row(const ll_evidence *self, int place)
{
    const ll_row *row = &self->system->rows[place];
    const bool is_share = ll_measure_table[row->measure].is_probability;
    ll_estimate estimate = ll_estimate_ratio(ll_samples_of(self, place), self->confidence);
    const bool saw_nothing = isnan(estimate.mean) || (estimate.mean == 0 && !is_share);
    const ll_remark remark = saw_nothing ? remark_on_nothing(self, row)
                             : is_share  ? remark_on_share(self, place, &estimate)
                                         : remark_on_mean(self, row, &estimate);
    if (row->measure == LL_UTILIZATION) {
        const double capacity = self->system->links[row->index].capacity;
        estimate.mean = estimate.mean > capacity ? capacity : estimate.mean;
        estimate.low = estimate.low > capacity ? capacity : estimate.low;
        estimate.high = estimate.high > capacity ? capacity : estimate.high;
    }
    ll_record_estimate(&self->result->rows[place], estimate, remark);
}

/* A call that gets less bandwidth may stay longer in proportion. */
static void follow_bandwidth(const ll_evidence *self, int k)
{
    const ll_class *class = &self->system->classes[k];
    const ll_result_row *bandwidth = ll_result_of(self, LL_OF_CLASS, k, LL_GRANTED_BANDWIDTH);
    if (!bandwidth || bandwidth->remark != LL_REMARK_RARELY_COMPRESSED ||
        (class->kind != LL_ELASTIC && class->mode_count == 1))
        return;
    ll_result_row *time = ll_result_of(self, LL_OF_CLASS, k, LL_SERVICE_TIME);
    const double high = time->simulated * (2 - bandwidth->ci_low / bandwidth->simulated);
    if (high > time->ci_high) {
        time->ci_high = high;
        time->remark = LL_REMARK_RARELY_COMPRESSED;
    }
}

/* The blocking that a class with few calls may cause, yet not have shown in this run. While one of
 * its calls is in, others are blocked about as often as it would be itself. */
static double unseen_blocking(const ll_evidence *self, int k)
{
    const ll_class *class = &self->system->classes[k];
    const ll_result_row *blocked = ll_result_of(self, LL_OF_CLASS, k, LL_TIME_CONGESTION);
    if (calls_carried(self, LL_OF_CLASS, k) >= LL_FEW_EVENTS || isnan(blocked->ci_low))
        return 0;
    const double present = fmin(ll_calls_unblocked(class) * (1 - blocked->ci_low),
                                UNSEEN_CALLS * class->modes[0].holding / self->duration);
    return present * blocked->simulated;
}

/* Widens the other classes' intervals upwards by the most that one rare class may add. */
static void allow_for_rare_class(const ll_evidence *self)
{
    int rare = 0;
    double unseen = 0;
    for (int k = 0; k < self->system->class_count; k++) {
        const double blocking = unseen_blocking(self, k);
        rare = blocking > unseen ? k : rare;
        unseen = fmax(unseen, blocking);
    }
    for (ll_result_row *row = self->result->rows;
         row < self->result->rows + self->system->row_count; row++) {
        const bool is_plain = row->remark == LL_REMARK_NONE || row->remark == LL_REMARK_FEW_LOSSES;
        const bool is_anothers = row->row.of == LL_OF_GROUP ||
                                 (ll_is_congestion(row->row.measure) && row->row.index != rare);
        if (is_anothers && is_plain && unseen > row->ci_high - row->simulated) {
            row->ci_high = fmin(1, row->ci_high + unseen);
            row->remark = LL_REMARK_RARE_CLASS;
        }
    }
}

/* What one row's evidence says of another's. */
static void compare_rows(const ll_evidence *self)
{
    const ll_system *system = self->system;
    for (int k = 0; k < system->class_count; k++)
        follow_bandwidth(self, k);
    if (ll_is_one_link(system) && self->engine != &ll_splitting_engine)
        allow_for_rare_class(self);
    for (ll_result_row *row = self->result->rows; row < self->result->rows + system->row_count;
         row++)
        if (row->remark == LL_REMARK_NONE && !ll_measure_table[row->row.measure].is_probability &&
            calls_carried(self, row->row.of, row->row.index) < LL_FEW_EVENTS)
            row->remark = LL_REMARK_FEW_CALLS;
}

static bool estimate_rows(const ll_evidence *self)
{
    for (int r = 0; r < self->system->row_index.measured_count; r++)
        estimate_row(self, r);
    if (!ll_estimate_groups(self))
        return false;
    compare_rows(self);
    return ll_estimate_class_ratios(self);
}

/* In a steady state, all the traffic of callers who never give up is carried. The replications
 * together show a shortfall that is too small for the engine to be sure of within one. */
static bool is_piling_up(const ll_evidence *self)
{
    for (int k = 0; k < self->system->class_count; k++) {
        const ll_class *class = &self->system->classes[k];
        if (!ll_never_gives_up(class))
            continue;
        const ll_result_row *calls = ll_result_of(self, LL_OF_CLASS, k, LL_MEAN_CALLS);
        const double most_carried = calls->ci_high + (calls->ci_high - calls->simulated);
        if (most_carried < class->rate * ll_shortest_holding(class) &&
            ll_result_of(self, LL_OF_CLASS, k, LL_CALL_CONGESTION)->simulated > CROWDED_OUT)
            return true;
    }
    return false;
}

ll_status ll_point_estimate(ll_point *point, ll_error *error)
{
    const ll_system *system = &point->system;
    ll_point_result *result = point->result;
    const int count = point->round.replications;
    double *peaks = calloc(system->link_count + system->class_count + 1, sizeof *peaks);
    if (!peaks)
        return ll_no_memory(error);
    ll_peak_demands(system, peaks);
    ll_evidence self = {.system = system,
                        .engine = ll_engine_of(point->settings.engine),
                        .setup = point->setup,
                        .confidence = ll_confidence_of(point->settings.confidence, count),
                        .calls = (double)count * (double)point->round.calls,
                        .peaks = peaks,
                        .result = result};
    for (int r = 0; r < count; r++)
        self.duration += point->durations[r];
    if (self.engine->looks_per_call) {
        self.looks = peaks + system->link_count;
        self.engine->looks_per_call(system, peaks + system->link_count);
    }
    const double memory = ll_memory_time(system);
    self.renewals = memory > 0 ? self.duration / memory : INFINITY;
    self.clump = ll_mean_clump_size(system);
    const bool has_memory = estimate_rows(&self);
    free(peaks);
    /* Splitting spends its calls on copies, and judges their number by its own rules. */
    result->is_short_run =
        self.engine != &ll_splitting_engine && self.renewals < (double)SHORT_RUN * count;
    result->is_piling_up = has_memory && is_piling_up(&self);
    result->is_short_run |= result->is_piling_up;
    result->is_short_warmup = point->settings.warmup < SHORT_WARMUP * ll_relaxation_time(system);
    result->is_clockwork = ll_is_clockwork(system);
    return has_memory ? LL_OK : ll_no_memory(error);
}
