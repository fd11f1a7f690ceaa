#include "analytic/exact/rank.h"

#include "analytic/linear/large.h"

bool ll_ranking_init(ll_ranking *ranking, ll_state *state, const ll_census *census, ll_arena *arena)
{
    *ranking = (ll_ranking){.nodes = LL_NEW_LARGE(arena, struct ll_rank_node, census->vectors),
                            .runs = LL_NEW(arena, int, census->runs),
                            .tally = LL_NEW(arena, int, state->layout->system->step_count)};
    int *path = LL_NEW(arena, int, state->layout->counter_count + 1);
    if (arena->failed)
        return false;
    int node_count = 1, run_count = 0, rank = (int)ll_orders_of(state);
    for (int depth = 0; ll_next_counts(state); depth = state->held_count) {
        const int top = state->held_count - 1, counter = state->held[top];
        struct ll_rank_node *parent = &ranking->nodes[path[top]];
        if (state->held_count > depth) { /* the parent's first child, which has its last counter */
            const int first = top > 0 ? state->held[top - 1] + 1 : 0;
            parent->runs = run_count - first;
            run_count += counter + 1 - first;
        }
        if (state->calls[counter] == 1) {
            ranking->runs[parent->runs + counter] = path[top + 1] = node_count;
            node_count += state->most[top];
        } else {
            path[top + 1]++;
        }
        ranking->nodes[path[top + 1]].rank = rank;
        rank += (int)ll_orders_of(state);
    }
    return true;
}

static int child(const ll_ranking *ranking, int node, int counter, int calls)
{
    return ranking->runs[ranking->nodes[node].runs + counter] + calls - 1;
}

static int rank_of_counts(const ll_ranking *ranking, const ll_state *state, int from, int to)
{
    int node = 0;
    bool is_new = to != LL_NONE && state->calls[to] == 0;
    for (int h = 0; h < state->held_count; h++) {
        const int counter = state->held[h];
        if (is_new && to < counter) {
            node = child(ranking, node, to, 1);
            is_new = false;
        }
        const int calls = state->calls[counter] - (counter == from) + (counter == to);
        if (calls > 0)
            node = child(ranking, node, counter, calls);
    }
    return ranking->nodes[is_new ? child(ranking, node, to, 1) : node].rank;
}

/* A line read from its tail: its rank among the orders of the customers so far, and their number.
 */
typedef struct {
    int64_t rank, orders, length;
} suffix;

static void prepend(suffix *tail, int *tally, int place)
{
    int64_t smaller = 0;
    for (int p = 0; p < place; p++)
        smaller += tally[p];
    tally[place]++;
    tail->rank += tail->orders * smaller / tally[place];
    tail->orders = tail->orders * ++tail->length / tally[place];
}

static suffix line_after(const ll_ranking *ranking, const ll_state *state, int q,
                         const ll_move *move)
{
    const ll_queue *queue = &state->layout->queues[q];
    const ll_line *line = &state->lines[q];
    suffix tail = {.orders = 1};
    for (int place = 0; place < queue->step_count; place++)
        ranking->tally[place] = 0;
    int leaver = LL_NONE;
    for (int place = 0; place < queue->step_count; place++) {
        if (queue->steps[place] == move->to_step)
            prepend(&tail, ranking->tally, place);
        if (queue->steps[place] == move->from_step)
            leaver = move->position;
    }
    for (int p = line->length - 1; p >= 0; p--)
        if (p != leaver)
            prepend(&tail, ranking->tally, line->customers[p]);
    return tail;
}

int ll_rank_after(const ll_ranking *ranking, const ll_state *state, const ll_move *move)
{
    int64_t order = 0;
    for (int q = 0; q < state->layout->queue_count; q++) {
        const suffix line = line_after(ranking, state, q, move);
        order = order * line.orders + line.rank;
    }
    return rank_of_counts(ranking, state, move->from, move->to) + (int)order;
}
