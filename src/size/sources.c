/* The most sources that the links can serve. Each source keeps its own traffic. */
#include "model/limits.h"
#include "src/size/largest.h"

#include <math.h>

static void turn_sources(ll_trial *trial, double sources)
{
    ll_trial_set_sources(trial, (int)sources);
}

ll_status ll_find_most_sources(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    const ll_class *counted = &trial->system.classes[ll_trial_counted_class(trial)];
    const ll_dial dial = {.turn = turn_sources,
                          .safe_end = 1,
                          .risky_end = LL_MAX_SOURCES,
                          .start = counted->sources};
    ll_crossing crossing;
    LL_TRY(ll_find_largest(trial, dial, findings, &crossing, error));
    if (isnan(crossing.meets))
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("even with one source of %s, %s misses its target",
                                       counted->name, trial->callers[trial->worst].name),
                                ll_say("give it more capacity or a looser target"));
    if (isnan(crossing.misses))
        return ll_fail_advising(
            error, LL_BAD_INPUT,
            ll_say("the targets are met however many sources %s has", counted->name),
            ll_say("give stricter targets, or ask for the capacity"));
    return LL_OK;
}
