/* Many very short runs average to the equilibrium only if the warm-up has reached it. */
#include "tests/support/replications.h"
#include "tests/support/solutions.h"

#define FIXED "{ kind = \"deterministic\"; }"

static const struct {
    int load, units, calls, runs;
    const char *shape;
} short_runs[] = {
    {100, 100, 200, 2000, "{ kind = \"exponential\"; }"},
    {100, 100, 200, 1000, FIXED},
    {1, 1, 1, 10000, "{ kind = \"exponential\"; }"},
    {2, 2, 5, 2000, "{ kind = \"lognormal\"; cv = 100; }"},
};

START_TEST(short_runs_have_no_start_up_bias)
{
    const double load = short_runs[_i].load,
                 blocking = blocking_by_erlang(load, short_runs[_i].units);
    replications runs = replicate(
        system_from_text("link = { capacity = %d; }; classes = ("
                         "  { name = \"a\"; bandwidth = 1; load = %g; distribution = %s; });",
                         short_runs[_i].units, load, short_runs[_i].shape),
        short_runs[_i].runs, short_runs[_i].calls);
    expect_blocking(&runs, "a", blocking, 0.04);
    expect_estimate(&runs, "link", "utilization", load * (1 - blocking), 0.02);
    replications_free(&runs);
}
END_TEST

/* With or without feedback, the queue's length is that of M/M/1. */
START_TEST(a_nearly_saturated_queue_is_warm)
{
    const char *feedback = "next = ({ to = \"s\"; probability = 0.98; },"
                           "        { to = \"exit\"; probability = 0.02; });";
    const double load = _i ? 0.5 : 0.9;
    replications runs =
        replicate(system_from_text("stations = ({ name = \"q\"; kind = \"fcfs\"; });"
                                   "chains = ({ name = \"c\"; rate = %g; steps = ("
                                   "  { name = \"s\"; station = \"q\"; %s }); });",
                                   _i ? load * 0.02 : load, _i ? feedback : ""),
                  _i ? 2000 : 800, 50);
    expect_estimate(&runs, "q", "mean_calls", load / (1 - load), 0.035);
    replications_free(&runs);
}
END_TEST

/* Everyone starts at the first of two like queues, and ends up spread evenly over the splits. */
START_TEST(a_balanced_population_is_warm)
{
    replications runs = replicate(
        system_from_text(
            "stations = ({ name = \"p\"; kind = \"fcfs\"; }, { name = \"q\"; kind = \"ps\"; });"
            "chains = ({ name = \"c\"; population = 30; steps = ("
            "  { name = \"x\"; station = \"p\"; }, { name = \"y\"; station = \"q\"; }); });"),
        1200, 50);
    expect_estimate(&runs, "p", "mean_calls", 15, 0.025);
    expect_estimate(&runs, "q", "throughput", 30 / 31.0, 0.01);
    replications_free(&runs);
}
END_TEST

/* One wide call or some narrow ones hold the link, each for about 30 holding times on end. */
START_TEST(a_contested_link_is_warm)
{
    replications runs =
        replicate(system_from_text("link = { capacity = 10; };"
                                   "classes = ({ name = \"narrow\"; bandwidth = 1; load = 5; },"
                                   "           { name = \"wide\"; bandwidth = 10; load = 150; });"),
                  800, 30);
    double narrow_weights = 0;
    for (int n = 0; n <= 10; n++)
        narrow_weights += pow(5, n) / tgamma(n + 1);
    expect_estimate(&runs, "wide", "mean_calls", 150 / (150 + narrow_weights), 0.04);
    replications_free(&runs);
}
END_TEST

/* With fixed times, sources shift until the favoured ones are never blocked. After a warm-up that
 * counted holding times alone, they lose 8% of their calls. */
START_TEST(slow_sources_have_fallen_into_step)
{
    const char *sources = "bandwidth = 1; sources = 40; load_per_source = 0.05;"
                          "distribution = " FIXED "; idle_distribution = " FIXED ";";
    replications runs = replicate(
        system_from_text("link = { capacity = 4; }; classes = ("
                         "  { name = \"a\"; reservation = 2; %s }, { name = \"b\"; %s });",
                         sources, sources),
        10, 200);
    ck_assert_double_lt(estimate_of(&runs, "b", "call_congestion").value, 0.005);
    replications_free(&runs);
}
END_TEST

/* A wide call is always in, and the narrow class has the three units left over. */
START_TEST(a_huge_load_warms_up_without_its_lost_calls)
{
    replications runs = replicate(
        system_from_text("link = { capacity = 13; }; classes = ("
                         "  { name = \"one\"; bandwidth = 10; load = 1e12; },"
                         "  { name = \"two\"; bandwidth = 10; load = 3e12; distribution = %s; },"
                         "  { name = \"narrow\"; bandwidth = 1; load = 2; });",
                         _i ? FIXED : "{ kind = \"exponential\"; }"),
        3000, 10);
    ck_assert_double_lt(ll_events_engine.warmup_calls(&runs.system, 20), 1000);
    expect_estimate(&runs, "one", "mean_calls", 0.25, 0.04);
    expect_estimate(&runs, "narrow", "time_congestion", blocking_by_erlang(2, 3), 0.04);
    replications_free(&runs);
}
END_TEST

/* Each is far from its equilibrium after the dozen holding times that suit Poisson calls. */
static const struct {
    const char *links, *keys, *measure;
    int runs;
} slow_starts[] = {
    {"link = { capacity = 3; };", "load = 3; redial = { probability = 0.8; delay = 30; };",
     "call_congestion", 150},
    {"link = { capacity = 2; };", "load = 1.5; redial = { probability = 1; delay = 3; };",
     "call_congestion", 500},
    {"link = { capacity = 200; };", "load = 30; peakedness = 15;", "mean_calls", 1000},
    {"link = { capacity = 30; };", "load = 4; batch = { kind = \"geometric\"; mean = 20; };",
     "call_congestion", 4000},
    {"links = ({ name = \"A\"; capacity = 20; }, { name = \"B\"; capacity = 10; });",
     "load = 27; route = [\"A\"]; alternatives = ({ route = [\"B\"]; });", "route_share_1", 1000},
};

START_TEST(redials_peaks_batches_and_overflow_are_warm)
{
    ll_system system = system_from_text("%s classes = ({ name = \"a\"; bandwidth = 1; %s });",
                                        slow_starts[_i].links, slow_starts[_i].keys);
    const double exact =
        solved_exactly(&system).values[row_named(&system, "a", slow_starts[_i].measure)];
    replications runs = replicate(system, slow_starts[_i].runs, 50);
    expect_estimate(&runs, "a", slow_starts[_i].measure, exact, 0.025);
    replications_free(&runs);
}
END_TEST

/* A flood fills all that it may. Skipping its losses must leave the other class as it would be. */
START_TEST(losses_are_skipped_only_where_they_leave_no_trace)
{
    const char *keys[] = {"max_calls = 4;",
                          "max_calls = 4; redial = { probability = 0.5; delay = 1; };",
                          "admit = \"n < 4\";", "batch = { kind = \"fixed\"; mean = 2; };"};
    ll_system system = system_from_text("link = { capacity = 7; }; classes = ("
                                        "  { name = \"flood\"; bandwidth = 1; load = 1e12; %s },"
                                        "  { name = \"b\"; bandwidth = 1; load = 2; });",
                                        keys[_i]);
    ck_assert_int_eq(ll_events_engine.warmup_calls(&system, 20) < 1000, _i == 0);
    replications runs = replicate(system, _i == 0 ? 1000 : 0, 10);
    if (_i == 0)
        expect_estimate(&runs, "b", "mean_calls", 2 * (1 - blocking_by_erlang(2, 3)), 0.03);
    replications_free(&runs);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop_test(tests, short_runs_have_no_start_up_bias, 0,
                       sizeof short_runs / sizeof *short_runs);
    tcase_add_test(tests, a_balanced_population_is_warm);
    add_long_loop_test(tests, a_huge_load_warms_up_without_its_lost_calls, 0, 2);
    add_long_loop_test(tests, a_nearly_saturated_queue_is_warm, 0, 2);
    add_long_loop_test(tests, redials_peaks_batches_and_overflow_are_warm, 0,
                       sizeof slow_starts / sizeof *slow_starts);
    tcase_add_loop_test(tests, losses_are_skipped_only_where_they_leave_no_trace, 0, 4);
    tcase_add_test(tests, a_contested_link_is_warm);
    tcase_add_test(tests, slow_sources_have_fallen_into_step);
}
