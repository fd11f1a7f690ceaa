#include "analytic/exact/build.h"

#include "analytic/exact/rank.h"
#include "analytic/exact/start.h"
#include "analytic/key_set.h"

#include <string.h>

enum { REMEMBERED_MOVES = 16 };

/* Numbers the different rates. Most moves have the same rate as in the state before. */
typedef struct {
    ll_key_set rates;
    struct {
        double rate;
        int code;
    } last[REMEMBERED_MOVES];
} coder;

/* Where the moves of each state within the ceilings lead. */
typedef struct {
    int size;
    int *first, *target;
    int *index;  /* in the matrix */
    coder codes; /* used for as long as the rates are few enough */
    const atomic_bool *stop;
} graph;

/* For a state's move number m. Negative when out of memory. */
static int code_of(coder *codes, int m, double rate)
{
    const int at = m % REMEMBERED_MOVES;
    if (codes->last[at].rate != rate || rate == 0) {
        uint64_t bits;
        memcpy(&bits, &rate, sizeof bits);
        codes->last[at].rate = rate;
        codes->last[at].code = ll_number_key(&codes->rates, &bits);
    }
    return codes->last[at].code;
}

static bool has_codes(const graph *moves_of)
{
    return moves_of->codes.rates.count <= LL_RATE_CODES;
}

static bool find_targets(graph *moves_of, ll_state *state, ll_moves *moves, const ll_census *census)
{
    ll_arena arena = {0};
    ll_ranking ranking;
    bool has_memory = ll_ranking_init(&ranking, state, census, &arena);
    for (int i = 0, count = 0; has_memory && i < moves_of->size && !ll_must_stop(moves_of->stop);
         i++, ll_next_state(state)) {
        ll_list_moves(moves, state);
        for (int m = 0; m < moves->count; m++) {
            moves_of->target[count++] = ll_rank_after(&ranking, state, &moves->moves[m]);
            if (has_codes(moves_of))
                has_memory &= code_of(&moves_of->codes, m, moves->moves[m].rate) >= 0;
        }
        moves_of->first[i + 1] = count;
    }
    ll_arena_free(&arena);
    return has_memory;
}

/* One pass reaches most states. Only those found behind it wait on the stack. */
static void reach_from_empty(const graph *moves_of, bool *is_reached, int *stack)
{
    is_reached[0] = true;
    for (int pass = 0; pass < moves_of->size; pass++) {
        stack[0] = pass;
        for (int height = is_reached[pass]; height > 0;) {
            const int i = stack[--height];
            for (int t = moves_of->first[i]; t < moves_of->first[i + 1]; t++) {
                const int target = moves_of->target[t];
                if (target < pass && !is_reached[target])
                    stack[height++] = target;
                is_reached[target] = true;
            }
        }
    }
}

/* Customers who cannot overtake one another keep for ever the order in which they began. */
static bool all_lead_to_first(const graph *moves_of, int *leads)
{
    memset(leads, 0, moves_of->size * sizeof *leads);
    leads[0] = true;
    int count = 1;
    for (int before = 0, pass = 0; count > before; pass++) {
        before = count;
        for (int n = 0; n < moves_of->size; n++) {
            const int i = pass % 2 ? moves_of->size - 1 - n : n;
            for (int t = moves_of->first[i]; !leads[i] && t < moves_of->first[i + 1]; t++)
                count += leads[i] = leads[moves_of->target[t]];
        }
    }
    return count == moves_of->size;
}

/* Leaves first[j + 1] at the start of row j, from where filling takes it to the row's end. */
static bool allocate_matrix(ll_exact_chain *chain, const graph *moves_of, ll_arena *arena)
{
    int size = 0;
    for (int i = 0; i < moves_of->size; i++) {
        moves_of->index[i] = size;
        size += chain->is_reached[i];
    }
    int *first = LL_NEW_LARGE(arena, int, size + 2);
    if (!first)
        return false;
    for (int i = 0; i < moves_of->size; i++)
        for (int t = moves_of->first[i]; chain->is_reached[i] && t < moves_of->first[i + 1]; t++)
            first[moves_of->index[moves_of->target[t]] + 2] += moves_of->target[t] != i;
    for (int j = 2; j < size + 2; j++)
        first[j] += first[j - 1];
    const int transitions = first[size + 1];
    const bool is_coded = has_codes(moves_of);
    chain->generator = (ll_generator){
        .size = size,
        .first = first,
        .source = LL_NEW_LARGE(arena, int, transitions),
        .rate = LL_NEW_LARGE(arena, double, is_coded ? moves_of->codes.rates.count : transitions),
        .code = is_coded ? LL_NEW_LARGE(arena, uint16_t, transitions) : NULL,
        .stay = LL_NEW_LARGE(arena, double, size)};
    chain->probability = LL_NEW_LARGE(arena, double, size);
    return !arena->failed;
}

static void add_transitions(ll_generator *generator, coder *codes, int from, const ll_moves *moves,
                            const int *targets)
{
    double total = 0;
    for (int m = 0; m < moves->count; m++) {
        if (targets[m] == from)
            continue;
        const double rate = moves->moves[m].rate;
        const int at = generator->first[targets[m] + 1]++;
        generator->source[at] = from;
        if (generator->code)
            generator->code[at] = (uint16_t)code_of(codes, m, rate);
        generator->rate[generator->code ? generator->code[at] : at] = rate;
        total += rate;
    }
    generator->stay[from] = 1 / total;
}

static void fill_matrix(ll_exact_chain *chain, graph *moves_of, ll_state *state, ll_moves *moves,
                        ll_wide *weights)
{
    for (int i = 0; i < moves_of->size && !ll_must_stop(moves_of->stop);
         i++, ll_next_state(state)) {
        if (!chain->is_reached[i])
            continue;
        int *targets = &moves_of->target[moves_of->first[i]];
        ll_list_moves(moves, state);
        for (int m = 0; m < moves->count; m++)
            targets[m] = moves_of->index[targets[m]];
        add_transitions(&chain->generator, &moves_of->codes, moves_of->index[i], moves, targets);
        ll_guess_weight(weights, moves_of->index[i], state, moves, targets);
    }
    ll_shares_of(weights, chain->generator.size, chain->probability);
}

static ll_status build(ll_exact_chain *chain, graph *moves_of, const ll_layout *layout,
                       const ll_census *census, ll_arena *arena, ll_arena *scratch, ll_error *error)
{
    *chain = (ll_exact_chain){.is_reached = LL_NEW_LARGE(arena, bool, moves_of->size)};
    ll_state state;
    ll_moves moves;
    if (arena->failed || scratch->failed || !ll_state_init(&state, layout, scratch) ||
        !ll_state_add_lines(&state, scratch) || !ll_moves_init(&moves, layout, scratch) ||
        !find_targets(moves_of, &state, &moves, census))
        return ll_no_memory(error);
    if (ll_must_stop(moves_of->stop))
        return LL_STOPPED;
    if (layout->queue_count > 0 && !all_lead_to_first(moves_of, moves_of->index))
        return ll_fail_advising(error, LL_NOT_APPLICABLE,
                                ll_say("customers cannot overtake one another at station %s, so "
                                       "the long run may depend on the order in which they start",
                                       layout->system->stations[layout->queues->station].name),
                                ll_say("add a delay step"));
    reach_from_empty(moves_of, chain->is_reached, moves_of->index);
    ll_wide *weights = LL_NEW_LARGE(scratch, ll_wide, moves_of->size);
    if (!weights || !allocate_matrix(chain, moves_of, arena))
        return ll_no_memory(error);
    fill_matrix(chain, moves_of, &state, &moves, weights);
    return ll_must_stop(moves_of->stop) ? LL_STOPPED : LL_OK;
}

ll_status ll_build_chain(ll_exact_chain *chain, const ll_layout *layout, const ll_census *census,
                         const atomic_bool *stop, ll_arena *arena, ll_error *error)
{
    ll_arena scratch = {0};
    graph moves_of = {.size = (int)census->states,
                      .first = LL_NEW_LARGE(&scratch, int, census->states + 1),
                      .target = LL_NEW(&scratch, int, census->transitions),
                      .index = LL_NEW_LARGE(&scratch, int, census->states),
                      .codes.rates.words = 1,
                      .stop = stop};
    const ll_status status = build(chain, &moves_of, layout, census, arena, &scratch, error);
    ll_key_set_free(&moves_of.codes.rates);
    ll_arena_free(&scratch);
    return ll_explain(status, error);
}
