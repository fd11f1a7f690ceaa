#include "tests/support/support.h"

#include "analytic/common.h"
#include "analytic/exact/build.h"
#include "analytic/exact/exact.h"
#include "analytic/linear/iteration.h"
#include "tests/support/drawn_systems.h"
#include "tests/support/solutions.h"

#include <string.h>

static const ll_budget budget = {.bytes = 1e8};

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

static ll_exact_chain chain_of(ll_system *system, double most_states)
{
    ll_layout layout;
    ll_census census;
    ll_exact_chain chain = {0};
    ll_error error;
    if (ll_lay_out(&layout, system, NULL, &system->arena, &error) == LL_OK &&
        ll_take_census(&census, &layout, 1, most_states, &error) == LL_OK)
        ck_assert_int_eq(ll_build_chain(&chain, &layout, &census, NULL, &system->arena, &error),
                         LL_OK);
    return chain;
}

static void assert_iteration_matches_elimination(ll_system *system, const ll_exact_chain *chain,
                                                 int label)
{
    const ll_generator *generator = &chain->generator;
    ll_stationary outcome;
    ll_error error = {0};
    ck_assert_msg(
        ll_iterate_to_stationary(generator, chain->probability, budget, &outcome, &error) == LL_OK,
        "case %d: %s", label, ll_error_text(&error).text);
    ll_band band = ll_band_around(generator);
    double *expected = LL_NEW(&system->arena, double, band.size);
    ll_wide *scratch = LL_NEW(&system->arena, ll_wide, band.size);
    ck_assert(ll_band_init(&band, band.size, band.below, band.above, &system->arena));
    ck_assert_int_eq(ll_solve_in_band(generator, &band, expected, scratch, NULL), LL_OK);
    for (int i = 0; i < band.size; i++)
        if (!(fabs(chain->probability[i] - expected[i]) <= 1e-7 * expected[i] + 1e-200))
            ck_abort_msg("case %d: state %d has %.15g, not %.15g", label, i, chain->probability[i],
                         expected[i]);
}

/* Holding times up to 10^6 apart, and loads from 10^-4 to 10^4 times the link. */
START_TEST(iteration_keeps_every_state_of_stiff_chains_accurate)
{
    int compared = 0;
    for (int seed = 0; seed < 100; seed++) {
        const drawn_ranges ranges = {_i == 2 ? 16 : 40, 4, _i == 2 ? 3 : 8, 6, _i ? 8 : 2, true};
        ll_system system = _i == 3 ? drawn_chains(seed, false)
                                   : (_i == 2 ? drawn_network : drawn_link)(seed, ranges);
        const ll_exact_chain chain = chain_of(&system, 1200);
        if (chain.generator.size > 1) {
            assert_iteration_matches_elimination(&system, &chain, seed);
            compared++;
        }
        ll_system_free(&system);
    }
    ck_assert_int_ge(compared, 50);
}
END_TEST

/* Slow retries hold the link full for ages once it fills, so the chain has two distant peaks. */
START_TEST(iteration_weighs_two_peaks)
{
    ll_system system =
        system_from_text("link = {capacity = 90}; classes = ({bandwidth = 2; load = %d; "
                         "thresholds = ({above = 60; bandwidth = 1; holding = 20})})",
                         6 + _i);
    const ll_exact_chain chain = chain_of(&system, 1e4);
    ck_assert_ptr_nonnull(chain.probability);
    if (chain.probability)
        assert_iteration_matches_elimination(&system, &chain, _i);
    ll_system_free(&system);
}
END_TEST

/* Two pairs of states that exchange probability more rarely than the floor can show. */
START_TEST(a_chain_that_iteration_cannot_settle_is_an_error)
{
    int first[] = {0, 1, 3, 5, 7, 8}, source[] = {1, 0, 2, 1, 3, 2, 4, 3};
    double rate[] = {1, 1e-150, 1, 1e-150, 1e-150, 1, 3e-150, 1};
    double stay[] = {1e150, 1, 0.5, 1, 1 / 3e-150}, probability[] = {0.2, 0.2, 0.2, 0.2, 0.2};
    const ll_generator generator = {5, first, source, rate, NULL, stay, NULL};
    ll_stationary outcome;
    ll_error error;
    ck_assert_int_eq(ll_iterate_to_stationary(&generator, probability, budget, &outcome, &error),
                     LL_FAILED);
    ck_assert_ptr_nonnull(strstr(ll_error_text(&error).text, "did not converge"));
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

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, matches_the_reference, 0, all_case_count());
    tcase_add_loop_test(tests, matches_the_product_form, 0,
                        sizeof product_forms / sizeof *product_forms);
    tcase_add_loop_test(tests, iteration_keeps_every_state_of_stiff_chains_accurate, 0, 4);
    tcase_add_loop_test(tests, iteration_weighs_two_peaks, 0, 4);
    tcase_add_test(tests, a_chain_that_iteration_cannot_settle_is_an_error);
    tcase_add_loop_test(tests, refuses_with_the_reason, 0, sizeof refusals / sizeof *refusals);
    tcase_add_test(tests, ten_million_states_are_within_the_limit);
}
