#include "tests/support/support.h"

#include "model/admission.h"

START_TEST(every_reference_row_exists)
{
    ll_system system = reference_system(reference_case_name(_i));
    int count = 0;
    const reference_value *values = reference_values(reference_case_name(_i), &count);
    for (int v = 0; v < count; v++) {
        const int at = row_named(&system, values[v].subject, values[v].measure);
        const ll_row *row = &system.rows[at];
        ck_assert_int_eq(ll_row_of(&system, row->of, row->index, row->measure), at);
    }
    ll_system_free(&system);
}
END_TEST

START_TEST(only_the_last_retry_compresses)
{
    ll_system system = system_from_text(
        "link = { capacity = 80; limit = 84; }; classes = ({ kind = 'elastic'; "
        "bandwidth = 6; load = 1; retries = ({bandwidth = 5}, {bandwidth = 4}) })");
    const int expected[][2] = {{74, 0}, {75, 1}, {76, 2}, {80, 2}, {81, LL_LOST}};
    for (int i = 0; i < 5; i++)
        ck_assert_int_eq(ll_admit(system.links, system.classes, 0, expected[i][0]), expected[i][1]);
    ck_assert_double_eq(system.classes[0].modes[2].holding, 1.5);
    ll_system_free(&system);
}
END_TEST

START_TEST(a_threshold_mode_that_does_not_fit_is_lost)
{
    ll_system system = system_from_text("link = { capacity = 20; }; classes = ({ bandwidth = 10; "
                                        "load = 1; thresholds = ({above = 12; bandwidth = 4}) })");
    const int expected[][2] = {{10, 0}, {11, LL_LOST}, {12, LL_LOST}, {13, 1}, {17, LL_LOST}};
    for (int i = 0; i < 5; i++)
        ck_assert_int_eq(ll_admit(system.links, system.classes, expected[i][0], 0), expected[i][1]);
    ll_system_free(&system);
}
END_TEST

START_TEST(visits_follow_the_routing)
{
    ll_system system = system_from_text(
        "stations = ({name = 's'; kind = 'ps'}); chains = ({ rate = 0.01; steps = ("
        "{name = 'a'; station = 's'; next = ({to = 'b'; probability = 0.75},"
        "                                    {to = 'exit'; probability = 0.25})},"
        "{name = 'b'; station = 's'; next = 'a'}) })");
    assert_close(system.steps[0].visits, 4, 1e-14);
    assert_close(system.steps[1].visits, 3, 1e-14);
    ll_system_free(&system);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_reference_row_exists, 0, reference_case_count());
    tcase_add_test(tests, only_the_last_retry_compresses);
    tcase_add_test(tests, a_threshold_mode_that_does_not_fit_is_lost);
    tcase_add_test(tests, visits_follow_the_routing);
}
