/* The intervals that users see, over many seeds, against the exact chain. */
#include "src/study/study.h"
#include "tests/support/support.h"

#include <string.h>

enum { RUNS = 1500 };

#define ERLANG(load, units)                                                                        \
    "link = {capacity = " #units ";}; classes = ({bandwidth = 1; load = " #load ";});"
#define MIXED                                                                                      \
    "link = {capacity = 8; limit = 10;}; classes = ("                                              \
    "{kind = \"adaptive\"; bandwidth = 1; sources = 6; idle_load = 4;},"                           \
    "{kind = \"elastic\"; bandwidth = 3; load = 1.5; retries = ({bandwidth = 2;});});"

/* One point for each seed, with the first point's exact values in all of them. */
static void run_seeds(const char *system, const char *simulation, ll_scenario *scenario,
                      ll_results *results)
{
    ll_message text;
    ll_error error;
    ll_describe(&text,
                "%s simulation = {%s}; "
                "sweep = ({key = \"simulation.seed\"; from = 1; step = 1; points = %d;});",
                system, simulation, RUNS);
    ll_diagnostics diagnostics = {0};
    ck_assert(ll_scenario_parse("-", text.text, strlen(text.text), NULL, 0, scenario,
                                &diagnostics) == LL_OK);
    ll_diagnostics_free(&diagnostics);
    const bool first_alone[RUNS] = {true};
    const ll_study simulated = {.simulates = true, .skips_formula = true};
    const ll_study solved = {.exact = LL_EXACT_OR_REFUSE, .chosen_points = first_alone};
    ll_results truth;
    ck_assert(ll_study_run(&simulated, scenario, results, &error) == LL_OK);
    ck_assert(ll_study_run(&solved, scenario, &truth, &error) == LL_OK);
    for (int p = 0; p < RUNS; p++)
        for (int r = 0; r < truth.points[0].row_count; r++)
            results->points[p].rows[r].exact = truth.points[0].rows[r].exact;
    ll_results_free(&truth);
}

static double coverage_of(const ll_results *results, int index)
{
    int covered = 0;
    for (int p = 0; p < RUNS; p++) {
        const ll_result_row *row = &results->points[p].rows[index];
        covered += row->ci_low <= row->exact && row->exact <= row->ci_high;
    }
    return (double)covered / RUNS;
}

static const struct {
    const char *system, *simulation;
} cases[] = {
    {ERLANG(7, 10), "calls = 1000;"},
    {MIXED, "calls = 1000;"},
    {MIXED, "calls = 1000; engine = \"markov\";"},
    {ERLANG(7, 10), "calls = 400; precision = 0.1;"},
    {ERLANG(3, 3), "calls = 5; precision = 0.03;"},
    {ERLANG(3, 4), "calls = 200; precision = 0.04; engine = \"markov\";"},
};

START_TEST(intervals_cover_as_often_as_they_claim)
{
    ll_scenario scenario;
    ll_results results;
    run_seeds(cases[_i].system, cases[_i].simulation, &scenario, &results);
    for (int r = 0; r < results.points[0].row_count; r++) {
        const ll_result_row *first = &results.points[0].rows[r];
        const ll_row *row = &first->row;
        /* The vector engine finds no noise in an adaptive call's service time. */
        const double most = first->ci_high - first->ci_low < 1e-8 ? 1 : 0.97;
        const double coverage = coverage_of(&results, r);
        ck_assert_msg(coverage >= 0.93 && coverage <= most, "%s %s is covered in %.1f%% of runs",
                      row->subject, row->name, 100 * coverage);
    }
    for (int p = 0; p < RUNS; p++) {
        const ll_result_row *row = results.points[p].rows;
        if (row->ci_high - row->simulated > results.points[p].settings.precision * row->simulated)
            ck_abort_msg("seed %d stopped short of its precision", p + 1);
    }
    ll_results_free(&results);
    ll_scenario_free(&scenario);
}
END_TEST

/* Blocking of 2e-3, 2e-4 and 1e-5 in 7,000 calls: a few losses, or none. */
START_TEST(intervals_of_rare_blocking_cover_too)
{
    const char *const systems[] = {ERLANG(7, 15), ERLANG(7, 18), ERLANG(7, 21)};
    ll_scenario scenario;
    ll_results results;
    run_seeds(systems[_i], "calls = 1000;", &scenario, &results);
    ck_assert_double_ge(coverage_of(&results, 0), 0.93);
    ck_assert_double_ge(coverage_of(&results, 1), 0.93);
    ll_results_free(&results);
    ll_scenario_free(&scenario);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, intervals_cover_as_often_as_they_claim, 0,
                        sizeof cases / sizeof *cases);
    tcase_add_loop_test(tests, intervals_of_rare_blocking_cover_too, 0, 3);
}
