/* The exact solution of a system with a product form. */
#include "analytic/link/link.h"
#include "analytic/network/network.h"
#include "analytic/product_form.h"

static const char *advice_for(const ll_system *system)
{
    if (ll_is_one_link(system))
        return "use --method recursion";
    ll_error obstacle;
    return ll_has_closed_chain(system) || !ll_queues_are_separable(system, &obstacle)
               ? "simulate instead"
               : "use --method reduced-load, or simulate";
}

static ll_status accepts(const ll_system *system, ll_error *error)
{
    if (!ll_has_product_form(system, error))
        return ll_fail(error, LL_NOT_APPLICABLE, "%s; %s", error->text, advice_for(system));
    if (ll_is_one_link(system))
        return ll_link_accepts(system, error);
    const ll_status status = ll_network_accepts(system, error);
    if (status == LL_TOO_LARGE)
        ll_describe(error, "%s; %s", error->text, advice_for(system));
    return status;
}

static ll_status solve(const ll_system *system, ll_solution *solution, ll_error *error)
{
    return (ll_is_one_link(system) ? ll_link_solve : ll_network_solve)(system, solution, error);
}

const ll_method ll_product_form_method = {
    .name = "product-form",
    .summary = "the normalisation constant by convolution; exact for any distribution of times",
    .applies_to = "links, loss networks and queueing-loss networks that have a product form",
    .accepts = accepts,
    .solve = solve,
};
