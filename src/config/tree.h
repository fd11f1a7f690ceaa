/* A scenario as written: groups, lists and values, each with its line. */
#ifndef LL_CONFIG_TREE_H
#define LL_CONFIG_TREE_H

#include "src/config/diagnostics.h"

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
    int swept : 31;     /* 0, or 1 + the number of the sweep key that gives its value */
    bool is_pinned : 1; /* by --set, so that no sweep varies it */
    const char *key;    /* in a group; lower case */
    const char *text;
    ll_origin origin;
    struct ll_node **children;
    int count, room;
    struct ll_node **by_name; /* a list's entries, once ll_index_entries() has sorted them */
} ll_node;

/* A group's value, or NULL. The group may be NULL. */
ll_node *ll_child(const ll_node *group, const char *key);

static inline bool ll_is_scalar(const ll_node *node)
{
    return node->type != LL_NODE_LIST && node->type != LL_NODE_GROUP;
}

/* Keys are read in any letter case, and kept in lower case. */
void ll_lower_key(char *key);

/* Gives a node this many children, each refused until it is filled. False when out of memory. */
bool ll_make_children(ll_node *parent, int count, ll_arena *arena);

/* A node that shares no children with the original. */
ll_node ll_copy_node(const ll_node *node, ll_arena *arena);

/* Moves the node one level down, under `key`, into a new group or list. */
void ll_wrap_node(ll_node *node, ll_node_type type, const char *key, ll_arena *arena);

/* Adds a copy of `child` and returns it. NULL when out of memory. */
ll_node *ll_append_child(ll_node *parent, ll_node child, ll_arena *arena);

void ll_remove_child(ll_node *group, const char *key);

#endif
