#include "sim/engine.h"

static ll_status pass_gate(const ll_engine *engine, const ll_system *system, ll_error *error)
{
    return ll_check_features(system, engine->supports, "engine", engine->name, error);
}

ll_status ll_engine_accepts(const ll_engine *engine, const ll_system *system, ll_error *error)
{
    LL_TRY(pass_gate(engine, system, error));
    return engine->accepts(system, error);
}

ll_status ll_engine_run(const ll_engine *engine, const ll_system *system,
                        const ll_replication *replication, ll_tally *tally, ll_error *error)
{
    LL_TRY(pass_gate(engine, system, error));
    return engine->run(system, replication, tally, error);
}
