#include "analytic/default_method.h"

#include "analytic/common.h"
#include "analytic/product_form.h"

static ll_status choose(const ll_method *candidate, const ll_system *system,
                        const ll_method **method, ll_error *error)
{
    *method = candidate;
    return ll_method_accepts(candidate, system, error);
}

ll_status ll_default_without_redials(const ll_system *system, const ll_method **method,
                                     ll_error *error)
{
    if (ll_is_one_link(system) && !(ll_features_of(system) & LL_ALTERNATIVES))
        return choose(ll_has_exponential_product_form(system, NULL) ? &ll_product_form_method
                                                                    : &ll_recursion_method,
                      system, method, error);
    if (system->is_link_group && system->link_count > 1)
        return choose(&ll_limited_availability_method, system, method, error);
    const ll_status status = choose(&ll_product_form_method, system, method, error);
    if (status == LL_OK || status == LL_NO_MEMORY || ll_has_closed_chain(system))
        return status;
    return choose(&ll_reduced_load_method, system, method, error);
}
