/* Measured durations from a CSV file, for empirical distributions. */
#ifndef LL_CONFIG_DURATIONS_H
#define LL_CONFIG_DURATIONS_H

#include "src/config/scenario.h"

typedef struct ll_durations {
    struct ll_durations *next;
    const char *file, *column; /* as the scenario names them; "" for no column */
    double *samples;           /* ascending, with a mean of 1 */
    size_t count;              /* 0 if the file was refused */
    double mean, cv;
} ll_durations;

/* What the scenario has already read, or NULL. `column` may be NULL. */
const ll_durations *ll_find_durations(const ll_scenario *scenario, const char *file,
                                      const ll_node *column);

/* Reads a file into the scenario. NULL when out of memory. */
const ll_durations *ll_load_durations(ll_scenario *scenario, const ll_node *file,
                                      const ll_node *column, ll_diagnostics *diagnostics);

#endif
