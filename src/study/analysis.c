#include "src/study/analysis.h"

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

static ll_status start_solution(ll_point *point, ll_solution *solution, ll_arena *arena,
                                ll_error *error)
{
    if (!ll_solution_init(solution, &point->system, arena))
        return ll_no_memory(error);
    solution->stop = &point->work->watch->stop;
    solution->done = &point->answer_done;
    return LL_OK;
}

/* Whether the study goes on without this answer. A mistake in the scenario ends it. */
static bool leaves_a_gap(ll_status status)
{
    return status == LL_NOT_APPLICABLE || status == LL_TOO_LARGE || status == LL_FAILED;
}

/* Leaves the caveat, or the reason for no answer, as a note. */
static ll_status conclude(ll_point_result *result, ll_status status, const char *missing,
                          const ll_solution *solution, const char **note, ll_error *error)
{
    if (status != LL_OK && !leaves_a_gap(status))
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

static void keep_formula(ll_point_result *result, ll_formula_result *formula,
                         const ll_solution *solution)
{
    result->has_two_states |= solution->has_two_states;
    formula->is_exact = solution->is_exact;
    formula->occupancy = keep_occupancy(result, solution);
    formula->values = LL_NEW(&result->arena, double, result->row_count);
    for (int r = 0; formula->values && r < result->row_count; r++) {
        formula->values[r] = finite_or_missing(solution->values[r]);
        if (formula == result->formulas)
            result->rows[r].analytic = formula->values[r];
    }
}

ll_status ll_point_solve_formula(ll_point *point, int place, ll_error *error)
{
    const ll_results *results = point->work->results;
    ll_point_result *result = point->result;
    ll_formula_result *formula = &result->formulas[place];
    const ll_method *method = results->methods.listed[place];
    const ll_message missing =
        results->methods.count > 1 ? ll_say("no value by %s", method->name) : ll_say("no formula");
    ll_arena scratch = {0};
    ll_solution solution = {0};
    ll_status status = method ? ll_method_accepts(method, &point->system, error)
                              : ll_default_method(&point->system, &method, error);
    if (status == LL_OK)
        status = start_solution(point, &solution, &scratch, error);
    if (status == LL_OK)
        status = ll_method_solve(method, &point->system, &solution, error);
    if (status == LL_OK) {
        formula->method = method;
        keep_formula(result, formula, &solution);
    } else if (leaves_a_gap(status) && results->methods.count <= 1) {
        ll_advise_using(error, ll_name_methods_for(&point->system, method).text);
        ll_advise_using(error, ll_name_ways(point->work->plan->other_answers).text);
    }
    ll_arena_free(&scratch);
    status = conclude(result, status, missing.text, &solution, &formula->note, error);
    result->method = result->formulas->method;
    result->is_exact = result->formulas->is_exact;
    result->method_note = result->formulas->note;
    result->analytic_occupancy = result->formulas->occupancy;
    return status;
}

ll_status ll_point_solve_chain(ll_point *point, ll_error *error)
{
    ll_point_result *result = point->result;
    ll_arena scratch = {0};
    ll_solution solution = {0};
    ll_exact_report report;
    ll_status status = start_solution(point, &solution, &scratch, error);
    if (status == LL_OK)
        status = ll_exact_solve(&point->system, &solution, &report, error);
    if (status == LL_OK) {
        result->chain = report;
        result->exact_occupancy = keep_occupancy(result, &solution);
        for (int r = 0; r < result->row_count; r++)
            result->rows[r].exact = finite_or_missing(solution.values[r]);
    } else if (point->work->study->exact == LL_EXACT_OR_REFUSE && ll_is_unsteady(error)) {
        status = LL_BAD_INPUT;
    } else if (leaves_a_gap(status)) {
        ll_advise_using(error, ll_name_ways(point->work->plan->other_answers & LL_BY_RUN).text);
    }
    ll_arena_free(&scratch);
    return conclude(result, status, "no exact chain", &solution, &result->chain_note, error);
}
