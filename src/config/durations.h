/* Measured durations from a CSV file, for empirical distributions. */
#ifndef LL_CONFIG_DURATIONS_H
#define LL_CONFIG_DURATIONS_H

#include "src/config/contents.h"
#include "src/config/csv.h"

/* Which durations a distribution asks for, as the scenario writes it. */
typedef struct {
    const ll_node *file, *column; /* the column may be NULL */
    ll_csv_style style;
    bool skips_zeros;
} ll_durations_source;

typedef struct ll_durations {
    struct ll_durations *next;
    ll_durations_source source;
    double *samples; /* ascending, with a mean of 1 */
    size_t count;    /* 0 if the file was refused */
    double mean, cv;
} ll_durations;

/* What the scenario has already read, or NULL. */
const ll_durations *ll_find_durations(const ll_scenario *scenario,
                                      const ll_durations_source *source);

/* Reads a file into the scenario. NULL when out of memory. */
const ll_durations *ll_load_durations(ll_scenario *scenario, const ll_durations_source *source,
                                      ll_diagnostics *diagnostics);

#endif
