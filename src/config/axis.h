/* One axis of a sweep, and the labels of its points. */
#ifndef LL_CONFIG_AXIS_H
#define LL_CONFIG_AXIS_H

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
    /* What its column shows: the user's labels, or its keys' values, or else 1, 2, ... */
    const ll_node *labels;
    enum { LL_BY_LABEL, LL_BY_VALUE, LL_BY_NUMBER } labelling;
} ll_axis;

/* Labels an axis that has its keys. `given` is the user's list of labels, or NULL. */
void ll_label_axis(ll_axis *axis, const ll_node *given, ll_arena *arena,
                   ll_diagnostics *diagnostics);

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

#endif
