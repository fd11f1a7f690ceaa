/* The stated limits of a system. docs/limits.md lists them for users. */
#ifndef LL_MODEL_LIMITS_H
#define LL_MODEL_LIMITS_H

enum {
    LL_MAX_UNITS = 10000000, /* capacity, limit, bandwidth, reservation */
    LL_MAX_SOURCES = 1000000000,
    LL_MAX_CLASSES = 100000,
    LL_MAX_LINKS = 10000,
    LL_MAX_MODES = 64, /* of a class, with the full one */
    LL_MAX_STATIONS = 1000,
    LL_MAX_CHAINS = 1000,
    LL_MAX_STEPS = 1000, /* of a chain */
    LL_MAX_POPULATION = 1000000,
    LL_MAX_BATCH = 10000, /* a mean size, and the sizes of a list */
    LL_MAX_PEAKEDNESS = 1000,
    LL_MAX_ROUTES = 1000, /* of a class, with its own; and links of a group */
};

/* Every time, load and rate that a user writes is 0 or lies between these. */
#define LL_SMALLEST_VALUE 1e-30
#define LL_LARGEST_VALUE 1e15

#endif
