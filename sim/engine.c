#include "sim/engine.h"

#include <stdlib.h>

void ll_setup_free(ll_setup *setup)
{
    free(setup->values);
    *setup = (ll_setup){0};
}

static ll_status pass_gate(const ll_engine *engine, const ll_system *system, ll_error *error)
{
    return ll_check_features(system, engine->supports, "engine", engine->name, error);
}

ll_status ll_engine_accepts(const ll_engine *engine, const ll_system *system, ll_error *error)
{
    LL_TRY(pass_gate(engine, system, error));
    return engine->accepts(system, error);
}

ll_status ll_engine_prepare(const ll_engine *engine, const ll_system *system, uint64_t seed,
                            ll_watch *watch, ll_setup *setup, ll_error *error)
{
    *setup = (ll_setup){0};
    if (!engine->prepare)
        return LL_OK;
    LL_TRY(ll_engine_accepts(engine, system, error));
    return engine->prepare(system, seed, watch, setup, error);
}

int64_t ll_engine_first_calls(const ll_engine *engine, ll_setup setup, int64_t usual)
{
    return engine->first_calls ? engine->first_calls(setup) : usual;
}

ll_status ll_engine_run(const ll_engine *engine, const ll_system *system,
                        const ll_replication *replication, ll_tally *tally, ll_error *error)
{
    LL_TRY(pass_gate(engine, system, error));
    return engine->run(system, replication, tally, error);
}
