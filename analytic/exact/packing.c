#include "analytic/exact/packing.h"

#include "analytic/exact/counters.h"
#include "analytic/key_set.h"

#include <assert.h>

enum { WORD_BITS = 64 };

static uint64_t mask_of(const ll_key_field *field)
{
    return ((UINT64_C(1) << field->bits) - 1) << field->shift;
}

static int read_field(const uint64_t *key, const ll_key_field *field)
{
    return (int)((key[field->word] & mask_of(field)) >> field->shift);
}

static void write_field(uint64_t *key, const ll_key_field *field, int value)
{
    key[field->word] = (key[field->word] & ~mask_of(field)) | (uint64_t)value << field->shift;
}

/* The field for values up to `most` that follows another. No field spans two words. */
static ll_key_field field_after(ll_key_field last, int most)
{
    int bits = 1;
    while (most >> bits)
        bits++;
    return bits <= last.shift ? (ll_key_field){last.word, last.shift - bits, bits}
                              : (ll_key_field){last.word + 1, WORD_BITS - bits, bits};
}

static void place_fields(ll_packed_state *packed, const ll_layout *layout)
{
    ll_key_field last = {.shift = WORD_BITS};
    int count = 0;
    for (; count < layout->counter_count; count++)
        last = packed->fields[count] = field_after(last, ll_most_calls(&layout->counters[count]));
    for (int q = 0; q < layout->queue_count; q++) {
        packed->first_position[q] = count;
        for (int p = 0; p < layout->queues[q].room; p++)
            last = packed->fields[count++] = field_after(last, layout->queues[q].step_count - 1);
    }
    packed->words = last.word + 1;
}

/* Writes a queue as it is after a move. Positions past its end hold 0. */
static void write_queue(const ll_packed_state *packed, int q, const ll_move *move, uint64_t *key)
{
    const ll_queue *queue = &packed->state.layout->queues[q];
    const ll_line *line = &packed->state.lines[q];
    const ll_key_field *position = &packed->fields[packed->first_position[q]];
    int length = 0;
    for (int p = 0; p < line->length; p++)
        if (p != move->position || queue->steps[line->customers[p]] != move->from_step)
            write_field(key, &position[length++], line->customers[p]);
    for (int place = 0; place < queue->step_count; place++)
        if (queue->steps[place] == move->to_step)
            write_field(key, &position[length++], place);
    assert(length <= queue->room);
    if (length < line->length)
        write_field(key, &position[length], 0);
}

bool ll_packed_state_init(ll_packed_state *packed, const ll_layout *layout, ll_arena *arena)
{
    size_t field_count = layout->counter_count;
    for (int q = 0; q < layout->queue_count; q++)
        field_count += layout->queues[q].room;
    *packed = (ll_packed_state){.fields = LL_NEW(arena, ll_key_field, field_count),
                                .first_position = LL_NEW(arena, int, layout->queue_count)};
    if (!ll_state_init(&packed->state, layout, arena) || !ll_state_add_lines(&packed->state, arena))
        return false;
    place_fields(packed, layout);
    packed->key = LL_NEW(arena, uint64_t, packed->words);
    packed->field_at = LL_NEW(arena, int, (size_t)packed->words *WORD_BITS);
    if (arena->failed)
        return false;
    for (size_t f = 0; f < field_count; f++) {
        const ll_key_field *field = &packed->fields[f];
        for (int bit = field->shift; bit < field->shift + field->bits; bit++)
            packed->field_at[field->word * WORD_BITS + bit] = (int)f;
    }
    const ll_move no_move = {.from_step = LL_NONE, .to_step = LL_NONE};
    for (int q = 0; q < layout->queue_count; q++)
        write_queue(packed, q, &no_move, packed->key);
    return true;
}

int ll_count_in_key(const ll_packed_state *packed, const uint64_t *key, int counter)
{
    return read_field(key, &packed->fields[counter]);
}

void ll_unpack_counts(ll_packed_state *packed, const uint64_t *key)
{
    ll_state *state = &packed->state;
    for (int w = 0; w < packed->words; w++) {
        for (uint64_t changed = key[w] ^ packed->key[w]; changed;) {
            const int f = packed->field_at[w * WORD_BITS + __builtin_ctzll(changed)];
            if (f < state->layout->counter_count)
                ll_add_to_counter(state, f, read_field(key, &packed->fields[f]) - state->calls[f]);
            changed &= ~mask_of(&packed->fields[f]);
        }
        packed->key[w] = key[w];
    }
}

void ll_unpack(ll_packed_state *packed, const uint64_t *key)
{
    ll_state *state = &packed->state;
    const ll_layout *layout = state->layout;
    ll_unpack_counts(packed, key);
    state->held_count = 0;
    for (int c = 0; c < layout->counter_count; c++)
        if (state->calls[c] > 0)
            state->held[state->held_count++] = c;
    for (int q = 0; q < layout->queue_count; q++) {
        ll_line *line = &state->lines[q];
        line->length = 0;
        for (int place = 0; place < layout->queues[q].step_count; place++)
            line->length += ll_customers_at(state, layout->queues[q].steps[place]);
        for (int p = 0; p < line->length; p++)
            line->customers[p] = read_field(key, &packed->fields[packed->first_position[q] + p]);
    }
}

void ll_key_after(const ll_packed_state *packed, const ll_move *move, uint64_t *key)
{
    ll_copy_key(key, packed->key, packed->words);
    if (move->from != LL_NONE)
        ll_add_to_key(packed, key, move->from, -1);
    if (move->to != LL_NONE)
        ll_add_to_key(packed, key, move->to, 1);
    if (move->from_step != LL_NONE || move->to_step != LL_NONE)
        for (int q = 0; q < packed->state.layout->queue_count; q++)
            write_queue(packed, q, move, key);
}
