/* Dotted keys, as --set and sweeps write them: classes.voice.retries.1.bandwidth. An entry of a
 * list goes by its name, or by its place from 1. */
#ifndef LL_CONFIG_PATH_H
#define LL_CONFIG_PATH_H

#include "src/config/keys.h"

typedef struct {
    ll_node *node, *parent;
    const ll_key *key, *parent_key;
    bool is_entry; /* the node is one entry of the list that `key` describes */
} ll_target;

/* Finds a key's node in a checked tree. One that the file leaves out is added, as refused, for
 * the caller to fill; so is a list's entry if `may_add_entry`. False after reporting why not. */
bool ll_follow_path(ll_node *root, const char *path, bool may_add_entry, ll_origin origin,
                    ll_arena *arena, ll_diagnostics *diagnostics, ll_target *target);

/* Makes a list of named entries quick to search. It must gain and rename none afterwards. */
void ll_index_entries(ll_node *list, ll_arena *arena);

/* Setting a class's traffic one way drops the way that the file had. */
void ll_drop_rivals(const ll_target *target);

/* Gives a key a value as typed on the command line. Returns its node, or NULL after an error. */
ll_node *ll_set_path(ll_node *root, const char *path, const char *value, ll_origin origin,
                     ll_arena *arena, ll_diagnostics *diagnostics);

#endif
