/* The papers' unified recursion. Where there is a product form, convolution gives the same numbers
 * at a lower cost, and link/ uses it. */
#include "analytic/link/link.h"

enum { INSENSITIVE_FEATURES = LL_CLASSIC_LINK_FEATURES | LL_CALL_LIMITS | LL_PASCAL };

static ll_status accepts(const ll_system *system, ll_error *error)
{
    if (!ll_is_one_link(system))
        return ll_fail(error, LL_NOT_APPLICABLE,
                       "the recursion covers one link with classes alone");
    return ll_link_accepts(system, error);
}

const ll_method ll_recursion_method = {
    .name = "recursion",
    .summary =
        "the papers' occupancy recursion; exact for product forms and classical trunk reservation",
    .applies_to =
        "one link, also with max_calls, Pascal traffic and partly blocked batches, unless "
        "stream calls share it with compression",
    .supports = INSENSITIVE_FEATURES | LL_BATCHES | LL_GENERAL_TIMES,
    .exact_for = INSENSITIVE_FEATURES | LL_BATCHES,
    .insensitive_for = INSENSITIVE_FEATURES,
    .accepts = accepts,
    .solve = ll_link_solve,
};
