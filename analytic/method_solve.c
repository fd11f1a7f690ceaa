/* What every method goes through: the gate on features, the label, and the rows that no formula
 * gives by itself. */
#include "analytic/common.h"
#include "model/derived.h"

#include <math.h>

#define FAINT_LOAD 1e-200
#define FAINT_VALUE 1e-180 /* anything smaller may come from that load alone, and stands for 0 */

static ll_status pass_gate(const ll_method *method, const ll_system *system, ll_error *error)
{
    return ll_check_features(system, method->supports, "method", method->name, error);
}

ll_status ll_method_accepts(const ll_method *method, const ll_system *system, ll_error *error)
{
    LL_TRY(pass_gate(method, system, error));
    return method->accepts(system, error);
}

static bool is_seen_by_arrivals(ll_measure measure)
{
    return measure == LL_CALL_CONGESTION || measure == LL_MODE_SHARE || measure == LL_ROUTE_SHARE;
}

static ll_status solve_faintly(const ll_method *method, const ll_system *system, ll_solution *faint,
                               ll_arena *arena, ll_error *error)
{
    ll_system loaded = *system;
    loaded.classes = LL_NEW(arena, ll_class, system->class_count);
    if (!loaded.classes)
        return ll_no_memory(error);
    for (int k = 0; k < system->class_count; k++) {
        loaded.classes[k] = system->classes[k];
        if (ll_is_stray_batch(&system->classes[k]))
            loaded.classes[k].rate = FAINT_LOAD / system->classes[k].modes->holding;
    }
    LL_TRY(ll_method_accepts(method, &loaded, error));
    return method->solve(&loaded, faint, error);
}

static ll_status correct_rows(const ll_method *method, const ll_system *system,
                              ll_solution *solution, ll_arena *arena, ll_error *error)
{
    ll_solution faint;
    if (!ll_solution_init(&faint, system, arena))
        return ll_no_memory(error);
    faint.stop = solution->stop;
    const ll_status status = solve_faintly(method, system, &faint, arena, error);
    if (status == LL_NO_MEMORY || status == LL_STOPPED)
        return status;
    const bool is_known = status == LL_OK && (faint.is_exact || !solution->is_exact);
    for (int r = 0; r < system->row_index.measured_count; r++) {
        const ll_row *row = &system->rows[r];
        if (row->of != LL_OF_CLASS || !ll_is_stray_batch(&system->classes[row->index]) ||
            !is_seen_by_arrivals(row->measure))
            continue;
        const double value = is_known ? faint.values[r] : NAN;
        solution->values[r] = value < FAINT_VALUE ? 0 : value;
    }
    if (!is_known)
        ll_add_caveat(solution, "the formula gives no call congestion for batches without traffic");
    return LL_OK;
}

/* A class without traffic is given the losses of one stray arrival. The formulas take that to be a
 * single call, but the calls of a stray batch also stand in one another's way. So the system is
 * solved again, with a load on those classes that is too faint to change anything else. */
static ll_status measure_stray_batches(const ll_method *method, const ll_system *system,
                                       ll_solution *solution, ll_error *error)
{
    bool has_any = false;
    for (int k = 0; k < system->class_count; k++)
        has_any |= ll_is_stray_batch(&system->classes[k]);
    ll_arena arena = {0};
    const ll_status status =
        has_any ? correct_rows(method, system, solution, &arena, error) : LL_OK;
    ll_arena_free(&arena);
    return status;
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
    LL_TRY(measure_stray_batches(method, system, solution, error));
    return ll_derive_values(system, solution->values) ? LL_OK : ll_no_memory(error);
}
