#include "analytic/network/table.h"

#include <math.h>

enum { WORD_BITS = 64, FIRST_SLOT_BITS = 4 };

static void add_field(ll_tables *all, ll_table *table, int resource)
{
    const ll_field *last = table->field_count ? &table->fields[table->field_count - 1] : NULL;
    ll_field field = {.resource = resource,
                      .word = last ? last->word : 0,
                      .shift = last ? last->shift + last->bits + 1 : 0,
                      .bits = ilogb(all->network->resources[resource].capacity + 1) + 1};
    if (field.shift + field.bits + 1 > WORD_BITS) {
        field.word++;
        field.shift = 0;
    }
    all->field_of[resource] = table->field_count;
    table->fields[table->field_count++] = field;
    table->word_count = field.word + 1;
}

static void lay_out_fields(ll_tables *all, const ll_part *part, ll_table *table)
{
    table->word_count = 1;
    for (int i = 0; i < part->border_count; i++)
        add_field(all, table, part->borders[i].resource);
    for (int side = 0; side < 2; side++) {
        const ll_part *half = &all->plan->parts[part->halves[side]];
        for (int i = 0; i < half->border_count; i++) {
            const int resource = half->borders[i].resource, at = all->field_of[resource];
            if (at >= table->field_count || table->fields[at].resource != resource)
                add_field(all, table, resource);
        }
    }
}

static void describe_words(const ll_network *network, const ll_part *part, ll_table *table)
{
    int largest_population = 0;
    for (int i = 0; i < table->field_count; i++) {
        const ll_field *field = &table->fields[i];
        const ll_resource *resource = &network->resources[field->resource];
        const uint64_t mask = (((uint64_t)1 << field->bits) - 1) << field->shift;
        ll_word *word = &table->words[field->word];
        ll_bound_field(&word->capacity, field, resource->capacity);
        if (i < part->border_count) {
            word->kept |= mask;
        } else if (resource->kind == LL_CHAIN_RESOURCE) {
            word->chains |= mask;
            word->populations |= (uint64_t)resource->capacity << field->shift;
            if (resource->capacity > largest_population)
                table->pivot = field;
            largest_population = ll_max(largest_population, resource->capacity);
        }
    }
}

/* A leaf's states are its counts, and then the same with an arrival. */
static int total_in(const ll_tables *all, int part, int state, int border)
{
    const ll_table *table = &all->tables[part];
    const int f = all->plan->parts[part].factor;
    if (f == LL_NONE)
        return ll_field_value(&table->fields[border],
                              &table->states[(size_t)state * (size_t)table->word_count]);
    const ll_factor *factor = &all->network->factors[f];
    const bool arrives = state > factor->most_calls;
    return (arrives ? state - factor->most_calls - 1 : state) * factor->uses[border].units +
           (arrives && factor->uses[border].resource == factor->arrival);
}

static void place_half(const ll_tables *all, const ll_table *join, int half)
{
    const ll_part *part = &all->plan->parts[half];
    const ll_table *table = &all->tables[half];
    for (int i = 0; i < part->border_count; i++) {
        const ll_field *field = &join->fields[all->field_of[part->borders[i].resource]];
        uint64_t *word = &table->placed[field->word];
        for (int state = 0; state < table->count; state++, word += join->word_count)
            *word |= (uint64_t)total_in(all, half, state, i) << field->shift;
    }
}

static void sort_by_pivot(ll_tables *all, ll_table *join, const ll_table *right)
{
    /* An arrival can make one customer more than the population. */
    const int values = all->network->resources[join->pivot->resource].capacity + 2;
    const size_t words = (size_t)join->word_count;
    int *first = join->first_by_pivot = LL_NEW(all->arena, int, values + 1);
    join->by_pivot = LL_NEW(all->arena, int, right->count);
    if (!first || !join->by_pivot)
        return;
    for (int state = 0; state < right->count; state++)
        first[ll_field_value(join->pivot, &right->placed[state * words])]++;
    for (int value = 0; value < values; value++)
        first[value + 1] += first[value];
    for (int state = right->count - 1; state >= 0; state--)
        join->by_pivot[--first[ll_field_value(join->pivot, &right->placed[state * words])]] = state;
}

bool ll_start_join(ll_tables *all, int part)
{
    ll_arena *arena = all->arena;
    const ll_part *parts = all->plan->parts, *own = &parts[part];
    ll_table *join = &all->tables[part];
    ll_table *left = &all->tables[own->halves[0]], *right = &all->tables[own->halves[1]];
    join->fields = LL_NEW(arena, ll_field,
                          parts[own->halves[0]].border_count + parts[own->halves[1]].border_count);
    if (!join->fields)
        return false;
    lay_out_fields(all, own, join);
    const size_t words = (size_t)join->word_count;
    join->most_states = (int)fmin(own->states, (double)left->count * right->count);
    join->words = LL_NEW(arena, ll_word, words);
    join->sum = LL_NEW(arena, uint64_t, words);
    join->states = LL_NEW(arena, uint64_t, join->most_states * words);
    join->inside = LL_NEW(arena, ll_wide, join->most_states);
    join->slot_bits = FIRST_SLOT_BITS;
    join->slots = LL_NEW(arena, int, 1 << join->slot_bits);
    left->placed = LL_NEW(arena, uint64_t, left->count * words);
    right->placed = LL_NEW(arena, uint64_t, right->count * words);
    if (arena->failed)
        return false;
    describe_words(all->network, own, join);
    place_half(all, join, own->halves[0]);
    place_half(all, join, own->halves[1]);
    if (join->pivot)
        sort_by_pivot(all, join, right);
    return !arena->failed;
}

/* The slot that holds the state, or the free one where it belongs. */
static inline int *slot_of(const ll_table *table, const uint64_t *state, int words)
{
    uint64_t hash = 0;
    for (int w = 0; w < words; w++)
        hash = ll_scramble(hash + state[w]);
    const size_t mask = ((size_t)1 << table->slot_bits) - 1;
    for (size_t at = hash >> (WORD_BITS - table->slot_bits);; at = (at + 1) & mask) {
        if (!table->slots[at])
            return &table->slots[at];
        const uint64_t *held = &table->states[(size_t)(table->slots[at] - 1) * (size_t)words];
        int same = 0;
        while (same < words && held[same] == state[same])
            same++;
        if (same == words)
            return &table->slots[at];
    }
}

static bool add_state(ll_table *table, const uint64_t *state, ll_arena *arena)
{
    const int words = table->word_count;
    int unhashed = table->count;
    if (table->count == table->most_states) { /* only if two signatures collide in 64 bits */
        arena->failed = true;
        return false;
    }
    if (3 * (size_t)table->count >= (size_t)1 << table->slot_bits) {
        int *slots = LL_NEW(arena, int, (size_t)2 << table->slot_bits);
        if (!slots)
            return false;
        table->slots = slots;
        table->slot_bits++;
        unhashed = 0;
    }
    for (int w = 0; w < words; w++)
        table->states[(size_t)table->count * (size_t)words + (size_t)w] = state[w];
    for (table->count++; unhashed < table->count; unhashed++)
        *slot_of(table, &table->states[(size_t)unhashed * (size_t)words], words) = unhashed + 1;
    return true;
}

/* Inlined twice, so that the usual case of one word has no inner loops. */
static inline __attribute__((always_inline)) int match(ll_table *join, const uint64_t *left,
                                                       const ll_table *right, int first, int end,
                                                       ll_match *matches, ll_arena *arena,
                                                       int words)
{
    uint64_t one_word = 0;
    uint64_t *sum = words == 1 ? &one_word : join->sum;
    int count = 0;
    for (int at = first; at < end; at++) {
        const int state = join->pivot ? join->by_pivot[at] : at;
        uint64_t misfits = 0;
        for (int w = 0; w < words; w++) {
            const ll_word *word = &join->words[w];
            const uint64_t totals = left[w] + right->placed[(size_t)state * (size_t)words + w];
            misfits |= (totals + word->capacity.bias) & word->capacity.guards;
            misfits |= (totals & word->chains) ^ word->populations;
            sum[w] = totals & word->kept;
        }
        if (misfits)
            continue;
        const int found = *slot_of(join, sum, words);
        if (!found && !add_state(join, sum, arena))
            break;
        matches[count++] = (ll_match){state, (found ? found : join->count) - 1};
    }
    return count;
}

int ll_list_matches(ll_tables *all, int part, int left, ll_match *matches)
{
    const int *halves = all->plan->parts[part].halves;
    ll_table *join = &all->tables[part];
    const ll_table *right = &all->tables[halves[1]];
    const uint64_t *own = &all->tables[halves[0]].placed[(size_t)left * (size_t)join->word_count];
    int first = 0, end = right->count;
    if (join->pivot) {
        const int missing = all->network->resources[join->pivot->resource].capacity -
                            ll_field_value(join->pivot, own);
        if (missing < 0)
            return 0;
        first = join->first_by_pivot[missing];
        end = join->first_by_pivot[missing + 1];
    }
    if (join->word_count == 1)
        return match(join, own, right, first, end, matches, all->arena, 1);
    return match(join, own, right, first, end, matches, all->arena, join->word_count);
}
