/* Any call may end at any time. So where a state can be reached, with n(c) calls in counter c, so
 * can all those with fewer calls, and there are as many of them as the product of the n(c) + 1.
 * The probe reaches a large such state by offering calls of each class in turn. */
#include "analytic/exact/probe.h"

#include "analytic/exact/offer.h"
#include "model/limits.h"

#include <math.h>

/* The probe stops at a bound that says enough, or after a few milliseconds. */
static const double ample_states = 1e30, most_steps = 1e6;

typedef struct {
    ll_state state;
    ll_offer offer;
    int *taken; /* the counters that the calls of one batch went to */
    double states, steps;
} probe;

/* The fewest calls that can be admitted together. */
static int fewest_calls(const ll_batch *batch)
{
    if (batch->blocking == LL_PARTIAL || batch->kind == LL_NO_BATCH ||
        batch->kind == LL_GEOMETRIC_BATCH)
        return 1;
    int size = batch->kind == LL_FIXED_BATCH ? (int)batch->mean : 1;
    while (batch->kind == LL_LISTED_BATCH && batch->probabilities[size - 1] == 0)
        size++;
    return size;
}

static void change(probe *self, int counter, int calls)
{
    self->states /= self->state.calls[counter] + 1;
    ll_add_to_counter(&self->state, counter, calls);
    self->states *= self->state.calls[counter] + 1;
}

/* Sets `has_grown` if calls were admitted. */
static ll_status offer_calls(probe *self, int k, bool *has_grown, ll_error *error)
{
    const ll_layout *layout = self->state.layout;
    const ll_class *class = &layout->system->classes[k];
    if (class->rate * ll_arrival_factor(&self->state, k) == 0)
        return LL_OK;
    const int wanted = fewest_calls(&class->batch);
    int count = 0;
    for (; count < wanted; count++) {
        LL_TRY(ll_offer_call(&self->offer, &self->state, k, error));
        self->steps += (1.0 + class->alternative_count) * layout->slots;
        if (self->offer.count == 0)
            break;
        change(self, self->taken[count] = self->offer.placements->counter, 1);
    }
    *has_grown |= count == wanted;
    for (int n = 0; count < wanted && n < count; n++)
        change(self, self->taken[n], -1);
    return LL_OK;
}

static ll_status fill(probe *self, ll_error *error)
{
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (int k = 0; k < self->state.layout->system->class_count; k++) {
            if (self->states > ample_states || self->steps > most_steps)
                return LL_OK;
            LL_TRY(offer_calls(self, k, &has_grown, error));
        }
    }
    return LL_OK;
}

ll_status ll_least_states(const ll_layout *layout, double *states, ll_error *error)
{
    ll_arena arena = {0};
    probe self = {.taken = LL_NEW(&arena, int, LL_MAX_BATCH), .states = 1};
    ll_status status = ll_state_init(&self.state, layout, &arena)
                           ? ll_offer_open(&self.offer, layout, &arena, error)
                           : ll_no_memory(error);
    if (status == LL_OK)
        status = fill(&self, error);
    *states = round(self.states);
    ll_offer_close(&self.offer);
    ll_arena_free(&arena);
    return status;
}
