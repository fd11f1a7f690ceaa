/* From a checked tree to the system at one point, with the rules that tie keys together. */
#ifndef LL_CONFIG_RESOLVE_H
#define LL_CONFIG_RESOLVE_H

#include "src/config/contents.h"

/* `loading` is the scenario itself while it is first checked and may read data files, and NULL
 * after that. The system is valid if no error was reported, and must be freed in any case. */
void ll_resolve(const ll_scenario *scenario, int point, ll_scenario *loading, ll_system *system,
                ll_settings *settings, ll_diagnostics *diagnostics);

/* Resolves a point, counted from 0. Safe from any thread; fails only when out of memory.
 * Free the system whatever the status; it does not refer to the scenario. */
ll_status ll_scenario_point(const ll_scenario *scenario, int point, ll_system *system,
                            ll_settings *settings, ll_error *error);

#endif
