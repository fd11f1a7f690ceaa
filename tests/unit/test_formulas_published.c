/* The formulas against values that were computed elsewhere. */
#include "tests/support/formulas.h"

#include <gsl/gsl_sf_gamma.h>
#include <stdlib.h>
#include <string.h>

START_TEST(reference_case)
{
    const char *name = reference_case_name(_i);
    if (strcmp(name, "link-stream-elastic") == 0) {
        assert_method_refuses(NULL, reference_system(name), LL_NOT_APPLICABLE,
                              "stream calls beside compression");
        return;
    }
    solved answer = solve_by(NULL, reference_system(name));
    int count = 0;
    const reference_value *values = reference_values(name, &count);
    bool matches_chain = true;
    for (const reference_value *v = values; v < values + count; v++) {
        const double value = solved_value(&answer, v->subject, v->measure);
        if (isnan(v->analytic))
            ck_assert_str_eq(answer.method, "reduced-load");
        else
            assert_close(value, v->analytic, name[0] == 'l' ? 1e-8 : 1e-7);
        matches_chain &= fabs(value - v->exact) <= 1e-6 * v->exact;
    }
    ck_assert_int_eq(answer.solution.is_exact, matches_chain);
    solved_free(&answer);
}
END_TEST

/* The paper prints time congestion, in percent. */
START_TEST(table_2_of_the_finite_source_paper)
{
    FILE *file = fopen("tests/data/reference/published-threshold-tables.csv", "r");
    ck_assert_ptr_nonnull(file);
    char line[256], name[64], subject[32];
    int entries = 0;
    while (fgets(line, sizeof line, file)) {
        int printed = 0;
        if (sscanf(line, "%63[^,],%31[^,],%n", name, subject, &printed) != 2 ||
            strcmp(name, "case") == 0)
            continue;
        solved answer = solve_by(NULL, reference_system(name));
        ck_assert_double_eq_tol(100 * solved_blocking(&answer, subject),
                                strtod(line + printed, NULL), 0.03);
        solved_free(&answer);
        entries++;
    }
    ck_assert_int_eq(fclose(file), 0);
    ck_assert_int_eq(entries, 48);
}
END_TEST

/* In 40-digit arithmetic. */
static const struct {
    int capacity;
    const char *classes;
    double blocking[3];
} large_systems[] = {
    {200, "{ bandwidth = 1; load = 200; }", {0.0543524228386}},
    {100000, "{ bandwidth = 1; load = 95000; }", {8.58713132952e-60}},
    {1000000, "{ bandwidth = 1; load = 1000000; }", {0.000797460306856}},
    {100000,
     "{ bandwidth = 1; load = 40000; }, { bandwidth = 10; load = 3000; },"
     "{ bandwidth = 64; load = 460; }",
     {0.000381868306143, 0.00382317135838, 0.024635375608}},
    {1500,
     "{ bandwidth = 1; sources = 900; load_per_source = 3; },"
     "{ bandwidth = 3; sources = 250; load_per_source = 1.5; },"
     "{ bandwidth = 7; sources = 80; load_per_source = 2; }",
     {0.0193108190284, 0.0579345453123, 0.134850880784}},
};

START_TEST(large_system)
{
    solved answer = solve_text("link = { capacity = %d; }; classes = (%s);",
                               large_systems[_i].capacity, large_systems[_i].classes);
    for (int k = 0; k < answer.system.class_count; k++)
        assert_close(solved_blocking(&answer, answer.system.classes[k].name),
                     large_systems[_i].blocking[k], 1e-10);
    ck_assert(answer.solution.is_exact);
    solved_free(&answer);
}
END_TEST

static const double idle_time = 4, setup_time = 0.3, talk_time = 2.5;

/* Kobayashi and Mark's eq. (23). */
static double cycle_constant(int trunks, int users)
{
    double sum = 0;
    for (int k = 0; k <= users; k++)
        for (int n = 0; n <= k && n <= trunks; n++)
            sum += gsl_sf_choose(k, n) / gsl_sf_fact(k) * pow(idle_time / setup_time, k) *
                   pow(talk_time / idle_time, n);
    return sum;
}

START_TEST(equations_24_to_26_of_the_loss_network_paper)
{
    const int trunks = 1 + _i, users = 3 + 4 * _i;
    solved answer = solve_text(
        "links = ({ name = 'trunks'; capacity = %d; });"
        "stations = ({ name = 'users'; kind = 'delay'; }, { name = 'setup'; kind = 'fcfs'; });"
        "chains = ({ name = 'calls'; population = %d; steps = ("
        "  { name = 'idle'; station = 'users'; holding = %g; distribution = 'deterministic'; },"
        "  { name = 'dial'; station = 'setup'; holding = %g; },"
        "  { name = 'talk'; route = ['trunks']; bandwidth = 1; holding = %g;"
        "    distribution = { kind = 'lognormal'; cv = 2; }; }); });",
        trunks, users, idle_time, setup_time, talk_time);
    assert_close(solved_blocking(&answer, "calls.talk"),
                 1 - cycle_constant(trunks - 1, users) / cycle_constant(trunks, users), 1e-11);
    assert_close(solved_loss(&answer, "calls.talk"),
                 1 - cycle_constant(trunks - 1, users - 1) / cycle_constant(trunks, users - 1),
                 1e-11);
    ck_assert(answer.solution.is_exact);
    solved_free(&answer);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reference_case, 0, reference_case_count());
    tcase_add_test(tests, table_2_of_the_finite_source_paper);
    tcase_add_loop_test(tests, large_system, 0, sizeof large_systems / sizeof *large_systems);
    tcase_add_loop_test(tests, equations_24_to_26_of_the_loss_network_paper, 0, 8);
}
