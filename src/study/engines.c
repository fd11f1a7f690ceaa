#include "src/study/engines.h"

#include <assert.h>

static const ll_engine *const engines[LL_ENGINE_CHOICES] = {
    [LL_ENGINE_EVENTS] = &ll_events_engine,
    [LL_ENGINE_VECTOR] = &ll_vector_engine,
    [LL_ENGINE_SPLITTING] = &ll_splitting_engine,
    [LL_ENGINE_AUTO] = &ll_events_engine,
};

const ll_engine *ll_engine_of(ll_engine_choice choice)
{
    assert(choice < LL_ENGINE_CHOICES);
    return engines[choice];
}

ll_engine_choice ll_engine_choice_of(const ll_engine *engine)
{
    ll_engine_choice choice = LL_ENGINE_EVENTS;
    while (ll_engine_of(choice) != engine)
        choice++;
    return choice;
}
