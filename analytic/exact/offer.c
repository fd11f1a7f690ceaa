#include "analytic/exact/offer.h"

#include "analytic/common.h"
#include "analytic/exact/counters.h"

#include <limits.h>

ll_status ll_offer_open(ll_offer *offer, const ll_layout *layout, ll_arena *arena, ll_error *error)
{
    const ll_system *system = layout->system;
    int most_ways = 0;
    for (int k = 0; k < system->class_count; k++)
        most_ways = ll_max(most_ways, ll_way_count(&system->classes[k]));
    *offer = (ll_offer){.placements = LL_NEW(arena, ll_placement, most_ways * layout->slots)};
    return offer->placements ? ll_rules_open(system, &offer->rules, error) : ll_no_memory(error);
}

void ll_offer_close(ll_offer *offer)
{
    ll_rules_close(offer->rules);
    offer->rules = NULL;
}

static void place(ll_offer *offer, const ll_layout *layout, int k, int way, int slot)
{
    offer->placements[offer->count++] =
        (ll_placement){layout->call_counter[k][way * layout->slots + slot], way, 1};
}

static bool is_free(const ll_state *state, const ll_route *route, int slot)
{
    for (int h = 0; h < route->hop_count; h++)
        if (state->used[ll_slot_resource(state->layout, route->hops[h].link, slot)])
            return false;
    return true;
}

/* Goes through the runs of slots that are free on the whole route, from the lowest. */
static void place_in_spectrum(ll_offer *offer, const ll_state *state, int k, int r)
{
    const ll_system *system = state->layout->system;
    const ll_route *route = ll_class_route(&system->classes[k], r);
    const int slots = ll_slots_of(system, route), width = route->hops->bandwidth;
    int chosen = LL_NONE, chosen_length = INT_MAX;
    for (int start = 0, end = 0; start < slots; start = ++end) {
        while (end < slots && is_free(state, route, end))
            end++;
        if (end - start < width)
            continue;
        if (system->spectrum == LL_RANDOM_FIT) {
            for (int slot = start; slot + width <= end; slot++)
                place(offer, state->layout, k, r, slot);
        } else if (chosen == LL_NONE ||
                   (system->spectrum == LL_BEST_FIT && end - start < chosen_length)) {
            chosen = start;
            chosen_length = end - start;
        }
    }
    if (chosen != LL_NONE)
        place(offer, state->layout, k, r, chosen);
}

/* Appends the placements on one route, with chances that sum to 1. False if there are none. */
static bool place_on_route(ll_offer *offer, const ll_state *state, int k, int r)
{
    const ll_system *system = state->layout->system;
    const int first = offer->count;
    if (!ll_route_fits(system->links, ll_class_route(&system->classes[k], r), state->used))
        return false;
    if (system->spectrum)
        place_in_spectrum(offer, state, k, r);
    else
        place(offer, state->layout, k, r, 0);
    for (int p = first; p < offer->count; p++)
        offer->placements[p].chance /= offer->count - first;
    return offer->count > first;
}

/* Those of the route's fullest link. */
static int free_units(const ll_state *state, const ll_route *route)
{
    int units = INT_MAX;
    for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++)
        units = ll_min(units,
                       state->layout->system->links[hop->link].capacity - state->used[hop->link]);
    return units;
}

/* Of the routes that fit, those with the highest merit are taken. */
static int merit_of(const ll_state *state, const ll_class *class, int r)
{
    if (class->routing == LL_IN_ORDER || class->routing == LL_RANDOM_ROUTE)
        return 0;
    const int units = free_units(state, ll_class_route(class, r));
    return class->routing == LL_MOST_FREE ? units : -units;
}

static void choose_route(ll_offer *offer, const ll_state *state, int k)
{
    const ll_class *class = &state->layout->system->classes[k];
    const bool shares_ties = class->routing == LL_RANDOM_ROUTE;
    int best = INT_MIN, taken = 0;
    for (int r = 0; r <= class->alternative_count; r++) {
        const int merit = merit_of(state, class, r), before = offer->count;
        if ((merit <= best && !shares_ties) || !place_on_route(offer, state, k, r))
            continue;
        if (merit > best) {
            offer->count -= before;
            for (int p = 0; p < offer->count; p++)
                offer->placements[p] = offer->placements[before + p];
            taken = 0;
        }
        best = merit;
        taken++;
    }
    for (int p = 0; taken > 1 && p < offer->count; p++)
        offer->placements[p].chance /= taken;
}

ll_status ll_offer_call(ll_offer *offer, const ll_state *state, int k, ll_error *error)
{
    const ll_layout *layout = state->layout;
    const ll_class *class = &layout->system->classes[k];
    offer->count = 0;
    if (ll_takes_modes(layout, class)) {
        const int mode = ll_mode_given(state, k);
        if (mode != LL_LOST)
            place(offer, layout, k, mode, 0);
    } else if (!ll_is_at_call_limit(state, k)) {
        choose_route(offer, state, k);
    }
    offer->refusal = offer->count == 0;
    if (offer->count == 0 || !class->admit)
        return LL_OK;
    double taken;
    LL_TRY(ll_rule_chance(offer->rules, k, state->used + layout->class_resources, state->used,
                          &taken, error));
    offer->refusal = 1 - taken;
    offer->count = taken > 0 ? offer->count : 0;
    for (int p = 0; p < offer->count; p++)
        offer->placements[p].chance *= taken;
    return LL_OK;
}
