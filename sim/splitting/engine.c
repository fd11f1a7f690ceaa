#include "sim/engine.h"

static ll_status accepts(const ll_system *system, ll_error *error)
{
    (void)system;
    return ll_fail(error, LL_NOT_APPLICABLE, "the splitting engine covers no system yet");
}

const ll_engine ll_splitting_engine = {
    .name = "splitting",
    .calls_per_second = 2e7,
    .default_budget = 2e9,
    .accepts = accepts,
};
