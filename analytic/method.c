#include "analytic/method.h"

#include <math.h>

static double *not_computed(ll_arena *arena, int count)
{
    double *values = LL_NEW(arena, double, count);
    for (int i = 0; values && i < count; i++)
        values[i] = NAN;
    return values;
}

bool ll_solution_init(ll_solution *solution, const ll_system *system, ll_arena *arena)
{
    *solution = (ll_solution){.values = not_computed(arena, system->row_count),
                              .occupancy = not_computed(arena, ll_occupancy_size(system))};
    return solution->values && solution->occupancy;
}
