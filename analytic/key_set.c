#include "analytic/key_set.h"

#include <stdlib.h>

enum { FIRST_TABLE_SIZE = 64, HALF_WORD = 32 };

bool ll_grow(ll_growing *array, size_t bytes)
{
    if (bytes <= array->bytes)
        return true;
    const size_t ample = bytes + bytes / 4;
    void *items = realloc(array->items, ample);
    if (items)
        *array = (ll_growing){items, ample};
    return items != NULL;
}

static size_t hash_of(const uint64_t *key, int words)
{
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
    uint64_t hash = 0;
    /* A product mixes bits upwards only, so the high half is folded down before each. */
    for (int w = 0; w < words; w++) {
        hash ^= key[w];
        hash = (hash ^ hash >> HALF_WORD) * golden_ratio;
    }
    return (hash ^ hash >> HALF_WORD) * golden_ratio >> HALF_WORD;
}

static bool are_equal(const uint64_t *a, const uint64_t *b, int words)
{
    for (int w = 0; w < words; w++)
        if (a[w] != b[w])
            return false;
    return true;
}

/* The entry that has the key, or the empty one where it belongs. */
static inline int *entry_for(const ll_key_set *set, const uint64_t *key)
{
    for (size_t at = hash_of(key, set->words);; at++) {
        int *entry = &set->table[at & (set->table_size - 1)];
        if (!*entry || are_equal(ll_key_at(set, *entry - 1), key, set->words))
            return entry;
    }
}

static bool enlarge_table(ll_key_set *set)
{
    const size_t size = set->table_size ? 2 * set->table_size : FIRST_TABLE_SIZE;
    int *table = calloc(size, sizeof *table);
    if (!table)
        return false;
    free(set->table);
    set->table = table;
    set->table_size = size;
    for (int number = 0; number < set->count; number++)
        *entry_for(set, ll_key_at(set, number)) = number + 1;
    return true;
}

int ll_number_key(ll_key_set *set, const uint64_t *key)
{
    if (!set->table && !enlarge_table(set))
        return -1;
    int *entry = entry_for(set, key);
    if (!*entry) {
        const size_t used = (size_t)set->count * set->words;
        if (!ll_grow(&set->keys, (used + set->words) * sizeof *key))
            return -1;
        ll_copy_key((uint64_t *)set->keys.items + used, key, set->words);
        *entry = ++set->count;
        return 2 * (size_t)set->count <= set->table_size || enlarge_table(set) ? set->count - 1
                                                                               : -1;
    }
    return *entry - 1;
}

/* Last in, first out: the search for a key passes only over keys that were added before it. */
void ll_key_set_clear(ll_key_set *set)
{
    for (; set->count > 0; set->count--)
        *entry_for(set, ll_key_at(set, set->count - 1)) = 0;
}

void ll_key_set_free(ll_key_set *set)
{
    free(set->keys.items);
    free(set->table);
    *set = (ll_key_set){.words = set->words};
}
