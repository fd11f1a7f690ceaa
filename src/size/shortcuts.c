/* The shortcuts that share work between trials. Each stands in for a judge only where that judge
 * accepts the system and would give the same values. */
#include "src/size/evaluate.h"

#include "analytic/common.h"
#include "analytic/product_form.h"

static bool follows_recursion(const ll_trial *trial)
{
    const ll_system *system = &trial->system;
    const ll_method *method = trial->question->method;
    if (!ll_has_only(system, LL_POISSON_LINK_FEATURES | LL_FINITE_SOURCES) ||
        trial->judge == LL_JUDGE_SIMULATION || ll_mixes_stream_with_compression(system))
        return false;
    if (trial->judge != LL_JUDGE_FORMULA || method == &ll_product_form_method)
        return ll_has_product_form(system, NULL);
    return !method || method == &ll_recursion_method;
}

bool ll_has_shortcut(const ll_trial *trial)
{
    return follows_recursion(trial) &&
           (!ll_has_finite_sources(&trial->system) ||
            (trial->question->goal == LL_FOR_CAPACITY && ll_can_truncate(trial->given)));
}

ll_status ll_trial_probe(ll_trial *trial, ll_error *error)
{
    const ll_system *system = &trial->system;
    double *blocking = trial->last.blocking;
    bool is_found = true;
    if (!ll_has_shortcut(trial))
        return ll_trial_solve(trial, error);
    if (ll_has_finite_sources(system)) {
        LL_TRY(ll_truncate(&trial->truncation, system, blocking, &is_found, error));
        trial->cost = system->class_count;
    } else {
        LL_TRY(ll_resume_recursion(&trial->recursion, system, blocking, &trial->cost, error));
    }
    trial->last.is_simulated = false;
    return is_found && ll_weigh(trial) ? ll_pace_spend(&trial->pace, trial->cost, error)
                                       : ll_trial_solve(trial, error);
}
