#include "analytic/linear/waves.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* Past these, plain sweeps are about as fast. */
static const double most_slots_per_state = 2, most_strands_per_transition = 0.6;

enum { MOST_STRANDS = 256, DIGIT_BITS = 12, DIGITS = 1 << DIGIT_BITS };
enum { NEAR_AHEAD = 8, MID_AHEAD = 20, FAR_AHEAD = 32 }; /* slots */

typedef struct {
    const ll_generator *generator;
    uint32_t *wave; /* by state */
    int *order;     /* the states, by wave and then by sheet */
    int *slot;      /* by state */
} ordering;

enum { ORDERING_BYTES = sizeof(uint32_t) + 2 * sizeof(int) };

static void number_waves(const ll_generator *generator, uint32_t *wave)
{
    for (int j = 0; j < generator->size; j++) {
        const int *source = &generator->source[generator->first[j]];
        const int *end = &generator->source[generator->first[j + 1]];
        uint32_t own = wave[j];
        for (; source < end && *source < j; source++)
            own = wave[*source] >= own ? wave[*source] + 1 : own;
        for (; source < end; source++)
            wave[*source] = wave[*source] <= own ? own + 1 : wave[*source];
        wave[j] = own;
    }
}

/* A stable radix sort of `order`. It uses `slot` as scratch. */
static void sort_by(ordering *self, const uint32_t *key)
{
    const int size = self->generator->size;
    uint64_t used = 0;
    for (int i = 0; i < size; i++)
        used |= key[i];
    for (int shift = 0; used >> shift; shift += DIGIT_BITS) {
        int next[DIGITS + 1] = {0}, *sorted = self->slot;
        for (int i = 0; i < size; i++)
            next[(key[i] >> shift) % DIGITS + 1]++;
        for (int d = 1; d < DIGITS; d++)
            next[d] += next[d - 1];
        for (int i = 0; i < size; i++)
            sorted[next[(key[self->order[i]] >> shift) % DIGITS]++] = self->order[i];
        self->slot = self->order;
        self->order = sorted;
    }
}

static int whole_blocks(int slots)
{
    return (slots + LL_LANES - 1) / LL_LANES * LL_LANES;
}

/* Each diagonal starts a block. Returns the number of slots. */
static int give_slots(ordering *self)
{
    const ll_generator *generator = self->generator;
    for (int i = 0; i < generator->size; i++)
        self->order[i] = i;
    number_waves(generator, self->wave);
    sort_by(self, generator->sheet);
    sort_by(self, self->wave);
    int next = LL_LANES;
    for (int i = 0, last = 0; i < generator->size; last = self->order[i++]) {
        const int state = self->order[i];
        if (self->wave[state] != self->wave[last] ||
            generator->sheet[state] != generator->sheet[last])
            next = whole_blocks(next);
        self->slot[state] = next++;
    }
    return whole_blocks(next) + LL_LANES;
}

/* The strands of one block, from one side. */
typedef struct {
    int count;
    int source[MOST_STRANDS];
    double rates[MOST_STRANDS][LL_LANES];
} bundle;

/* Lanes list their sources alike, so the search starts at `likely`. Returns the strand, or -1 if
 * there are too many. */
static int add_rate(bundle *side, int likely, int source, int lane, double rate)
{
    int s = likely;
    if (s >= side->count || side->source[s] != source)
        for (s = 0; s < side->count && side->source[s] != source;)
            s++;
    if (s == MOST_STRANDS)
        return -1;
    if (s == side->count) {
        side->source[side->count++] = source;
        memset(side->rates[s], 0, sizeof side->rates[s]);
    }
    side->rates[s][lane] += rate;
    return s;
}

static bool gather_block(bundle *sides, const ll_generator *generator, const int *slot,
                         const int *states)
{
    sides[LL_EARLIER].count = sides[LL_LATER].count = 0;
    for (int lane = 0; lane < LL_LANES && states[lane] != LL_NO_STATE; lane++) {
        const int j = states[lane], end = generator->first[j + 1];
        int t = generator->first[j];
        for (int side = LL_EARLIER; side < LL_SIDES; side++) {
            for (int s = -1; t < end && (side == LL_LATER || generator->source[t] < j); t++) {
                s = add_rate(&sides[side], s + 1, slot[generator->source[t]] - lane, lane,
                             ll_rate_of(generator, t));
                if (s < 0)
                    return false;
            }
        }
    }
    return true;
}

static bool keep_strands(ll_waves *waves, ll_wave_side *kept, int block, const bundle *side)
{
    const int first = kept->first[block], end = kept->first[block + 1] = first + side->count;
    if (!ll_grow(&kept->strands, end * sizeof(ll_strand)))
        return false;
    for (int s = 0; s < side->count; s++) {
        uint64_t key[LL_LANES];
        memcpy(key, side->rates[s], sizeof key);
        const int number = ll_number_key(&waves->rates, key);
        if (number < 0)
            return false;
        ((ll_strand *)kept->strands.items)[first + s] = (ll_strand){side->source[s], number};
    }
    return true;
}

/* The rows of one block lie far apart in the generator. Each stage fetches what the next needs.
 * GCC drops a call that only prefetches, unless it is inlined. */
static inline __attribute__((always_inline)) void prefetch_rows(const ll_generator *generator,
                                                                const int *slot, const int *states)
{
    for (int lane = 0; lane < LL_LANES; lane++) {
        const int far = states[FAR_AHEAD + lane], mid = states[MID_AHEAD + lane];
        const int near = states[NEAR_AHEAD + lane];
        if (far != LL_NO_STATE)
            __builtin_prefetch(&generator->first[far]);
        if (mid != LL_NO_STATE) {
            const int t = generator->first[mid];
            __builtin_prefetch(&generator->source[t]);
            __builtin_prefetch(&generator->source[generator->first[mid + 1]]);
            __builtin_prefetch(generator->code ? (void *)&generator->code[t] : &generator->rate[t]);
        }
        if (near != LL_NO_STATE)
            for (int t = generator->first[near]; t < generator->first[near + 1]; t++)
                __builtin_prefetch(&slot[generator->source[t]]);
    }
}

static ll_status make_strands(ll_waves *waves, const ll_generator *generator, const int *slot,
                              ll_budget budget)
{
    const double most_strands = most_strands_per_transition * generator->first[generator->size];
    const double fixed_bytes = waves->bytes;
    bundle sides[LL_SIDES];
    for (int b = 0, strands = 0; b < waves->block_count; b++) {
        const int *states = &waves->state[b * LL_LANES];
        if (b * LL_LANES + FAR_AHEAD < (waves->block_count - 1) * LL_LANES)
            prefetch_rows(generator, slot, states);
        if (!gather_block(sides, generator, slot, states))
            return LL_NOT_APPLICABLE;
        for (int side = 0; side < LL_SIDES; side++) {
            if (!keep_strands(waves, &waves->sides[side], b, &sides[side]))
                return LL_NO_MEMORY;
            strands += sides[side].count;
        }
        waves->bytes = fixed_bytes + (double)sizeof(ll_strand) * strands +
                       (double)(sizeof *sides->rates + LL_KEY_TABLE_BYTES) * waves->rates.count;
        if (strands > most_strands || waves->bytes > budget.bytes)
            return LL_NOT_APPLICABLE;
        if (ll_must_stop(budget.stop))
            return LL_STOPPED;
    }
    return LL_OK;
}

static ll_status arrange(ll_waves *waves, ordering *order, ll_budget budget, double slot_bytes)
{
    const ll_generator *generator = order->generator;
    const int slots = give_slots(order);
    waves->wave_count = (int)order->wave[order->order[generator->size - 1]] + 1;
    waves->block_count = slots / LL_LANES;
    waves->bytes = sizeof(int) * (slots + (double)LL_SIDES * waves->block_count);
    budget.bytes -= slot_bytes * slots;
    if (slots > most_slots_per_state * generator->size || waves->bytes > budget.bytes)
        return LL_NOT_APPLICABLE;
    waves->state = LL_NEW_LARGE(&waves->arena, int, slots);
    for (int side = 0; side < LL_SIDES; side++)
        waves->sides[side].first = LL_NEW_LARGE(&waves->arena, int, waves->block_count + 1);
    if (waves->arena.failed)
        return LL_NO_MEMORY;
    for (int s = 0; s < slots; s++)
        waves->state[s] = LL_NO_STATE;
    for (int i = 0; i < generator->size; i++)
        waves->state[order->slot[i]] = i;
    return make_strands(waves, generator, order->slot, budget);
}

ll_status ll_make_waves(ll_waves *waves, const ll_generator *generator, ll_budget budget,
                        double slot_bytes)
{
    assert(slot_bytes >= ORDERING_BYTES); /* the ordering is freed before the slots are filled */
    *waves = (ll_waves){.rates = {.words = LL_LANES}};
    if (!generator->sheet || slot_bytes * generator->size > budget.bytes)
        return LL_NOT_APPLICABLE;
    ll_arena scratch = {0};
    ordering order = {generator, LL_NEW_LARGE(&scratch, uint32_t, generator->size),
                      LL_NEW_LARGE(&scratch, int, generator->size),
                      LL_NEW_LARGE(&scratch, int, generator->size)};
    const ll_status status =
        scratch.failed ? LL_NO_MEMORY : arrange(waves, &order, budget, slot_bytes);
    ll_arena_free(&scratch);
    return status;
}

void ll_waves_free(ll_waves *waves)
{
    for (int side = 0; side < LL_SIDES; side++)
        free(waves->sides[side].strands.items);
    ll_key_set_free(&waves->rates);
    ll_arena_free(&waves->arena);
    *waves = (ll_waves){0};
}
