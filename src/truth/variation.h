/* One point of a scenario with some keys changed, as a scenario of its own. */
#ifndef LL_TRUTH_VARIATION_H
#define LL_TRUTH_VARIATION_H

#include "src/config/scenario.h"

/* LL_BAD_INPUT, with the first error, if the changes make it invalid. Free the variation whatever
 * the status. */
ll_status ll_vary_point(const ll_scenario *scenario, int point, const ll_override *changes,
                        int change_count, ll_scenario *variation, ll_error *error);

#endif
