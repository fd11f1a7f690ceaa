/* A state packed into a key of a few words. Keys sort as the states do in lexicographic order. */
#ifndef LL_ANALYTIC_EXACT_PACKING_H
#define LL_ANALYTIC_EXACT_PACKING_H

#include "analytic/exact/moves.h"

typedef struct {
    int word, shift, bits;
} ll_key_field;

/* A state beside its key. Going to a similar key is quick, since only what differs is unpacked. */
typedef struct {
    ll_state state;
    uint64_t *key;
    int words;
    ll_key_field *fields; /* each counter's, then one for each position in each queue */
    int *first_position;  /* each queue's first field */
    int *field_at;        /* by bit of the key */
} ll_packed_state;

/* The first state: no calls, and the closed chains' customers at their home steps. False when out
 * of memory. */
bool ll_packed_state_init(ll_packed_state *packed, const ll_layout *layout, ll_arena *arena);

/* Unpacks the counts and the resources in use, which is all that an arriving call sees. */
void ll_unpack_counts(ll_packed_state *packed, const uint64_t *key);

/* Unpacks the whole state. */
void ll_unpack(ll_packed_state *packed, const uint64_t *key);

int ll_count_in_key(const ll_packed_state *packed, const uint64_t *key, int counter);

static inline void ll_add_to_key(const ll_packed_state *packed, uint64_t *key, int counter,
                                 int calls)
{
    const ll_key_field *field = &packed->fields[counter];
    key[field->word] += (uint64_t)calls << field->shift;
}

/* Writes the key of the state that a move leads to. */
void ll_key_after(const ll_packed_state *packed, const ll_move *move, uint64_t *key);

#endif
