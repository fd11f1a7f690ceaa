/* The formulas for limits, batches and Pascal traffic. */
#include "tests/support/formulas.h"

#include <string.h>

static bool has_no_formula(const char *name)
{
    return strstr(name, "policy-") || strstr(name, "spectrum-") || strstr(name, "-complete");
}

START_TEST(wider_case)
{
    const char *name = reference_case_name(_i);
    if (has_no_formula(name)) {
        assert_method_refuses(NULL, reference_system(name), LL_NOT_APPLICABLE, "does not cover");
        return;
    }
    solved answer = solve_by(NULL, reference_system(name));
    int count = 0;
    const reference_value *values = reference_values(name, &count);
    for (const reference_value *v = values; v < values + count; v++) {
        ck_assert_int_eq(answer.solution.is_exact, !isnan(v->analytic));
        if (!isnan(v->analytic))
            assert_close(solved_value(&answer, v->subject, v->measure), v->analytic, 1e-8);
    }
    solved_free(&answer);
}
END_TEST

static const char *const link_methods[] = {"product-form", "recursion", "reduced-load"};

/* With fixed times the truth is 0.146. */
START_TEST(batches_are_exact_for_exponential_times_alone)
{
    static const char text[] =
        "link = { capacity = 10; }; classes = ({ name = 'c'; bandwidth = 1; batch_load = 3;"
        "batch = { kind = 'list'; probabilities = [0.4, 0.3, 0.2, 0.1]; }; distribution = '%s'; "
        "});";
    for (int is_fixed = 0; is_fixed < 2; is_fixed++) {
        solved answer = solve_by(
            link_methods[_i], system_from_text(text, is_fixed ? "deterministic" : "exponential"));
        ck_assert_double_eq_tol(solved_loss(&answer, "c"), 0.113, 0.0005);
        ck_assert_int_eq(answer.solution.is_exact, !is_fixed);
        ck_assert_int_eq(!!strstr(answer.solution.caveat.text, "with batches"), is_fixed);
        solved_free(&answer);
    }
}
END_TEST

START_TEST(on_a_network_only_batches_are_sensitive)
{
    static const char *const traffic[] = {"batch = { kind = 'fixed'; mean = 2; };",
                                          "peakedness = 2;", "max_calls = 2;"};
    solved answer = solve_text(
        "links = ({ name = 'A'; capacity = 5; }, { name = 'B'; capacity = 6; }); classes = ("
        "{ bandwidth = 1; load = 2; route = ['A', 'B']; distribution = 'deterministic'; %s },"
        "{ bandwidth = 2; load = 1; route = ['B']; });",
        traffic[_i]);
    ck_assert_str_eq(answer.method, "product-form");
    ck_assert_int_eq(answer.solution.is_exact, _i > 0);
    solved_free(&answer);
}
END_TEST

/* Limits, any traffic, and by turns: stream calls, adaptive ones, elastic ones of one width, and
 * three links. */
START_TEST(product_forms_solve_the_chain)
{
    enum { STREAM, ADAPTIVE, ELASTIC, NETWORK, SHAPES };
    const int shape = _i % SHAPES;
    sketch s;
    sketch_start(&s, _i);
    const int capacity = sketch_pick(&s, 4, 10), unit = sketch_pick(&s, 1, 2);
    if (shape == NETWORK)
        sketch_links(&s, 3, (int[]){capacity, 7, 8});
    else
        sketch_add(&s, "link = { capacity = %d; limit = %d; };", capacity * unit,
                   (capacity + (shape == STREAM ? 0 : 3)) * unit);
    sketch_add(&s, "classes = (");
    for (int k = sketch_pick(&s, 1, 3); k > 0; k--) {
        sketch_add(&s, "{ bandwidth = %d; ", unit * (shape == ELASTIC ? 1 : sketch_pick(&s, 1, 2)));
        sketch_add(&s, "holding = %e; ", sketch_scale(&s, 0.3, 3));
        sketch_traffic(&s, sketch_scale(&s, 0.3, 6), shape != ELASTIC);
        if (shape == NETWORK)
            sketch_route(&s, sketch_pick(&s, 0, 1), 1 + k % 2);
        else if (shape != STREAM)
            sketch_add(&s, "kind = '%s'; ", shape == ELASTIC ? "elastic" : "adaptive");
        sketch_add(&s, "},");
    }
    sketch_add(&s, ");");
    solved answer = solve_by(NULL, sketch_finish(&s));
    ck_assert(answer.solution.is_exact);
    assert_solves_chain(&answer, 1e-7);
    solved_free(&answer);
}
END_TEST

/* A class with a reservation and almost no load breaks the product form for the solver, but
 * hardly for the numbers. So the general recursion must give what convolution does. */
START_TEST(the_recursion_agrees_with_convolution)
{
    solved answers[2];
    for (int recurs = 0; recurs < 2; recurs++) {
        sketch s;
        sketch_start(&s, _i);
        sketch_add(&s, "link = { capacity = %d; }; classes = (", sketch_pick(&s, 8, 40));
        for (int k = 0; k < 3; k++) {
            sketch_add(&s, "{ bandwidth = %d; ", sketch_pick(&s, 1, 3));
            /* Batches with a limit have no recursion. */
            if (k == 0)
                sketch_add(&s, "load = 3; batch = { kind = '%s'; mean = 3; };",
                           _i % 2 ? "fixed" : "geometric");
            else
                sketch_traffic(&s, sketch_scale(&s, 1, 8), false);
            sketch_add(&s, "},");
        }
        sketch_add(&s, "%s);", recurs ? "{ bandwidth = 1; load = 1e-20; reservation = 1; }" : "");
        answers[recurs] = solve_by(NULL, sketch_finish(&s));
        ck_assert_int_eq(answers[recurs].solution.is_exact, !recurs);
    }
    assert_same_answers(answers[0], answers[1], 1e-10);
}
END_TEST

START_TEST(batches_with_trunk_reservation_are_exact)
{
    solved answer = solve_text(
        "link = { capacity = 12; }; classes = ("
        "{ bandwidth = 1; load = 5; reservation = 2; batch = { kind = 'geometric'; mean = 2; }; },"
        "{ bandwidth = 1; load = 4; batch = { kind = 'fixed'; mean = 3; }; });");
    ck_assert_str_eq(answer.method, "recursion");
    ck_assert(answer.solution.is_exact);
    assert_solves_chain(&answer, 1e-8);
    solved_free(&answer);
}
END_TEST

enum { UNITS = 100000 };

/* Geometric batches of mean Z have the weights of Pascal traffic. */
typedef struct {
    double load, peakedness;
    int max_calls;
    bool is_batched;
} offer;

static const offer large_links[][2] = {
    {{50000, 1, 50100, false}, {25000, 1, 24900, false}},
    {{90000, 1, 40000, false}, {31000, 1, UNITS, false}},
    {{50000, 20, UNITS, false}, {25000, 3, UNITS, true}},
    {{50000, 900, 52000, false}, {25000, 5, 25000, true}},
    {{4e5, 2, 70000, true}, {1e6, 1.5, UNITS, false}},
};

static long double log_weight(const offer *o, int calls)
{
    if (calls > o->max_calls)
        return -INFINITY;
    if (o->peakedness == 1)
        return calls * logl(o->load) - lgammal(calls + 1);
    const long double shape = o->load / (o->peakedness - 1.0L);
    return lgammal(shape + calls) - lgammal(calls + 1) + calls * logl(1 - 1.0L / o->peakedness);
}

static long double log_sum(long double a, long double b)
{
    return a == -INFINITY ? b : fmaxl(a, b) + log1pl(expl(-fabsl(a - b)));
}

/* Of the wide class, straight from the product form. */
static double wide_mean_calls(const offer *narrow, const offer *wide)
{
    long double fitting = -INFINITY, total = -INFINITY, calls = -INFINITY;
    for (int n = UNITS / 2, listed = 0; n >= 0; n--) {
        for (; listed <= UNITS - 2 * n; listed++)
            fitting = log_sum(fitting, log_weight(narrow, listed));
        total = log_sum(total, fitting + log_weight(wide, n));
        calls = log_sum(calls, fitting + log_weight(wide, n) + logl(n));
    }
    return (double)expl(calls - total);
}

START_TEST(holds_at_100000_units)
{
    const offer *offers = large_links[_i];
    sketch s;
    sketch_start(&s, 0);
    sketch_add(&s, "link = { capacity = %d; }; classes = (", UNITS);
    for (const offer *o = offers; o < offers + 2; o++) {
        sketch_add(&s, "{ bandwidth = %d; load = %e; max_calls = %d; ", o == offers ? 1 : 2,
                   o->load, o->max_calls);
        if (o->is_batched)
            sketch_add(&s, "batch = { kind = 'geometric'; mean = %e; }; },", o->peakedness);
        else
            sketch_add(&s, "peakedness = %e; },", o->peakedness);
    }
    sketch_add(&s, ");");
    solved answer = solve_by(NULL, sketch_finish(&s));
    const offer *wide = &offers[1];
    const double calls = wide_mean_calls(offers, wide), gain = 1 - 1 / wide->peakedness;
    const double offered = wide->is_batched ? wide->load : wide->load * (1 - gain) + gain * calls;
    assert_close(solved_value(&answer, "class2", "mean_calls"), calls, 1e-10);
    assert_close(solved_loss(&answer, "class2"), 1 - calls / offered, 1e-8);
    solved_free(&answer);
}
END_TEST

/* Where only one link blocks, or only the limits, nothing is left to approximate. */
START_TEST(reduced_load_follows_bursts_and_limits)
{
    static const char *const classes[] = {
        "{ bandwidth = 1; load = 4; peakedness = 2; route = ['A', 'wide']; },"
        "{ bandwidth = 2; load = 2; batch = { kind = 'fixed'; mean = 2; }; route = ['wide', 'A']; "
        "}",
        "{ bandwidth = 1; load = 4; peakedness = 2; max_calls = 5; route = ['wide']; },"
        "{ bandwidth = 1; sources = 6; idle_load = 3; max_calls = 2; route = ['wide']; },"
        "{ bandwidth = 1; load = 3; batch = { kind = 'geometric'; mean = 2; }; max_calls = 4;"
        "  route = ['wide']; }"};
    static const char text[] = "links = ({ name = 'A'; capacity = 12; },"
                               "{ name = 'wide'; capacity = 400; }); classes = (%s);";
    assert_same_answers(solve_by("product-form", system_from_text(text, classes[_i])),
                        solve_by("reduced-load", system_from_text(text, classes[_i])), 1e-9);
}
END_TEST

/* The other class leaves room for 2, 1 or 0 calls, in 2/5, 2/5 and 1/5 of the time. */
START_TEST(a_stray_batch_stands_in_its_own_way)
{
    static const char *const links[] = {"", ", { name = 'B'; capacity = 99; }"};
    static const char *const routes[] = {"'A'", "'A', 'B'"};
    static const char text[] =
        "links = ({ name = 'A'; capacity = 2; }%s); classes = ("
        "{ bandwidth = 1; load = 1; route = ['A']; }, { name = 'c'; bandwidth = 1; load = 0;"
        "route = [%s]; batch = { kind = 'fixed'; mean = 2; }; %s });";
    const bool is_network = _i % 2, is_limited = _i / 2;
    solved answer =
        solve_text(text, links[is_network], routes[is_network], is_limited ? "max_calls = 1;" : "");
    ck_assert(answer.solution.is_exact);
    assert_close(solved_loss(&answer, "c"), is_limited ? 0.6 : 0.4, 1e-12);
    assert_close(solved_blocking(&answer, "c"), 0.2, 1e-12);
    ck_assert_double_eq(solved_value(&answer, "c", "mean_calls"), 0);
    solved_free(&answer);
}
END_TEST

/* With any traffic, this class would break the product form. */
START_TEST(a_stray_batch_without_a_formula_has_no_value)
{
    solved answer = solve_text(
        "link = { capacity = 6; }; classes = ({ bandwidth = 2; load = 1; }, { name = 'c';"
        "bandwidth = 1; load = 0; reservation = 1; batch = { kind = 'fixed'; mean = 2; }; });");
    ck_assert(answer.solution.is_exact);
    ck_assert_double_nan(solved_loss(&answer, "c"));
    ck_assert_ptr_nonnull(strstr(answer.solution.caveat.text, "batches without traffic"));
    solved_free(&answer);
}
END_TEST

/* One source is nearly always busy, and the other class nearly always at its limit. */
START_TEST(derived_rows_keep_their_digits_in_overload)
{
    const double load = 1e13;
    solved answer = solve_text(
        "link = { capacity = 9; }; classes = ("
        "{ name = 'busy'; bandwidth = 1; sources = 1; load_per_source = %g; group = 'g'; },"
        "{ bandwidth = 10; load = 3; group = 'g'; },"
        "{ name = 'held'; bandwidth = 1; sources = 5; load_per_source = %g; max_calls = 3; });",
        load, load);
    assert_close(solved_value(&answer, "g", "overall_call_congestion"), 3.0 / (3 + 1), 1e-10);
    assert_close(solved_value(&answer, "held", "traffic_congestion"), 1 - 3.0 / 5, 1e-10);
    solved_free(&answer);
}
END_TEST

START_TEST(limited_sources_carry_what_they_do_not_lose)
{
    solved answer = solve_text(
        "link = { capacity = 7; }; classes = ({ bandwidth = 2; load = 3; reservation = 2; },"
        "{ name = 'c'; bandwidth = 1; sources = 4; offered_load = 2; max_calls = 3; reservation = "
        "1; },"
        "{ bandwidth = 1; load = 4; });");
    ck_assert(!answer.solution.is_exact);
    const double calls = solved_value(&answer, "c", "mean_calls");
    assert_close(calls, (4 - calls) * (1 - solved_loss(&answer, "c")), 1e-12);
    assert_close(solved_value(&answer, "c", "traffic_congestion"), 1 - calls / 2, 1e-12);
    solved_free(&answer);
}
END_TEST

START_TEST(what_has_no_formula_is_refused_by_name)
{
    assert_method_refuses("refined", reference_system("limit-one-pf"), LL_NOT_APPLICABLE,
                          "max_calls");
    assert_method_refuses(
        NULL,
        system_from_text("link = { capacity = 12; }; classes = ({ bandwidth = 1; load = 5;"
                         "max_calls = 3; batch = { kind = 'fixed'; mean = 2; }; },"
                         "{ bandwidth = 2; load = 1; reservation = 1; });"),
        LL_NOT_APPLICABLE, "batches with max_calls");
}
END_TEST

/* So that the rankings of `score` keep their rows. */
START_TEST(methods_for_one_feature_refuse_systems_without_it)
{
    static const char *const methods[] = {"extended-erlang", "limited-availability", "hayward",
                                          "equivalent-random"};
    for (int c = 0; c < reference_case_count(); c++)
        assert_method_refuses(methods[_i], reference_system(reference_case_name(c)),
                              LL_NOT_APPLICABLE, methods[_i]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, wider_case, reference_case_count(), all_case_count());
    tcase_add_loop_test(tests, batches_are_exact_for_exponential_times_alone, 0, 3);
    tcase_add_loop_test(tests, on_a_network_only_batches_are_sensitive, 0, 3);
    tcase_add_loop_test(tests, product_forms_solve_the_chain, 0, 160);
    tcase_add_loop_test(tests, the_recursion_agrees_with_convolution, 0, 40);
    tcase_add_test(tests, batches_with_trunk_reservation_are_exact);
    add_long_loop_test(tests, holds_at_100000_units, 0, sizeof large_links / sizeof *large_links);
    tcase_add_loop_test(tests, reduced_load_follows_bursts_and_limits, 0, 2);
    tcase_add_loop_test(tests, a_stray_batch_stands_in_its_own_way, 0, 4);
    tcase_add_test(tests, a_stray_batch_without_a_formula_has_no_value);
    tcase_add_test(tests, derived_rows_keep_their_digits_in_overload);
    tcase_add_test(tests, limited_sources_carry_what_they_do_not_lose);
    tcase_add_test(tests, what_has_no_formula_is_refused_by_name);
    tcase_add_loop_test(tests, methods_for_one_feature_refuse_systems_without_it, 0, 4);
}
