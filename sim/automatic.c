/* The choice of an engine for a user who names none. */
#include "sim/engine.h"

ll_status ll_choose_engine(const ll_system *system, uint64_t seed, ll_watch *watch,
                           const ll_engine **engine, ll_error *error)
{
    (void)seed, (void)watch, (void)error;
    *engine = ll_suits_vector(system) ? &ll_vector_engine : &ll_events_engine;
    return LL_OK;
}
