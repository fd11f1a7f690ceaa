/* Builds a link with two classes in code, solves it, then simulates it.
 *   cc blocking.c $(pkg-config --cflags --libs losslab) */
#include <losslab/losslab.h>

#include <stdio.h>
#include <stdlib.h>

static void check(const losslab_scenario *scenario, losslab_status status)
{
    fputs(losslab_messages(scenario), stderr);
    if (status != LOSSLAB_OK)
        exit(EXIT_FAILURE);
}

static double blocking(const losslab_results *results, losslab_column column)
{
    const int row = losslab_find_row(results, 0, "video", "call_congestion");
    return losslab_value(results, 0, row, column);
}

int main(void)
{
    losslab_scenario *scenario = losslab_scenario_new();
    if (!scenario)
        return EXIT_FAILURE;
    check(scenario, losslab_set_number(scenario, "link.capacity", 50));
    check(scenario, losslab_set(scenario, "classes.voice", "{ bandwidth = 1; load = 12; }"));
    check(scenario, losslab_set(scenario, "classes.video", "{ bandwidth = 10; load = 0.72; }"));

    losslab_results *results = NULL;
    check(scenario, losslab_solve(scenario, &results));
    printf("video blocking is %.6f by an %s formula\n", blocking(results, LOSSLAB_ANALYTIC),
           losslab_method_is_exact(results, 0) ? "exact" : "approximate");
    losslab_results_free(results);

    check(scenario, losslab_set_number(scenario, "simulation.calls", 200000));
    check(scenario, losslab_simulate(scenario, &results));
    printf("simulation puts it between %.6f and %.6f\n", blocking(results, LOSSLAB_CI_LOW),
           blocking(results, LOSSLAB_CI_HIGH));
    losslab_results_free(results);

    losslab_scenario_free(scenario);
    return EXIT_SUCCESS;
}
