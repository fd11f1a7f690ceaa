#include "analytic/method.h"

#include "analytic/stray_batches.h"
#include "model/derived.h"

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

static ll_status pass_gate(const ll_method *method, const ll_system *system, ll_error *error)
{
    return ll_check_features(system, method->supports, "method", method->name, error);
}

ll_status ll_method_accepts(const ll_method *method, const ll_system *system, ll_error *error)
{
    LL_TRY(pass_gate(method, system, error));
    return method->accepts(system, error);
}

ll_status ll_method_solve(const ll_method *method, const ll_system *system, ll_solution *solution,
                          ll_error *error)
{
    LL_TRY(pass_gate(method, system, error));
    LL_TRY(method->solve(system, solution, error));
    const ll_features features = ll_features_of(system);
    const ll_features exact_for =
        features & LL_GENERAL_TIMES
            ? (method->exact_for & method->insensitive_for) | LL_GENERAL_TIMES
            : method->exact_for;
    solution->is_exact &= !(features & ~exact_for);
    LL_TRY(ll_measure_stray_batches(method, system, solution, error));
    return ll_derive_values(system, solution->values) ? LL_OK : ll_no_memory(error);
}
