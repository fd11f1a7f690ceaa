/* One --set, applied to a checked tree. */
#ifndef LL_CONFIG_SET_H
#define LL_CONFIG_SET_H

#include "src/config/tree.h"

/* Gives a key a value as typed on the command line, and pins it there. */
void ll_set_path(ll_node *root, const char *path, const char *value, ll_origin origin,
                 ll_arena *arena, ll_diagnostics *diagnostics);

#endif
