#include "tests/support/formulas.h"

#include <string.h>

static solved solve_lines(int lines, double load, double probability)
{
    return solve_text("link = { capacity = %d; }; classes = ({ name = 'c'; bandwidth = 1;"
                      "load = %.17g; redial = { probability = %g; delay = 100; }; });",
                      lines, load, probability);
}

START_TEST(the_delay_changes_only_the_note)
{
    solved answer =
        solve_by(NULL, reference_system(_i ? "traffic-redial-fast" : "traffic-redial-slow"));
    ck_assert_str_eq(answer.method, "extended-erlang");
    ck_assert_double_eq_tol(solved_loss(&answer, "calls"), 0.151952, 5e-7);
    ck_assert_int_eq(!!strstr(answer.solution.caveat.text, "assumes slow redials"), _i);
    solved_free(&answer);
}
END_TEST

/* Without redials, ten would do. */
START_TEST(eleven_lines_meet_three_percent)
{
    for (int lines = 10; lines <= 11; lines++) {
        solved answer = solve_lines(lines, 5.5, 0.5);
        ck_assert_int_eq(solved_loss(&answer, "c") <= 0.03, lines == 11);
        solved_free(&answer);
    }
    ck_assert_double_le(erlang_loss(10, 5.5), 0.03);
}
END_TEST

/* The lines, the load with its redials, and their probability. */
static const double raised_loads[][3] = {{1, 0.01, 0.5},      {10, 8, 1},      {10, 5000, 1},
                                         {10, 1e6, 0.999},    {300, 100, 0.9}, {1e5, 1e5, 0.5},
                                         {1e5, 1.02e5, 0.99}, {1e5, 1.02e5, 1}};

/* Backwards, from the load with redials to the fresh one, there is a closed form. */
START_TEST(finds_the_raised_load)
{
    const int lines = (int)raised_loads[_i][0];
    const double raised = raised_loads[_i][1], probability = raised_loads[_i][2];
    const double loss = erlang_loss(lines, raised), fresh = raised * (1 - probability * loss);
    solved answer = solve_lines(lines, fresh, probability);
    assert_close(solved_loss(&answer, "c"), loss, 1e-6);
    assert_close(solved_value(&answer, "c", "given_up"), (1 - probability) * loss * raised / fresh,
                 1e-6);
    solved_free(&answer);
}
END_TEST

START_TEST(no_steady_state_is_refused)
{
    static const char text[] =
        "link = { capacity = 10; }; classes = ({ bandwidth = 1; load = %g; reservation = 1;"
        "redial = { probability = 1; delay = 1; }; }, { bandwidth = 1; load = 50; });";
    assert_method_refuses(NULL, system_from_text(text, 10.0), LL_NOT_APPLICABLE, "no steady state");
    /* Here the room would do, but the other class keeps it. */
    ll_system system = system_from_text(text, 5.0);
    const ll_method *method = NULL;
    ll_solution solution;
    ll_error error;
    ck_assert(ll_solution_init(&solution, &system, &system.arena));
    ck_assert_int_eq(ll_default_method(&system, &method, &error), LL_OK);
    ck_assert_int_eq(ll_method_solve(method, &system, &solution, &error), LL_NOT_APPLICABLE);
    ck_assert_ptr_nonnull(strstr(error.cause.text, "no steady state"));
    ll_system_free(&system);
}
END_TEST

#define SLOWLY "redial = { probability = 0.4; delay = 100; };"

static const char *const slow_systems[] = {
    "link = { capacity = 4; }; classes = ({ bandwidth = 1; sources = 2; idle_load = 0.5; },"
    "{ bandwidth = 2; load = 0.5; " SLOWLY " });",
    "link = { capacity = 4; }; classes = ({ bandwidth = 1; load = 1.5; " SLOWLY
    "batch = { kind = 'fixed'; mean = 2; }; }, { bandwidth = 2; load = 0.3; });",
    "link = { capacity = 3; limit = 4; }; classes = ({ bandwidth = 1; load = 1.5; " SLOWLY
    "kind = 'adaptive'; batch = { kind = 'fixed'; mean = 2; }; });",
    "links = ({ name = 'A'; capacity = 3; }, { name = 'B'; capacity = 2; }); classes = ("
    "{ bandwidth = 1; load = 0.8; max_calls = 2; route = ['A']; " SLOWLY " },"
    "{ bandwidth = 1; load = 1; route = ['A', 'B']; });",
};

/* The formula is the limit of slow redials, and its error falls as the holding time over the
 * delay. That is a hundredth here. */
START_TEST(is_the_limit_of_slow_redials)
{
    solved answer = solve_text("%s", slow_systems[_i]);
    ck_assert(!answer.solution.is_exact);
    assert_solves_chain(&answer, 0.01);
    solved_free(&answer);
}
END_TEST

START_TEST(raises_the_load_of_any_default_formula)
{
    static const char *const texts[] = {
        "link = { capacity = 6; count = 3; }; classes = ({ name = 'c'; bandwidth = 2;"
        "load = %.17g; routing = 'random'; %s }, { bandwidth = 1; load = 3; routing = 'random'; "
        "});",
        "links = ({ name = 'A'; capacity = 6; }, { name = 'B'; capacity = 4; }); classes = ("
        "{ name = 'c'; bandwidth = 1; load = %.17g; route = ['A']; %s"
        "alternatives = ({ route = ['B']; reservation = 1; }); });"};
    solved plain = solve_text(texts[_i], 8.0, "");
    const double fresh = 8 * (1 - 0.4 * solved_loss(&plain, "c"));
    assert_same_answers(plain, solve_text(texts[_i], fresh, SLOWLY), 1e-6);
}
END_TEST

/* Each system has a formula without its redials, which takes some seconds. */
START_TEST(a_costly_formula_is_not_solved_many_times)
{
    static const char network[] =
        "links = ({ name = 'A'; capacity = 16000; }, { name = 'B'; capacity = 16000; });"
        "classes = ({ bandwidth = 1; load = 15000; route = ['A']; %s },"
        "{ bandwidth = 1; sources = 90000; idle_load = 18000; route = ['A', 'B']; },"
        "{ bandwidth = 1; load = 15000; route = ['B']; });";
    solved answer = solve_text(network, SLOWLY);
    ck_assert_ptr_nonnull(strstr(answer.solution.caveat.text, "as in reduced-load"));
    solved_free(&answer);
    assert_method_refuses(
        NULL,
        system_from_text("link = { capacity = 40000; }; classes = ({ bandwidth = 1; load = 9; %s },"
                         "{ bandwidth = 1; sources = 40000; idle_load = 9; reservation = 1; });",
                         SLOWLY),
        LL_TOO_LARGE, "many times");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_delay_changes_only_the_note, 0, 2);
    tcase_add_test(tests, eleven_lines_meet_three_percent);
    tcase_add_loop_test(tests, finds_the_raised_load, 0,
                        sizeof raised_loads / sizeof *raised_loads);
    tcase_add_test(tests, no_steady_state_is_refused);
    tcase_add_loop_test(tests, is_the_limit_of_slow_redials, 0,
                        sizeof slow_systems / sizeof *slow_systems);
    tcase_add_loop_test(tests, raises_the_load_of_any_default_formula, 0, 2);
    add_long_test(tests, a_costly_formula_is_not_solved_many_times);
}
