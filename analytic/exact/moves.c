#include "analytic/exact/moves.h"

#include "analytic/exact/customer_moves.h"
#include "analytic/exact/offer.h"

int ll_most_destinations(const ll_system *system, int step)
{
    const ll_step *from = &system->steps[step];
    for (const ll_branch *branch = from->next; branch < from->next + from->next_count; branch++)
        if (branch->to != LL_EXIT && system->steps[branch->to].station == LL_LOSS_STEP)
            return system->chains[from->chain].step_count + 1;
    return from->next_count;
}

/* In an ordered queue each server's customer moves apart from the others. */
static int most_leavers(const ll_layout *layout, int step)
{
    const int station = layout->system->steps[step].station;
    return station != LL_LOSS_STEP && layout->station_queue[station] != LL_NONE
               ? layout->system->stations[station].servers
               : 1;
}

bool ll_moves_init(ll_moves *moves, const ll_layout *layout, ll_arena *arena)
{
    const ll_system *system = layout->system;
    size_t most = (size_t)system->class_count + layout->counter_count + system->step_count +
                  system->chain_count;
    for (int s = 0; s < system->step_count; s++)
        most += (size_t)most_leavers(layout, s) * ll_most_destinations(system, s);
    *moves = (ll_moves){.moves = LL_NEW(arena, ll_move, most),
                        .routing = ll_customer_moves_new(system, arena),
                        .at_station = LL_NEW(arena, int, system->station_count)};
    return !arena->failed;
}

static void add_call_move(ll_moves *moves, double rate, int from, int to)
{
    moves->moves[moves->count++] = (ll_move){rate, from, to, LL_NONE, LL_NONE, 0};
}

static void list_arrivals(ll_moves *moves, const ll_state *state)
{
    const ll_layout *layout = state->layout;
    const ll_class *classes = layout->system->classes;
    for (int k = 0; k < layout->system->class_count; k++) {
        const double rate = classes[k].rate * ll_arrival_factor(state, k);
        const int mode = rate > 0 ? ll_mode_given(state, k) : LL_LOST;
        if (mode != LL_LOST)
            add_call_move(moves, rate, LL_NONE, layout->call_counter[k][mode]);
    }
}

static void list_departures(ll_moves *moves, const ll_state *state)
{
    const ll_layout *layout = state->layout;
    const ll_class *classes = layout->system->classes;
    const double share = ll_share_granted(state);
    for (int h = 0; h < state->held_count; h++) {
        const int c = state->held[h];
        const ll_counter *counter = &layout->counters[c];
        if (counter->class == LL_NONE)
            continue;
        const ll_class *class = &classes[counter->class];
        const double speed = class->kind == LL_ELASTIC ? share : 1;
        const ll_mode *mode = &class->modes[class->alternative_count ? 0 : counter->way];
        add_call_move(moves, state->calls[c] * speed / mode->holding, c, LL_NONE);
    }
}

/* Splits a move that has its source and rate among the places where it may end. */
static void send_on(ll_moves *moves, const ll_state *state, ll_move move, const ll_branch *next,
                    int next_count)
{
    const ll_customer_moves *routing = moves->routing;
    const double rate = move.rate;
    ll_route_customer(moves->routing, state->layout->system, state->used, next, next_count);
    for (const ll_branch *end = routing->ends; end < routing->ends + routing->end_count; end++) {
        const bool stays = end->to != LL_EXIT;
        move.rate = rate * end->probability;
        move.to_step = stays ? end->to : LL_NONE;
        move.to = stays ? state->layout->step_counter[end->to] : LL_NONE;
        moves->moves[moves->count++] = move;
        if (moves->offered && stays)
            moves->offered[end->to] += moves->weight * move.rate;
    }
    for (int i = 0; moves->offered && i < routing->skip_count; i++) {
        const double flow = moves->weight * rate * routing->skips[i].probability;
        moves->offered[routing->skips[i].to] += flow;
        moves->lost[routing->skips[i].to] += flow;
    }
}

static void change_links(const ll_state *state, const ll_step *step, int calls)
{
    for (int h = 0; step->station == LL_LOSS_STEP && h < step->route.hop_count; h++)
        state->used[step->route.hops[h].link] += calls * step->route.hops[h].bandwidth;
}

/* The customer frees its route before it asks for the next. */
static void complete(ll_moves *moves, const ll_state *state, int s, double in_service, int position)
{
    const ll_step *step = &state->layout->system->steps[s];
    const ll_move move = {.rate = in_service / step->holding,
                          .from = state->layout->step_counter[s],
                          .from_step = s,
                          .position = position};
    if (moves->served)
        moves->served[s] += moves->weight * move.rate;
    change_links(state, step, -1);
    send_on(moves, state, move, step->next, step->next_count);
    change_links(state, step, 1);
}

/* An FCFS station without an order serves its steps in proportion, as processor sharing does. */
static void list_unordered(ll_moves *moves, const ll_state *state)
{
    const ll_system *system = state->layout->system;
    for (int s = 0; s < system->station_count; s++)
        moves->at_station[s] = 0;
    for (int s = 0; s < system->step_count; s++)
        if (system->steps[s].station != LL_LOSS_STEP)
            moves->at_station[system->steps[s].station] += ll_customers_at(state, s);
    for (int s = 0; s < system->step_count; s++) {
        const int at = system->steps[s].station;
        double in_service = ll_customers_at(state, s);
        if (in_service == 0 || (at != LL_LOSS_STEP && state->layout->station_queue[at] != LL_NONE))
            continue;
        if (at != LL_LOSS_STEP && system->stations[at].kind != LL_DELAY &&
            moves->at_station[at] > system->stations[at].servers)
            in_service = in_service / moves->at_station[at] * system->stations[at].servers;
        complete(moves, state, s, in_service, 0);
    }
}

static void list_customers(ll_moves *moves, const ll_state *state)
{
    const ll_system *system = state->layout->system;
    for (const ll_customer_chain *chain = system->chains;
         chain < system->chains + system->chain_count; chain++)
        if (chain->population == LL_OPEN_CHAIN && chain->rate > 0)
            send_on(moves, state,
                    (ll_move){.rate = chain->rate, .from = LL_NONE, .from_step = LL_NONE},
                    &(ll_branch){chain->first_step, 1}, 1);
    list_unordered(moves, state);
    for (int q = 0; q < state->layout->queue_count; q++) {
        const ll_queue *queue = &state->layout->queues[q];
        const ll_line *line = &state->lines[q];
        for (int p = 0; p < line->length && p < system->stations[queue->station].servers; p++)
            complete(moves, state, queue->steps[line->customers[p]], 1, p);
    }
}

void ll_list_moves(ll_moves *moves, const ll_state *state)
{
    moves->count = 0;
    if (!state->layout->is_walked)
        list_arrivals(moves, state);
    list_departures(moves, state);
    if (state->layout->system->chain_count > 0)
        list_customers(moves, state);
}
