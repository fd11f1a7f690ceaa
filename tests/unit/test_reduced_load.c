#include "analytic/fixed_point/fixed_point.h"
#include "tests/support/formulas.h"

#include <string.h>

enum { LINKS = 3, CLASSES = 4, MOST_UNITS = 20 };

static const int capacities[LINKS] = {20, 14, 17};
static const double loads[CLASSES] = {9, 4, 3, 2.5};

/* Units on each link, then the reservation. */
static const int plans[][CLASSES][LINKS + 1] = {
    {{1, 1, 0, 0}, {0, 1, 1, 0}, {1, 0, 1, 0}, {1, 1, 1, 0}},
    {{1, 1, 0, 0}, {0, 2, 2, 0}, {3, 0, 2, 0}, {0, 0, 4, 0}},
    {{1, 1, 0, 3}, {0, 2, 2, 1}, {3, 0, 2, 0}, {0, 0, 4, 2}},
};

typedef const int plan[CLASSES][LINKS + 1];

static double admitted_but_for(double blocking[CLASSES][LINKS], int k, int link)
{
    double admitted = 1;
    for (int l = 0; l < LINKS; l++)
        admitted *= l == link ? 1 : 1 - blocking[k][l];
    return admitted;
}

/* Roberts' recursion on one link, moving its blocking half way. */
static void relax_link(plan units, double blocking[CLASSES][LINKS], int l)
{
    double weights[MOST_UNITS + 1] = {1}, total = 1;
    for (int j = 1; j <= capacities[l]; total += weights[j++])
        for (int k = 0; k < CLASSES; k++)
            if (units[k][l] && units[k][l] <= j && j <= capacities[l] - units[k][LINKS])
                weights[j] += loads[k] * admitted_but_for(blocking, k, l) * units[k][l] *
                              weights[j - units[k][l]] / j;
    for (int k = 0; k < CLASSES; k++) {
        double blocked = 0;
        for (int spare = 0; units[k][l] && spare < units[k][l] + units[k][LINKS]; spare++)
            blocked += weights[capacities[l] - spare] / total;
        blocking[k][l] = (blocking[k][l] + blocked) / 2;
    }
}

START_TEST(matches_the_textbook_iteration)
{
    double blocking[CLASSES][LINKS] = {{0}};
    for (int round = 0; round < 500 * LINKS; round++)
        relax_link(plans[_i], blocking, round % LINKS);
    sketch s;
    sketch_start(&s, 0);
    sketch_links(&s, LINKS, capacities);
    sketch_add(&s, "classes = (");
    for (int k = 0; k < CLASSES; k++) {
        sketch_add(&s, "{ load = %g; reservation = %d; route = (", loads[k], plans[_i][k][LINKS]);
        for (int l = 0; l < LINKS; l++)
            if (plans[_i][k][l])
                sketch_add(&s, "{ link = 'L%d'; bandwidth = %d; },", l, plans[_i][k][l]);
        sketch_add(&s, "); },");
    }
    sketch_add(&s, ");");
    solved answer = solve_by("reduced-load", sketch_finish(&s));
    double used = 0;
    for (int k = 0; k < CLASSES; k++) {
        const double admitted = admitted_but_for(blocking, k, -1);
        assert_close(solved_loss(&answer, answer.system.classes[k].name), 1 - admitted, 1e-9);
        used += plans[_i][k][0] * loads[k] * admitted;
    }
    assert_close(solved_value(&answer, "L0", "utilization"), used, 1e-9);
    ck_assert(!answer.solution.is_exact);
    solved_free(&answer);
}
END_TEST

/* Plain iteration oscillates on a long route in overload. By symmetry all its links block alike. */
START_TEST(solves_erlangs_fixed_point_on_one_long_route)
{
    enum { HOPS = 10, UNITS = 500 };
    const double load = UNITS * pow(10, _i - 1);
    double low = 0, high = 1;
    for (int i = 0; i < 400; i++) {
        const double middle = (low + high) / 2;
        *(erlang_loss(UNITS, load * pow(1 - middle, HOPS - 1)) > middle ? &low : &high) = middle;
    }
    sketch s;
    sketch_start(&s, 0);
    sketch_equal_links(&s, HOPS, UNITS);
    sketch_add(&s, "classes = ({ name = 'c'; bandwidth = 1; load = %g; ", load);
    sketch_route(&s, 0, HOPS);
    sketch_add(&s, "});");
    solved answer = solve_by("reduced-load", sketch_finish(&s));
    assert_close(solved_value(&answer, "c", "mean_calls"), load * pow(1 - low, HOPS), 1e-8);
    solved_free(&answer);
}
END_TEST

/* Links of unequal size on shared routes, up to a million times overloaded. No link can carry more
 * than it has, so a point that is not the fixed one shows in the carried traffic. */
START_TEST(converges_in_overload)
{
    sketch s;
    sketch_start(&s, _i);
    int sizes[12];
    const int links = sketch_pick(&s, 2, 12), largest = (int)sketch_scale(&s, 10, 500);
    for (int l = 0; l < links; l++)
        sizes[l] = largest - sketch_pick(&s, 0, _i % 2 ? 2 : largest / 2);
    sketch_links(&s, links, sizes);
    const double load = largest * sketch_scale(&s, 10, 1e6);
    sketch_add(&s, "classes = ({ bandwidth = 1; load = %e; ", load);
    sketch_route(&s, 0, links);
    for (int k = sketch_pick(&s, 0, 8); k > 0; k--) {
        const int first = sketch_pick(&s, 0, links - 1);
        sketch_add(&s, "}, { load = %e; ", load * sketch_scale(&s, 0.01, 1));
        sketch_add(&s, "bandwidth = %d; ", sketch_pick(&s, 1, 4));
        sketch_add(&s, "reservation = %d; ", sketch_pick(&s, 0, 1));
        sketch_route(&s, first, sketch_pick(&s, 1, links - first));
    }
    sketch_add(&s, "});");
    solved answer = solve_by("reduced-load", sketch_finish(&s));
    double carried[12] = {0}, fullest = 0;
    for (const ll_class *class = answer.system.classes;
         class < answer.system.classes + answer.system.class_count; class ++)
        for (int h = 0; h < class->route.hop_count; h++)
            carried[class->route.hops[h].link] +=
                class->modes->bandwidth * solved_value(&answer, class->name, "mean_calls");
    for (int l = 0; l < links; l++)
        fullest = fmax(fullest, carried[l] / sizes[l]);
    ck_assert_double_le(fullest, 1 + 1e-9);
    ck_assert_double_ge(fullest, 0.6);
    solved_free(&answer);
}
END_TEST

static ll_status step_function(void *context, const double *guess, double *image, ll_error *error)
{
    (void)context;
    (void)error;
    *image = *guess > -1 ? -2 : 0;
    return LL_OK;
}

START_TEST(no_fixed_point_is_an_error)
{
    ll_error error;
    const ll_fixed_point problem = {
        .size = 1, .most_sweeps = 500, .tolerance = LL_FINE_TOLERANCE, .sweep = step_function};
    ck_assert_int_eq(ll_find_fixed_point(&problem, &error), LL_FAILED);
    ck_assert_ptr_nonnull(strstr(ll_error_text(&error).text, "still moved"));
}
END_TEST

/* Finite sources, a queue and an open chain's loss step, with a second hop that never blocks. */
START_TEST(is_right_where_only_one_hop_blocks)
{
    static const char text[] =
        "links = ({ name = 'A'; capacity = 12; }, { name = 'wide'; capacity = 400; });"
        "classes = ({ bandwidth = 1; load = 3; route = ['A', 'wide']; },"
        "  { bandwidth = 3; sources = 4; load_per_source = 0.5; route = ['wide', 'A']; },"
        "  { bandwidth = 2; load = 0; route = ['A']; },"
        "  { bandwidth = 13; load = 1; route = ['A', 'wide']; });"
        "stations = ({ name = 'q'; kind = 'fcfs'; servers = 2; });"
        "chains = ({ name = 'k'; rate = 1.5; steps = ({ name = 'wait'; station = 'q'; },"
        "  { name = 'talk'; bandwidth = 2; route = ['A', 'wide']; }); });";
    assert_same_answers(solve_by("product-form", system_from_text("%s", text)),
                        solve_by("reduced-load", system_from_text("%s", text)), 1e-9);
}
END_TEST

START_TEST(stands_in_for_a_mesh_that_is_too_large)
{
    enum { MESH_LINKS = 40 };
    sketch s;
    sketch_start(&s, 0);
    sketch_equal_links(&s, MESH_LINKS, 60);
    sketch_add(&s, "classes = (");
    for (int a = 0; a < MESH_LINKS; a++)
        for (int b = 0; b < a; b++)
            sketch_add(&s, "{ bandwidth = 1; load = 1.5; route = ['L%d', 'L%d']; },", a, b);
    sketch_add(&s, ");");
    solved answer = solve_by(NULL, sketch_finish(&s));
    ck_assert_str_eq(answer.method, "reduced-load");
    ck_assert(!answer.solution.is_exact);
    ck_assert_ptr_nonnull(strstr(answer.solution.caveat.text, "more than the limit"));
    const double passed = sqrt(1 - solved_loss(&answer, "class1"));
    assert_close(1 - passed, erlang_loss(60, 1.5 * (MESH_LINKS - 1) * passed), 1e-9);
    assert_method_refuses("product-form", answer.system, LL_TOO_LARGE, "more than the limit");
}
END_TEST

START_TEST(says_where_it_takes_finite_sources_for_poisson)
{
    sketch s;
    sketch_start(&s, 0);
    sketch_equal_links(&s, 2, 400);
    sketch_add(&s, "classes = (");
    for (int k = 1; k <= 8; k++)
        sketch_add(&s,
                   "{ bandwidth = 1; reservation = %d; sources = 100000; idle_load = 50;"
                   "route = ['L0', 'L1']; },",
                   k);
    sketch_add(&s, ");");
    solved answer = solve_by(NULL, sketch_finish(&s));
    ck_assert_ptr_nonnull(strstr(answer.solution.caveat.text, "count as Poisson traffic on 2"));
    const double admitted = 1 - solved_loss(&answer, "class1");
    const double calls = solved_value(&answer, "class1", "mean_calls");
    assert_close(calls, (100000 - calls) * 0.0005 * admitted, 1e-9);
    solved_free(&answer);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, matches_the_textbook_iteration, 0, sizeof plans / sizeof *plans);
    tcase_add_loop_test(tests, solves_erlangs_fixed_point_on_one_long_route, 0, 8);
    tcase_add_loop_test(tests, converges_in_overload, 0, 80);
    tcase_add_test(tests, no_fixed_point_is_an_error);
    tcase_add_test(tests, is_right_where_only_one_hop_blocks);
    tcase_add_test(tests, stands_in_for_a_mesh_that_is_too_large);
    tcase_add_test(tests, says_where_it_takes_finite_sources_for_poisson);
}
