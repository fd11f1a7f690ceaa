/* The structure of some scenario text, in a form that every version of libconfig reads alike.
 * Keys and values go to a table, and their numbers stand in their place: "k0={k1=2;}". */
#ifndef LL_CONFIG_SKELETON_H
#define LL_CONFIG_SKELETON_H

#include "src/config/tree.h"
#include "src/text/buffer.h"

/* Starts as {0}, then ll_restart_skeleton(). */
typedef struct {
    ll_buffer text;
    ll_buffer tokens; /* an array of ll_node */
    size_t blocks;    /* that libconfig will allocate for it, at most */
    ll_origin origin; /* of its first line */
    int line;         /* that the text has reached */
} ll_skeleton;

void ll_restart_skeleton(ll_skeleton *skeleton, ll_origin origin);

/* A mark is one of { } ( ) = , ; */
void ll_add_mark(ll_skeleton *skeleton, char mark, int line);
void ll_add_token(ll_skeleton *skeleton, const ll_node *token, bool is_key);

/* Has libconfig parse the skeleton into a group. False after an error, or out of memory. */
bool ll_parse_skeleton(const ll_skeleton *skeleton, ll_node *group, ll_arena *arena,
                       ll_diagnostics *diagnostics);

void ll_skeleton_free(ll_skeleton *skeleton);

#endif
