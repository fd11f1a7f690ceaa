#include "analytic/method.h"

#include "analytic/common.h"
#include "analytic/product_form.h"
#include "model/derived.h"

const ll_method *const ll_methods[] = {
    &ll_recursion_method,
    &ll_product_form_method,
    &ll_reduced_load_method,
    &ll_refined_method,
    NULL,
};

static ll_status pass_gate(const ll_method *method, const ll_system *system, ll_error *error)
{
    return ll_check_features(system, method->supports, "method", method->name, error);
}

ll_status ll_method_accepts(const ll_method *method, const ll_system *system, ll_error *error)
{
    LL_TRY(pass_gate(method, system, error));
    return method->accepts(system, error);
}

ll_status ll_method_solve(const ll_method *method, const ll_system *system, ll_solution *solution,
                          ll_error *error)
{
    LL_TRY(pass_gate(method, system, error));
    LL_TRY(method->solve(system, solution, error));
    const ll_features features = ll_features_of(system);
    const ll_features exact_for =
        features & LL_GENERAL_TIMES
            ? (method->exact_for & method->insensitive_for) | LL_GENERAL_TIMES
            : method->exact_for;
    solution->is_exact &= !(features & ~exact_for);
    return ll_derive_values(system, solution->values) ? LL_OK : ll_no_memory(error);
}

ll_status ll_default_method(const ll_system *system, const ll_method **method, ll_error *error)
{
    const bool recurs = ll_is_one_link(system) && !ll_has_exponential_product_form(system, NULL);
    *method = recurs ? &ll_recursion_method : &ll_product_form_method;
    const ll_status status = ll_method_accepts(*method, system, error);
    if (status == LL_OK || status == LL_NO_MEMORY || ll_is_one_link(system) ||
        ll_has_closed_chain(system))
        return status;
    *method = &ll_reduced_load_method;
    return ll_method_accepts(*method, system, error);
}
