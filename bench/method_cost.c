/* The CPU seconds of one method and of one replication of a scenario, without what a command adds
 * to both: reading the file and writing the rows.
 *
 *   method_cost FILE METHOD */
#include "analytic/method.h"
#include "sim/engine.h"
#include "sim/warmup.h"
#include "src/config/scenario.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

static double cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static ll_status compare(ll_system *system, const ll_settings *settings, const char *name,
                         ll_error *error)
{
    const ll_method *const *method = ll_methods;
    while (*method && strcmp((*method)->name, name) != 0)
        method++;
    if (!*method)
        return ll_fail(error, LL_BAD_INPUT, "no method is named %s", name);
    ll_arena *arena = &system->arena;
    ll_solution solution;
    ll_tally tally = {.amount = LL_NEW(arena, double, system->row_count),
                      .base = LL_NEW(arena, double, system->row_count),
                      .occupancy = LL_NEW(arena, double, ll_occupancy_size(system))};
    if (!ll_solution_init(&solution, system, arena) || arena->failed)
        return ll_no_memory(error);

    const double start = cpu_seconds();
    LL_TRY(ll_method_accepts(*method, system, error));
    LL_TRY(ll_method_solve(*method, system, &solution, error));
    const double solved = cpu_seconds();
    const ll_replication replication = {
        .seed = settings->seed, .calls = settings->calls, .warmup = ll_automatic_warmup(system)};
    LL_TRY(ll_engine_accepts(&ll_events_engine, system, error));
    LL_TRY(ll_engine_run(&ll_events_engine, system, &replication, &tally, error));
    printf("%g %g\n", solved - start, cpu_seconds() - solved);
    return LL_OK;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: method_cost FILE METHOD\n", stderr);
        return 2;
    }
    ll_scenario scenario;
    ll_diagnostics diagnostics = {0};
    ll_system system = {0};
    ll_settings settings;
    ll_error error;
    ll_scenario_read(argv[1], NULL, 0, &scenario, &diagnostics);
    const bool failed = ll_first_error(&diagnostics, &error) != LL_OK ||
                        ll_scenario_point(&scenario, 0, &system, &settings, &error) != LL_OK ||
                        compare(&system, &settings, argv[2], &error) != LL_OK;
    if (failed)
        fprintf(stderr, "%s\n", ll_error_text(&error).text);
    ll_system_free(&system);
    ll_scenario_free(&scenario);
    ll_diagnostics_free(&diagnostics);
    return failed;
}
