/* Random systems for the tests of the exact chain and the refined method. */
#ifndef LL_TESTS_DRAWN_SYSTEMS_H
#define LL_TESTS_DRAWN_SYSTEMS_H

#include "model/system.h"

typedef struct {
    int capacity, classes, bandwidth; /* the most of each */
    double holding_decades;           /* that holding times span */
    double load_decades; /* that each class's load spans, around its share of the link */
    bool may_mix;        /* stream calls with compression */
    bool may_count;      /* limits on calls, batches and Pascal traffic */
} drawn_ranges;

/* One link with any of its mechanics. */
ll_system drawn_link(int seed, drawn_ranges ranges);

/* Three links with reservation. */
ll_system drawn_network(int seed, drawn_ranges ranges);

/* Two small chains over shared stations and links, and a class beside them. A separable one has a
 * product form. */
ll_system drawn_chains(int seed, bool is_separable);

#endif
