#include "analytic/exact/sort.h"

#include "analytic/exact/start.h"

#include <assert.h>
#include <string.h>

enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS, WORD_BITS = 64 };

static int digit_of(const ll_key_set *set, int number, int word, int shift)
{
    return (int)(ll_key_at(set, number)[word] >> shift & (DIGITS - 1));
}

static void sort_by_digit(const ll_key_set *set, int word, int shift, int *order, int *scratch)
{
    int next[DIGITS + 1] = {0};
    for (int i = 0; i < set->count; i++)
        next[digit_of(set, i, word, shift) + 1]++;
    for (int d = 1; d < DIGITS; d++)
        next[d] += next[d - 1];
    for (int i = 0; i < set->count; i++)
        scratch[next[digit_of(set, order[i], word, shift)]++] = order[i];
    memcpy(order, scratch, set->count * sizeof *order);
}

/* A radix sort. `order` gives each place's number in the set, and `place` is its inverse. */
static void sort_keys(const ll_key_set *set, int *order, int *place)
{
    for (int i = 0; i < set->count; i++)
        order[i] = i;
    for (int word = set->words - 1; word >= 0; word--) {
        uint64_t used = 0;
        for (int i = 0; i < set->count; i++)
            used |= ll_key_at(set, i)[word];
        for (int shift = 0; shift < WORD_BITS; shift += DIGIT_BITS)
            if (used >> shift & (DIGITS - 1))
                sort_by_digit(set, word, shift, order, place);
    }
    for (int i = 0; i < set->count; i++)
        place[order[i]] = i;
    assert(order[0] == 0);
}

/* Leaves first[j + 1] at the start of row j, from where filling takes it to the row's end. */
static void count_inflows(int *first, const ll_found *found, const int *place)
{
    const int *ends = found->ends.items, *target = found->target.items;
    for (int i = 0, t = 0; i < found->states.count; i++)
        for (; t < ends[i]; t++)
            first[place[target[t]] + 2] += target[t] != i;
    for (int j = 2; j < found->states.count + 2; j++)
        first[j] += first[j - 1];
}

static void fill_matrix(const ll_generator *generator, const ll_found *found, const int *order,
                        const int *place)
{
    const int *ends = found->ends.items, *target = found->target.items;
    const double *rate = found->rate.items;
    for (int from = 0; from < generator->size; from++) {
        const int i = order[from];
        double total = 0;
        for (int t = i > 0 ? ends[i - 1] : 0; t < ends[i]; t++) {
            if (target[t] == i)
                continue;
            const int at = generator->first[place[target[t]] + 1]++;
            generator->source[at] = from;
            generator->rate[at] = rate[t];
            total += rate[t];
        }
        generator->stay[from] = 1 / total;
    }
}

bool ll_sort_into_chain(ll_exact_chain *chain, const ll_found *found, ll_arena *arena)
{
    assert(!found->only_counts);
    const int size = found->states.count, words = found->states.words;
    ll_arena scratch = {0};
    int *order = LL_NEW_LARGE(&scratch, int, size), *place = LL_NEW_LARGE(&scratch, int, size);
    *chain = (ll_exact_chain){.generator = {.size = size,
                                            .first = LL_NEW_LARGE(arena, int, size + 2),
                                            .source = LL_NEW_LARGE(arena, int, found->transitions),
                                            .rate = LL_NEW_LARGE(arena, double, found->transitions),
                                            .stay = LL_NEW_LARGE(arena, double, size)},
                              .probability = LL_NEW_LARGE(arena, double, size),
                              .keys = LL_NEW_LARGE(arena, uint64_t, (size_t)size * words)};
    const bool has_memory = !arena->failed && !scratch.failed;
    if (has_memory) {
        sort_keys(&found->states, order, place);
        for (int i = 0; i < size; i++)
            ll_copy_key(&chain->keys[(size_t)i * words], ll_key_at(&found->states, order[i]),
                        words);
        count_inflows(chain->generator.first, found, place);
        fill_matrix(&chain->generator, found, order, place);
    }
    ll_arena_free(&scratch);
    return has_memory && ll_guess_from_matrix(&chain->generator, chain->probability);
}
