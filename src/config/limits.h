/* The stated limits of a scenario file. Those of a system are in model/limits.h. */
#ifndef LL_CONFIG_LIMITS_H
#define LL_CONFIG_LIMITS_H

enum {
    LL_MAX_NESTING = 16,
    LL_MAX_GROUP_KEYS = 100,
    LL_MAX_VALUES = 8000000, /* in a file */
    LL_MAX_SWEPT_VALUES = 3000000,
    LL_MAX_POINTS = 1000000,
    LL_MAX_AXES = 8,
    LL_MAX_RESULT_ROWS = 10000000, /* over all points */
    LL_MAX_REPLICATIONS = 1000000,
    LL_MOST_FIGURES = 100,
    LL_MOST_SERIES = 8
};
#define LL_MAX_CALLS 1e15

#endif
