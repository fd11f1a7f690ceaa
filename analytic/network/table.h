/* The states of one part of a plan, and the pairs of states that a join brings together. Only
 * states that occur are listed, so a long route costs its calls and not its links' capacities. */
#ifndef LL_ANALYTIC_NETWORK_TABLE_H
#define LL_ANALYTIC_NETWORK_TABLE_H

#include "analytic/network/plan.h"

/* A state packs each resource's total into a field of a few words. Above the total lies a guard
 * bit, which adding a bias sets if the total exceeds some bound: one addition tests many. */
typedef struct {
    int resource, word, shift, bits;
} ll_field;

typedef struct {
    uint64_t bias, guards;
} ll_bound;

typedef struct {
    ll_bound capacity;
    uint64_t kept;                /* the fields of the border */
    uint64_t chains, populations; /* the fields of chains that are summed out, and their due */
} ll_word;

typedef struct {
    int count;
    ll_wide *inside;  /* the weight of the part's factors in each state */
    ll_wide *outside; /* and of all other factors, given that state */
    uint64_t *placed; /* the states, in the parent's fields */

    /* The rest is a join's. */
    ll_field *fields; /* the border's, then those that are summed out */
    int field_count, word_count;
    ll_word *words;
    uint64_t *states, *sum;
    int most_states;
    int *slots; /* a hash table of the states' numbers plus 1 */
    int slot_bits;
    const ll_field *pivot; /* a chain that is summed out, or NULL */
    int *by_pivot;         /* the right half's states, by its customers of that chain */
    int *first_by_pivot;
} ll_table;

typedef struct {
    int right, whole;
} ll_match;

typedef struct {
    const ll_network *network;
    const ll_plan *plan;
    ll_table *tables; /* one for each part */
    int *field_of;    /* scratch, for each resource */
    ll_arena *arena;
} ll_tables;

/* Readies a join, whose halves are complete. False when out of memory. */
bool ll_start_join(ll_tables *all, int part);

/* Lists the right half's states that can go with one of the left's, and the state that each pair
 * makes, which is added to the join if it is new. Check the arena. */
int ll_list_matches(ll_tables *all, int part, int left, ll_match *matches);

static inline int ll_field_value(const ll_field *field, const uint64_t *state)
{
    return (int)(state[field->word] >> field->shift & (((uint64_t)2 << field->bits) - 1));
}

/* Makes the bound of the field's word also test that its total is at most `most`. */
static inline void ll_bound_field(ll_bound *bound, const ll_field *field, int most)
{
    const uint64_t guard = (uint64_t)1 << field->bits;
    bound->guards |= guard << field->shift;
    bound->bias |= (guard - 1 - (uint64_t)most) << field->shift;
}

#endif
