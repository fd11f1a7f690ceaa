/* The event engine at its edges: no traffic, far-apart times, large networks, limits, stopping. */
#include "sim/events/event_list.h"
#include "sim/random.h"
#include "tests/support/replications.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RUNS = 32 };

static const char *const one_link_or_two[] = {
    "links = ({ name = \"A\"; capacity = 2; });",
    "links = ({ name = \"A\"; capacity = 2; }, { name = \"B\"; capacity = 1; });",
};

static replications two_classes(int links, const char *first, const char *second, int calls)
{
    return replicate(system_from_text("%s classes = ({ name = \"a\"; route = [\"A\"]; %s },"
                                      "              { name = \"b\"; route = [\"A\"]; %s });",
                                      one_link_or_two[links], first, second),
                     RUNS, calls);
}

START_TEST(the_event_list_gives_events_in_order_as_it_grows_and_is_rebased)
{
    ll_random random;
    ll_random_start(&random, 1, 0);
    ll_event_list list = {0};
    ck_assert(ll_list_reserve(&list, 0));
    enum { EVENTS = 3000 };
    double due[EVENTS] = {0}, origin = 0;
    int added = 0, taken = 0, faults = 0;
    while (taken < EVENTS) {
        if (added < EVENTS && (added == taken || ll_random_word(&random) % 3)) {
            const double wait = (double)(ll_random_word(&random) % 1000);
            due[added] = origin + list.clock + wait;
            ll_list_add(&list, list.clock + wait, (ll_event){.activity = added++});
            continue;
        }
        faults += ll_first_time(&list) < list.clock;
        list.clock = ll_first_time(&list);
        faults += origin + list.clock != due[list.events[ll_first_slot(&list)].activity];
        ll_list_remove(&list, ll_first_slot(&list));
        if (++taken % 100 == 0) {
            origin += list.clock;
            ll_list_rebase(&list);
        }
    }
    ck_assert_int_eq(faults, 0);
    ck_assert(isinf(ll_first_time(&list)));
    ck_assert(!ll_list_reserve(&list, LL_MOST_EVENTS + 1) && list.status == LL_TOO_LARGE);
    ll_list_free(&list);
}
END_TEST

START_TEST(with_no_traffic_the_system_is_empty)
{
    replications runs = two_classes(_i, "bandwidth = 2; load = 0;",
                                    "bandwidth = 3; sources = 4; load_per_source = 0;", 1000);
    expect_estimate(&runs, "a", "time_congestion", 0, 0);
    expect_estimate(&runs, "b", "time_congestion", 1, 0);
    expect_estimate(&runs, "a", "mean_calls", 0, 0);
    expect_estimate(&runs, "A", "utilization", 0, 0);
    ck_assert(runs.tallies[0].base[row_named(&runs.system, "a", "call_congestion")] == 0);
    replications_free(&runs);
}
END_TEST

START_TEST(a_class_with_no_traffic_has_a_time_congestion)
{
    replications runs =
        two_classes(_i, "bandwidth = 1; load = 1;", "bandwidth = 2; load = 0;", 2000);
    expect_estimate(&runs, "b", "time_congestion", 0.6, 0.01);
    replications_free(&runs);
}
END_TEST

START_TEST(calls_that_never_fit_are_all_lost)
{
    replications runs = two_classes(_i, "bandwidth = 3; sources = 1; load_per_source = 1;",
                                    "bandwidth = 1; load = 1; reservation = 5;", 200);
    for (int k = 0; k < 2; k++) {
        expect_estimate(&runs, runs.system.classes[k].name, "call_congestion", 1, 0);
        expect_estimate(&runs, runs.system.classes[k].name, "time_congestion", 1, 0);
    }
    replications_free(&runs);
}
END_TEST

START_TEST(a_class_with_a_billionth_of_the_traffic_has_a_time_congestion)
{
    replications runs =
        two_classes(_i, "bandwidth = 1; load = 1;", "bandwidth = 2; load = 1e-9;", 2000);
    expect_estimate(&runs, "b", "time_congestion", 0.6, 0.01);
    expect_estimate(&runs, "a", "call_congestion", 0.2, 0.02);
    replications_free(&runs);
}
END_TEST

/* On a clock that was never set back, these calls would end at the instant that they began. */
START_TEST(a_tiny_load_keeps_its_holding_time)
{
    replications runs = two_classes(_i, "bandwidth = 2; load = 1e-25;",
                                    "bandwidth = 1; sources = 2; load_per_source = 1e-25;", 1000);
    expect_estimate(&runs, "a", "time_congestion", 3e-25, 0.02);
    expect_estimate(&runs, "b", "mean_calls", 2e-25, 0.02);
    replications_free(&runs);
}
END_TEST

/* At 10^-15 the clocks are set back about once a call, with the long calls in progress. */
START_TEST(holding_times_far_apart_do_not_disturb_each_other)
{
    const double brief = _i < 2 ? 1e-15 : 1e-6;
    char second[64];
    snprintf(second, sizeof second, "bandwidth = 1; rate = 1; holding = %g;", brief);
    replications runs = two_classes(_i % 2, "bandwidth = 1; rate = 1;", second, 4000);
    expect_estimate(&runs, "a", "time_congestion", 0.2, 0.02);
    expect_estimate(&runs, "a", "mean_calls", 0.8, 0.01);
    expect_estimate(&runs, "b", "call_congestion", 0.2, 0.02);
    expect_estimate(&runs, "b", "mean_calls", 0.8 * brief, 0.01);
    replications_free(&runs);
}
END_TEST

/* A class too wide to get in, but so brief that it forces a rebase at nearly every event. */
START_TEST(rebasing_does_not_change_the_course_of_a_run)
{
    static const char *const systems[] = {
        "link = { capacity = 9; limit = 14; }; classes = ("
        "  { name = \"e\"; kind = \"elastic\"; bandwidth = 2; load = 3; },"
        "  { name = \"a\"; kind = \"adaptive\"; bandwidth = 1; sources = 9; idle_load = 3; },"
        "  { name = \"s\"; bandwidth = 3; load = 1; },"
        "  { name = \"brief\"; bandwidth = 99; rate = 1; });",
        "links = ({ name = \"A\"; capacity = 2; });"
        "stations = ({ name = \"p\"; kind = \"ps\"; }, { name = \"q\"; kind = \"fcfs\"; });"
        "chains = ({ name = \"c\"; population = 7; steps = ({ name = \"x\"; station = \"p\"; },"
        "  { name = \"y\"; station = \"q\"; },"
        "  { name = \"z\"; route = [\"A\"]; bandwidth = 1; }); });"
        "classes = ({ name = \"brief\"; route = [\"A\"]; bandwidth = 99; rate = 1; });"};
    ll_system system = system_from_text("%s", systems[_i]);
    const ll_replication replication = {.seed = 1, .calls = 300, .warmup = 5};
    const ll_tally plain = tally_of(&system, replication);
    system.classes[system.class_count - 1].modes[0].holding = 1e-12;
    const ll_tally rebased = tally_of(&system, replication);
    for (int row = 0; row < system.row_count; row++) {
        assert_close(rebased.amount[row], plain.amount[row], 1e-9);
        assert_close(rebased.base[row], plain.base[row], 1e-9);
    }
    ll_system_free(&system);
}
END_TEST

/* Too many routes share link A to time each: 7 erlangs on its 10 units, and a source on B's one. */
START_TEST(a_crowded_link_gives_every_route_a_time_congestion)
{
    char *buffer;
    size_t size;
    FILE *text = open_memstream(&buffer, &size);
    for (int k = 0; k < 70; k++)
        fprintf(text, "{ name = \"c%d\"; bandwidth = 1; load = 0.1; route = [\"A\"]; },", k);
    fclose(text);
    replications runs = replicate(
        system_from_text(
            "links = ({ name = \"A\"; capacity = 10; }, { name = \"B\"; capacity = 1; });"
            "classes = (%s"
            "  { name = \"one\"; bandwidth = 1; sources = 1; idle_load = 1; route = [\"B\"]; },"
            "  { name = \"both\"; bandwidth = 1; load = 0; route = [\"A\", \"B\"]; },"
            "  { name = \"wide\"; bandwidth = 2; load = 0; route = [\"B\"]; });",
            buffer),
        _i ? 1000 : RUNS, _i ? 20 : 10000);
    free(buffer);
    const double full = 0.078740883;
    expect_estimate(&runs, "c69", "time_congestion", full, 0.06);
    expect_estimate(&runs, "one", "time_congestion", 0.5, 0.03);
    expect_estimate(&runs, "one", "call_congestion", 0, 0);
    expect_estimate(&runs, "both", "time_congestion", 1 - (1 - full) / 2, 0.03);
    expect_estimate(&runs, "wide", "time_congestion", 1, 0);
    replications_free(&runs);
}
END_TEST

/* A customer comes every 0.1 and holds one of 3 units for 0.3, so one leaves as each comes. */
START_TEST(a_departure_goes_before_an_arrival_at_the_same_instant)
{
    replications runs = replicate(
        system_from_text("links = ({ name = \"A\"; capacity = 3; });"
                         "stations = ({ name = \"q\"; kind = \"fcfs\"; });"
                         "chains = ({ name = \"c\"; population = 9; steps = ("
                         "  { name = \"x\"; station = \"q\"; holding = 0.1;"
                         "    distribution = { kind = \"deterministic\"; }; },"
                         "  { name = \"y\"; route = [\"A\"]; bandwidth = 1; holding = 0.3;"
                         "    distribution = { kind = \"deterministic\"; }; }); });"),
        2, 10000);
    expect_estimate(&runs, "c.y", "call_congestion", 0, 0);
    const ll_tally *tally = runs.tallies;
    ck_assert(tally->base[row_named(&runs.system, "c.y", "call_congestion")] +
                  tally->amount[row_named(&runs.system, "q", "throughput")] ==
              10000);
    replications_free(&runs);
}
END_TEST

START_TEST(the_watch_counts_calls_and_stops_a_warm_up)
{
    ll_system system = reference_system(_i ? "net-queueing-loss" : "link-erlang");
    ll_watch watch = {0};
    ll_replication replication = {.calls = 50000, .warmup = 5000, .watch = &watch};
    ll_tally tally = tally_of(&system, replication);
    assert_close((double)watch.calls_done - 50000, ll_events_engine.warmup_calls(&system, 5000),
                 0.25);
    watch.stop = true;
    replication.warmup = 1e15;
    ll_error error;
    ck_assert(ll_engine_run(&ll_events_engine, &system, &replication, &tally, &error) ==
              LL_STOPPED);
    ll_system_free(&system);
}
END_TEST

START_TEST(it_refuses_what_cannot_fit_or_settle)
{
    ll_error error;
    ll_system system = system_from_text(
        "link = { capacity = 9; }; classes = ({ name = \"a\"; bandwidth = 1; sources = 100000000;"
        "  idle_load = 5; });");
    ck_assert(ll_engine_accepts(&ll_events_engine, &system, &error) == LL_OK);
    system.classes[0].idle_distribution = (ll_distribution){.kind = LL_DETERMINISTIC};
    ck_assert(ll_engine_accepts(&ll_events_engine, &system, &error) == LL_TOO_LARGE);
    ll_system_free(&system);

    system = system_from_text("stations = ({ name = \"desk\"; kind = \"ps\"; });"
                              "chains = ({ name = \"c\"; rate = 0.5;"
                              "  steps = ({ name = \"s\"; station = \"desk\"; }); });");
    system.chains[0].rate = 1;
    ck_assert(ll_engine_accepts(&ll_events_engine, &system, &error) == LL_NOT_APPLICABLE);
    ck_assert_ptr_nonnull(strstr(ll_error_text(&error).text, "desk"));
    ll_system_free(&system);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_event_list_gives_events_in_order_as_it_grows_and_is_rebased);
    tcase_add_loop_test(tests, with_no_traffic_the_system_is_empty, 0, 2);
    tcase_add_loop_test(tests, a_class_with_no_traffic_has_a_time_congestion, 0, 2);
    tcase_add_loop_test(tests, calls_that_never_fit_are_all_lost, 0, 2);
    tcase_add_loop_test(tests, a_class_with_a_billionth_of_the_traffic_has_a_time_congestion, 0, 2);
    tcase_add_loop_test(tests, a_tiny_load_keeps_its_holding_time, 0, 2);
    tcase_add_loop_test(tests, holding_times_far_apart_do_not_disturb_each_other, 0, 4);
    tcase_add_loop_test(tests, rebasing_does_not_change_the_course_of_a_run, 0, 2);
    tcase_add_loop_test(tests, a_crowded_link_gives_every_route_a_time_congestion, 0, 2);
    tcase_add_test(tests, a_departure_goes_before_an_arrival_at_the_same_instant);
    tcase_add_loop_test(tests, the_watch_counts_calls_and_stops_a_warm_up, 0, 2);
    tcase_add_test(tests, it_refuses_what_cannot_fit_or_settle);
}
