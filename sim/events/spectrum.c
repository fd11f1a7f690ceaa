#include "sim/events/spectrum.h"

#include <limits.h>

#define MOST_SLOTS 0x1p32 /* links x the slots of the widest: 512 MiB */
#define ALL_BITS UINT64_MAX

enum { WORD = 64, USUAL_HOPS = 4 };

static int widest_link(const ll_system *system)
{
    int widest = 0;
    for (int l = 0; l < system->link_count; l++)
        widest = system->links[l].capacity > widest ? system->links[l].capacity : widest;
    return widest;
}

ll_status ll_slots_fit(const ll_system *system, ll_error *error)
{
    if (!system->spectrum || (double)widest_link(system) * system->link_count <= MOST_SLOTS)
        return LL_OK;
    return ll_fail_advising(error, LL_TOO_LARGE,
                            ll_say("%d links of up to %d slots are past a spectrum's limit of %.3g "
                                   "slots in all",
                                   system->link_count, widest_link(system), MOST_SLOTS),
                            ll_say("use fewer and wider slots"));
}

static inline uint64_t *words_of(const ll_slots *slots, const ll_hop *hop)
{
    return &slots->free[(size_t)hop->link * slots->word_count];
}

/* A word whose lowest `count` bits are set, for any count. It takes no branch. */
static inline uint64_t low_bits(int count)
{
    const uint64_t some = ((uint64_t)1 << (unsigned)count % WORD) - 1;
    return (some | (0 - (uint64_t)(count >= WORD))) & (0 - (uint64_t)(count > 0));
}

/* Two words at a time, since nearly every call then takes one pass over its links. */
void ll_flip_slots(const ll_slots *slots, const ll_route *route, int first)
{
    size_t word = (size_t)first / WORD;
    uint64_t from_first = ALL_BITS << (size_t)first % WORD;
    for (int end = first % WORD + route->hops[0].bandwidth; end > 0; end -= 2 * WORD, word += 2) {
        const uint64_t low = from_first & low_bits(end), high = low_bits(end - WORD);
        for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
            uint64_t *words = words_of(slots, hop) + word;
            words[0] ^= low;
            words[1] ^= high;
        }
        from_first = ALL_BITS;
    }
}

void ll_slots_start(ll_slots *slots, const ll_system *system, ll_random *random, ll_arena *arena)
{
    const size_t words = ((size_t)widest_link(system) + WORD - 1) / WORD;
    *slots = (ll_slots){.fit = system->spectrum, .word_count = words, .random = random};
    slots->free = LL_NEW(arena, uint64_t, words * (size_t)system->link_count + 1);
    slots->common = LL_NEW(arena, uint64_t, words);
    for (int l = 0; l < system->link_count && !arena->failed; l++) {
        ll_hop whole = {l, system->links[l].capacity};
        ll_flip_slots(slots, &(ll_route){&whole, 1, 0}, 0);
    }
}

/* A route's first links, with its last one repeated where it is short. Reading as many for every
 * route is quicker than a loop whose end the processor cannot foresee. */
typedef struct {
    const uint64_t *links[USUAL_HOPS];
} usual_links;

static inline usual_links usual_links_of(const ll_slots *slots, const ll_route *route)
{
    usual_links usual;
    const int last = route->hop_count - 1;
#pragma GCC unroll USUAL_HOPS
    for (int h = 0; h < USUAL_HOPS; h++)
        usual.links[h] = words_of(slots, &route->hops[h < last ? h : last]);
    return usual;
}

static inline uint64_t free_on_route(const ll_slots *slots, const ll_route *route,
                                     const usual_links *usual, size_t word)
{
    uint64_t free = ALL_BITS;
#pragma GCC unroll USUAL_HOPS
    for (int h = 0; h < USUAL_HOPS; h++)
        free &= usual->links[h][word];
    for (int h = USUAL_HOPS; h < route->hop_count; h++)
        free &= words_of(slots, &route->hops[h])[word];
    return free;
}

/* The bits at which `width` set bits begin, within one word. Each step doubles the length. */
static inline uint64_t starts_within(uint64_t free, int width)
{
    int length = 1;
    for (; 2 * length <= width; length *= 2)
        free &= free >> length;
    return free & free >> (width - length);
}

static int first_fit(const ll_slots *slots, const ll_route *route, int width)
{
    const usual_links usual = usual_links_of(slots, route);
    int run = 0; /* the free slots just below this word */
    for (size_t word = 0; word < slots->word_count; word++) {
        const uint64_t free = free_on_route(slots, route, &usual, word);
        const int base = (int)word * WORD;
        const int lowest = free == ALL_BITS ? WORD : __builtin_ctzll(~free);
        if (run + lowest >= width)
            return base - run;
        const uint64_t starts = width < WORD ? starts_within(free, width) : 0;
        if (starts)
            return base + __builtin_ctzll(starts);
        run = free == ALL_BITS ? run + WORD : __builtin_clzll(~free);
    }
    return LL_NO_SLOT;
}

/* A walk over the runs of free slots in `common`, from the lowest. */
typedef struct {
    size_t word;
    uint64_t edges; /* of this word, still to come: the bits that differ from the one below */
    int first, length;
} run_walk;

static run_walk start_walk(const ll_slots *slots)
{
    return (run_walk){.edges = slots->common[0] ^ slots->common[0] << 1};
}

/* The next slot at which a free run begins or ends; the end of the spectrum if there is none. */
static inline int next_edge(const ll_slots *slots, run_walk *walk)
{
    while (!walk->edges) {
        if (walk->word + 1 == slots->word_count)
            return (int)slots->word_count * WORD;
        const uint64_t *free = &slots->common[++walk->word];
        walk->edges = *free ^ (*free << 1 | free[-1] >> (WORD - 1));
    }
    const int bit = __builtin_ctzll(walk->edges);
    walk->edges &= walk->edges - 1;
    return (int)walk->word * WORD + bit;
}

static inline bool next_run(const ll_slots *slots, run_walk *walk)
{
    walk->first = next_edge(slots, walk);
    walk->length = next_edge(slots, walk) - walk->first;
    return walk->length > 0;
}

static int best_fit(const ll_slots *slots, int width)
{
    int best = LL_NO_SLOT, shortest = INT_MAX;
    for (run_walk walk = start_walk(slots); shortest > width && next_run(slots, &walk);) {
        if (walk.length >= width && walk.length < shortest) {
            best = walk.first;
            shortest = walk.length;
        }
    }
    return best;
}

static int starts_in(const run_walk *walk, int width)
{
    return walk->length >= width ? walk->length - width + 1 : 0;
}

static int random_fit(const ll_slots *slots, int width)
{
    int count = 0;
    for (run_walk walk = start_walk(slots); next_run(slots, &walk);)
        count += starts_in(&walk, width);
    if (count == 0)
        return LL_NO_SLOT;
    int chosen = ll_random_below(slots->random, count);
    run_walk walk = start_walk(slots);
    while (next_run(slots, &walk) && chosen >= starts_in(&walk, width))
        chosen -= starts_in(&walk, width);
    return walk.first + chosen;
}

int ll_find_slots(const ll_slots *slots, const ll_route *route)
{
    const int width = route->hops[0].bandwidth;
    if (slots->fit == LL_FIRST_FIT)
        return first_fit(slots, route, width);
    const usual_links usual = usual_links_of(slots, route);
    for (size_t word = 0; word < slots->word_count; word++)
        slots->common[word] = free_on_route(slots, route, &usual, word);
    return slots->fit == LL_BEST_FIT ? best_fit(slots, width) : random_fit(slots, width);
}
