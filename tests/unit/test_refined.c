#include "tests/support/support.h"

#include "analytic/common.h"
#include "analytic/refined/settling.h"
#include "tests/support/drawn_systems.h"
#include "tests/support/solutions.h"

#include <string.h>

static const struct {
    const char *prefix;
    double error;
} families[] = {{"link-retry-", 0.002},
                {"link-sharing-", 0.002},
                {"link-reservation-", 0.002},
                {"link-threshold-", 0.075}};

START_TEST(is_near_the_exact_chain_on_the_reference_families)
{
    int compared = 0;
    for (int c = 0; c < reference_case_count(); c++) {
        const char *name = reference_case_name(c);
        if (strncmp(name, families[_i].prefix, strlen(families[_i].prefix)) != 0)
            continue;
        ll_system system = reference_system(name);
        const ll_solution solution = solved_with(&ll_refined_method, &system);
        ck_assert(!solution.is_exact);
        int count = 0;
        const reference_value *values = reference_values(name, &count);
        for (int v = 0; v < count; v++, compared++)
            assert_close(solution.values[row_named(&system, values[v].subject, values[v].measure)],
                         values[v].exact, families[_i].error);
        ll_system_free(&system);
    }
    ck_assert_int_ge(compared, 16);
}
END_TEST

/* Where the occupancy gives the mix away, nothing is left to approximate. */
static const char *const known_mixes[] = {
    "link = {capacity = 5000}; classes = ({bandwidth = 1; load = 4000})",
    "link = {capacity = 41; limit = 60}; classes = ({bandwidth = 3; sources = 15; load_per_source "
    "= 4; kind = 'elastic'})",
    "link = {capacity = 20}; classes = ({bandwidth = 3; load = 0}, {bandwidth = 21; load = 2}, "
    "{bandwidth = 2; sources = 4; load_per_source = 1e6})",
    "link = {capacity = 5}; classes = ({bandwidth = 1; load = 0})",
};

START_TEST(is_exact_where_the_occupancy_tells_the_mix)
{
    ll_system system = system_from_text("%s", known_mixes[_i]);
    const ll_solution expected = solved_exactly(&system);
    const ll_solution solution = solved_with(&ll_refined_method, &system);
    assert_same_solution(&system, &solution, &expected, 1e-6, _i);
    ll_system_free(&system);
}
END_TEST

START_TEST(keeps_the_digits_of_a_rare_class)
{
    ll_system system =
        system_from_text("link = {capacity = 100}; classes = ({bandwidth = 1; load = 300}, "
                         "{name = 'rare'; bandwidth = 2; load = 1; reservation = 30})");
    const int row = row_named(&system, "rare", "mean_calls");
    const double expected = solved_exactly(&system).values[row];
    ck_assert_double_le(expected, 1e-15);
    assert_close(solved_with(&ll_refined_method, &system).values[row], expected, 0.01);
    ll_system_free(&system);
}
END_TEST

static void assert_sound(ll_system *system, int seed)
{
    const ll_solution solution = solved_with(&ll_refined_method, system);
    double total = 0;
    for (int j = 0; j < ll_occupancy_size(system); j++)
        total += solution.occupancy[j];
    assert_close(total, 1, 1e-12);
    for (int r = 0; r < system->row_count; r++) {
        const ll_row *row = &system->rows[r];
        const double value = solution.values[r];
        const bool is_finite_class =
            row->measure == LL_MEAN_CALLS && system->classes[row->index].sources;
        const double most = ll_measure_table[row->measure].is_probability ? 1
                            : is_finite_class ? system->classes[row->index].sources * (1 + 1e-12)
                                              : INFINITY;
        if (value < 0 || value > most || (isnan(value) && row->measure <= LL_MEAN_CALLS))
            ck_abort_msg("seed %d: %s,%s is %g", seed, row->subject, row->name, value);
    }
    ll_system_free(system);
}

START_TEST(converges_on_random_links)
{
    for (int seed = 1; seed <= 1000; seed++) {
        ll_system system = drawn_link(seed, (drawn_ranges){100, 5, 12, 1, 2, false, false});
        assert_sound(&system, seed);
    }
}
END_TEST

/* On this system a trial step overflows. */
START_TEST(survives_a_wild_step)
{
    ll_system system = drawn_link(981, (drawn_ranges){200, 5, 20, 2, 3, false, false});
    assert_sound(&system, 981);
}
END_TEST

START_TEST(converges_at_5000_units)
{
    ll_system system = system_from_text(
        "link = {capacity = 5000; limit = 5200}; classes = ("
        "{bandwidth = 1; load = 2000; kind = 'adaptive'; reservation = 5},"
        "{bandwidth = 4; sources = 900; load_per_source = 0.8; kind = 'elastic'},"
        "{bandwidth = 12; load = 130; kind = 'elastic'; retries = ({bandwidth = 8})})");
    assert_sound(&system, 0);
}
END_TEST

static const struct {
    const char *name, *words;
} remarks[] = {{"net-open", "does not cover several links"},
               {"link-stream-elastic", "stream calls beside compression"},
               {"link-engset-multirate", "product-form is exact"},
               {"link-threshold-N12-p1", "a few wide calls"}};

START_TEST(says_why_it_refuses_or_is_weak)
{
    ll_system system = reference_system(remarks[_i].name);
    ll_error remark;
    if (_i < 2)
        ck_assert_int_eq(ll_method_accepts(&ll_refined_method, &system, &remark),
                         LL_NOT_APPLICABLE);
    else
        remark.cause = solved_with(&ll_refined_method, &system).caveat;
    ck_assert_msg(strstr(remark.cause.text, remarks[_i].words), "%s", remark.cause.text);
    ll_system_free(&system);
}
END_TEST

START_TEST(refuses_a_link_past_its_limit)
{
    ll_system system = system_from_text("link = {capacity = 10000000}; classes = ({bandwidth = 1; "
                                        "load = 1}, {bandwidth = 999; load = 1})");
    ll_error error;
    ck_assert_int_eq(ll_method_accepts(&ll_refined_method, &system, &error), LL_TOO_LARGE);
    ll_system_free(&system);
}
END_TEST

static void jump_over_one(void *context, double *values)
{
    (void)context;
    values[0] = values[0] < 1 ? 2 : 0.5;
}

static bool never_repeats(void *context)
{
    (void)context;
    return false;
}

START_TEST(no_fixed_point_is_an_error)
{
    double value = 1;
    ck_assert_int_eq(ll_settle_map((ll_map){jump_over_one, never_repeats, NULL, 1}, &value, 200),
                     LL_FAILED);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, is_near_the_exact_chain_on_the_reference_families, 0,
                        sizeof families / sizeof *families);
    tcase_add_loop_test(tests, is_exact_where_the_occupancy_tells_the_mix, 0,
                        sizeof known_mixes / sizeof *known_mixes);
    tcase_add_test(tests, keeps_the_digits_of_a_rare_class);
    add_long_test(tests, converges_on_random_links);
    add_long_test(tests, survives_a_wild_step);
    tcase_add_test(tests, converges_at_5000_units);
    tcase_add_loop_test(tests, says_why_it_refuses_or_is_weak, 0, sizeof remarks / sizeof *remarks);
    tcase_add_test(tests, refuses_a_link_past_its_limit);
    tcase_add_test(tests, no_fixed_point_is_an_error);
}
