/* A growing set of keys of a few words, which numbers them in the order in which they are added. */
#ifndef LL_ANALYTIC_KEY_SET_H
#define LL_ANALYTIC_KEY_SET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* An array that keeps its contents as it grows. Starts as {0}; free `items`. */
typedef struct {
    void *items;
    size_t bytes;
} ll_growing;

/* Makes room for that many bytes. False when out of memory. */
bool ll_grow(ll_growing *array, size_t bytes);

/* Starts as {.words = the length of a key}. */
typedef struct {
    int words, count;
    ll_growing keys;
    int *table; /* 1 + a key's number, or 0; at most half full */
    size_t table_size;
} ll_key_set;

/* The most that the table takes for a key. */
enum { LL_KEY_TABLE_BYTES = 4 * sizeof(int) };

/* Valid until the next key is added. */
static inline const uint64_t *ll_key_at(const ll_key_set *set, int number)
{
    return (const uint64_t *)set->keys.items + (size_t)number * set->words;
}

static inline void ll_copy_key(uint64_t *to, const uint64_t *from, int words)
{
    for (int w = 0; w < words; w++)
        to[w] = from[w];
}

/* The key's number, after adding it if it is new. Negative when out of memory, which never
 * befalls a key that is there already. */
int ll_number_key(ll_key_set *set, const uint64_t *key);

/* Takes a time in proportion to the keys, however large the set once was. */
void ll_key_set_clear(ll_key_set *set);

void ll_key_set_free(ll_key_set *set);

#endif
