/* Whether a trial's last evaluation meets the targets. */
#ifndef LL_SIZE_VERDICTS_H
#define LL_SIZE_VERDICTS_H

#include "src/size/trial.h"

/* Sets the trial's excess and its worst caller. False if some caller is so near its target that a
 * shortcut's rounding could decide. */
bool ll_weigh(ll_trial *trial);

/* A simulation passes only if every interval lies within its target. */
static inline bool ll_trial_passes(const ll_trial *trial)
{
    return trial->excess <= 1;
}

/* A target that the blocking equals but for rounding is met. */
bool ll_meets_target(double blocking, double target);

/* By the evaluation's own word, even if it is an approximation's. */
ll_verdict ll_verdict_of(const ll_trial *trial, int caller);

/* Missed if any caller's is, else undecided if any is, else met. */
ll_verdict ll_trial_verdict(const ll_trial *trial);

/* A caller that keeps a simulation undecided because none of its losses were seen, or because it
 * has no interval. No other capacity or load would decide it. LL_UNNAMED if there is none. */
int ll_unresolved_caller(const ll_trial *trial);

#endif
