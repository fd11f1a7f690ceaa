#include "analytic/exact/arrivals.h"

#include <assert.h>

ll_status ll_arrivals_open(ll_arrivals *arrivals, const ll_layout *layout, ll_arena *arena,
                           ll_error *error)
{
    *arrivals = (ll_arrivals){0};
    if (!ll_packed_state_init(&arrivals->packed, layout, arena))
        return ll_no_memory(error);
    arrivals->target = LL_NEW(arena, uint64_t, arrivals->packed.words);
    if (!ll_batch_work_init(&arrivals->batch, &arrivals->packed, &arrivals->offer, arena))
        return ll_no_memory(error);
    return ll_offer_open(&arrivals->offer, layout, arena, error);
}

void ll_arrivals_close(ll_arrivals *arrivals)
{
    ll_offer_close(&arrivals->offer);
    ll_batch_work_free(&arrivals->batch);
}

/* A transition that adds a call to a counter, if any, and changes the number waiting to redial. */
static void lead_to(ll_arrivals *self, ll_found *found, int k, int counter, int waiting,
                    double rate)
{
    const ll_packed_state *packed = &self->packed;
    ll_copy_key(self->target, packed->key, packed->words);
    if (counter != LL_NONE)
        ll_add_to_key(packed, self->target, counter, 1);
    if (waiting != 0)
        ll_add_to_key(packed, self->target, packed->state.layout->waiting_counter[k], waiting);
    ll_add_transition(found, self->target, rate);
}

/* Calls that come one at a time, at `factor` times the class's rate, and meet the offer. */
static void list_attempts(ll_arrivals *self, const ll_listener *listener, int k, double factor,
                          bool are_redials)
{
    const ll_offer *offer = &self->offer;
    const ll_placement *end = offer->placements + offer->count;
    if (listener->sums) {
        const double attempts = listener->weight * factor;
        listener->sums[k].lost += attempts * offer->refusal;
        for (const ll_placement *place = offer->placements; place < end; place++)
            listener->sums[k].admitted[place->way] += attempts * place->chance;
        return;
    }
    const ll_class *class = &self->packed.state.layout->system->classes[k];
    const double rate = class->rate * factor, again = class->redial.probability;
    for (const ll_placement *place = offer->placements; rate > 0 && place < end; place++) {
        assert(place->counter != LL_NONE);
        lead_to(self, listener->found, k, place->counter, -are_redials, rate * place->chance);
    }
    if (are_redials)
        lead_to(self, listener->found, k, LL_NONE, -1, rate * offer->refusal * (1 - again));
    else if (ll_room_to_wait(&self->packed.state, k) > 0)
        lead_to(self, listener->found, k, LL_NONE, 1, rate * offer->refusal * again);
}

static ll_status list_class(ll_arrivals *self, const ll_listener *listener, int k, ll_error *error)
{
    const ll_state *state = &self->packed.state;
    const ll_class *class = &state->layout->system->classes[k];
    const double factor = ll_arrival_factor(state, k);
    if (!listener->sums && class->rate * factor == 0)
        return LL_OK;
    LL_TRY(ll_offer_call(&self->offer, state, k, error));
    if (listener->sums) {
        listener->sums[k].blocked += listener->weight * self->offer.refusal;
        listener->sums[k].open += listener->weight * (1 - self->offer.refusal);
    }
    const int waiting = state->layout->waiting_counter[k];
    if (waiting != LL_NONE && state->calls[waiting] > 0)
        list_attempts(self, listener, k,
                      state->calls[waiting] / (class->redial.delay * class->rate), true);
    if (class->batch.kind != LL_NO_BATCH)
        return ll_list_batch(&self->batch, listener, k, error);
    list_attempts(self, listener, k, factor, false);
    return LL_OK;
}

ll_status ll_list_arrivals(ll_arrivals *arrivals, const ll_listener *listener, ll_error *error)
{
    for (int k = 0; k < arrivals->packed.state.layout->system->class_count; k++)
        LL_TRY(list_class(arrivals, listener, k, error));
    return LL_OK;
}
