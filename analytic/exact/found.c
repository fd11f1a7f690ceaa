#include "analytic/exact/found.h"

#include "analytic/linear/stationary.h"

#include <math.h>
#include <stdlib.h>

/* A slower transition, such as a geometric batch of a thousand times the mean, moves nothing that a
 * double can show. */
static const double least_rate = 1e-300;

enum { TRANSITION_STEPS = 50 };

double ll_walked_bytes(double states, double transitions, int words)
{
    const double keys = sizeof(uint64_t) * states * words;
    const double matrix = ll_generator_bytes(states, transitions, false) + sizeof(double) * states;
    /* The walk's own transitions are as large as the matrix that they are turned into. */
    const double building = 2 * (keys + matrix) + (LL_KEY_TABLE_BYTES + sizeof(ll_wide)) * states;
    return fmax(building, keys + matrix + ll_stationary_least_bytes(states, transitions));
}

void ll_add_transition(ll_found *found, const uint64_t *target, double rate)
{
    if (rate < least_rate || found->status != LL_OK)
        return;
    const size_t count = found->only_counts ? 0 : (size_t)found->transitions + 1;
    const int number = ll_number_key(&found->states, target);
    if (number < 0 || !ll_grow(&found->target, count * sizeof(int)) ||
        !ll_grow(&found->rate, count * sizeof(double))) {
        found->status = LL_NO_MEMORY;
        return;
    }
    if (!found->only_counts) {
        ((int *)found->target.items)[found->transitions] = number;
        ((double *)found->rate.items)[found->transitions] = rate;
    }
    found->transitions++;
    found->steps += TRANSITION_STEPS + found->states.words;
}

void ll_end_state(ll_found *found, int i)
{
    if (found->only_counts)
        return;
    if (ll_grow(&found->ends, (i + 1) * sizeof(int)))
        ((int *)found->ends.items)[i] = found->transitions;
    else
        found->status = LL_NO_MEMORY;
}

ll_status ll_spend(ll_found *found, double steps)
{
    const ll_key_set *states = &found->states;
    found->steps += steps;
    if (found->status != LL_OK)
        return found->status;
    if (ll_must_stop(found->stop))
        found->status = LL_STOPPED;
    else if (states->count > found->limits.states || found->steps > found->limits.steps ||
             ll_walked_bytes(states->count, found->transitions, states->words) >
                 found->limits.bytes)
        found->status = LL_TOO_LARGE;
    return found->status;
}

void ll_found_free(ll_found *found)
{
    ll_key_set_free(&found->states);
    free(found->ends.items);
    free(found->target.items);
    free(found->rate.items);
    found->ends = found->target = found->rate = (ll_growing){0};
}
