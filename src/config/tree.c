#include "src/config/tree.h"

#include <string.h>

void ll_lower_key(char *key)
{
    for (; *key; key++)
        if (*key >= 'A' && *key <= 'Z')
            *key = (char)(*key - 'A' + 'a');
}

bool ll_make_children(ll_node *parent, int count, ll_arena *arena)
{
    ll_node *nodes = ll_arena_array(arena, (size_t)count, sizeof(ll_node) + sizeof(ll_node *));
    parent->count = parent->room = nodes ? count : 0;
    parent->children = nodes ? (ll_node **)(nodes + count) : NULL;
    for (int i = 0; i < parent->count; i++)
        parent->children[i] = &nodes[i];
    return nodes != NULL;
}

ll_node ll_copy_node(const ll_node *node, ll_arena *arena)
{
    ll_node copy = *node;
    copy.by_name = NULL;
    if (!ll_is_scalar(node) && ll_make_children(&copy, node->count, arena))
        for (int i = 0; i < copy.count; i++)
            *copy.children[i] = ll_copy_node(node->children[i], arena);
    return copy;
}

void ll_wrap_node(ll_node *node, ll_node_type type, const char *key, ll_arena *arena)
{
    ll_node inner = *node;
    inner.key = key;
    inner.is_pinned = false;
    *node = (ll_node){.key = node->key, .origin = node->origin, .is_pinned = node->is_pinned};
    if (ll_make_children(node, 1, arena)) {
        node->type = type;
        *node->children[0] = inner;
    }
}

ll_node *ll_child(const ll_node *group, const char *key)
{
    for (int i = 0; group && group->type == LL_NODE_GROUP && i < group->count; i++)
        if (*group->children[i]->key == *key && strcmp(group->children[i]->key, key) == 0)
            return group->children[i];
    return NULL;
}

ll_node *ll_append_child(ll_node *parent, ll_node child, ll_arena *arena)
{
    if (parent->count >= parent->room) {
        ll_node **children = LL_NEW(arena, ll_node *, 2 * parent->count + 1);
        if (!children)
            return NULL;
        for (int i = 0; i < parent->count; i++)
            children[i] = parent->children[i];
        parent->children = children;
        parent->room = 2 * parent->count + 1;
    }
    ll_node *added = LL_NEW(arena, ll_node, 1);
    if (!added)
        return NULL;
    *added = child;
    parent->children[parent->count++] = added;
    return added;
}

void ll_remove_child(ll_node *group, const char *key)
{
    int kept = 0;
    for (int i = 0; i < group->count; i++)
        if (strcmp(group->children[i]->key, key) != 0)
            group->children[kept++] = group->children[i];
    group->count = kept;
}
