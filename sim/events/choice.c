#include "sim/events/choice.h"

/* `order` has the columns below their share at its front, and the others at its back. */
static void pair_columns(ll_choice *choice, double *share, int *order, int size)
{
    int short_count = 0, first_tall = size;
    for (int at = 0; at < size; at++) {
        order[share[at] < 1 ? short_count++ : --first_tall] = at;
        choice->columns[at] = (uint64_t)at;
    }
    while (short_count > 0 && first_tall < size) {
        const int low = order[--short_count], tall = order[first_tall];
        choice->columns[low] = ((uint64_t)(share[low] * 0x1p64) & ~choice->mask) | (uint64_t)tall;
        share[tall] = (share[tall] - 1) + share[low];
        if (share[tall] < 1)
            order[short_count++] = order[first_tall++];
    }
}

ll_choice ll_choice_of(ll_arena *arena, const double *weights, int count)
{
    int size = 1;
    while (size < count)
        size *= 2;
    ll_choice choice = {LL_NEW(arena, uint64_t, size), (uint64_t)size - 1};
    ll_arena scratch = {0};
    double *share = LL_NEW(&scratch, double, size);
    int *order = LL_NEW(&scratch, int, size);
    arena->failed |= scratch.failed;
    if (!arena->failed) {
        double sum = 0;
        for (int at = 0; at < count; at++)
            sum += weights[at];
        for (int at = 0; at < count; at++)
            share[at] = weights[at] / sum * size;
        pair_columns(&choice, share, order, size);
    }
    ll_arena_free(&scratch);
    return choice;
}
