#include "src/study/rounds.h"

#include "src/study/request.h"

#include <math.h>

enum {
    /* Stopping on a variance from fewer would favour runs in which it is low by chance. */
    LEAST_REPLICATIONS = 30,
    /* Past this many times the first round's, longer replications are cheaper: each has a warm-up.
     */
    MOST_MULTIPLE = 10,
    MOST_LENGTHENING = 100, /* of a replication, from one round to the next */
    BLIND_GROWTH = 10,      /* where nothing was lost yet */
    UNSEEN_LOSSES = 3,      /* a run with no loss may well have had this many on average */
    /* Splitting's replications are skewed. Their variance overstates the need as often as not, and
     * many short ones give a sounder interval than a few long ones. */
    MOST_SPLITTING_GROWTH = 8,
    MOST_SPLITTING_MULTIPLE = 100,
    /* A loss that its pilots missed is seldom found later. It gets one part in so many of the
       budget. */
    POOR_SETUP_THRIFT = 300
};
static const double margin = 1.1;        /* so that the next round is likely to be the last */
static const double standard_errors = 2; /* in a half-width, roughly */

static double budget_of(const ll_settings *settings)
{
    return isnan(settings->budget) ? ll_engine_of(settings->engine)->default_budget
                                   : settings->budget;
}

ll_round ll_first_round(const ll_settings *settings)
{
    if (isnan(settings->precision))
        return (ll_round){settings->replications, settings->calls};
    const double replications = fmax(settings->replications, LEAST_REPLICATIONS);
    const double calls = fmin((double)settings->calls, budget_of(settings) / replications);
    return (ll_round){(int)replications, (int64_t)fmax(1, calls)};
}

/* How many times the calls so far a row needs: at most 1 if it is done, and infinite if
 * nothing was lost and even the most hopeful reading of that is past the budget. */
static double growth_for(const ll_result_row *row, double precision, double affordable)
{
    if (!ll_is_congestion(row->row.measure) || row->remark == LL_REMARK_NO_TRAFFIC ||
        row->remark == LL_REMARK_TOO_WIDE || row->remark == LL_REMARK_CANNOT_BLOCK)
        return 0;
    if (!(row->simulated > 0) || isnan(row->ci_high)) {
        const double losses_needed = pow(standard_errors / precision, 2);
        return losses_needed / UNSEEN_LOSSES > affordable ? INFINITY : BLIND_GROWTH;
    }
    if (row->remark == LL_REMARK_POOR_SETUP && affordable < POOR_SETUP_THRIFT)
        return INFINITY;
    const double growth = pow(ll_half_width(row) / (precision * row->simulated), 2);
    /* A widened interval overstates the need. */
    const bool is_widened =
        row->remark == LL_REMARK_FEW_LOSSES || row->remark == LL_REMARK_FEW_PATHS;
    return is_widened ? fmin(growth, BLIND_GROWTH) : growth;
}

static double mark_short_rows(ll_point_result *result, double precision, double affordable)
{
    double growth = 0;
    for (ll_result_row *row = result->rows; row < result->rows + result->row_count; row++) {
        const double need = growth_for(row, precision, affordable);
        row->fell_short = need > 1;
        growth = isinf(need) ? growth : fmax(growth, need);
    }
    return growth;
}

static int count_measured_rows(const ll_point_result *result)
{
    int count = result->row_count;
    while (count > 0 && ll_is_derived(result->rows[count - 1].row.measure))
        count--;
    return count;
}

bool ll_next_round(const ll_settings *settings, double spent, ll_point_result *result,
                   ll_round *round)
{
    if (isnan(settings->precision))
        return false;
    const double count = round->replications, calls = (double)round->calls;
    const double done = count * calls, allowed = budget_of(settings) - spent;
    const double need = mark_short_rows(result, settings->precision, allowed / done);
    if (need <= 1)
        return false;

    const bool splits = settings->engine == LL_ENGINE_SPLITTING;
    const double growth = splits ? fmin(need, MOST_SPLITTING_GROWTH) : need;
    const double wanted = fmin(done * growth * margin, allowed);
    const double least = ll_first_round(settings).replications;
    const double room = floor((double)LL_MAX_KEPT_VALUES / 2 / count_measured_rows(result));
    const double most = fmin(least * (splits ? MOST_SPLITTING_MULTIPLE : MOST_MULTIPLE), room);
    /* Starting again must leave enough to do better than going on would. */
    if (fmin(wanted, allowed - done) > fmax(most * calls, 2 * done) || wanted > room * calls) {
        /* Half of the need, so that a better estimate decides the rest. */
        const double total = fmin(wanted, allowed - done) / 2;
        const double longer = fmin(floor(total / least), MOST_LENGTHENING * calls);
        if (longer > calls) {
            *round = (ll_round){(int)least, (int64_t)longer};
            return true;
        }
    }
    const double replications = fmin(fmin(ceil(wanted / calls), floor(allowed / calls)), room);
    round->replications = (int)fmin(replications, LL_MAX_REPLICATIONS);
    return round->replications > count;
}
