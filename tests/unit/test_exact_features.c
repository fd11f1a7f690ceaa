/* The exact chain with limits, rules, batches and redials, against what is known of them. */
#include "tests/support/support.h"

#include "analytic/common.h"
#include "analytic/exact/exact.h"
#include "tests/support/drawn_systems.h"
#include "tests/support/solutions.h"

#include <string.h>

static double value_of(const ll_system *system, const ll_solution *solution, const char *measure)
{
    return solution->values[row_named(system, "a", measure)];
}

static void assert_solved_alike(ll_system *one, ll_system *other, int label)
{
    const ll_solution expected = solved_exactly(one), solution = solved_exactly(other);
    ck_assert_int_eq(one->row_count, other->row_count);
    assert_same_solution(one, &solution, &expected, 1e-9, label);
    ll_system_free(one);
    ll_system_free(other);
}

static const char *const limited_classes[] = {
    "load = 3",
    "sources = 9; idle_load = 5",
    "load = 3; peakedness = 2",
    "load = 3; kind = 'elastic'; retries = ({bandwidth = 1; holding = 2})",
    "load = 3; batch = {kind = 'geometric'; mean = 2; blocking = 'complete'}",
    "load = 3; redial = {probability = 0.6; delay = 2}",
};

START_TEST(a_rule_on_own_calls_equals_a_limit)
{
#define SCENARIO                                                                                   \
    "link = {capacity = 12; limit = %d}; classes = ({bandwidth = 2; %s; %s}, {bandwidth = 1; "     \
    "load = 4})"
    const int limit = strstr(limited_classes[_i], "elastic") ? 15 : 12;
    ll_system limited = system_from_text(SCENARIO, limit, limited_classes[_i], "max_calls = 4");
    ll_system ruled = system_from_text(SCENARIO, limit, limited_classes[_i], "admit = 'n < 4'");
    assert_solved_alike(&limited, &ruled, _i);
}
END_TEST

static ll_system drawn_small(int family, int seed)
{
    const drawn_ranges usual = {12, 4, 5, 1, 2, true, false},
                       extreme = {12, 3, 14, 6, 8, true, false};
    if (family < 2)
        return drawn_link(seed, family ? extreme : usual);
    return family == 2 ? drawn_network(seed, (drawn_ranges){7, 4, 3, 4, 3, false, false})
                       : drawn_chains(seed, family == 3);
}

/* A rule that takes every call changes nothing, but makes the chain walk its states. */
START_TEST(walking_agrees_with_ranking)
{
    enum { SEEDS = 60, MOST_STATES = 1500 };
    int compared = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        ll_system ranked = drawn_small(_i, seed), walked = drawn_small(_i, seed);
        walked.classes[0].admit = "1";
        ll_exact_report report;
        ll_error error;
        if (ll_exact_count_within(&walked, MOST_STATES, &report, &error) == LL_OK) {
            assert_solved_alike(&ranked, &walked, seed);
            compared++;
        }
        ll_system_free(&ranked);
        ll_system_free(&walked);
    }
    ck_assert_int_ge(compared, SEEDS / 2);
}
END_TEST

/* One line whose callers never give up is the M/M/1 retrial queue. With load a and a unit holding
 * time, the line is busy for a share a of the time, and a^2 (1 + delay) / (1 - a) callers wait. */
START_TEST(one_line_matches_the_retrial_queue)
{
    const double load = (double[]){1e-9, 0.3, 0.97, 0.5}[_i];
    const double delay = (double[]){1, 0.01, 2, 500}[_i];
    ll_system system =
        system_from_text("link = {capacity = 1}; classes = ({name = 'a'; bandwidth = 1; "
                         "load = %.17g; redial = {probability = 1; delay = %.17g}})",
                         load, delay);
    ll_solution solution = unsolved(&system);
    ll_exact_report report;
    ll_error error;
    ck_assert_int_eq(ll_exact_solve(&system, &solution, &report, &error), LL_OK);
    const double waiting = load * load * (1 + delay) / (1 - load), redials = waiting / delay;
    assert_close(value_of(&system, &solution, "time_congestion"), load, 1e-10);
    assert_close(value_of(&system, &solution, "call_congestion"), redials / (load + redials),
                 1e-10);
    ck_assert_double_eq(value_of(&system, &solution, "given_up"), 0);
    ck_assert_double_gt(report.most_waiting, waiting);
    ck_assert(report.at_cut > 0 && report.at_cut <= 1e-12);
    ll_system_free(&system);
}
END_TEST

/* The cut must be negligible beside a tiny blocking too. Redials at once repeat each refusal, so
 * the fresh calls that give up are Erlang's. */
START_TEST(the_cut_keeps_rare_losses_accurate)
{
    ll_system system =
        system_from_text("link = {capacity = 60}; classes = ({name = 'a'; bandwidth = 1; load = 5; "
                         "redial = {probability = 0.9; delay = 1e-13}})");
    const ll_solution solution = solved_exactly(&system);
    double erlang = 1;
    for (int lines = 1; lines <= 60; lines++)
        erlang = 5 * erlang / (lines + 5 * erlang);
    assert_close(value_of(&system, &solution, "given_up"), erlang, 1e-9);
    ll_system_free(&system);
}
END_TEST

/* Without traffic, the calls of one stray batch of three find two free lines. */
START_TEST(a_class_without_traffic_shows_what_a_batch_would_meet)
{
    ll_system system =
        system_from_text("link = {capacity = 2}; classes = ({name = 'a'; bandwidth = 1; load = 0; "
                         "batch = {kind = 'fixed'; mean = 3; blocking = '%s'}})",
                         _i ? "complete" : "partial");
    const ll_solution solution = solved_exactly(&system);
    assert_close(value_of(&system, &solution, "call_congestion"), _i ? 1 : 1.0 / 3, 1e-14);
    ck_assert_double_eq(value_of(&system, &solution, "time_congestion"), 0);
    ll_system_free(&system);
}
END_TEST

START_TEST(limits_and_pascal_traffic_are_insensitive)
{
    ll_system system = system_from_text(
        "link = {capacity = 9}; classes = ({bandwidth = 1; load = 3; peakedness = 2; "
        "distribution = 'deterministic'}, {bandwidth = 2; load = 2; max_calls = 2})");
    const ll_solution expected = solved_with(&ll_product_form_method, &system);
    const ll_solution solution = solved_exactly(&system);
    assert_same_solution(&system, &solution, &expected, 1e-9, 0);
    ck_assert_ptr_nonnull(strstr(solution.caveat.text, "insensitive"));
    ll_system_free(&system);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_rule_on_own_calls_equals_a_limit, 0,
                        sizeof limited_classes / sizeof *limited_classes);
    tcase_add_loop_test(tests, walking_agrees_with_ranking, 0, 5);
    tcase_add_loop_test(tests, one_line_matches_the_retrial_queue, 0, 4);
    tcase_add_test(tests, the_cut_keeps_rare_losses_accurate);
    tcase_add_loop_test(tests, a_class_without_traffic_shows_what_a_batch_would_meet, 0, 2);
    tcase_add_test(tests, limits_and_pascal_traffic_are_insensitive);
}
