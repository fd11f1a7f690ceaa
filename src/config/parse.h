/* Scenario text to a tree. We read the words and check the punctuation, because libconfig's
 * versions misread large integers, leading zeros and open comments, and refuse mixed arrays and
 * trailing commas. libconfig then builds the structure from a skeleton (skeleton.h). */
#ifndef LL_CONFIG_PARSE_H
#define LL_CONFIG_PARSE_H

#include "src/config/tree.h"

/* Parses decoded text into a group that lives in the arena. NULL if its structure is broken or
 * memory ran out; values that were refused are in it as such. Lines count from origin's; from
 * line 0 they are left out. */
ll_node *ll_parse_tree(const char *text, ll_origin origin, ll_arena *arena,
                       ll_diagnostics *diagnostics);

#endif
