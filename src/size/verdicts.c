#include "src/size/verdicts.h"

#include <math.h>

#define ROUNDING 1e-12
#define CLOSE_CALL 1e-8

bool ll_meets_target(double blocking, double target)
{
    return blocking / (target * (1 + ROUNDING)) <= 1;
}

static double excess_of(const ll_trial *trial, int caller)
{
    const double target = trial->callers[caller].target;
    if (target == 0)
        return 0;
    const bool has_interval = trial->last.is_simulated && !trial->is_glancing;
    const double blocking = has_interval ? trial->last.readings[caller].simulated.ci_high
                                         : trial->last.blocking[caller];
    return (isnan(blocking) ? 1 : blocking) / (target * (1 + ROUNDING));
}

bool ll_weigh(ll_trial *trial)
{
    bool is_clear = true;
    trial->excess = 0;
    trial->worst = 0;
    for (int c = 0; c < trial->caller_count; c++) {
        const double excess = excess_of(trial, c);
        is_clear &= trial->callers[c].target == 1 || fabs(excess - 1) > CLOSE_CALL;
        if (excess > trial->excess) {
            trial->excess = excess;
            trial->worst = c;
        }
    }
    return is_clear;
}

ll_verdict ll_verdict_of(const ll_trial *trial, int caller)
{
    const double target = trial->callers[caller].target;
    if (target == 0)
        return LL_NO_TARGET;
    if (!trial->last.is_simulated)
        return ll_meets_target(trial->last.blocking[caller], target) ? LL_MET : LL_MISSED;
    const ll_result_row *row = &trial->last.readings[caller].simulated;
    if (target == 1 || row->ci_high <= target)
        return LL_MET;
    return row->ci_low > target ? LL_MISSED : LL_UNDECIDED;
}

ll_verdict ll_trial_verdict(const ll_trial *trial)
{
    ll_verdict verdict = LL_MET;
    for (int c = 0; c < trial->caller_count && verdict != LL_MISSED; c++) {
        const ll_verdict own = ll_verdict_of(trial, c);
        verdict = own == LL_MISSED || own == LL_UNDECIDED ? own : verdict;
    }
    return verdict;
}

int ll_unresolved_caller(const ll_trial *trial)
{
    if (ll_trial_verdict(trial) != LL_UNDECIDED)
        return LL_UNNAMED;
    for (int c = 0; c < trial->caller_count; c++) {
        const ll_result_row *row = &trial->last.readings[c].simulated;
        if (ll_verdict_of(trial, c) == LL_UNDECIDED && (isnan(row->ci_high) || row->simulated == 0))
            return c;
    }
    return LL_UNNAMED;
}
