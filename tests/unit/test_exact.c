#include "tests/support/support.h"

#include "analytic/common.h"
#include "analytic/exact/exact.h"
#include "tests/support/solutions.h"

#include <string.h>

START_TEST(matches_the_reference)
{
    ll_system system = reference_system(reference_case_name(_i));
    const ll_solution solution = solved_exactly(&system);
    int count = 0;
    const reference_value *values = reference_values(reference_case_name(_i), &count);
    for (int v = 0; v < count; v++)
        assert_close(solution.values[row_named(&system, values[v].subject, values[v].measure)],
                     values[v].exact, _i < reference_case_count() ? 2e-6 : 1e-8);
    for (int r = 0; r < system.row_count; r++)
        ck_assert(isfinite(solution.values[r]));
    ll_system_free(&system);
}
END_TEST

/* Blocking from 1e-150 to nearly 1; the last three are too large for elimination. */
static const char *const product_forms[] = {
    "link = {capacity = 100000}; classes = ({bandwidth = 1; load = 95000})",
    "link = {capacity = 60}; classes = ({bandwidth = 1; load = 0.1}, {bandwidth = 2; load = 1e-4})",
    "link = {capacity = 20}; classes = ({bandwidth = 3; load = 0}, {bandwidth = 21; load = 2}, "
    "{bandwidth = 2; sources = 4; load_per_source = 2})",
    "link = {capacity = 5}; classes = ({bandwidth = 1; load = 0})",
    "link = {capacity = 90}; classes = ({bandwidth = 1; load = 20; holding = 1e-3}, "
    "{bandwidth = 2; load = 9; holding = 1e3}, {bandwidth = 5; sources = 30; idle_load = 4})",
    "link = {capacity = 90}; classes = ({bandwidth = 1; load = 1e6}, {bandwidth = 2; load = 1e9}, "
    "{bandwidth = 5; load = 1e4})",
    "link = {capacity = 40; limit = 60}; classes = ({bandwidth = 1; load = 30; kind = 'elastic'}, "
    "{bandwidth = 1; load = 0.1; kind = 'elastic'}, {bandwidth = 1; load = 1; kind = 'elastic'})",
};

START_TEST(matches_the_product_form)
{
    ll_system system = system_from_text("%s", product_forms[_i]);
    const ll_solution expected = solved_with(&ll_product_form_method, &system);
    const ll_solution solution = solved_exactly(&system);
    assert_same_solution(&system, &solution, &expected, 1e-9, _i);
    ll_system_free(&system);
}
END_TEST

static const struct {
    const char *text, *reason;
    ll_status status;
} refusals[] = {
    {"link = {capacity = 1000}; classes = ({bandwidth = 1; load = 9}, {bandwidth = 1; load = 9}, "
     "{bandwidth = 1; load = 9})",
     "has 167668501 states, and the limit is 20000000", LL_TOO_LARGE},
    {"links = ({name = 'a'; capacity = 10000}, {name = 'b'; capacity = 10000}); classes = ("
     "{bandwidth = 1; load = 9; route = ['a']}, {bandwidth = 1; load = 9; route = ['b']})",
     "more states than the limit of 20000000: counting stopped there", LL_TOO_LARGE},
    {"link = {capacity = 9}; classes = ({bandwidth = 1; load = 2; reservation = 1}, "
     "{bandwidth = 2; load = 1; distribution = 'deterministic'})",
     "needs exponential times", LL_NOT_APPLICABLE},
    {"stations = ({name = 's'; kind = 'ps'}); chains = ({rate = 0.5; steps = ({name = 'a'; station "
     "= 's'})})",
     "would have no end", LL_NOT_APPLICABLE},
    {"link = {capacity = 9}; classes = ({bandwidth = 1; load = 2; distribution = 'deterministic'; "
     "batch = {kind = 'fixed'; mean = 2}})",
     "with batches more than the mean time matters", LL_NOT_APPLICABLE},
    {"link = {capacity = 9}; classes = ({bandwidth = 1; load = 2; distribution = 'deterministic'; "
     "redial = {probability = 0.5; delay = 1}})",
     "with redials more than the mean time matters", LL_NOT_APPLICABLE},
    {"spectrum = 'first-fit'; link = {capacity = 320}; classes = ({bandwidth = 2; load = 9})",
     "has over 10^30 states", LL_TOO_LARGE},
    {"link = {capacity = 9}; classes = ({bandwidth = 1; load = 2; admit = '2 - n / 4 > 1 ? 1 : "
     "2'})",
     "n1 = 4", LL_BAD_INPUT},
    {"link = {capacity = 3}; classes = ({bandwidth = 1; load = 3; "
     "redial = {probability = 1; delay = 1}})",
     "no steady state", LL_NOT_APPLICABLE},
    {"link = {capacity = 3}; classes = ({bandwidth = 1; load = 1.5; admit = 'n < 1'; "
     "redial = {probability = 1; delay = 1}})",
     "no steady state", LL_NOT_APPLICABLE},
    {"link = {capacity = 3}; classes = ({bandwidth = 1; load = 1; admit = 'n > 0'; "
     "redial = {probability = 1; delay = 1}})",
     "no steady state", LL_NOT_APPLICABLE},
    {"link = {capacity = 2}; classes = ({bandwidth = 1; load = 1; admit = '0.5'}); "
     "stations = ({name = 's'; kind = 'fcfs'}); chains = ("
     "{population = 2; steps = ({name = 'a'; station = 's'; holding = 1})}, "
     "{population = 2; steps = ({name = 'a'; station = 's'; holding = 2})})",
     "cannot overtake", LL_NOT_APPLICABLE},
};

START_TEST(refuses_with_the_reason)
{
    ll_system system = system_from_text("%s", refusals[_i].text);
    ll_solution solution = unsolved(&system);
    ll_exact_report report;
    ll_error error;
    ck_assert_int_eq(ll_exact_solve(&system, &solution, &report, &error), refusals[_i].status);
    ck_assert_msg(strstr(ll_error_text(&error).text, refusals[_i].reason), "%s",
                  ll_error_text(&error).text);
    ck_assert_double_nan(solution.values[0]);
    ll_system_free(&system);
}
END_TEST

START_TEST(ten_million_states_are_within_the_limit)
{
    ll_system system = system_from_text(
        "link = {capacity = 122}; classes = ({bandwidth = 1; load = 9}, {bandwidth = 1; load = 9}, "
        "{bandwidth = 1; load = 9}, {bandwidth = 1; load = 9})");
    ll_exact_report report;
    ll_error error;
    ck_assert_int_eq(ll_exact_count(&system, &report, &error), LL_OK);
    ck_assert_double_eq(report.states, 126.0 * 125 * 124 * 123 / 24);
    ll_system_free(&system);
}
END_TEST

START_TEST(a_huge_chain_is_no_near_miss)
{
    ll_system system = system_from_file("tests/data/field/mesh.cfg");
    ll_exact_report report;
    ll_error error;
    ck_assert_int_eq(ll_exact_count(&system, &report, &error), LL_TOO_LARGE);
    ck_assert_msg(strstr(error.cause.text, "has over 10^30 states"), "%s", error.cause.text);
    ll_system_free(&system);
}
END_TEST

/* A count gives the solved chain's states or a true bound, and a lower limit is obeyed. */
START_TEST(counts_what_it_solves)
{
    ll_system system = reference_system(reference_case_name(_i));
    ll_solution solution = unsolved(&system);
    ll_exact_report counted, solved;
    ll_error error;
    ck_assert_int_eq(ll_exact_count(&system, &counted, &error), LL_OK);
    ck_assert_int_eq(ll_exact_solve(&system, &solution, &solved, &error), LL_OK);
    ck_assert(counted.is_bound ? counted.states <= solved.states : counted.states == solved.states);
    ck_assert_int_eq(ll_exact_count_within(&system, counted.states, &solved, &error), LL_OK);
    ck_assert_int_eq(ll_exact_count_within(&system, counted.states - 1, &solved, &error),
                     LL_TOO_LARGE);
    ck_assert_double_le(solved.states, counted.states);
    ll_system_free(&system);
}
END_TEST

START_TEST(stops_when_asked)
{
    ll_system system = reference_system(_i ? "spectrum-ten-slots" : "limit-compression");
    ll_solution solution = unsolved(&system);
    const atomic_bool stop = true;
    solution.stop = &stop;
    ll_exact_report report;
    ll_error error;
    ck_assert_int_eq(ll_exact_solve(&system, &solution, &report, &error), LL_STOPPED);
    ck_assert_double_nan(solution.values[0]);
    ll_system_free(&system);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop_test(tests, matches_the_reference, 0, all_case_count());
    tcase_add_loop_test(tests, matches_the_product_form, 0,
                        sizeof product_forms / sizeof *product_forms);
    tcase_add_loop_test(tests, refuses_with_the_reason, 0, sizeof refusals / sizeof *refusals);
    tcase_add_test(tests, ten_million_states_are_within_the_limit);
    tcase_add_test(tests, a_huge_chain_is_no_near_miss);
    tcase_add_loop_test(tests, counts_what_it_solves, reference_case_count(), all_case_count());
    tcase_add_loop_test(tests, stops_when_asked, 0, 2);
}
