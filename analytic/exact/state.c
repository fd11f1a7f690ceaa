#include "analytic/exact/state.h"

#include <limits.h>
#include <stdint.h>

bool ll_state_init(ll_state *state, const ll_layout *layout, ll_arena *arena)
{
    *state = (ll_state){.layout = layout,
                        .calls = LL_NEW(arena, int, layout->counter_count),
                        .used = LL_NEW(arena, int, layout->resource_count),
                        .held = LL_NEW(arena, int, layout->counter_count),
                        .most = LL_NEW(arena, int, layout->counter_count)};
    return !arena->failed;
}

/* Each queue in its first order. */
static void fill_lines(ll_state *state)
{
    for (int q = 0; q < state->layout->queue_count; q++) {
        const ll_queue *queue = &state->layout->queues[q];
        ll_line *line = &state->lines[q];
        line->length = 0;
        for (int place = 0; place < queue->step_count; place++)
            for (int n = ll_customers_at(state, queue->steps[place]); n > 0; n--)
                line->customers[line->length++] = place;
    }
}

bool ll_state_add_lines(ll_state *state, ll_arena *arena)
{
    state->lines = LL_NEW(arena, ll_line, state->layout->queue_count);
    for (int q = 0; state->lines && q < state->layout->queue_count; q++)
        state->lines[q].customers = LL_NEW(arena, int, state->layout->queues[q].room);
    if (arena->failed)
        return false;
    fill_lines(state);
    return true;
}

/* How many calls an empty counter could take, when all later ones are empty too. */
static int room_for(const ll_state *state, const ll_counter *counter)
{
    if (counter->stays_empty)
        return 0;
    int room = INT_MAX;
    for (const ll_demand *d = counter->demands; d < counter->demands + counter->demand_count; d++) {
        const int free_units = d->ceiling - state->used[d->resource];
        if (free_units < d->units)
            return 0;
        if (free_units / d->units < room)
            room = free_units / d->units;
    }
    if (state->layout->is_mixed && counter->class != LL_NONE) { /* s T + e C <= (T - t) C */
        const int64_t limit = state->layout->system->links->limit;
        const int64_t capacity = state->layout->system->links->capacity;
        const int stream = state->used[state->layout->stream_resource];
        const int64_t slack =
            (limit - counter->reservation - (state->used[0] - stream)) * capacity - stream * limit;
        const int64_t fitting =
            slack / (counter->demands->units * (counter->is_stream ? limit : capacity));
        if (fitting < room)
            room = (int)fitting;
    }
    return room;
}

bool ll_next_counts(ll_state *state)
{
    for (int c = state->layout->counter_count - 1; c >= 0; c--) {
        if (state->calls[c] == 0) {
            const int room = room_for(state, &state->layout->counters[c]);
            if (room <= 0)
                continue;
            state->held[state->held_count] = c;
            state->most[state->held_count++] = room;
        } else if (state->calls[c] == state->most[state->held_count - 1]) {
            ll_add_to_counter(state, c, -state->calls[c]);
            state->held_count--;
            continue;
        }
        ll_add_to_counter(state, c, 1);
        return true;
    }
    return false;
}

static void swap(int *a, int *b)
{
    const int kept = *a;
    *a = *b;
    *b = kept;
}

/* The next order in the dictionary. After the last: false, and the first. */
static bool next_order(ll_line *line)
{
    int *customers = line->customers;
    int rise = line->length - 2;
    while (rise >= 0 && customers[rise] >= customers[rise + 1])
        rise--;
    if (rise >= 0) {
        int larger = line->length - 1;
        while (customers[larger] <= customers[rise])
            larger--;
        swap(&customers[rise], &customers[larger]);
    }
    for (int low = rise + 1, high = line->length - 1; low >= 0 && low < high; low++, high--)
        swap(&customers[low], &customers[high]);
    return rise >= 0;
}

bool ll_next_state(ll_state *state)
{
    for (int q = state->layout->queue_count - 1; q >= 0; q--)
        if (next_order(&state->lines[q]))
            return true;
    const bool found = ll_next_counts(state);
    fill_lines(state);
    return found;
}
