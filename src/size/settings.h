/* An answer in a scenario's own keys, so that --set can apply it. */
#ifndef LL_SIZE_SETTINGS_H
#define LL_SIZE_SETTINGS_H

#include "src/size/size.h"

#define LL_LOAD_FACTOR_KEY "load_factor"

/* From a trial that stands at the answer. False when out of memory. */
bool ll_list_settings(const ll_scenario *scenario, int point, const ll_trial *trial,
                      ll_size_answer *answer);

#endif
