#include "tests/support/solutions.h"

#include "analytic/exact/exact.h"
#include "tests/support/support.h"

ll_solution unsolved(ll_system *system)
{
    ll_solution solution;
    ck_assert(ll_solution_init(&solution, system, &system->arena));
    return solution;
}

ll_solution solved_exactly(ll_system *system)
{
    ll_solution solution = unsolved(system);
    ll_exact_report report;
    ll_error error = {0};
    ck_assert_msg(ll_exact_solve(system, &solution, &report, &error) == LL_OK, "%s",
                  ll_error_text(&error).text);
    ck_assert(solution.is_exact && report.residual <= 1e-8);
    return solution;
}

ll_solution solved_with(const ll_method *method, ll_system *system)
{
    ll_solution solution = unsolved(system);
    ll_error error = {0};
    const bool is_solved = ll_method_accepts(method, system, &error) == LL_OK &&
                           ll_method_solve(method, system, &solution, &error) == LL_OK;
    ck_assert_msg(is_solved, "%s", ll_error_text(&error).text);
    return solution;
}

/* The exact chain reports probabilities below 1e-200 as 0. */
static bool agree(double value, double expected, double relative)
{
    return isnan(expected) || fabs(value - expected) <= relative * expected + 1e-200;
}

void assert_same_solution(const ll_system *system, const ll_solution *solution,
                          const ll_solution *expected, double relative, int label)
{
    for (int r = 0; r < system->row_count; r++)
        if (!agree(solution->values[r], expected->values[r], relative))
            ck_abort_msg("case %d: %s,%s is %.15g, not %.15g", label, system->rows[r].subject,
                         system->rows[r].name, solution->values[r], expected->values[r]);
    for (int j = 0; j < ll_occupancy_size(system); j++)
        if (!agree(solution->occupancy[j], expected->occupancy[j], relative))
            ck_abort_msg("case %d: q(%d) is %.15g, not %.15g", label, j, solution->occupancy[j],
                         expected->occupancy[j]);
}
