/* A scenario written as JSON, with the same keys: what a program finds easiest to write. */
#ifndef LL_CONFIG_JSON_H
#define LL_CONFIG_JSON_H

#include "src/config/tree.h"

/* Whether the text starts with {, as no other scenario can. */
bool ll_is_json(const char *text);

/* As ll_parse_tree(). A node's origin is its key, such as "FILE: classes.voice.load", in place of
 * a line. A key whose value is null is left out. */
ll_node *ll_parse_json(const char *text, const char *file, ll_arena *arena,
                       ll_diagnostics *diagnostics);

#endif
