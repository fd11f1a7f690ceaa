/* The event engine against closed forms. */
#include "tests/support/replications.h"

enum { RUNS = 32 };

#define SEVEN_ON_TEN 0.078740883

/* Time congestion; with one source fewer, call congestion. */
static double engset(double load_per_source, int sources, int units)
{
    double blocking = 1;
    for (int n = 1; n <= units; n++) {
        const double load = (sources - n + 1) * load_per_source;
        blocking = load * blocking / (n + load * blocking);
    }
    return blocking;
}

static const char *const shapes[] = {
    "{ kind = \"exponential\"; }",
    "{ kind = \"deterministic\"; }",
    "{ kind = \"uniform\"; }",
    "{ kind = \"gamma\"; cv = 0.3; }",
    "{ kind = \"hyperexponential\"; cv = 3; }",
    "{ kind = \"lognormal\"; cv = 2; }",
    "{ kind = \"weibull\"; cv = 2; }",
    "{ kind = \"pareto\"; cv = 3; }",
};
enum { SHAPES = sizeof shapes / sizeof *shapes };

START_TEST(erlang_blocking_is_insensitive)
{
    static const double measured[] = {0, 0.25, 0.75, 3};
    ll_system system = system_from_text(
        "link = { capacity = 10; };"
        "classes = ({ name = \"a\"; bandwidth = 1; load = 7; holding = 3; distribution = %s; });",
        shapes[_i % SHAPES]);
    if (_i == SHAPES)
        system.classes[0].distribution = (ll_distribution){LL_EMPIRICAL, 1.186, measured, 4};
    replications runs = replicate(system, RUNS, 12000);
    expect_blocking(&runs, "a", SEVEN_ON_TEN, 0.03);
    expect_estimate(&runs, "a", "mean_calls", 7 * (1 - SEVEN_ON_TEN), 0.01);
    replications_free(&runs);
}
END_TEST

/* Many short runs: each keeps the phases that fixed times start with. */
START_TEST(engset_blocking_is_insensitive)
{
    replications runs = replicate(
        system_from_text("link = { capacity = 4; };"
                         "classes = ({ name = \"a\"; bandwidth = 1; sources = 9;"
                         "  load_per_source = 0.53; distribution = %s; idle_distribution = %s; });",
                         shapes[_i % 2], shapes[_i]),
        300, 200);
    expect_estimate(&runs, "a", "time_congestion", engset(0.53, 9, 4), 0.03);
    expect_estimate(&runs, "a", "call_congestion", engset(0.53, 8, 4), 0.03);
    replications_free(&runs);
}
END_TEST

/* One unit that elastic calls share is the M/G/1/K-PS queue, whose states are geometric. */
START_TEST(short_runs_do_not_cut_off_long_calls)
{
    const double load = 0.9;
    double sum = 0, calls = 0;
    for (int n = 0; n <= 5; n++) {
        sum += pow(load, n);
        calls += n * pow(load, n);
    }
    const double blocking = pow(load, 5) / sum;
    replications runs = replicate(
        system_from_text("link = { capacity = 1; limit = 5; };"
                         "classes = ({ name = \"a\"; kind = \"elastic\"; bandwidth = 1; load = %g;"
                         "  distribution = %s; });",
                         load, shapes[_i]),
        2000, 10);
    expect_blocking(&runs, "a", blocking, 0.04);
    expect_estimate(&runs, "a", "mean_service_time", calls / sum / (load * (1 - blocking)), 0.02);
    expect_estimate(&runs, "a", "mean_bandwidth", (sum - 1) / calls, 0.02);
    replications_free(&runs);
}
END_TEST

/* One call takes two of the three units, and a second retries with the third. */
START_TEST(modes_get_their_shares)
{
    replications runs =
        replicate(system_from_text("link = { capacity = 3; };"
                                   "classes = ({ name = \"a\"; bandwidth = 2; rate = 1;"
                                   "  retries = ({ bandwidth = 1; holding = 1; }); });"),
                  RUNS, 5000);
    /* (wide, narrow) = (0,0), (1,0), (0,1), (1,1) have weights 6, 4.5, 1.5 and 3. */
    expect_blocking(&runs, "a", 3 / 15.0, 0.02);
    expect_estimate(&runs, "a", "mode_share_0", 7.5 / 12, 0.01);
    expect_estimate(&runs, "a", "mode_share_1", 4.5 / 12, 0.01);
    replications_free(&runs);
}
END_TEST

static replications open_queue(const char *station, double rate, const char *shape, int count,
                               int calls)
{
    return replicate(
        system_from_text("stations = ({ name = \"q\"; %s });"
                         "chains = ({ name = \"c\"; rate = %g; steps = ({ name = \"s\";"
                         "  station = \"q\"; holding = 2; distribution = %s; }); });",
                         station, rate, shape),
        count, calls);
}

static void expect_response(replications runs, double rate, double response, double precision)
{
    for (int at = 0; at < 2; at++) {
        const char *subject = at == 0 ? "q" : "c.s";
        expect_estimate(&runs, subject, "throughput", rate, 0.01);
        expect_estimate(&runs, subject, "response_time", response, precision);
        expect_estimate(&runs, subject, "mean_calls", rate * response, precision);
    }
    replications_free(&runs);
}

/* Fcfs with exponential times, and ps with any. */
START_TEST(three_servers_follow_erlang_c)
{
    const double load = 2.2, lost = blocking_by_erlang(load, 3),
                 waiting = lost / (1 - load / 3 * (1 - lost));
    const char *station = _i == 0 ? "kind = \"fcfs\"; servers = 3;" : "kind = \"ps\"; servers = 3;";
    expect_response(open_queue(station, load / 2, shapes[_i], RUNS, 8000), load / 2,
                    2 * (1 + waiting / (3 - load)), 0.03);
}
END_TEST

START_TEST(one_server_follows_pollaczek_and_khinchine)
{
    const double load = 0.6, cv_squared[] = {1, 0, 1 / 3.0, 0.09, 9};
    expect_response(open_queue("kind = \"fcfs\";", load / 2, shapes[_i], RUNS, 10000), load / 2,
                    2 * (1 + load * (1 + cv_squared[_i]) / (2 * (1 - load))), 0.03);
}
END_TEST

/* A Jackson network with feedback, whose loss step shares a link with a class. */
START_TEST(chains_branch_and_share_links_with_classes)
{
    replications runs = replicate(
        system_from_text(
            "links = ({ name = \"A\"; capacity = 10; });"
            "stations = ({ name = \"q\"; kind = \"fcfs\"; }, { name = \"d\"; kind = \"delay\"; });"
            "classes = ({ name = \"a\"; bandwidth = 1; load = 3; route = [\"A\"]; });"
            "chains = ({ name = \"c\"; rate = 1.5; steps = ("
            "  { name = \"x\"; station = \"q\"; holding = 0.25; },"
            "  { name = \"y\"; route = [\"A\"]; bandwidth = 1; holding = 2; next = ("
            "    { to = \"x\"; probability = 0.25; }, { to = \"z\"; probability = 0.75; }); },"
            "  { name = \"z\"; station = \"d\"; holding = 3; }); });"),
        RUNS, 20000);
    expect_blocking(&runs, "a", SEVEN_ON_TEN, 0.03);
    expect_blocking(&runs, "c.y", SEVEN_ON_TEN, 0.03);
    expect_estimate(&runs, "c.y", "mean_calls", 4 * (1 - SEVEN_ON_TEN), 0.01);
    expect_estimate(&runs, "A", "utilization", 7 * (1 - SEVEN_ON_TEN), 0.01);
    expect_estimate(&runs, "q", "throughput", 2, 0.01);
    expect_estimate(&runs, "q", "mean_calls", 1, 0.02);
    expect_estimate(&runs, "d", "mean_calls", 4.5, 0.01);
    replications_free(&runs);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, erlang_blocking_is_insensitive, 0, SHAPES + 1);
    tcase_add_loop_test(tests, engset_blocking_is_insensitive, 0, SHAPES);
    tcase_add_loop_test(tests, short_runs_do_not_cut_off_long_calls, 0, 2);
    tcase_add_test(tests, modes_get_their_shares);
    tcase_add_loop_test(tests, three_servers_follow_erlang_c, 0, 6);
    tcase_add_loop_test(tests, one_server_follows_pollaczek_and_khinchine, 0, 5);
    tcase_add_test(tests, chains_branch_and_share_links_with_classes);
}
