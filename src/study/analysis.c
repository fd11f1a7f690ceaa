/* A point's formula and exact chain. */
#include "src/study/point.h"

#include <math.h>
#include <string.h>

static double *keep_occupancy(ll_point_result *result, const ll_solution *solution)
{
    if (!result->occupancy_size || isnan(solution->occupancy[0]))
        return NULL;
    double *kept = LL_NEW(&result->arena, double, result->occupancy_size);
    if (kept)
        memcpy(kept, solution->occupancy, result->occupancy_size * sizeof *kept);
    return kept;
}

/* An infinity would be a plausible number to nobody, and is not valid JSON. */
static double finite_or_missing(double value)
{
    return isfinite(value) ? value : NAN;
}

/* Leaves the caveat, or the reason for no answer, as a note. Only failures stay errors. */
static ll_status conclude(ll_point_result *result, ll_status status, const char *missing,
                          const ll_solution *solution, const char **note, ll_error *error)
{
    if (status == LL_NO_MEMORY || status == LL_STOPPED || status == LL_BAD_INPUT)
        return status;
    const char *text = "";
    if (status != LL_OK)
        text = ll_arena_printf(&result->arena, "%s: %s", missing, ll_error_text(error).text);
    else if (*solution->caveat.text)
        text = ll_arena_printf(&result->arena, "%s", solution->caveat.text);
    if (result->arena.failed)
        return ll_no_memory(error);
    *note = text;
    return status == LL_FAILED ? LL_FAILED : LL_OK;
}

ll_status ll_point_solve_formula(ll_point *point, int place, const ll_method *method,
                                 const atomic_bool *stop, ll_error *error)
{
    ll_point_result *result = point->result;
    ll_formula_result *formula = &result->formulas[place];
    ll_arena scratch = {0};
    ll_solution solution = {0};
    ll_status status = method ? ll_method_accepts(method, &point->system, error)
                              : ll_default_method(&point->system, &method, error);
    if (status == LL_OK && !ll_solution_init(&solution, &point->system, &scratch))
        status = ll_no_memory(error);
    solution.stop = stop;
    if (status == LL_OK)
        status = ll_method_solve(method, &point->system, &solution, error);
    if (status == LL_OK) {
        formula->method = method;
        formula->is_exact = solution.is_exact;
        formula->occupancy = keep_occupancy(result, &solution);
        formula->values = LL_NEW(&result->arena, double, result->row_count);
        for (int r = 0; formula->values && r < result->row_count; r++)
            formula->values[r] = finite_or_missing(solution.values[r]);
    }
    ll_arena_free(&scratch);
    status = conclude(result, status, "no formula", &solution, &formula->note, error);
    if (place == 0) {
        result->method = formula->method;
        result->is_exact = formula->is_exact;
        result->method_note = formula->note;
        result->analytic_occupancy = formula->occupancy;
        for (int r = 0; formula->values && r < result->row_count; r++)
            result->rows[r].analytic = formula->values[r];
    }
    return status;
}

ll_status ll_point_solve_chain(ll_point *point, const atomic_bool *stop, ll_error *error)
{
    ll_point_result *result = point->result;
    ll_arena scratch = {0};
    ll_solution solution;
    ll_exact_report report;
    const bool has_memory = ll_solution_init(&solution, &point->system, &scratch);
    solution.stop = stop;
    const ll_status status = has_memory ? ll_exact_solve(&point->system, &solution, &report, error)
                                        : ll_no_memory(error);
    if (status == LL_OK) {
        result->chain = report;
        result->exact_occupancy = keep_occupancy(result, &solution);
        for (int r = 0; r < result->row_count; r++)
            result->rows[r].exact = finite_or_missing(solution.values[r]);
    }
    ll_arena_free(&scratch);
    return conclude(result, status, "no exact chain", &solution, &result->chain_note, error);
}
