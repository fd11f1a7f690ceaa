#include "analytic/exact/sheets.h"

#include "analytic/exact/counters.h"
#include "analytic/exact/packing.h"

static int roomiest(const ll_layout *layout, int other_than)
{
    int chosen = LL_NONE, most = -1;
    for (int c = 0; c < layout->counter_count; c++) {
        const ll_counter *counter = &layout->counters[c];
        if (c != other_than && !counter->stays_empty && ll_most_calls(counter) > most) {
            most = ll_most_calls(counter);
            chosen = c;
        }
    }
    return chosen;
}

/* The other counts are the digits of a label. If it wraps round, two sheets may share a label,
 * which costs only speed. */
static void weigh_digits(const ll_layout *layout, uint32_t *weights)
{
    const int first = roomiest(layout, LL_NONE), second = roomiest(layout, first);
    uint32_t weight = 1;
    for (int c = layout->counter_count - 1; c >= 0; c--) {
        if (c != first && c != second) {
            weights[c] = weight;
            weight *= (uint32_t)ll_most_calls(&layout->counters[c]) + 1;
        }
    }
}

static uint32_t label_of(const ll_state *state, const uint32_t *weights)
{
    uint32_t label = 0;
    for (int h = 0; h < state->held_count; h++)
        label += weights[state->held[h]] * (uint32_t)state->calls[state->held[h]];
    return label;
}

bool ll_label_sheets(ll_exact_chain *chain, const ll_layout *layout, ll_arena *arena)
{
    if (layout->queue_count > 0 || layout->counter_count < 2)
        return true;
    const int size = chain->generator.size;
    uint32_t *sheet = LL_NEW(arena, uint32_t, size);
    uint32_t *weights = LL_NEW(arena, uint32_t, layout->counter_count);
    ll_packed_state packed;
    if (arena->failed || !ll_packed_state_init(&packed, layout, arena))
        return false;
    weigh_digits(layout, weights);
    if (layout->is_walked) {
        for (int i = 0; i < size; i++) {
            ll_unpack(&packed, &chain->keys[(size_t)i * packed.words]);
            sheet[i] = label_of(&packed.state, weights);
        }
    } else {
        for (int i = 0, index = 0; index < size; i++, ll_next_counts(&packed.state))
            if (chain->is_reached[i])
                sheet[index++] = label_of(&packed.state, weights);
    }
    chain->generator.sheet = sheet;
    return true;
}
