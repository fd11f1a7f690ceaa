/* The exact solution of a system with a product form. */
#include "analytic/link/link.h"
#include "analytic/product_form.h"

static ll_status accepts(const ll_system *system, ll_error *error)
{
    if (!ll_has_product_form(system, error))
        return ll_fail(error, LL_NOT_APPLICABLE, "%s; use another method, or simulate",
                       error->text);
    if (!ll_is_one_link(system))
        return ll_fail(error, LL_NOT_APPLICABLE, "no formula covers networks; simulate");
    return ll_link_accepts(system, error);
}

const ll_method ll_product_form_method = {
    .name = "product-form",
    .summary = "the normalisation constant by convolution; exact for any distribution of times",
    .applies_to = "links, loss networks and queueing-loss networks that have a product form",
    .accepts = accepts,
    .solve = ll_link_solve,
};
