/* Dotted keys, as --set and sweeps write them: classes.voice.retries.1.bandwidth. An entry of a
 * list goes by its name, or by its place from 1; a * stands for every entry. */
#ifndef LL_CONFIG_PATH_H
#define LL_CONFIG_PATH_H

#include "src/config/keys.h"

typedef struct {
    ll_node *node, *parent;
    const ll_key *key, *parent_key;
    bool is_entry; /* the node is one entry of the list that `key` describes */
} ll_target;

typedef struct {
    ll_target *each;
    int count;
} ll_targets;

/* Finds a key's nodes in a checked tree. One that the file leaves out is added, as refused, for
 * the caller to fill; so is a list's entry if `may_add_entry`. None after reporting why. */
ll_targets ll_find_targets(ll_node *root, const char *path, bool may_add_entry, ll_origin origin,
                           ll_arena *arena, ll_diagnostics *diagnostics);

/* The same, for the first of them. */
bool ll_follow_path(ll_node *root, const char *path, bool may_add_entry, ll_origin origin,
                    ll_arena *arena, ll_diagnostics *diagnostics, ll_target *target);

/* Makes a list of named entries quick to search. It must gain and rename none afterwards. */
void ll_index_entries(ll_node *list, ll_arena *arena);

/* Setting a class's traffic one way drops the way that the file had. */
void ll_drop_rivals(const ll_target *target);

#endif
