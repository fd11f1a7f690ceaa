/* Each one-link model reduces to its special cases, and keeps its digits at any size. */
#include "tests/support/formulas.h"

#include <string.h>

/* Two classes, with settings for the link and for each. */
static ll_system pair(const char *link, const char *narrow, const char *wide)
{
    return system_from_text("link = { capacity = 30; %s }; classes = ("
                            "{ name = 'narrow'; bandwidth = 2; idle_load = 6; %s },"
                            "{ name = 'wide'; bandwidth = 6; idle_load = 3; holding = 2; %s });",
                            link, narrow, wide);
}

#define POISSON "sources = 'infinite'; "
#define FINITE "sources = 9; "
#define MANY "sources = 1000000000; "
#define RETRY "retries = ({ bandwidth = 4; }, { bandwidth = 3; }); "
#define THRESHOLDS "thresholds = ({ above = 24; bandwidth = 4; }, { above = 26; bandwidth = 3; }); "
#define ELASTIC "kind = 'elastic'; "
#define ADAPTIVE "kind = 'adaptive'; "

static const struct {
    const char *special[3], *general[3];
    double tolerance;
} reductions[] = {
    /* EnMLM to EMLM, f-CDTM to CDTM, and likewise under reservation and compression */
    {{"", POISSON, POISSON}, {"", MANY, MANY}, 1e-7},
    {{"", POISSON, POISSON THRESHOLDS}, {"", MANY, MANY THRESHOLDS}, 1e-7},
    {{"limit = 36;", POISSON ADAPTIVE "reservation = 4;", POISSON ELASTIC RETRY},
     {"limit = 36;", MANY ADAPTIVE "reservation = 4;", MANY ELASTIC RETRY},
     1e-7},
    /* E-EMLM/BR to EMLM/BR and EA-MRM to MRM, with T = C */
    {{"", POISSON "reservation = 4;", FINITE},
     {"limit = 30;", POISSON ADAPTIVE "reservation = 4;", FINITE ELASTIC},
     1e-12},
    {{"", POISSON, POISSON RETRY}, {"limit = 30;", POISSON ADAPTIVE, POISSON ELASTIC RETRY}, 1e-12},
    /* MRM is CDTM with a threshold where each attempt stops fitting */
    {{"", FINITE, FINITE RETRY}, {"", FINITE, FINITE THRESHOLDS}, 1e-12},
    /* f-CDTM to EnMLM, so the recursion against convolution */
    {{"", FINITE, FINITE},
     {"", FINITE, FINITE "thresholds = ({ above = 9; bandwidth = 6; });"},
     1e-12},
    /* one reservation for all is a smaller link, whatever the limit of stream calls */
    {{"", POISSON "reservation = 1;", FINITE "reservation = 1;"},
     {"limit = 30;", POISSON "reservation = 2;", FINITE "reservation = 2;"},
     1e-12},
    {{"", POISSON, FINITE}, {"limit = 40;", POISSON, FINITE}, 1e-12},
};

START_TEST(model_reduces_to_its_special_case)
{
    const char *const *special = reductions[_i].special, *const *general = reductions[_i].general;
    assert_same_answers(solve_by(NULL, pair(special[0], special[1], special[2])),
                        solve_by("recursion", pair(general[0], general[1], general[2])),
                        reductions[_i].tolerance);
}
END_TEST

START_TEST(adaptive_calls_block_as_streams_on_a_link_of_the_limit)
{
    solved adaptive = solve_by(NULL, pair("limit = 40;", FINITE ADAPTIVE, POISSON ADAPTIVE));
    solved streams = solve_text("link = { capacity = 40; }; classes = ("
                                "{ name = 'narrow'; bandwidth = 2; idle_load = 6; sources = 9; },"
                                "{ name = 'wide'; bandwidth = 6; load = 3; });");
    assert_close(solved_loss(&adaptive, "narrow"), solved_loss(&streams, "narrow"), 1e-12);
    assert_close(solved_loss(&adaptive, "wide"), solved_loss(&streams, "wide"), 1e-12);
    solved_free(&adaptive);
    solved_free(&streams);
}
END_TEST

START_TEST(equalising_reservation_equalises_blocking)
{
    solved answer =
        solve_by(NULL, pair("limit = 37;", FINITE ADAPTIVE "reservation = 4;", POISSON ELASTIC));
    assert_close(solved_blocking(&answer, "narrow"), solved_blocking(&answer, "wide"), 1e-12);
    solved_free(&answer);
}
END_TEST

/* Engset's time congestion, by its own recursion. */
static double engset_blocking(int servers, double sources, double load)
{
    double blocking = 1;
    for (int n = 1; n <= servers; n++) {
        const double offered = (sources - n + 1) * load * blocking;
        blocking = offered / (n + offered);
    }
    return blocking;
}

static const struct {
    int servers, classes, sources;
    double load;
} engset_systems[] = {
    {10, 1, 25, 0.3},     {5, 2, 4, 1e-30},      {1000000, 1, 2000000, 1},
    {100, 3, 1000, 1e12}, {300, 1000, 3, 0.1},   {20000, 8, 10000, 0.25},
    {2000, 200, 20, 1},   {5000, 4, 2000, 1.25}, {5000, 8, 1000, 50},
};

/* Equal finite classes are one Engset system, however the work is split among them. */
START_TEST(equal_classes_are_engset)
{
    const int servers = engset_systems[_i].servers, classes = engset_systems[_i].classes;
    const double sources = (double)classes * engset_systems[_i].sources;
    const double load = engset_systems[_i].load;
    sketch s;
    sketch_start(&s, 0);
    sketch_add(&s, "link = { capacity = %d; }; classes = (", servers);
    for (int k = 0; k < classes; k++)
        sketch_add(&s, "{ bandwidth = 1; sources = %d; load_per_source = %g; },",
                   engset_systems[_i].sources, load);
    sketch_add(&s, ");");
    solved answer = solve_by(NULL, sketch_finish(&s));
    ck_assert_double_gt(solved_loss(&answer, "class1"), 0);
    assert_close(solved_blocking(&answer, "class1"), engset_blocking(servers, sources, load), 1e-9);
    assert_close(solved_loss(&answer, "class1"), engset_blocking(servers, sources - 1, load), 1e-9);
    solved_free(&answer);
}
END_TEST

START_TEST(ten_thousand_classes_on_a_million_units_are_erlang)
{
    sketch s;
    sketch_start(&s, 0);
    sketch_add(&s, "link = { capacity = 1000000; }; classes = (");
    for (int k = 0; k < 10000; k++)
        sketch_add(&s, "{ bandwidth = 1; load = %d; },", k % 2 ? 50 : 146);
    sketch_add(&s, ");");
    solved answer = solve_by(NULL, sketch_finish(&s));
    assert_close(solved_loss(&answer, "class7"), erlang_loss(1000000, 980000), 1e-9);
    solved_free(&answer);
}
END_TEST

START_TEST(extreme_traffic_has_its_limiting_values)
{
    static const char *const reservations[] = {"0", "1"};
    solved answer = solve_text(
        "link = { capacity = 1000; }; classes = ({ name = 'flood'; bandwidth = 1; load = 1e15; },"
        "{ name = 'trickle'; bandwidth = 1; load = 1; reservation = %s; },"
        "{ name = 'none'; bandwidth = 1; sources = 3; load_per_source = 0; },"
        "{ name = 'wide'; bandwidth = 1001; load = 5; });",
        reservations[_i]);
    assert_close(solved_value(&answer, "flood", "mean_calls"), 1000, 1e-12);
    assert_close(solved_value(&answer, "trickle", "mean_calls"), _i ? 999e-27 : 1e-12, 1e-9);
    assert_close(solved_loss(&answer, "none"), 1 - 1e-12, 1e-15);
    ck_assert_double_eq(solved_value(&answer, "none", "mean_calls"), 0);
    ck_assert_double_eq(solved_loss(&answer, "wide"), 1);
    ck_assert_double_eq(solved_value(&answer, "wide", "mean_calls"), 0);
    solved_free(&answer);
}
END_TEST

START_TEST(a_class_without_traffic_still_has_mode_shares)
{
    solved answer = solve_text("link = { capacity = 4; }; classes = ({ bandwidth = 1; load = 2; },"
                               "{ bandwidth = 3; load = 0; retries = ({ bandwidth = 1; }); });");
    ck_assert(answer.solution.is_exact);
    assert_solves_chain(&answer, 1e-9);
    solved_free(&answer);
}
END_TEST

START_TEST(trunk_reservation_is_exact_with_equal_holding_times)
{
    solved answer = solve_text("link = { capacity = 21; }; classes = ({ bandwidth = 2; load = 4; },"
                               "{ bandwidth = 2; load = 9; reservation = 5; holding = %d; });",
                               1 + _i);
    ck_assert_int_eq(answer.solution.is_exact, _i == 0);
    if (_i == 0)
        assert_solves_chain(&answer, 1e-9);
    solved_free(&answer);
}
END_TEST

#define LOGNORMAL "distribution = { kind = 'lognormal'; cv = 2; }; "

static const struct {
    const char *link, *narrow, *wide;
    bool is_insensitive;
} general_times[] = {
    {"", FINITE "idle_distribution = 'deterministic';", POISSON LOGNORMAL, true},
    {"limit = 40;", POISSON ADAPTIVE, POISSON ADAPTIVE LOGNORMAL, true},
    {"", POISSON "reservation = 4;", POISSON LOGNORMAL, false},
    {"", POISSON "reservation = 4;", FINITE "idle_distribution = 'deterministic';", false},
    {"", POISSON, POISSON RETRY LOGNORMAL, false},
    {"limit = 40;", POISSON ELASTIC, POISSON ELASTIC LOGNORMAL, false},
};

START_TEST(general_times_are_exact_only_if_insensitive)
{
    solved answer = solve_by(
        NULL, pair(general_times[_i].link, general_times[_i].narrow, general_times[_i].wide));
    ck_assert_int_eq(answer.solution.is_exact, general_times[_i].is_insensitive);
    ck_assert_int_eq(!strstr(answer.solution.caveat.text, "assumes exponential times, which wide"),
                     general_times[_i].is_insensitive);
    solved_free(&answer);
}
END_TEST

START_TEST(refusals_say_why)
{
    assert_method_refuses("product-form", pair("", POISSON, POISSON RETRY), LL_NOT_APPLICABLE,
                          "the retries of class wide break the product form");
    assert_method_refuses("reduced-load", pair("", POISSON, POISSON THRESHOLDS), LL_NOT_APPLICABLE,
                          "no compression, retries or thresholds");
    assert_method_refuses("recursion", reference_system("net-open"), LL_NOT_APPLICABLE,
                          "several links");
    assert_method_refuses(
        NULL,
        system_from_text(
            "link = { capacity = 1000000; }; classes = ("
            "{ bandwidth = 1; sources = 900000; load_per_source = 1; reservation = 2; },"
            "{ bandwidth = 3; sources = 400000; load_per_source = 1; });"),
        LL_TOO_LARGE, "more than the limit");
}
END_TEST

#define COUNT(table) (sizeof(table) / sizeof *(table))

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, model_reduces_to_its_special_case, 0, COUNT(reductions));
    tcase_add_test(tests, adaptive_calls_block_as_streams_on_a_link_of_the_limit);
    tcase_add_test(tests, equalising_reservation_equalises_blocking);
    tcase_add_loop_test(tests, equal_classes_are_engset, 0, COUNT(engset_systems));
    tcase_add_test(tests, ten_thousand_classes_on_a_million_units_are_erlang);
    tcase_add_loop_test(tests, extreme_traffic_has_its_limiting_values, 0, 2);
    tcase_add_test(tests, a_class_without_traffic_still_has_mode_shares);
    tcase_add_loop_test(tests, general_times_are_exact_only_if_insensitive, 0,
                        COUNT(general_times));
    tcase_add_loop_test(tests, trunk_reservation_is_exact_with_equal_holding_times, 0, 2);
    tcase_add_test(tests, refusals_say_why);
}
