/* The exact solution of a system with a product form. */
#include "analytic/link/link.h"
#include "analytic/network/network.h"
#include "analytic/product_form.h"

static ll_status accepts(const ll_system *system, ll_error *error)
{
    ll_message obstacle;
    if (!ll_has_exponential_product_form(system, &obstacle))
        return ll_fail(error, LL_NOT_APPLICABLE, "%s", obstacle.text);
    return (ll_is_one_link(system) ? ll_link_accepts : ll_network_accepts)(system, error);
}

static ll_status solve(const ll_system *system, ll_solution *solution, ll_error *error)
{
    return (ll_is_one_link(system) ? ll_link_solve : ll_network_solve)(system, solution, error);
}

const ll_method ll_product_form_method = {
    .name = "product-form",
    .summary = "the normalisation constant by convolution; exact for any distribution of times, "
               "but with batches only for exponential ones",
    .applies_to = "links, loss networks and queueing-loss networks that have a product form, also "
                  "with max_calls, Pascal traffic and partly blocked batches",
    .supports = LL_PRODUCT_FORM_FEATURES,
    .exact_for = LL_PRODUCT_FORM_FEATURES,
    .insensitive_for = LL_INSENSITIVE_FEATURES,
    .accepts = accepts,
    .solve = solve,
};
