/* Reduced load with alternatives. */
#include "tests/support/formulas.h"

#include <string.h>

/* Each link has a class, whose calls try so many two-link routes after it. Every link
 * lies on equally many of those, so all block alike. */
static ll_system ring(int links, int alternatives, int capacity, double load, int reservation)
{
    sketch s;
    sketch_start(&s, 0);
    sketch_equal_links(&s, links, capacity);
    sketch_add(&s, "classes = (");
    for (int l = 0; l < links; l++) {
        sketch_add(&s, "{ bandwidth = 1; load = %.17g; route = ['L%d']; alternatives = (", load, l);
        for (int r = 0; r < alternatives; r++)
            sketch_add(&s, "{ route = ['L%d', 'L%d']; reservation = %d; },",
                       (l + 2 * r + 1) % links, (l + 2 * r + 2) % links, reservation);
        sketch_add(&s, "); },");
    }
    sketch_add(&s, ");");
    return sketch_finish(&s);
}

START_TEST(the_triangle_gives_the_known_values)
{
    static const double losses[] = {0.0857802, 0.0911502, 0.1030363};
    solved answer = solve_by(NULL, ring(3, 1, 6, 4, _i));
    ck_assert_str_eq(answer.method, "reduced-load");
    ck_assert_double_eq_tol(solved_loss(&answer, "class1"), losses[_i], 5e-8);
    ck_assert(!answer.solution.is_exact && !answer.solution.has_two_states);
    ck_assert_str_eq(answer.solution.caveat.text, "");
    solved_free(&answer);
}
END_TEST

typedef struct {
    int alternatives, capacity;
    double load;
} symmetric;

static double loss_at(symmetric net, double blocking)
{
    return blocking * pow(blocking * (2 - blocking), net.alternatives);
}

/* Such a network has one equation, for the blocking of every link. */
static bool is_too_high(symmetric net, double blocking)
{
    const double diverted = (blocking - loss_at(net, blocking)) / (1 - blocking);
    return erlang_loss(net.capacity, net.load * (1 + 2 * diverted)) < blocking;
}

/* Also gives the loss at the lowest root. */
static int count_roots(symmetric net, double *loss)
{
    enum { POINTS = 500, HALVINGS = 50 };
    int roots = 0;
    for (int i = 1; i < POINTS; i++) {
        double low = pow((i - 1.0) / POINTS, 2), high = pow((double)i / POINTS, 2);
        if (is_too_high(net, high) == roots % 2 || roots++ > 0)
            continue;
        for (int h = 0; h < HALVINGS; h++)
            *(is_too_high(net, (low + high) / 2) ? &high : &low) = (low + high) / 2;
        *loss = loss_at(net, low);
    }
    return roots;
}

/* Through the loads that have two states, and past both ends of them. */
START_TEST(finds_the_second_state)
{
    const int alternatives = _i % 2 ? 5 : 1, capacity = _i % 2 ? 120 : 1000;
    const int step = _i / 2;
    const double load = _i % 2 ? 90 + step : 925 + step;
    double loss = 0;
    const int roots = count_roots((symmetric){alternatives, capacity, load}, &loss);
    solved answer = solve_by(NULL, ring(2 * alternatives + 1, alternatives, capacity, load, 0));
    ck_assert_int_eq(answer.solution.has_two_states, roots == 3);
    ck_assert_int_eq(!!strstr(answer.solution.caveat.text, "stable state"), roots == 3);
    assert_close(solved_loss(&answer, "class1"), loss, 1e-7);
    solved_free(&answer);
}
END_TEST

START_TEST(reservation_removes_the_second_state)
{
    solved answer = solve_by(NULL, ring(11, 5, 120, 100, 5 * _i));
    ck_assert_int_eq(answer.solution.has_two_states, _i == 0);
    solved_free(&answer);
}
END_TEST

/* Each link's loss is the next one's load. The first case's losses are far below rounding. */
START_TEST(follows_a_line_of_overflows)
{
    const int links = _i ? 200 : 3;
    const double load = _i ? 790 : 1e-3;
    solved answer =
        solve_by("reduced-load", system_from_text("link = { capacity = 4; count = %d; };"
                                                  "classes = ({ bandwidth = 1; load = %g; });",
                                                  links, load));
    double left = load;
    for (int l = 0; l < links; l++)
        left *= erlang_loss(4, left);
    assert_close(solved_loss(&answer, "class1"), left / load, 1e-8);
    solved_free(&answer);
}
END_TEST

/* Whatever the traffic, the rows must tell one story: the calls that are not lost are in progress,
 * on the routes that the shares give. */
START_TEST(the_rows_agree_with_each_other)
{
    enum { LINKS = 4, CLASSES = 3 };
    sketch s;
    sketch_start(&s, _i);
    sketch_equal_links(&s, LINKS, sketch_pick(&s, 3, 12));
    sketch_add(&s, "classes = (");
    for (int k = 0; k < CLASSES; k++) {
        sketch_add(&s, "{ bandwidth = %d; ", sketch_pick(&s, 1, 3));
        sketch_add(&s, "routing = '%s'; ", sketch_pick(&s, 0, 2) ? "in-order" : "random");
        sketch_traffic(&s, sketch_scale(&s, 0.1, 50), true);
        sketch_route(&s, k, 1);
        sketch_add(&s, "alternatives = (");
        for (int r = sketch_pick(&s, 1, 3); r > 0; r--) {
            sketch_add(&s, "{ reservation = %d; ", sketch_pick(&s, 0, 2));
            sketch_route(&s, sketch_pick(&s, 0, LINKS - 2), 1 + r % 2);
            sketch_add(&s, "},");
        }
        sketch_add(&s, "); },");
    }
    sketch_add(&s, ");");
    solved answer = solve_by(NULL, sketch_finish(&s));
    double used[LINKS] = {0};
    for (int k = 0; k < CLASSES; k++) {
        const ll_class *class = &answer.system.classes[k];
        const double calls = solved_value(&answer, class->name, "mean_calls");
        const double gain = ll_pascal_gain(class);
        const double offered = class->sources ? class->rate * (class->sources - calls)
                                              : class->rate * (1 - gain) + gain * calls;
        assert_close(calls, offered * (1 - solved_loss(&answer, class->name)), 1e-7);
        const double *shares =
            &answer.solution.values[row_named(&answer.system, class->name, "route_share_0")];
        for (int r = 0; r <= class->alternative_count; r++) {
            const ll_route *route = ll_class_route(class, r);
            for (int h = 0; h < route->hop_count; h++)
                used[route->hops[h].link] += calls * shares[r] * route->hops[h].bandwidth;
        }
    }
    for (int l = 0; l < LINKS; l++)
        assert_close(solved_value(&answer, answer.system.links[l].name, "utilization"), used[l],
                     1e-7);
    solved_free(&answer);
}
END_TEST

/* Only the access link blocks, and it refuses every route at once. */
START_TEST(a_shared_link_refuses_routes_together)
{
    solved answer = solve_text(
        "links = ({ name = 'in'; capacity = 5; }, { name = 'A'; capacity = 99; },"
        "{ name = 'B'; capacity = 99; }); classes = ({ name = 'c'; bandwidth = 1; load = 4;"
        "routing = '%s'; route = ['in', 'A']; alternatives = ({ route = ['in', 'B']; }); });",
        _i ? "random" : "in-order");
    assert_close(solved_loss(&answer, "c"), erlang_loss(5, 4), 1e-9);
    assert_close(solved_blocking(&answer, "c"), erlang_loss(5, 4), 1e-9);
    assert_close(solved_value(&answer, "c", "route_share_0"), _i ? 0.5 : 1, 1e-9);
    solved_free(&answer);
}
END_TEST

START_TEST(a_shared_link_refuses_any_traffic_on_all_routes)
{
    static const char *const traffic[] = {"load = 4; peakedness = 3;",
                                          "sources = 7; idle_load = 6;",
                                          "load = 4; batch = { kind = 'fixed'; mean = 2; };"};
    solved answer =
        solve_text("links = ({ name = 'in'; capacity = 5; }, { name = 'A'; capacity = 99; },"
                   "{ name = 'B'; capacity = 99; }); classes = ({ name = 'c'; bandwidth = 1; %s"
                   "route = ['in', 'A']; alternatives = ({ route = ['in', 'B']; }); });",
                   traffic[_i]);
    solved alone = solve_text(
        "link = { capacity = 5; }; classes = ({ name = 'c'; bandwidth = 1; %s });", traffic[_i]);
    assert_close(solved_loss(&answer, "c"), solved_loss(&alone, "c"), 1e-9);
    assert_close(solved_blocking(&answer, "c"), solved_blocking(&alone, "c"), 1e-9);
    assert_close(solved_value(&answer, "c", "route_share_0"), 1, 1e-9);
    solved_free(&answer);
    solved_free(&alone);
}
END_TEST

/* The second route is open only where the first is, or else wherever the first is. */
START_TEST(a_shared_link_keeps_the_order_of_its_gates)
{
    solved answer = solve_text(
        "links = ({ name = 'in'; capacity = 5; }, { name = 'A'; capacity = 99; });"
        "classes = ({ name = 'c'; bandwidth = 1; load = 4; route = ['in']; reservation = %d;"
        "alternatives = ({ route = ['in', 'A']; reservation = %d; }); });",
        _i, 1 - _i);
    assert_close(solved_blocking(&answer, "c"), solved_loss(&answer, "c"), 1e-9);
    if (_i == 0)
        assert_close(solved_loss(&answer, "c"), erlang_loss(5, 4), 1e-9);
    ck_assert_int_eq(solved_value(&answer, "c", "route_share_1") > 1e-9, _i);
    solved_free(&answer);
}
END_TEST

START_TEST(says_when_shared_links_are_too_many_to_follow)
{
    solved answer = solve_by(NULL, ring(12, 9 + _i, 6, 4, 0));
    ck_assert_int_eq(!!strstr(answer.solution.caveat.text, "share a link"), _i);
    solved_free(&answer);
}
END_TEST

START_TEST(every_method_stops_when_asked)
{
    static const char *const names[][2] = {
        {"reduced-load", "route-triangle-r0"}, {"limited-availability", "route-group-random"},
        {"hayward", "route-overflow"},         {"extended-erlang", "traffic-redial-slow"},
        {"product-form", "limit-network-pf"},  {"product-form", "limit-multirate-pf"},
        {"recursion", "limit-compression"},    {"refined", "link-finite-elastic"}};
    const ll_method *const *method = ll_methods;
    while (strcmp((*method)->name, names[_i][0]) != 0)
        method++;
    ll_system system = reference_system(names[_i][1]);
    const atomic_bool stop = true;
    ll_solution solution;
    ll_error error;
    ck_assert(ll_solution_init(&solution, &system, &system.arena));
    solution.stop = &stop;
    ck_assert_int_eq(ll_method_solve(*method, &system, &solution, &error), LL_STOPPED);
    ll_system_free(&system);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_triangle_gives_the_known_values, 0, 3);
    tcase_add_loop_test(tests, finds_the_second_state, 0, 44);
    tcase_add_loop_test(tests, reservation_removes_the_second_state, 0, 2);
    tcase_add_loop_test(tests, follows_a_line_of_overflows, 0, 2);
    tcase_add_loop_test(tests, the_rows_agree_with_each_other, 0, 60);
    tcase_add_loop_test(tests, a_shared_link_refuses_routes_together, 0, 2);
    tcase_add_loop_test(tests, a_shared_link_refuses_any_traffic_on_all_routes, 0, 3);
    tcase_add_loop_test(tests, a_shared_link_keeps_the_order_of_its_gates, 0, 2);
    tcase_add_loop_test(tests, says_when_shared_links_are_too_many_to_follow, 0, 2);
    tcase_add_loop_test(tests, every_method_stops_when_asked, 0, 8);
}
