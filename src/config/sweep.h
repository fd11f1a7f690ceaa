/* Sweeps: axes are crossed, the first fastest, and the keys within an axis move together. */
#ifndef LL_CONFIG_SWEEP_H
#define LL_CONFIG_SWEEP_H

#include "src/config/axis.h"

typedef struct {
    ll_axis *axes;
    ll_swept_key *keys;
    int axis_count, key_count;
    int point_count; /* 1 with no axes */
    ll_origin origin;
} ll_sweep;

/* A --set that holds the axis of this name still, at the point with this label. */
typedef struct {
    const char *axis, *value;
    ll_origin origin;
} ll_pin;

bool ll_is_axis_name(const ll_node *root, const char *name);

/* Reads the sweep of a checked tree, and marks the nodes that it varies. Pinned keys do not
 * vary, and an axis with none that do is left out. */
void ll_read_sweep(ll_node *root, const ll_pin *pins, int pin_count, ll_sweep *sweep,
                   ll_arena *arena, ll_diagnostics *diagnostics);

/* The node itself, or the value that the sweep gives it at this point. */
const ll_node *ll_value_at(const ll_sweep *sweep, const ll_node *node, int point);

#endif
