/* What `check` says of a valid scenario: its model, its size, and which answers it can get. */
#ifndef LL_REPORT_OUTLINE_H
#define LL_REPORT_OUTLINE_H

#include "src/config/scenario.h"

/* Appends whole lines. Fails only when out of memory. */
ll_status ll_outline_scenario(const ll_scenario *scenario, ll_buffer *lines, ll_error *error);

#endif
