/* Sweeps: axes are crossed, the first fastest, and the keys within an axis move together. */
#ifndef LL_CONFIG_SWEEP_H
#define LL_CONFIG_SWEEP_H

#include "src/config/tree.h"

typedef struct {
    const char *path;
    int axis;
    ll_node *values; /* one for each of the axis's points; numbers are LL_NODE_WORD */
} ll_swept_key;

typedef struct {
    const char *name;
    int count, stride;
    const ll_swept_key *keys;
    int key_count;
    /* What its column shows: the user's labels, its keys' values, or 1, 2, ... where those differ.
     */
    const ll_node *labels;
    enum { LL_BY_LABEL, LL_BY_VALUE, LL_BY_NUMBER } labelling;
} ll_axis;

typedef struct {
    ll_axis *axes;
    ll_swept_key *keys;
    int axis_count, key_count;
    int point_count; /* 1 with no axes */
    ll_origin origin;
} ll_sweep;

/* What a --set holds still: a node, or the axis of this name at the point with this label. */
typedef struct {
    const ll_node *node;
    const char *axis, *value;
    ll_origin origin;
} ll_pin;

bool ll_is_axis_name(const ll_node *root, const char *name);

/* Reads the sweep of a checked tree, and marks the nodes that it varies. Pinned keys do not
 * vary, and an axis with none that do is left out. */
void ll_read_sweep(ll_node *root, const ll_pin *pins, int pin_count, ll_sweep *sweep,
                   ll_arena *arena, ll_diagnostics *diagnostics);

/* The place of the value with this label, or the axis's count if it has none. */
int ll_find_axis_place(const ll_axis *axis, const char *label);

/* Which of the axis's values a point has, from 0. */
static inline int ll_axis_place(const ll_axis *axis, int point)
{
    return point / axis->stride % axis->count;
}

static inline const ll_node *ll_axis_label(const ll_axis *axis, int point)
{
    return &axis->labels[ll_axis_place(axis, point)];
}

/* The node itself, or the value that the sweep gives it at this point. */
const ll_node *ll_value_at(const ll_sweep *sweep, const ll_node *node, int point);

#endif
