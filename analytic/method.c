#include "analytic/method.h"

#include "analytic/common.h"
#include "analytic/product_form.h"

const ll_method *const ll_methods[] = {
    &ll_recursion_method,
    &ll_product_form_method,
    &ll_reduced_load_method,
    &ll_refined_method,
    NULL,
};

ll_status ll_default_method(const ll_system *system, const ll_method **method, ll_error *error)
{
    const bool recurs = ll_is_one_link(system) && !ll_has_product_form(system, NULL);
    *method = recurs ? &ll_recursion_method : &ll_product_form_method;
    const ll_status status = (*method)->accepts(system, error);
    if (status == LL_OK || status == LL_NO_MEMORY || ll_is_one_link(system) ||
        ll_has_closed_chain(system))
        return status;
    *method = &ll_reduced_load_method;
    return (*method)->accepts(system, error);
}
