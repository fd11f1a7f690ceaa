#include "src/study/engines.h"

const ll_engine *ll_engine_of(ll_engine_choice choice)
{
    return choice == LL_ENGINE_VECTOR ? &ll_vector_engine : &ll_events_engine;
}
