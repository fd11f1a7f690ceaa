#include "analytic/exact/walk.h"

#include "analytic/exact/arrivals.h"
#include "analytic/exact/count.h"

#include <math.h>

enum { STEPS_PER_ROUTE = 10 };

/* What it takes to list a state's moves, apart from the transitions themselves. */
static double steps_per_state(const ll_layout *layout)
{
    const ll_system *system = layout->system;
    double steps = layout->counter_count + (double)STEPS_PER_ROUTE * system->step_count;
    for (int k = 0; k < system->class_count; k++)
        steps += (1.0 + system->classes[k].alternative_count) * (STEPS_PER_ROUTE + layout->slots);
    return steps;
}

static ll_status follow_moves(ll_found *found, ll_arrivals *arrivals, ll_moves *moves,
                              ll_error *error)
{
    ll_packed_state *packed = &arrivals->packed;
    const ll_listener listener = {.found = found};
    const double steps = steps_per_state(packed->state.layout);
    found->states.words = packed->words;
    if (ll_number_key(&found->states, packed->key) < 0)
        return LL_NO_MEMORY;
    for (int i = 0; i < found->states.count; i++) {
        ll_unpack(packed, ll_key_at(&found->states, i));
        ll_list_moves(moves, &packed->state);
        for (const ll_move *move = moves->moves; move < moves->moves + moves->count; move++) {
            ll_key_after(packed, move, arrivals->target);
            ll_add_transition(found, arrivals->target, move->rate);
        }
        LL_TRY(ll_list_arrivals(arrivals, &listener, error));
        ll_end_state(found, i);
        LL_TRY(ll_spend(found, steps));
    }
    return LL_OK;
}

static ll_status refuse(const ll_found *found, ll_error *error)
{
    if (found->states.count > found->limits.states)
        return ll_refuse_states(found->states.count, true, found->limits.states, "", error);
    const ll_message limit = found->steps > found->limits.steps ? ll_say("time")
                             : found->status == LL_OK
                                 ? ll_say("the ways in which one batch can end")
                                 : ll_say("memory, %.1f GiB", ldexp(found->limits.bytes, -30));
    return ll_fail_advising(error, LL_TOO_LARGE,
                            ll_say("the exact chain passes the limit on %s: counting stopped at %d "
                                   "states with %d transitions, and there may be far more",
                                   limit.text, found->states.count, found->transitions),
                            ll_say("make the system smaller"));
}

ll_status ll_walk(ll_found *found, const ll_layout *layout, ll_error *error)
{
    ll_arena arena = {0};
    ll_arrivals arrivals;
    ll_moves moves;
    ll_status status = ll_arrivals_open(&arrivals, layout, &arena, error);
    if (status == LL_OK)
        status = ll_moves_init(&moves, layout, &arena)
                     ? follow_moves(found, &arrivals, &moves, error)
                     : LL_NO_MEMORY;
    ll_arrivals_close(&arrivals);
    ll_arena_free(&arena);
    return status == LL_TOO_LARGE ? refuse(found, error) : ll_explain(status, error);
}
