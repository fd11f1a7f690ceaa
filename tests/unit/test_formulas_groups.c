/* The formulas for groups of links and for overflow. */
#include "analytic/routes/erlang.h"
#include "tests/support/formulas.h"

#include <gsl/gsl_sf_gamma.h>

#define SEVEN_DECIMALS 5e-8

START_TEST(a_group_has_one_value_for_every_routing)
{
    static const char *const names[] = {"route-group-random", "route-group-in-order",
                                        "route-group-most-free", "route-group-least-free"};
    solved answer = solve_by(NULL, reference_system(names[_i]));
    ck_assert_str_eq(answer.method, "limited-availability");
    ck_assert_double_eq_tol(solved_loss(&answer, "c1"), 0.0210521, SEVEN_DECIMALS);
    ck_assert_double_eq_tol(solved_loss(&answer, "c2"), 0.1970109, SEVEN_DECIMALS);
    const double used = solved_value(&answer, "link2", "utilization");
    if (_i == 0)
        assert_close(used, (9 * (1 - 0.0210521) + 9 * (1 - 0.1970109)) / 3, 1e-6);
    else
        ck_assert(isnan(used));
    solved_free(&answer);
}
END_TEST

/* With one bandwidth, a group is one link with the trunks of all. The formula knows that for a
 * bandwidth of 1. */
START_TEST(a_group_of_unit_calls_is_one_link)
{
    solved answers[2];
    for (int is_group = 0; is_group < 2; is_group++) {
        sketch s;
        sketch_start(&s, _i);
        sketch_add(&s, "link = { %s }; classes = (",
                   is_group ? "capacity = 4; count = 3;" : "capacity = 12;");
        for (int k = 0; k < 2; k++) {
            sketch_add(&s, "{ bandwidth = 1; ");
            sketch_traffic(&s, 5, true);
            sketch_add(&s, "},");
        }
        sketch_add(&s, ");");
        answers[is_group] = solve_by(NULL, sketch_finish(&s));
    }
    assert_close(solved_loss(&answers[1], "class2"), solved_loss(&answers[0], "class2"), 1e-12);
    solved_free(&answers[0]);
    solved_free(&answers[1]);
}
END_TEST

/* Each pair is nearly the same traffic, which the recursion handles in two ways. */
START_TEST(a_group_treats_all_traffic_alike)
{
    static const char *const pairs[][2] = {
        {"load = 3;", "sources = 1000000000; idle_load = 3;"},
        {"load = 3;", "load = 3; batch = { kind = 'list'; probabilities = [0.999999999, 1e-9]; };"},
        {"load = 3; batch = { kind = 'geometric'; mean = 1.001; };",
         "load = 3; batch = { kind = 'list'; probabilities = [0.999000999001, 9.98002996e-4,"
         "9.97005990e-7, 9.97006e-10]; };"}};
    static const char text[] =
        "link = { capacity = 10; count = 5; }; classes = ({ bandwidth = 3; reservation = 1; "
        "routing = 'random'; %s }, { bandwidth = 2; load = 18; routing = 'random'; });";
    assert_same_answers(solve_text(text, pairs[_i][0]), solve_text(text, pairs[_i][1]), 1e-7);
}
END_TEST

/* Stasiak's formula as it is written, with the ways counted one link and one unit at a time. */
static void count_ways(int links, int most, int size, long double *ways)
{
    for (int x = 0; x < size; x++)
        ways[x] = x == 0;
    for (int l = 0; l < links; l++)
        for (int x = size - 1; x > 0; x--)
            for (int u = 1; u <= most && u <= x; u++)
                ways[x] += ways[x - u];
}

START_TEST(a_group_of_100000_units_holds)
{
    enum { LINKS = 50, CAPACITY = 2000, UNITS = LINKS * CAPACITY, WIDE = 6 };
    enum { CROWDED = LINKS * (WIDE - 1) + 1 };
    const long double loads[] = {5000, 15800};
    long double cramped[CROWDED], all[CROWDED];
    count_ways(LINKS, WIDE - 1, CROWDED, cramped);
    count_ways(LINKS, CAPACITY, CROWDED, all);
    /* A ring of the weights q(n), and of the same times s(n), rescaled as it goes. */
    long double weight = 1, passing[WIDE] = {0}, total = 0, lost = 0;
    for (int n = 0; n <= UNITS; n++) {
        if (n > 0)
            weight = (loads[0] * weight + loads[1] * WIDE * passing[n % WIDE]) / n;
        const int x = UNITS - n;
        const long double refused = x < CROWDED ? cramped[x] / all[x] : 0;
        passing[n % WIDE] = weight * (1 - refused);
        total += weight;
        lost = (lost + weight * refused) / total;
        for (int i = 0; i < WIDE; i++)
            passing[i] /= total;
        weight /= total;
        total = 1;
    }
    solved answer = solve_text("link = { capacity = %d; count = %d; }; classes = ("
                               "{ bandwidth = 1; load = %Lg; }, { bandwidth = %d; load = %Lg; });",
                               CAPACITY, LINKS, loads[0], WIDE, loads[1]);
    assert_close(solved_loss(&answer, "class1"), (double)weight, 1e-9);
    assert_close(solved_loss(&answer, "class2"), (double)lost, 1e-9);
    solved_free(&answer);
}
END_TEST

START_TEST(erlang_takes_real_trunks)
{
    static const double loads[] = {1e-3, 0.7, 9, 49.9, 50.1, 300};
    static const double trunks[] = {0.01, 0.5, 1, 3.3, 48.5, 70.25};
    const double load = loads[_i];
    for (size_t t = 0; t < sizeof trunks / sizeof *trunks; t++) {
        const double n = trunks[t];
        const double lost = exp(n * log(load) - load - log(gsl_sf_gamma_inc(n + 1, load)));
        if (lost < 1e-280)
            continue;
        assert_close(ll_erlang(n, load).lost, lost, 1e-11);
        const double mean = load * lost, peakedness = 1 - mean + load / (n + 1 - load + mean);
        assert_close(1 + ll_overflow(n, load).excess, peakedness, 1e-7);
        assert_close(ll_trunks_for_blocking(lost, load), n, 1e-7);
    }
}
END_TEST

static ll_system one_overflow(int primary, int shared, double load)
{
    return system_from_text(
        "links = ({ name = 'A'; capacity = %d; }, { name = 'B'; capacity = %d; }); classes = ("
        "{ name = 'c'; bandwidth = 1; load = %e; route = ['A']; alternatives = ({ route = ['B']; "
        "}); });",
        primary, shared, load);
}

START_TEST(hayward_gives_the_known_value)
{
    solved answer = solve_by("hayward", reference_system("route-overflow"));
    ck_assert_double_eq_tol(solved_loss(&answer, "calls"), 0.0185149, SEVEN_DECIMALS);
    ck_assert(!answer.solution.is_exact);
    solved_free(&answer);
}
END_TEST

/* The primary and shared trunks, and the load. */
static const double hunts[][3] = {{8, 8, 10},    {1, 3, 1e-9},       {40, 5, 2},
                                  {10, 20, 1e7}, {100000, 300, 1e5}, {90000, 10000, 1e5},
                                  {5, 5, 1e15}};

/* One primary group is its own equivalent, so the two links act as one. */
START_TEST(the_equivalent_of_one_group_is_itself)
{
    const int primary = (int)hunts[_i][0], shared = (int)hunts[_i][1];
    const double load = hunts[_i][2];
    solved answer = solve_by("equivalent-random", one_overflow(primary, shared, load));
    assert_close(solved_loss(&answer, "c"), erlang_loss(primary + shared, load), 1e-8);
    assert_close(solved_value(&answer, "c", "mean_calls"),
                 load * (primary + shared) /
                     (primary + shared + load * erlang_loss(primary + shared - 1, load)),
                 1e-6);
    solved_free(&answer);
}
END_TEST

/* Two primary groups, of which one passes on only a part of its calls, and direct traffic. */
START_TEST(hayward_adds_the_moments)
{
    solved answer = solve_by(
        "hayward",
        system_from_text("links = ({ name = 'A'; capacity = 11; }, { name = 'B'; capacity = 16; },"
                         "{ name = 'S'; capacity = 15; }); classes = ("
                         "{ name = 'a'; bandwidth = 2; load = 5; route = ['A']; alternatives = ({ "
                         "route = ['S']; }); },"
                         "{ name = 'b'; bandwidth = 2; load = 6; route = ['B']; alternatives = ({ "
                         "route = ['S']; }); },"
                         "{ name = 'stays'; bandwidth = 2; load = 2; route = ['B']; },"
                         "{ name = 'direct'; bandwidth = 2; load = 1; route = ['S']; });"));
    double mean = 1, variance = 1;
    for (int trunks = 5; trunks <= 8; trunks += 3) {
        const double load = trunks, share = trunks == 5 ? 1 : 0.75;
        const double m = load * erlang_loss(trunks, load), v = m * (1 - m + load / (1 + m));
        mean += share * m;
        variance += share * share * v + share * (1 - share) * m;
    }
    const double shared = ll_erlang(7 * mean / variance, mean * mean / variance).lost;
    assert_close(solved_loss(&answer, "direct"), shared, 1e-12);
    assert_close(solved_loss(&answer, "b"), erlang_loss(8, 8) * shared, 1e-12);
    assert_close(solved_loss(&answer, "stays"), erlang_loss(8, 8), 1e-12);
    solved_free(&answer);
}
END_TEST

/* Calls that fit no primary link stay Poisson traffic, and leave the plain recursion. */
START_TEST(hayward_takes_several_bandwidths)
{
    solved answer = solve_by(
        "hayward",
        system_from_text(
            "links = ({ name = 'A'; capacity = 1; }, { name = 'S'; capacity = 21; });"
            "classes = ({ bandwidth = 2; load = 4; route = ['S']; },"
            "{ bandwidth = 6; load = 1; route = ['A']; alternatives = ({ route = ['S']; }); });"));
    solved alone = solve_text("link = { capacity = 21; }; classes = ({ bandwidth = 2; load = 4; },"
                              "{ bandwidth = 6; load = 1; });");
    assert_close(solved_loss(&answer, "class1"), solved_loss(&alone, "class1"), 1e-12);
    assert_close(solved_loss(&answer, "class2"), solved_loss(&alone, "class2"), 1e-12);
    solved_free(&alone);
    solved_free(&answer);

    answer = solve_by("hayward", reference_system("route-overflow-multirate"));
    assert_solves_chain(&answer, 0.5);
    solved_free(&answer);
}
END_TEST

START_TEST(other_shapes_are_refused)
{
    assert_method_refuses("equivalent-random", reference_system("route-overflow-multirate"),
                          LL_NOT_APPLICABLE, "one bandwidth");
    assert_method_refuses("hayward", reference_system("route-triangle-r0"), LL_NOT_APPLICABLE,
                          "c1 has a route of several links");
    assert_method_refuses("hayward", reference_system("route-group-in-order"), LL_NOT_APPLICABLE,
                          "more than one alternative");
    assert_method_refuses("limited-availability", reference_system("route-triangle-r0"),
                          LL_NOT_APPLICABLE, "each link alike");
    assert_method_refuses("reduced-load", reference_system("route-group-most-free"),
                          LL_NOT_APPLICABLE, "most-free");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_group_has_one_value_for_every_routing, 0, 4);
    tcase_add_loop_test(tests, a_group_of_unit_calls_is_one_link, 0, 12);
    tcase_add_loop_test(tests, a_group_treats_all_traffic_alike, 0, 3);
    tcase_add_test(tests, a_group_of_100000_units_holds);
    tcase_add_loop_test(tests, erlang_takes_real_trunks, 0, 6);
    tcase_add_test(tests, hayward_gives_the_known_value);
    tcase_add_loop_test(tests, the_equivalent_of_one_group_is_itself, 0,
                        sizeof hunts / sizeof *hunts);
    tcase_add_test(tests, hayward_adds_the_moments);
    tcase_add_test(tests, hayward_takes_several_bandwidths);
    tcase_add_test(tests, other_shapes_are_refused);
}
