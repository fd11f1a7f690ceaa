/* Checks a tree against the table of keys. */
#ifndef LL_CONFIG_SCHEMA_H
#define LL_CONFIG_SCHEMA_H

#include "src/config/keys.h"

/* Afterwards every node has a known key and its key's type and range, or is LL_NODE_REFUSED.
 * Short forms, such as "gamma" for { kind = "gamma"; }, are written out unless they stay short. */
void ll_check_node(ll_node *node, const ll_key *key, ll_arena *arena, ll_diagnostics *diagnostics);

/* The same for one entry of a list key. */
void ll_check_entry(ll_node *entry, const ll_key *key, ll_arena *arena,
                    ll_diagnostics *diagnostics);

#endif
