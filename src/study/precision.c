/* How many calls to simulate for a stated precision. Each decision rests on a whole round's
 * results alone, so it is the same for any number of threads. */
#include "src/study/point.h"

#include <math.h>

enum {
    /* Stopping on a variance from fewer would favour runs in which it is low by chance. */
    LEAST_REPLICATIONS = 30,
    /* Past this many, longer replications are cheaper: each needs a warm-up. */
    MOST_REPLICATIONS = 300,
    MOST_GROWTH = 100, /* of a replication's length, from one round to the next */
    BLIND_GROWTH = 10, /* where nothing was lost yet */
    UNSEEN_LOSSES = 3  /* a run with no loss may well have had this many on average */
};
static const double margin = 1.1;

static double budget_of(const ll_settings *settings)
{
    return !isnan(settings->budget)               ? settings->budget
           : settings->engine == LL_ENGINE_VECTOR ? LL_VECTOR_BUDGET
                                                  : LL_EVENTS_BUDGET;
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
        const double losses_needed = pow(2 / precision, 2);
        return losses_needed / UNSEEN_LOSSES > affordable ? INFINITY : BLIND_GROWTH;
    }
    const double half_width = fmax(row->ci_high - row->simulated, row->simulated - row->ci_low);
    const double growth = pow(half_width / (precision * row->simulated), 2);
    /* A widened interval overstates the need. */
    return row->remark == LL_REMARK_FEW_LOSSES ? fmin(growth, BLIND_GROWTH) : growth;
}

bool ll_next_round(ll_point *point, ll_round *next)
{
    const ll_settings *settings = &point->settings;
    if (isnan(settings->precision))
        return false;
    const double count = point->round.replications, calls = (double)point->round.calls;
    const double done = count * calls, allowed = budget_of(settings) - point->spent;
    double growth = 0;
    for (int r = 0; r < point->result->row_count; r++) {
        ll_result_row *row = &point->result->rows[r];
        const double need = growth_for(row, settings->precision, allowed / done);
        row->fell_short = need > 1;
        growth = isinf(need) ? growth : fmax(growth, need);
    }
    if (growth <= 1)
        return false;

    const int least = ll_first_round(settings).replications;
    const double wanted = fmin(done * growth * margin, allowed);
    const double room = floor((double)LL_MAX_KEPT_VALUES / 2 / point->result->row_count);
    const double most = fmin(fmax(MOST_REPLICATIONS, 10.0 * least), room);
    /* Starting again must leave enough to do better than going on would. */
    if (fmin(wanted, allowed - done) > fmax(most * calls, 2 * done) || wanted > room * calls) {
        /* Half of the need, so that a better estimate decides the rest. */
        const double total = fmin(wanted, allowed - done) / 2;
        const double longer = fmin(floor(total / least), MOST_GROWTH * calls);
        *next = (ll_round){least, (int64_t)longer};
        if (longer > calls)
            return true;
    }
    const double replications = fmin(fmin(ceil(wanted / calls), floor(allowed / calls)), room);
    *next = (ll_round){(int)fmin(replications, LL_MAX_REPLICATIONS), point->round.calls};
    return next->replications > count;
}
