/* A scenario as written: groups, lists and values, each with its line. */
#ifndef LL_CONFIG_TREE_H
#define LL_CONFIG_TREE_H

#include "src/config/diagnostics.h"

enum { LL_MAX_NESTING = 16, LL_MAX_GROUP_KEYS = 100, LL_MAX_VALUES = 3000000 };

typedef enum {
    LL_NODE_REFUSED, /* already reported, so that readers pass over it in silence */
    LL_NODE_WORD,    /* without quotes: a number, if anything */
    LL_NODE_TEXT,
    LL_NODE_EITHER, /* from the command line, where text needs no quotes */
    LL_NODE_LIST,
    LL_NODE_GROUP
} ll_node_type;

typedef struct ll_node {
    ll_node_type type;
    int swept;       /* 0, or 1 + the number of the sweep key that gives its value */
    const char *key; /* in a group; lower case */
    const char *text;
    ll_origin origin;
    struct ll_node **children;
    int count, room;
    struct ll_node **by_name; /* a list's entries, once ll_index_entries() has sorted them */
} ll_node;

/* Parses decoded text into a group that lives in the arena. NULL if its structure is broken or
 * memory ran out; values that were refused are in it as such. Lines count from origin's; from
 * line 0 they are left out. */
ll_node *ll_parse_tree(const char *text, ll_origin origin, ll_arena *arena,
                       ll_diagnostics *diagnostics);

/* A group's value, or NULL. The group may be NULL. */
ll_node *ll_child(const ll_node *group, const char *key);

/* Adds a copy of `child` and returns it. NULL when out of memory. */
ll_node *ll_append_child(ll_node *parent, ll_node child, ll_arena *arena);

void ll_remove_child(ll_node *group, const char *key);

#endif
