/* Batches, Pascal traffic, redials, limits and rules on the event engine, beyond what the exact
 * chain can check: general times, equal runs, and refusals. */
#include "model/redials.h"
#include "sim/warmup.h"
#include "tests/support/replications.h"

#include <string.h>

#define FIXED "distribution = { kind = \"deterministic\"; };"
#define PERSISTENT "redial = { probability = 1; delay = 0.5; };"
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* A separate simulation of 120 million calls gives 0.1463, and Ciw 0.1470 +- 0.0005. Exponential
 * times give 0.113. */
START_TEST(batches_are_not_insensitive)
{
    ll_system system = reference_system("traffic-batch-partial-pf");
    system.classes[0].distribution = (ll_distribution){.kind = LL_DETERMINISTIC};
    replications runs = replicate(system, 32, 30000);
    expect_estimate(&runs, system.classes[0].name, "call_congestion", 0.1463, 0.007);
    replications_free(&runs);
}
END_TEST

START_TEST(limits_and_pascal_traffic_are_insensitive)
{
    const char *name = _i % 2 ? "traffic-bpp-pf" : "limit-network-pf";
    ll_system system = reference_system(name);
    for (int k = 0; k < system.class_count; k++)
        system.classes[k].distribution = _i < 2 ? (ll_distribution){.kind = LL_DETERMINISTIC}
                                                : (ll_distribution){.kind = LL_LOGNORMAL, .cv = 2};
    replications runs = replicate(system, 32, 10000);
    int count;
    const reference_value *values = reference_values(name, &count);
    for (const reference_value *known = values; known < values + count; known++)
        expect_estimate(&runs, known->subject, known->measure, known->exact, 0.05);
    replications_free(&runs);
}
END_TEST

START_TEST(a_rule_that_is_a_limit_gives_the_same_run)
{
    const char *traffic[] = {"", "peakedness = 2;",
                             "batch = { kind = \"fixed\"; mean = 3; blocking = \"complete\"; };"};
    const char *keys[] = {"max_calls = 4;", "admit = \"n < 4\";"};
    ll_system systems[2];
    ll_tally tallies[2];
    for (int at = 0; at < 2; at++) {
        systems[at] = system_from_text("link = { capacity = 10; }; classes = ("
                                       "  { name = \"a\"; bandwidth = 1; load = 4; %s %s },"
                                       "  { name = \"b\"; bandwidth = 2; load = 2; });",
                                       keys[at], traffic[_i]);
        tallies[at] = tally_of(&systems[at], (ll_replication){.calls = 5000, .warmup = 10});
    }
    const int row = row_named(&systems[0], "a", "call_congestion");
    ck_assert_double_gt(tallies[0].amount[row], 0.25 * tallies[0].base[row]);
    const size_t size = (size_t)systems[0].row_count * sizeof(double);
    ck_assert_mem_eq(tallies[0].amount, tallies[1].amount, size);
    ck_assert_mem_eq(tallies[0].base, tallies[1].base, size);
    ll_system_free(&systems[0]);
    ll_system_free(&systems[1]);
}
END_TEST

/* Of the check before a run, or else of one replication. */
static ll_status outcome_of(ll_system system, ll_error *error)
{
    ll_tally tally = {.amount = LL_NEW(&system.arena, double, system.row_count),
                      .base = LL_NEW(&system.arena, double, system.row_count),
                      .occupancy = LL_NEW(&system.arena, double, ll_occupancy_size(&system))};
    ll_status status = ll_engine_accepts(&ll_events_engine, &system, error);
    if (status == LL_OK) {
        const ll_replication replication = {.calls = 1000000,
                                            .warmup = ll_automatic_warmup(&system)};
        status = ll_engine_run(&ll_events_engine, &system, &replication, &tally, error);
    }
    ll_system_free(&system);
    return status;
}

START_TEST(a_rule_out_of_range_names_the_state)
{
    const char *links[] = {"link = { capacity = 10; };", "link = { capacity = 5; count = 2; };"};
    ll_error error;
    ck_assert_int_eq(outcome_of(system_from_text("%s classes = ({ bandwidth = 1; load = 5;"
                                                 "  admit = \"n < 6 ? 1 : 2\"; });",
                                                 links[_i]),
                                &error),
                     LL_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(error.cause.text, "n1 = 6"));
}
END_TEST

/* Each has a steady state with the first load, and none with the second. */
static const struct {
    const char *links, *keys, *others;
    double loads[2];
} persistent[] = {
    {"link = { capacity = 10; };", "bandwidth = 1;", "", {9, 10}},
    {"link = { capacity = 10; };", "bandwidth = 3; holding = 0.3;", "", {2.7, 3}},
    {"link = { capacity = 10; };", "bandwidth = 1; reservation = 4;", "", {5, 6}},
    {"link = { capacity = 10; };", "bandwidth = 1; max_calls = 4;", "", {3.5, 4}},
    {"link = { capacity = 5; count = 2; };", "bandwidth = 2;", "", {3.5, 4}},
    {"link = { capacity = 10; limit = 20; };", "bandwidth = 1; kind = \"elastic\";", "", {9, 10}},
    {"link = { capacity = 10; limit = 20; };", "bandwidth = 1; kind = \"adaptive\";", "", {18, 20}},
    {"link = { capacity = 11; };",
     "bandwidth = 2;",
     ", { bandwidth = 2; load = 2; " PERSISTENT " }",
     {2.5, 3}},
    {"link = { capacity = 5; count = 2; };",
     "bandwidth = 1;",
     ", { bandwidth = 1; load = 5; " PERSISTENT " }",
     {4, 5}},
    {"link = { capacity = 10; };", "bandwidth = 1;", ", { bandwidth = 1; load = 30; }", {8, 10}},
};

static ll_system persistent_system(int index, int which)
{
    return system_from_text("%s classes = ({ name = \"a\"; %s load = %g; " PERSISTENT " } %s);",
                            persistent[index].links, persistent[index].keys,
                            persistent[index].loads[which], persistent[index].others);
}

START_TEST(redials_past_the_room_have_no_steady_state)
{
    ll_error error;
    ll_system system = persistent_system(_i, 1);
    ck_assert_int_eq(ll_check_redials(&system, &error), LL_NOT_APPLICABLE);
    ck_assert_ptr_nonnull(strstr(error.cause.text, "no steady state"));
    system.classes[0].redial.probability = 0.99;
    ck_assert_int_eq(ll_check_redials(&system, &error), LL_OK);
    ll_system_free(&system);
    ck_assert_int_eq(outcome_of(persistent_system(_i, 1), &error), LL_NOT_APPLICABLE);
    ck_assert_msg(outcome_of(persistent_system(_i, 0), &error) == LL_OK, "%s", error.cause.text);
}
END_TEST

/* No look at the layout shows these: a rule, and traffic that takes the room first. */
START_TEST(redials_that_pile_up_stop_the_run)
{
    const char *classes[] = {"load = 5; admit = \"n < 4\"; }", "load = 9.9; admit = \"n < 4\"; }",
                             "load = 4; reservation = 4; }, { bandwidth = 1; load = 8; }"};
    ll_system system = system_from_text(
        "link = { capacity = 10; }; classes = ({ bandwidth = 1; " PERSISTENT " %s);", classes[_i]);
    ll_error error;
    ck_assert_int_eq(ll_check_redials(&system, &error), LL_OK);
    ck_assert_int_eq(outcome_of(system, &error), LL_NOT_APPLICABLE);
    ck_assert_ptr_nonnull(strstr(error.cause.text, "no steady state"));
}
END_TEST

/* All calls are carried in the end, so one line is busy for a share `load` of the time. The
 * M/G/1 retrial queue has rate^2 E[S^2] / (2 (1 - load)) + rate load delay / (1 - load)
 * callers waiting, whose attempts come beside the fresh ones. */
START_TEST(one_line_with_redials_follows_the_retrial_queue)
{
    const double load = 0.6, delay = 0.5, square = _i ? 1 : 2;
    const double waiting = (load * load * square / 2 + load * load * delay) / (1 - load);
    replications runs = replicate(
        system_from_text("link = { capacity = 1; }; classes = ("
                         "  { name = \"a\"; bandwidth = 1; load = %g; " PERSISTENT " %s });",
                         load, _i ? FIXED : ""),
        32, 20000);
    expect_estimate(&runs, "a", "time_congestion", load, 0.005);
    expect_estimate(&runs, "a", "call_congestion", 1 - load / (load + waiting / delay), 0.005);
    ck_assert_double_eq(estimate_of(&runs, "a", "given_up").value, 0);
    replications_free(&runs);
}
END_TEST

/* Redials that take no time find the link as it was, so each refused call makes two attempts. */
START_TEST(instant_redials_change_nothing_but_the_count)
{
    const double blocking = blocking_by_erlang(8, 10);
    replications runs = replicate(
        system_from_text("link = { capacity = 10; }; classes = ({ name = \"a\"; bandwidth = 1;"
                         "  load = 8; redial = { probability = 0.5; delay = 1e-25; }; });"),
        32, 5000);
    expect_estimate(&runs, "a", "given_up", blocking, 0.03);
    expect_estimate(&runs, "a", "call_congestion", 2 * blocking / (1 + blocking), 0.03);
    replications_free(&runs);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, batches_are_not_insensitive);
    tcase_add_loop_test(tests, limits_and_pascal_traffic_are_insensitive, 0, 4);
    tcase_add_loop_test(tests, a_rule_that_is_a_limit_gives_the_same_run, 0, 3);
    tcase_add_loop_test(tests, a_rule_out_of_range_names_the_state, 0, 2);
    tcase_add_loop_test(tests, redials_past_the_room_have_no_steady_state, 0, COUNT(persistent));
    add_long_loop_test(tests, redials_that_pile_up_stop_the_run, 0, 3);
    tcase_add_loop_test(tests, one_line_with_redials_follows_the_retrial_queue, 0, 2);
    tcase_add_test(tests, instant_redials_change_nothing_but_the_count);
}
