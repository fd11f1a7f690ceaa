/* The values that a search may give a key. */
#ifndef LL_SCORE_RANGES_H
#define LL_SCORE_RANGES_H

#include "src/config/scenario.h"

enum { LL_MAX_RANGES = 64 };

typedef struct {
    const char *key;
    double low, high;
    bool is_whole;
    const ll_axis *replaced; /* the sweep's axis of this key alone, or NULL */
} ll_range;

/* Reads texts of the form KEY=LOW:HIGH, and reports every error. */
void ll_read_ranges(const ll_scenario *scenario, const char *const *texts, int count,
                    ll_range *ranges, ll_arena *arena, ll_diagnostics *diagnostics);

/* The value at a place from 0 to 1, in few digits. A wide range is spread by ratios. */
double ll_range_value(const ll_range *range, double place);
double ll_range_place(const ll_range *range, double value);

#endif
