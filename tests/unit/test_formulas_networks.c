/* Networks that are beyond the exact chain, against classical results. */
#include "tests/support/formulas.h"

#include <string.h>

enum { LINKS = 20, UNITS = 30 };

static void assert_exact(const solved *answer)
{
    ck_assert_str_eq(answer->method, "product-form");
    ck_assert(answer->solution.is_exact);
}

static double poisson_weight(double load, int calls)
{
    return exp(calls * log(load) - lgamma(calls + 1) - load);
}

static int line_parent(int link)
{
    return link - 1;
}

static int tree_parent(int link)
{
    return link ? (link - 1) / 2 : -1;
}

/* Each link has a route of its own, and one that goes on over its parent. The constant G of the
 * links from `link` outward, given the calls that it shares with its parent. `shrunk` and its
 * parent lose a unit. */
static void subtree_constant(int (*parent)(int), int link, int shrunk, double constant[UNITS + 1])
{
    double taken[UNITS + 1];
    for (int n = 0; n <= UNITS; n++)
        taken[n] = poisson_weight(9 + link % 5, n);
    for (int child = link + 1; child < LINKS; child++) {
        if (parent(child) != link)
            continue;
        double beyond[UNITS + 1];
        subtree_constant(parent, child, shrunk, beyond);
        for (int j = UNITS; j >= 0; j--) {
            double sum = 0;
            for (int n = 0; n <= j; n++)
                sum += taken[j - n] * poisson_weight(6, n) * beyond[n];
            taken[j] = sum;
        }
    }
    const int capacity = UNITS - (shrunk > 0 && (link == shrunk || link == parent(shrunk)));
    for (int shared = 0; shared <= UNITS; shared++) {
        constant[shared] = 0;
        for (int j = 0; j + shared <= capacity; j++)
            constant[shared] += taken[j];
    }
}

START_TEST(twenty_links_of_thirty_units_obey_equation_17)
{
    int (*const parent)(int) = _i ? tree_parent : line_parent;
    sketch s;
    sketch_start(&s, 0);
    sketch_equal_links(&s, LINKS, UNITS);
    sketch_add(&s, "classes = (");
    for (int l = 1; l < LINKS; l++)
        sketch_add(&s, "{ bandwidth = 1; load = 6; route = ['L%d', 'L%d']; },", l, parent(l));
    for (int l = 0; l < LINKS; l++)
        sketch_add(&s, "{ bandwidth = 1; load = %d; route = ['L%d']; },", 9 + l % 5, l);
    sketch_add(&s, ");");
    solved answer = solve_by(NULL, sketch_finish(&s));
    assert_exact(&answer);
    double whole[UNITS + 1], smaller[UNITS + 1];
    subtree_constant(parent, 0, 0, whole);
    for (int l = 1; l < LINKS; l++) {
        subtree_constant(parent, 0, l, smaller);
        assert_close(solved_loss(&answer, answer.system.classes[l - 1].name),
                     1 - smaller[0] / whole[0], 1e-10);
    }
    solved_free(&answer);
}
END_TEST

/* It is as wide as its narrowest link, and small probabilities keep their digits. */
START_TEST(one_long_route_is_erlang)
{
    const double load = pow(10, 3 * _i - 6);
    int capacities[200];
    for (int l = 0; l < 200; l++)
        capacities[l] = UNITS + l * 7 % 11;
    sketch s;
    sketch_start(&s, 0);
    sketch_links(&s, 200, capacities);
    sketch_add(&s, "classes = ({ bandwidth = 1; load = %g; ", load);
    sketch_route(&s, 0, 200);
    sketch_add(&s, "});");
    solved answer = solve_by(NULL, sketch_finish(&s));
    assert_exact(&answer);
    assert_close(solved_loss(&answer, "class1"), erlang_loss(UNITS, load), 1e-11);
    solved_free(&answer);
}
END_TEST

/* Jackson's network. A quarter of the customers go round again, so each step has 4/3 visits. */
START_TEST(open_chain_is_erlang_b_and_c)
{
    solved answer = solve_text(
        "links = ({ name = 'trunks'; capacity = 10; });"
        "stations = ({ name = 'desk'; kind = 'fcfs'; servers = 4; }, { name = 'cpu'; kind = 'ps'; "
        "});"
        "chains = ({ name = 'k'; rate = 3; steps = ("
        "  { name = 'ask'; station = 'desk'; holding = 0.75; },"
        "  { name = 'talk'; route = ['trunks']; bandwidth = 1; holding = 1.75; },"
        "  { name = 'bill'; station = 'cpu'; holding = 0.2; distribution = 'deterministic';"
        "    next = ({ to = 'ask'; probability = 0.25; }, { to = 'exit'; probability = 0.75; }); }"
        "); });");
    assert_exact(&answer);
    const double loss = erlang_loss(4, 3), waiting = 4 * loss / (4 - 3 * (1 - loss));
    assert_close(solved_value(&answer, "desk", "response_time"), 0.75 * (1 + waiting), 1e-12);
    assert_close(solved_value(&answer, "k.ask", "throughput"), 4, 1e-12);
    assert_close(solved_loss(&answer, "k.talk"), erlang_loss(10, 7), 1e-12);
    assert_close(solved_value(&answer, "cpu", "mean_calls"), 0.8 / (1 - 0.8), 1e-12);
    solved_free(&answer);
}
END_TEST

/* Mean value analysis of a mixed network: an open load u stretches a server's times by 1/(1 - u),
 * and its open customers number u (1 + the closed ones) / (1 - u). */
START_TEST(mixed_network_matches_mean_value_analysis)
{
    const int population = (int)pow(7, _i + 1);
    const double demands[] = {0.5 / (1 - 0.4), 0.8}, thinking = population;
    double queues[] = {0, 0}, throughput = 0;
    for (int n = 1; n <= population; n++) {
        throughput = n / (thinking + demands[0] * (1 + queues[0]) + demands[1] * (1 + queues[1]));
        for (int q = 0; q < 2; q++)
            queues[q] = throughput * demands[q] * (1 + queues[q]);
    }
    solved answer = solve_text(
        "stations = ({ name = 'users'; kind = 'delay'; }, { name = 'cpu'; kind = 'ps'; },"
        "  { name = 'disk'; kind = 'fcfs'; });"
        "chains = ({ name = 'closed'; population = %d; steps = ({ station = 'users'; holding = %g; "
        "},"
        "    { name = 'run'; station = 'cpu'; holding = 0.5; }, { station = 'disk'; holding = 0.8; "
        "}); },"
        "  { name = 'open'; rate = 2; steps = ({ name = 'run'; station = 'cpu'; holding = 0.2; }); "
        "});",
        population, thinking);
    assert_exact(&answer);
    assert_close(solved_value(&answer, "users", "throughput"), throughput, 1e-9);
    assert_close(solved_value(&answer, "closed.run", "mean_calls"), queues[0], 1e-9);
    assert_close(solved_value(&answer, "disk", "mean_calls"), queues[1], 1e-9);
    assert_close(solved_value(&answer, "open.run", "mean_calls"), (1 + queues[0]) / 1.5, 1e-9);
    solved_free(&answer);
}
END_TEST

/* An open chain at a station with several servers is the limit of a large, slow closed one. */
START_TEST(open_chain_is_the_limit_of_a_closed_one)
{
    static const char *const starts[] = {
        "rate = 2; steps = (",
        "population = 100000; steps = ({ station = 'users'; holding = 50000; },"};
    solved answers[2];
    for (int i = 0; i < 2; i++)
        answers[i] =
            solve_text("links = ({ name = 'A'; capacity = 5; });"
                       "stations = ({ name = 'users'; kind = 'delay'; },"
                       "  { name = 'desk'; kind = 'fcfs'; servers = 3; });"
                       "chains = ({ name = 'few'; population = 4; steps = ({ name = 'ask'; station "
                       "= 'desk'; },"
                       "    { name = 'talk'; route = ['A']; bandwidth = 2; holding = 3; }); },"
                       "  { name = 'many'; %s { name = 'ask'; station = 'desk'; },"
                       "    { name = 'talk'; route = ['A']; bandwidth = 1; }); });",
                       starts[i]);
    static const char *const rows[][2] = {{"few.ask", "response_time"},
                                          {"many.ask", "response_time"},
                                          {"few.talk", "call_congestion"},
                                          {"many.talk", "call_congestion"}};
    for (int r = 0; r < 4; r++)
        assert_close(solved_value(&answers[0], rows[r][0], rows[r][1]),
                     solved_value(&answers[1], rows[r][0], rows[r][1]), 1e-3);
    solved_free(&answers[0]);
    solved_free(&answers[1]);
}
END_TEST

/* Links and chains whose totals are often equal, but not always, each need a dimension. */
START_TEST(similar_totals_are_told_apart)
{
    solved answer = solve_text(
        "links = ({ name = 'A'; capacity = 3; }, { name = 'B'; capacity = 4; });"
        "classes = ({ bandwidth = 1; load = 19; route = ['B']; });"
        "stations = ({ name = 'think'; kind = 'delay'; });"
        "chains = ({ population = 2; steps = ({ station = 'think'; },"
        "    { bandwidth = 2; route = ['B', 'A']; }, { bandwidth = 2; route = ['A']; }); },"
        "  { population = 1; steps = ({ station = 'think'; }, { bandwidth = 1; route = ['B']; },"
        "    { bandwidth = 1; route = ('B', { link = 'A'; bandwidth = 2; }); }); });");
    assert_solves_chain(&answer, 1e-8);
    solved_free(&answer);
}
END_TEST

static ll_system desk(const char *chain, const char *second_visit, const char *talk)
{
    return system_from_text(
        "links = ({ name = 'A'; capacity = 4; }); stations = ({ name = 'desk'; kind = 'fcfs'; });"
        "classes = ({ bandwidth = 1; load = 1; route = ['A']; });"
        "chains = ({ name = 'k'; %s; steps = ({ name = 'in'; station = 'desk'; },"
        "  { name = 'talk'; route = ['A']; bandwidth = 1; %s }, { name = 'out'; station = 'desk'; "
        "%s }); });",
        chain, talk, second_visit);
}

START_TEST(says_why_there_is_no_formula)
{
    static const char *const chains[] = {"population = 3", "rate = 0.1"};
    assert_method_refuses(
        NULL, desk(chains[_i], "holding = 2;", ""), LL_NOT_APPLICABLE,
        "fcfs station desk has no product form, since k.in and k.out have unequal");
    assert_method_refuses(NULL, desk(chains[_i], "distribution = 'deterministic';", ""),
                          LL_NOT_APPLICABLE, "the times of k.out are not exponential");
}
END_TEST

START_TEST(a_lone_customer_never_queues)
{
    solved answer = solve_by(NULL, desk("population = 1", "holding = 2;", ""));
    assert_exact(&answer);
    assert_solves_chain(&answer, 1e-9);
    solved_free(&answer);
}
END_TEST

START_TEST(reservation_leaves_reduced_load_or_nothing)
{
    static const char talk[] = "reservation = 1; distribution = 'deterministic';";
    assert_method_refuses(NULL, desk("population = 3", "", talk), LL_NOT_APPLICABLE,
                          "unequal reservations");
    solved answer = solve_by(NULL, desk("rate = 0.1", "", talk));
    ck_assert_str_eq(answer.method, "reduced-load");
    ck_assert(!answer.solution.is_exact);
    ck_assert_ptr_nonnull(strstr(answer.solution.caveat.text, "assumes exponential times"));
    solved_free(&answer);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, twenty_links_of_thirty_units_obey_equation_17, 0, 2);
    tcase_add_loop_test(tests, one_long_route_is_erlang, 0, 6);
    tcase_add_test(tests, open_chain_is_erlang_b_and_c);
    tcase_add_loop_test(tests, mixed_network_matches_mean_value_analysis, 0, 4);
    tcase_add_test(tests, open_chain_is_the_limit_of_a_closed_one);
    tcase_add_test(tests, similar_totals_are_told_apart);
    tcase_add_loop_test(tests, says_why_there_is_no_formula, 0, 2);
    tcase_add_test(tests, a_lone_customer_never_queues);
    tcase_add_test(tests, reservation_leaves_reduced_load_or_nothing);
}
