#include "tests/support/support.h"

#include "analytic/exact/exact.h"
#include "tests/support/drawn_systems.h"
#include "tests/support/plain_chain.h"

#include <string.h>

static ll_solution empty_solution(ll_system *system)
{
    ll_solution solution;
    ck_assert(ll_solution_init(&solution, system, &system->arena));
    return solution;
}

static ll_solution solved(ll_system *system, ll_exact_report *report)
{
    ll_solution solution = empty_solution(system);
    ll_error error = {""};
    ck_assert_msg(ll_exact_solve(system, &solution, report, &error) == LL_OK, "%s", error.text);
    ck_assert(solution.is_exact);
    ck_assert_double_le(report->residual, 1e-8);
    return solution;
}

static bool agree(double value, double expected, double relative)
{
    return fabs(value - expected) <= relative * expected + 1e-200;
}

/* In every row that `expected` has, and in the occupancy. */
static void assert_same(const ll_system *system, const ll_solution *solution,
                        const ll_solution *expected, double relative, int seed)
{
    for (int r = 0; r < system->row_count; r++)
        if (!isnan(expected->values[r]) &&
            !agree(solution->values[r], expected->values[r], relative))
            ck_abort_msg("case %d: %s,%s is %.15g, not %.15g", seed, system->rows[r].subject,
                         system->rows[r].name, solution->values[r], expected->values[r]);
    for (int j = 0; j < ll_occupancy_size(system); j++)
        if (!agree(solution->occupancy[j], expected->occupancy[j], relative))
            ck_abort_msg("case %d: q(%d) is %.15g, not %.15g", seed, j, solution->occupancy[j],
                         expected->occupancy[j]);
}

START_TEST(matches_the_reference)
{
    ll_system system = reference_system(reference_case_name(_i));
    ll_exact_report report;
    const ll_solution solution = solved(&system, &report);
    int count = 0;
    const reference_value *values = reference_values(reference_case_name(_i), &count);
    for (int v = 0; v < count; v++)
        assert_close(solution.values[row_named(&system, values[v].subject, values[v].measure)],
                     values[v].exact, 2e-6);
    for (int r = 0; r < system.row_count; r++)
        ck_assert(isfinite(solution.values[r]));
    ll_system_free(&system);
}
END_TEST

static ll_system drawn_small(int family, int seed)
{
    const drawn_ranges usual = {12, 4, 5, 1, 2, true}, extreme = {12, 3, 14, 6, 8, true};
    if (family < 2)
        return drawn_link(seed, family ? extreme : usual);
    return family == 2 ? drawn_network(seed, (drawn_ranges){7, 4, 3, 4, 3, false})
                       : drawn_chains(seed, family == 3);
}

START_TEST(matches_a_plain_chain_on_random_systems)
{
    enum { SEEDS = 150 };
    int compared = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        ll_system system = drawn_small(_i, seed);
        ll_solution expected = empty_solution(&system);
        if (solve_plain_chain(&system, &expected) > 0) {
            ll_exact_report report;
            const ll_solution solution = solved(&system, &report);
            assert_same(&system, &solution, &expected, 1e-9, seed);
            compared++;
        }
        ll_system_free(&system);
    }
    ck_assert_int_ge(compared, SEEDS / 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, matches_the_reference, 0, reference_case_count());
    tcase_add_loop_test(tests, matches_a_plain_chain_on_random_systems, 0, 5);
}
