/* Seeded random systems, for the event engine's tests. */
#ifndef LL_TESTS_MIXED_SYSTEMS_H
#define LL_TESTS_MIXED_SYSTEMS_H

#include "tests/support/support.h"

enum { CLASSES = 3 };

/* What a link may have. */
enum {
    FLEXIBLE = 1,
    COMPRESSION = 2,
    MODES = 4,
    SOURCES = 8,
    RESERVATION = 16,
    SHAPES = 32,
    EQUALISED = 64,
    SMALL = 128, /* few enough states to solve at once */
    PLAIN = SOURCES | RESERVATION | SHAPES,
    EVERYTHING = PLAIN | FLEXIBLE | COMPRESSION | MODES
};

/* One link with CLASSES classes. */
ll_system mixed_link(int seed, int features);

/* Two small links, a class, three stations and two branching chains, with exponential times.
 * The first chain is closed, and so is the second unless `is_open`. */
ll_system mixed_network(int seed, bool is_open);

#endif
