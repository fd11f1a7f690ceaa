/* Offers arriving calls to a carrier, which is the link or the network. Each of the two includes
 * this file and defines the three functions below, since calls through pointers are too slow. */
#ifndef LL_SIM_EVENTS_OFFERS_H
#define LL_SIM_EVENTS_OFFERS_H

#include "model/admission.h"
#include "sim/events/looks.h"

/* Where a call would go. Changes nothing, but may draw random numbers. */
LL_IN_LOOP ll_place find_place(void *carrier, int class_index);
/* Sign is 1 to take the place's units, and -1 to give them back. */
LL_IN_LOOP void hold_place(void *carrier, ll_place place, int sign);
/* Starts the holding time of a call whose units are held. */
LL_IN_LOOP void begin_place(void *carrier, ll_place place);

/* The chance that a call is taken. Where that is above 0, `place` is where it would go. */
LL_IN_LOOP double chance_to_enter(void *carrier, ll_callers *callers, int k, ll_place *place)
{
    const ll_caller *caller = &callers->classes[k];
    if (callers->calls[k] >= caller->most_calls)
        return 0;
    *place = find_place(carrier, k);
    if (place->activity == LL_LOST)
        return 0;
    return caller->has_rule ? ll_ask_rule(callers, k) : 1;
}

/* A chance of 0 or 1 draws no random number, so admit = "n < 4" runs just as max_calls = 4. */
static inline bool happens(ll_callers *callers, double chance)
{
    return chance >= 1 ||
           (chance > 0 && ll_unit_interval(ll_random_word(&callers->run->random)) < chance);
}

/* Decides on one call, and holds its units if it is taken. */
LL_IN_LOOP bool hold_call(void *carrier, ll_callers *callers, int k, bool is_look, ll_place *place)
{
    const double chance = chance_to_enter(carrier, callers, k, place);
    callers->classes[k].looks += is_look;
    callers->classes[k].refusals += is_look * (1 - chance);
    if (!happens(callers, chance))
        return false;
    hold_place(carrier, *place, 1);
    callers->calls[k]++;
    if (callers->classes[k].is_pascal)
        ll_add_parent(&callers->attempts, callers->classes[k].family);
    return true;
}

static inline void refuse(ll_callers *callers, int k, int64_t calls)
{
    const ll_caller *caller = &callers->classes[k];
    callers->run->activities[k].lost += calls;
    for (int64_t call = 0; caller->redials && call < calls; call++)
        if (happens(callers, callers->waiting[caller->family].chance))
            ll_add_parent(&callers->attempts, caller->family);
}

/* True if the call is taken. A call at a Poisson instant is also a look: see looks.h. */
LL_IN_LOOP bool offer_call(void *carrier, ll_callers *callers, int k, bool is_look)
{
    ll_place place = {0};
    if (!hold_call(carrier, callers, k, is_look, &place)) {
        refuse(callers, k, 1);
        return false;
    }
    begin_place(carrier, place);
    return true;
}

/* Each call sees those before it in place. If one is refused, they all are. */
static inline void offer_whole(void *carrier, ll_callers *callers, int k, int64_t size)
{
    if (!ll_make_room_to_hold(callers, (size_t)size))
        return;
    int64_t held = 0;
    while (held < size && hold_call(carrier, callers, k, held == 0, &callers->held[held]))
        held++;
    if (held == size) {
        for (int64_t call = 0; call < size; call++)
            begin_place(carrier, callers->held[call]);
        return;
    }
    while (held-- > 0) {
        hold_place(carrier, callers->held[held], -1);
        ll_call_ended(callers, k);
    }
    refuse(callers, k, size);
}

static inline int64_t draw_size(ll_run *run, const ll_batch_sizes *batch)
{
    if (batch->kind == LL_GEOMETRIC_BATCH)
        return 1 + (int64_t)(batch->scale * ll_exponential(&run->ziggurat, &run->random));
    if (batch->kind == LL_LISTED_BATCH)
        return 1 + ll_choose(&batch->sizes, ll_random_word(&run->random));
    return (int64_t)batch->scale;
}

/* Returns how many calls came. A redial comes alone, even in a class with batches. */
LL_IN_LOOP int64_t offer_calls(void *carrier, ll_callers *callers, int k, bool is_poisson)
{
    if (!callers->classes[k].has_batches || !is_poisson) {
        offer_call(carrier, callers, k, is_poisson);
        return 1;
    }
    const int64_t size = draw_size(callers->run, &callers->batches[k]);
    if (callers->batches[k].is_complete)
        offer_whole(carrier, callers, k, size);
    else
        for (int64_t call = 0; call < size; call++)
            offer_call(carrier, callers, k, call == 0);
    return size;
}

/* The next arrival is due. Returns the calls that it brought. That is 0 for a customer of an open
 * chain, and `chain` then says which. */
LL_IN_LOOP int64_t offer_arrival(void *carrier, ll_callers *callers, double now, int *chain)
{
    ll_run *run = callers->run;
    ll_attempts *attempts = &callers->attempts;
    const bool is_poisson = attempts->parent == LL_NO_PARENT;
    const int k = attempts->family_count ? run->next_subject : ll_take_arrival(run);
    if (callers->has_redials)
        ll_end_any_wait(callers);
    attempts->parent = LL_NO_PARENT;
    *chain = k - run->system->class_count;
    const int64_t calls = *chain < 0 ? offer_calls(carrier, callers, k, is_poisson) : 0;
    if (attempts->family_count)
        ll_plan_attempt(attempts, now);
    return calls;
}

static inline void look(void *carrier, ll_looks *looks, double time)
{
    ll_place place;
    for (ll_watched *one = looks->watched; one < looks->watched + looks->watched_count; one++)
        one->refused_time +=
            time * (1 - chance_to_enter(carrier, looks->callers, one->class_index, &place));
    looks->time += time;
    looks->states_left = looks->mean_skip > 0 ? ll_states_to_next_look(looks) : 1;
}

/* The present state has lasted this long, and is about to change. */
LL_IN_LOOP void leave_state(void *carrier, ll_looks *looks, double time)
{
    if (--looks->states_left == 0)
        look(carrier, looks, time);
}

#endif
