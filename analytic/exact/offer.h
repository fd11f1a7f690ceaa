/* What becomes of one call that arrives in a given state. */
#ifndef LL_ANALYTIC_EXACT_OFFER_H
#define LL_ANALYTIC_EXACT_OFFER_H

#include "analytic/exact/state.h"
#include "model/admission.h"
#include "model/rule.h"

/* Fresh calls arrive at the class's rate times this: its idle sources, the gain of Pascal traffic,
 * or 1. */
static inline double ll_arrival_factor(const ll_state *state, int k)
{
    const ll_class *class = &state->layout->system->classes[k];
    if (class->sources != LL_POISSON)
        return class->sources - ll_calls_of(state, k);
    const double gain = ll_pascal_gain(class);
    if (gain == 0 || class->rate == 0)
        return 1;
    return 1 - gain + ll_calls_of(state, k) * gain / (class->rate * class->modes->holding);
}

static inline bool ll_is_at_call_limit(const ll_state *state, int k)
{
    const int limit = state->layout->system->classes[k].max_calls;
    return limit != LL_NO_CALL_LIMIT && ll_calls_of(state, k) >= limit;
}

/* The mode that a call is given, or LL_LOST, leaving aside rules, alternatives and slots. */
static inline int ll_mode_given(const ll_state *state, int k)
{
    const ll_system *system = state->layout->system;
    if (ll_is_at_call_limit(state, k))
        return LL_LOST;
    if (!state->layout->is_one_link)
        return ll_route_fits(system->links, &system->classes[k].route, state->used) ? 0 : LL_LOST;
    const int stream = ll_stream_units(state);
    return ll_admit(system->links, &system->classes[k], stream, state->used[0] - stream);
}

typedef struct {
    int counter; /* LL_NONE for a class without traffic */
    int way;
    double chance;
} ll_placement;

/* The chances of the placements and of refusal sum to 1. */
typedef struct {
    ll_placement *placements;
    int count;
    double refusal;
    ll_rules *rules;
} ll_offer;

/* Call ll_offer_close() even after a failure. */
ll_status ll_offer_open(ll_offer *offer, const ll_layout *layout, ll_arena *arena, ll_error *error);
void ll_offer_close(ll_offer *offer);

/* Fills the offer for a call of class k. Fails if the class's rule gives no probability. */
ll_status ll_offer_call(ll_offer *offer, const ll_state *state, int k, ll_error *error);

#endif
