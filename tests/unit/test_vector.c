/* The vector engine's run lengths, edge cases and refusals. */
#include "model/limits.h"
#include "tests/support/replications.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static ll_system erlang_system(double load, int capacity, double holding)
{
    return system_from_text("link = { capacity = %d; }; classes = ( { name = \"a\"; bandwidth = 1;"
                            " load = %.17g; holding = %.17g; } );",
                            capacity, load, holding);
}

/* Seven erlangs on ten units. Class k has bandwidth 1 and 1 / count of the load. */
static ll_system split_system(int count)
{
    char *classes = NULL;
    size_t size = 0;
    FILE *text = open_memstream(&classes, &size);
    for (int k = 0; k < count; k++)
        fprintf(text, "%s{ name = \"c%d\"; bandwidth = 1; load = %.17g; }", k ? "," : "", k,
                7.0 / count);
    fclose(text);
    const ll_system system =
        system_from_text("link = { capacity = 10; }; classes = (%s);", classes);
    free(classes);
    return system;
}

static double base_of(const replications *runs, const char *subject, const char *measure)
{
    return runs->tallies[0].base[row_named(&runs->system, subject, measure)];
}

/* In light traffic the jump chain nearly has period 2, and sojourns differ most. */
static const struct {
    double load;
    int capacity, calls, replications;
    double precision;
} short_runs[] = {
    {100, 100, 200, 5000, 0.008}, {7, 10, 1, 10000, 0.008}, {0.01, 1, 1, 2000, 0.001},
    {0.3, 2, 50, 5000, 0.005},    {40, 3, 10, 2000, 0.001},
};

START_TEST(short_runs_have_no_start_up_or_stopping_bias)
{
    const double load = short_runs[_i].load;
    const double blocking = blocking_by_erlang(load, short_runs[_i].capacity);
    replications runs = replicate_vector(erlang_system(load, short_runs[_i].capacity, 1),
                                         short_runs[_i].replications, short_runs[_i].calls);
    expect_blocking(&runs, "a", blocking, short_runs[_i].precision);
    expect_estimate(&runs, "a", "mean_calls", load * (1 - blocking), short_runs[_i].precision);
    replications_free(&runs);
}
END_TEST

START_TEST(samples_see_both_phases_of_a_periodic_chain)
{
    replications runs = replicate_vector(erlang_system(0.5, 30, 1), 30, 200000);
    double poisson = exp(-0.5), total = 0;
    for (int j = 0; j <= 3; j++) {
        assert_close(estimate_occupancy(&runs, j).value, poisson, 0.02);
        poisson *= 0.5 / (j + 1);
    }
    for (int j = 0; j <= 30; j++)
        total += estimate_occupancy(&runs, j).value;
    assert_close(total, 1, 1e-12);
    replications_free(&runs);
}
END_TEST

START_TEST(calls_counts_arrivals_over_all_lanes)
{
    static const char *const names[] = {"link-erlang", "link-finite-elastic",
                                        "link-reservation-T120-p7"};
    for (int calls = 2000; calls <= 2000000; calls *= 10) {
        replications runs = replicate_vector(reference_system(names[_i]), 1, calls);
        double offered = 0;
        for (int k = 0; k < runs.system.class_count; k++)
            offered += base_of(&runs, runs.system.classes[k].name, "call_congestion");
        assert_close(offered, calls, calls < 100000 ? 0.1 : 0.005);
        replications_free(&runs);
    }
}
END_TEST

START_TEST(a_long_run_adds_up)
{
    replications runs = replicate_vector(
        system_from_text("link = { capacity = 1; };"
                         "classes = ( { name = \"a\"; bandwidth = 2; rate = 3; } );"),
        1, 20000000);
    ck_assert_double_eq(estimate_of(&runs, "a", "call_congestion").value, 1);
    ck_assert_double_eq(estimate_of(&runs, "link", "utilization").value, 0);
    assert_close(estimate_occupancy(&runs, 0).value, 1, 1e-11);
    replications_free(&runs);
}
END_TEST

START_TEST(classes_with_little_or_no_traffic_are_measured)
{
    replications runs = replicate_vector(
        system_from_text("link = { capacity = 10; }; classes = ("
                         "{ name = \"shut\"; bandwidth = 1; load = 1; reservation = 11; },"
                         "{ name = \"busy\"; bandwidth = 1; load = 7; },"
                         "{ name = \"rare\"; bandwidth = 1; load = 7e-9; },"
                         "{ name = \"idle\"; bandwidth = 1; load = 0; } );"),
        30, 100000);
    const double blocking = blocking_by_erlang(7, 10);
    expect_blocking(&runs, "rare", blocking, 0.01);
    assert_close(base_of(&runs, "rare", "call_congestion"),
                 1e-9 * base_of(&runs, "busy", "call_congestion"), 1e-12);
    ck_assert_double_eq(base_of(&runs, "idle", "call_congestion"), 0);
    expect_estimate(&runs, "idle", "time_congestion", blocking, 0.01);
    ck_assert_double_eq(estimate_of(&runs, "shut", "call_congestion").value, 1);
    replications_free(&runs);
}
END_TEST

START_TEST(a_slow_class_holds_its_share_of_the_link)
{
    replications runs = replicate_vector(
        system_from_text("link = { capacity = 6; }; classes = ("
                         "{ name = \"fast\"; bandwidth = 1; load = 2; },"
                         "{ name = \"slow\"; bandwidth = 1; load = 3; holding = 1000; } );"),
        30, 500000);
    expect_estimate(&runs, "slow", "mean_calls", 3 * (1 - blocking_by_erlang(5, 6)), 0.02);
    expect_blocking(&runs, "fast", blocking_by_erlang(5, 6), 0.03);
    replications_free(&runs);
}
END_TEST

START_TEST(no_traffic_leaves_the_link_empty)
{
    replications runs =
        replicate_vector(system_from_text("link = { capacity = 4; }; classes = ("
                                          "{ name = \"a\"; bandwidth = 1; load = 0; },"
                                          "{ name = \"wide\"; bandwidth = 5; load = 0; } );"),
                         2, INT64_MAX);
    ck_assert_double_eq(base_of(&runs, "a", "call_congestion"), 0);
    ck_assert_double_eq(estimate_of(&runs, "a", "time_congestion").value, 0);
    ck_assert_double_eq(estimate_of(&runs, "wide", "time_congestion").value, 1);
    ck_assert_double_eq(estimate_of(&runs, "link", "utilization").value, 0);
    ck_assert_double_eq(estimate_occupancy(&runs, 0).value, 1);
    replications_free(&runs);
}
END_TEST

/* One source on one unit is busy for load / (1 + load) of the time. */
START_TEST(extreme_rates_neither_overflow_nor_vanish)
{
    static const double values[] = {LL_SMALLEST_VALUE, 0.5, LL_LARGEST_VALUE};
    const double load = values[_i / 3], holding = values[_i % 3];
    replications runs = replicate_vector(
        system_from_text("link = { capacity = 1; }; classes = ( { name = \"a\"; bandwidth = 1;"
                         "sources = 1; idle_load = %.17g; holding = %.17g; } );",
                         load, holding),
        4, 1000);
    expect_estimate(&runs, "a", "time_congestion", load / (1 + load), 1e-6);
    expect_estimate(&runs, "a", "mean_calls", load / (1 + load), 1e-6);
    ck_assert_double_eq(estimate_of(&runs, "a", "call_congestion").value, 0);
    replications_free(&runs);
}
END_TEST

/* Scaling every bandwidth by a power of 2 changes no rounding, so not one event may differ. */
START_TEST(the_largest_links_admit_exactly)
{
    const int scales[] = {1, 1 << 18};
    double blocking[2];
    for (int at = 0; at < 2; at++) {
        const ll_system system = system_from_text(
            "link = { capacity = %d; limit = %d; }; classes = ("
            "{ name = \"a\"; bandwidth = %d; load = 4; },"
            "{ name = \"b\"; bandwidth = %d; kind = \"elastic\"; sources = %d; idle_load = 3; } );",
            20 * scales[at], 30 * scales[at], 2 * scales[at], 3 * scales[at], LL_MAX_SOURCES);
        replications runs = replicate_on(&ll_vector_engine, system, 1,
                                         (ll_replication){.calls = 20000, .warmup = 20});
        blocking[at] = estimate_of(&runs, "b", "call_congestion").value;
        replications_free(&runs);
    }
    ck_assert_double_gt(blocking[0], 0);
    ck_assert_double_eq(blocking[0], blocking[1]);
}
END_TEST

START_TEST(a_billion_sources_act_as_poisson_traffic_on_a_million_units)
{
    replications runs = replicate_vector(
        system_from_text("link = { capacity = 1000000; }; classes = ( { name = \"a\";"
                         "bandwidth = 9999; sources = %d; idle_load = 100; } );",
                         LL_MAX_SOURCES),
        16, 100000);
    const double blocking = blocking_by_erlang(100, 100);
    expect_blocking(&runs, "a", blocking, 0.02);
    expect_estimate(&runs, "link", "utilization", 999900 * (1 - blocking), 0.002);
    replications_free(&runs);
}
END_TEST

START_TEST(many_classes_act_as_one)
{
    replications runs = replicate_vector(split_system(200), 30, 10000);
    const double blocking = blocking_by_erlang(7, 10);
    expect_blocking(&runs, "c199", blocking, 0.02);
    expect_estimate(&runs, "c199", "mean_calls", 7 * (1 - blocking) / 200, 0.05);
    replications_free(&runs);
}
END_TEST

START_TEST(reports_progress_and_stops)
{
    ll_watch watch = {0};
    ll_replication replication = {.calls = 100000, .warmup = 50, .watch = &watch};
    replications runs = replicate_on(&ll_vector_engine, erlang_system(100, 100, 1), 1, replication);
    assert_close((double)watch.calls_done, 100000 + ll_vector_engine.warmup_calls(&runs.system, 50),
                 0.05);
    watch.stop = true;
    replication.calls = INT64_MAX;
    replication.warmup = _i * LL_LARGEST_VALUE;
    ll_error error;
    ck_assert_int_eq(
        ll_engine_run(&ll_vector_engine, &runs.system, &replication, runs.tallies, &error),
        LL_STOPPED);
    replications_free(&runs);
}
END_TEST

static void assert_refused(ll_system system, ll_status status, const char *why)
{
    ll_error error;
    ck_assert_int_eq(ll_engine_accepts(&ll_vector_engine, &system, &error), status);
    ck_assert_msg(strstr(ll_error_text(&error).text, why), "%s", ll_error_text(&error).text);
    ll_system_free(&system);
}

START_TEST(refusals_name_the_reason)
{
    assert_refused(reference_system("net-open"), LL_NOT_APPLICABLE, "several links");
    assert_refused(reference_system("net-queueing-loss"), LL_NOT_APPLICABLE, "stations");
    assert_refused(system_from_text("link = { capacity = 4; }; classes = ( { name = \"video\";"
                                    "bandwidth = 1; load = 1;"
                                    "distribution = { kind = \"deterministic\"; }; } );"),
                   LL_NOT_APPLICABLE, "not exponential");
    assert_refused(split_system(10001), LL_TOO_LARGE, "10001");
    assert_refused(erlang_system(1e9, 40, 1), LL_TOO_LARGE, "above the capacity");
    setenv("LOSSLAB_SIMD", "neon", 1);
    assert_refused(erlang_system(1, 1, 1), LL_BAD_INPUT, "'neon'");
    unsetenv("LOSSLAB_SIMD");
}
END_TEST

START_TEST(it_is_suggested_only_where_it_is_faster)
{
    ll_system systems[] = {split_system(4), split_system(100), reference_system("net-open")};
    for (int at = 0; at < COUNT(systems); at++) {
        ck_assert_int_eq(ll_suits_vector(&systems[at]), at == 0);
        ll_system_free(&systems[at]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop_test(tests, short_runs_have_no_start_up_or_stopping_bias, 0, COUNT(short_runs));
    tcase_add_test(tests, samples_see_both_phases_of_a_periodic_chain);
    tcase_add_loop_test(tests, calls_counts_arrivals_over_all_lanes, 0, 3);
    tcase_add_test(tests, a_long_run_adds_up);
    tcase_add_test(tests, classes_with_little_or_no_traffic_are_measured);
    tcase_add_test(tests, a_slow_class_holds_its_share_of_the_link);
    tcase_add_test(tests, no_traffic_leaves_the_link_empty);
    tcase_add_loop_test(tests, extreme_rates_neither_overflow_nor_vanish, 0, 9);
    tcase_add_test(tests, the_largest_links_admit_exactly);
    tcase_add_test(tests, a_billion_sources_act_as_poisson_traffic_on_a_million_units);
    tcase_add_test(tests, many_classes_act_as_one);
    tcase_add_loop_test(tests, reports_progress_and_stops, 0, 2);
    tcase_add_test(tests, it_is_suggested_only_where_it_is_faster);
    tcase_add_test(tests, refusals_name_the_reason);
}
