/* For the benchmark programs: the system at a scenario's first point. */
#ifndef LL_BENCH_FIRST_POINT_H
#define LL_BENCH_FIRST_POINT_H

#include "src/config/scenario.h"

static inline ll_status read_first_point(ll_system *system, const char *path, ll_error *error)
{
    ll_scenario scenario;
    ll_diagnostics diagnostics = {0};
    ll_settings settings;
    ll_scenario_read(path, NULL, 0, &scenario, &diagnostics);
    ll_status status = ll_first_error(&diagnostics, error);
    if (status == LL_OK)
        status = ll_scenario_point(&scenario, 0, system, &settings, error);
    ll_scenario_free(&scenario);
    ll_diagnostics_free(&diagnostics);
    return status;
}

#endif
