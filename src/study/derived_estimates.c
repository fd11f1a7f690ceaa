#include "src/study/derived_estimates.h"

#include "model/derived.h"

#include <math.h>
#include <stdlib.h>

/* Clumps of lost or admitted calls, which weigh differently from class to class. */
typedef struct {
    double weight, squares, heaviest;
} events;

/* What the classes behind one overall row saw. */
typedef struct {
    events lost, admitted;
    double unfound; /* the most weight that one class may have lost where splitting did not look */
    bool has_traffic, can_lose, can_admit;
} members;

/* One more of the heaviest events may well have been missed, so it is counted in. This is how Fay
 * and Feuer bound a weighted sum of Poisson counts. */
static double typical_weight(events seen)
{
    return (seen.squares + seen.heaviest * seen.heaviest) / (seen.weight + seen.heaviest);
}

static void add_events(events *seen, double calls, double weight, double clump)
{
    seen->weight += calls * weight;
    seen->squares += calls * weight * weight * clump;
    seen->heaviest = fmax(seen->heaviest, weight * clump);
}

static void add_member(members *group, const ll_result_row *blocking, ll_estimate calls,
                       double weight, double clump)
{
    const ll_remark remark = blocking->remark;
    if (remark == LL_REMARK_POOR_SETUP || remark == LL_REMARK_NO_LOSSES)
        group->unfound =
            fmax(group->unfound, weight * calls.base * (blocking->ci_high - blocking->simulated));
    group->has_traffic = true;
    if (remark != LL_REMARK_CANNOT_BLOCK) {
        group->can_lose = true;
        add_events(&group->lost, calls.amount, weight, clump);
    }
    if (remark != LL_REMARK_TOO_WIDE) {
        group->can_admit = true;
        add_events(&group->admitted, calls.base - calls.amount, weight, clump);
    }
}

/* `groups` has an entry for each row. */
static void gather_members(const ll_evidence *self, members *groups)
{
    const ll_system *system = self->system;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const int row = ll_row_of(system, LL_OF_CLASS, k, LL_CALL_CONGESTION);
        const ll_result_row *blocking = &self->result->rows[row];
        if (blocking->remark == LL_REMARK_NO_TRAFFIC)
            continue;
        const ll_estimate calls = ll_estimate_ratio(ll_samples_of(self, row), self->confidence);
        const int bandwidth =
            class->own_bandwidth ? class->own_bandwidth : class->modes[0].bandwidth;
        const double clump = ll_clump_size(system, class);
        const int own[] = {LL_ALL, system->row_index.group_of[k]};
        for (int g = 0; g < (own[1] == LL_ALL ? 1 : 2); g++) {
            const int by_calls = ll_row_of(system, LL_OF_GROUP, own[g], LL_OVERALL_CALL_CONGESTION);
            if (by_calls == LL_NO_ROW)
                continue;
            add_member(&groups[by_calls], blocking, calls, 1, clump);
            add_member(
                &groups[ll_row_of(system, LL_OF_GROUP, own[g], LL_OVERALL_BANDWIDTH_CONGESTION)],
                blocking, calls, bandwidth, clump);
        }
    }
}

static ll_remark remark_on_group(const ll_evidence *self, int row, const members *group,
                                 ll_estimate *estimate)
{
    if (!group->has_traffic)
        return LL_REMARK_NO_TRAFFIC;
    if (isnan(estimate->mean))
        return LL_REMARK_NOTHING_SEEN;
    if (!group->can_admit) {
        estimate->low = estimate->high = estimate->mean = 1;
        return LL_REMARK_TOO_WIDE;
    }
    const bool are_losses_rarer = group->can_lose && estimate->mean <= 0.5;
    const double chances =
        self->engine->counts_calls
            ? estimate->base / typical_weight(are_losses_rarer ? group->lost : group->admitted)
            : self->calls / self->clump;
    const ll_remark remark = ll_judge_share(self, row, chances, estimate);
    /* Splitting can be sure of one class's losses, and blind to another's that are larger. */
    const double unfound = group->unfound / estimate->base;
    if (self->engine == &ll_splitting_engine && estimate->mean > 0 &&
        unfound > estimate->high - estimate->mean) {
        estimate->high = fmin(1, estimate->high + unfound);
        return LL_REMARK_POOR_SETUP;
    }
    return group->can_lose ? remark : LL_REMARK_CANNOT_BLOCK;
}

bool ll_estimate_groups(const ll_evidence *self)
{
    const ll_system *system = self->system;
    members *groups = calloc(system->row_count, sizeof *groups);
    if (!groups)
        return false;
    gather_members(self, groups);
    for (int r = system->row_index.measured_count; r < system->row_count; r++) {
        if (system->rows[r].of != LL_OF_GROUP)
            continue;
        ll_estimate estimate = ll_estimate_ratio(ll_samples_of(self, r), self->confidence);
        const ll_remark remark = remark_on_group(self, r, &groups[r], &estimate);
        ll_record_estimate(&self->result->rows[r], estimate, remark);
    }
    free(groups);
    return true;
}

/* The derived rows that one end of each class's interval of call congestion would give. `bases` is
 * for scratch. */
static void derive_end(const ll_evidence *self, bool is_upper, double *ends, double *bases)
{
    const ll_system *system = self->system;
    for (int r = 0; r < system->row_index.measured_count; r++) {
        ends[r] = is_upper ? self->result->rows[r].ci_high : self->result->rows[r].ci_low;
        bases[r] = 1;
    }
    ll_derive_tally(system, ends, bases);
    for (int r = system->row_index.measured_count; r < system->row_count; r++)
        ends[r] /= bases[r];
}

/* Each of these rises with its class's call congestion and depends on nothing else. So its interval
 * is the image of that one, holds the truth exactly as often, and shares its remark. */
bool ll_estimate_class_ratios(const ll_evidence *self)
{
    const ll_system *system = self->system;
    double *lows = calloc(3 * (size_t)system->row_count, sizeof *lows);
    if (!lows)
        return false;
    double *highs = lows + system->row_count, *scratch = highs + system->row_count;
    derive_end(self, false, lows, scratch);
    derive_end(self, true, highs, scratch);
    for (int r = system->row_index.measured_count; r < system->row_count; r++) {
        const ll_row *row = &system->rows[r];
        if (row->of != LL_OF_CLASS)
            continue;
        ll_remark remark = ll_result_of(self, LL_OF_CLASS, row->index, LL_CALL_CONGESTION)->remark;
        ll_estimate estimate = ll_estimate_ratio(ll_samples_of(self, r), self->confidence);
        estimate.mean = estimate.mean > 1 ? 1 : estimate.mean;
        estimate.low = lows[r] > estimate.mean ? estimate.mean : lows[r]; /* by rounding */
        estimate.high = highs[r] < estimate.mean ? estimate.mean : highs[r];
        if (row->measure == LL_GIVEN_UP && system->classes[row->index].redial.probability == 1 &&
            remark != LL_REMARK_NO_TRAFFIC) {
            estimate.low = estimate.high = estimate.mean = 0;
            remark = LL_REMARK_NEVER_GIVES_UP;
        }
        ll_record_estimate(&self->result->rows[r], estimate, remark);
    }
    free(lows);
    return true;
}
