/* The event engine against the exact chain: the reference cases, and every row of random systems.
 */
#include "tests/support/mixed_systems.h"
#include "tests/support/replications.h"
#include "tests/support/solutions.h"

#define RARE 0.01 /* a random system may have values below this that its runs cannot show */

enum { SCENARIOS = 16, RUNS = 32, MOST_CALLS = 2000000 };

/* Rare blocking gets longer runs, until no value could be mistaken for zero. */
START_TEST(it_agrees_with_the_reference_values)
{
    const char *name = reference_case_name(_i);
    int count;
    const reference_value *values = reference_values(name, &count);
    bool is_shown = false;
    for (int calls = 15000; !is_shown; calls *= 3) {
        ck_assert_msg(calls < MOST_CALLS, "%s is too noisy to show its values", name);
        replications runs = replicate(reference_system(name), RUNS, calls);
        is_shown = true;
        for (const reference_value *known = values; known < values + count; known++)
            is_shown &= expect_row(&runs, row_named(&runs.system, known->subject, known->measure),
                                   known->exact);
        replications_free(&runs);
    }
}
END_TEST

static void expect_every_row(ll_system system)
{
    const ll_solution exact = solved_exactly(&system);
    replications runs = replicate(system, RUNS, 3000);
    for (int row = 0; row < system.row_count; row++)
        ck_assert_msg(expect_row(&runs, row, exact.values[row]) || exact.values[row] < RARE,
                      "%s %s is too noisy to show", system.rows[row].subject,
                      system.rows[row].name);
    replications_free(&runs);
}

START_TEST(every_row_of_a_link_agrees)
{
    expect_every_row(mixed_link(_i, (EVERYTHING & ~SHAPES) | SMALL));
}
END_TEST

START_TEST(every_row_of_a_queueing_loss_network_agrees)
{
    expect_every_row(mixed_network(_i, false));
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop_test(tests, it_agrees_with_the_reference_values, 0, all_case_count());
    tcase_add_loop_test(tests, every_row_of_a_link_agrees, 0, SCENARIOS);
    tcase_add_loop_test(tests, every_row_of_a_queueing_loss_network_agrees, 0, SCENARIOS);
}
