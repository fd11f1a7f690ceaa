#include "analytic/exact/scope.h"

#include "analytic/product_form.h"
#include "model/features.h"
#include "model/redials.h"

enum {
    /* With these, a product form depends on the times through their means alone. */
    INSENSITIVE_FOR = LL_CLASSIC_FEATURES | LL_CALL_LIMITS | LL_PASCAL,
    SUPPORTED = INSENSITIVE_FOR | LL_BATCHES | LL_COMPLETE_BATCHES | LL_REDIALS | LL_ADMIT_RULES |
                LL_ALTERNATIVES | LL_ROUTE_CHOICE | LL_SPECTRUM
};

static ll_status check_times(const ll_system *system, ll_error *error)
{
    const char *subject = ll_non_exponential_subject(system);
    if (!subject)
        return LL_OK;
    const ll_features sensitive = ll_features_of(system) & ~INSENSITIVE_FOR;
    ll_message obstacle;
    if (sensitive)
        obstacle = ll_say("with %s more than the mean time matters", ll_feature_words(sensitive));
    else if (ll_has_product_form(system, &obstacle))
        return LL_OK;
    return ll_fail(error, LL_NOT_APPLICABLE,
                   "the exact chain needs exponential times, which %s does not have, since %s",
                   subject, obstacle.text);
}

ll_status ll_check_scope(const ll_system *system, ll_error *error)
{
    LL_TRY(ll_check_features(system, SUPPORTED, "chain", "exact", error));
    LL_TRY(ll_check_redials(system, error));
    LL_TRY(check_times(system, error));
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        const ll_customer_chain *chain = &system->chains[step->chain];
        if (chain->population == LL_OPEN_CHAIN && chain->rate > 0 && step->station != LL_LOSS_STEP)
            return ll_fail(error, LL_NOT_APPLICABLE,
                           "the exact chain would have no end, since open chain %s can fill "
                           "station %s without limit",
                           chain->name, system->stations[step->station].name);
    }
    return LL_OK;
}
