#include "analytic/common.h"
#include "analytic/default_method.h"

const ll_method *const ll_methods[] = {
    &ll_recursion_method, &ll_product_form_method,      &ll_reduced_load_method,
    &ll_refined_method,   &ll_extended_erlang_method,   &ll_limited_availability_method,
    &ll_hayward_method,   &ll_equivalent_random_method, NULL,
};

ll_status ll_default_method(const ll_system *system, const ll_method **method, ll_error *error)
{
    if (!(ll_features_of(system) & LL_REDIALS))
        return ll_default_without_redials(system, method, error);
    *method = &ll_extended_erlang_method;
    return ll_method_accepts(*method, system, error);
}
