/* The intervals of limits, rules and clumped traffic, over many seeds, against the exact chain. */
#include "model/status.h"
#include "tests/support/coverage.h"

#include <string.h>

enum { RUNS = 300 };

/* Of 175 rows, one will stray 3.5 standard errors in every few sets of runs. So a single row is
 * allowed 4.5, and the rows taken together are held to 93-97%. */
static double allowed_miss_of_one_row(int runs)
{
    return fmax(0.02, 4.5 * sqrt(0.95 * 0.05 / runs));
}

static bool is_in_question(const char *name)
{
    return strstr(name, "limit-") == name || strstr(name, "policy-") == name ||
           strstr(name, "traffic-") == name;
}

/* Two cases seldom lose or compress a call. With fewer calls their intervals are widened on
 * purpose, and cover more often. */
static ll_message settings_for(const char *name)
{
    const int calls = strcmp(name, "traffic-batch-multirate-pf") == 0  ? 8000
                      : strcmp(name, "traffic-batch-compression") == 0 ? 3000
                                                                       : 800;
    return ll_say("calls = %d; streams = \"independent\";", calls);
}

START_TEST(the_wider_cases_cover_as_often_as_they_claim)
{
    struct {
        double covered, rows;
    } of_measure[LL_MEASURES] = {0}, all = {0};
    int runs = 0;
    for (int c = reference_case_count(); c < all_case_count(); c++) {
        const char *name = reference_case_name(c);
        if (!is_in_question(name))
            continue;
        const ll_message file = ll_say("tests/data/wider/%s.cfg", name),
                         settings = settings_for(name);
        const coverage found = measure_coverage(
            (seeded_study){.file = file.text, .simulation = settings.text, .runs = RUNS});
        runs = found.runs;
        for (const row_coverage *row = found.rows; row < found.rows + found.row_count; row++) {
            ck_assert_msg(fabs(row->covered - 0.95) <= allowed_miss_of_one_row(runs),
                          "%s: %s is covered in %.1f%% of runs", name, row->name,
                          100 * row->covered);
            of_measure[row->measure].covered += row->covered;
            of_measure[row->measure].rows++;
            all.covered += row->covered;
            all.rows++;
        }
    }
    ck_assert_double_eq_tol(all.covered / all.rows, 0.95, 0.02);
    for (ll_measure m = LL_TRAFFIC_CONGESTION; m < LL_MEASURES; m++)
        ck_assert_double_eq_tol(of_measure[m].covered / of_measure[m].rows, 0.95, 0.02);
}
END_TEST

#define ALONE(units, keys)                                                                         \
    "link = {capacity = " #units ";}; classes = ({bandwidth = 1; load = 6; " keys "});"
#define GEOMETRIC "batch = {kind = \"geometric\"; mean = 5;};"
#define COMPLETE "batch = {kind = \"fixed\"; mean = 6; blocking = \"complete\";};"
#define REDIAL "redial = {probability = 0.9; delay = 0.02;};"

/* Each has from one to ten clumps of losses in a run. Counted as single losses, they would be
 * enough for a t interval, or nearly. */
static const char *const few_clumps[] = {
    ALONE(33, GEOMETRIC),
    ALONE(24, COMPLETE),
    ALONE(23, "peakedness = 4;"),
    ALONE(14, REDIAL),
    "link = {capacity = 38;}; classes = ({bandwidth = 1; load = 6; " GEOMETRIC "},"
    "{bandwidth = 5; load = 0.2;});",
};

START_TEST(few_clumps_are_covered_too)
{
    const coverage found = measure_coverage(
        (seeded_study){.text = few_clumps[_i], .simulation = "calls = 400;", .runs = 300});
    for (const row_coverage *row = found.rows; row < found.rows + found.row_count; row++)
        if (ll_measure_table[row->measure].is_probability)
            ck_assert_msg(row->covered >= 0.93, "%s is covered in %.1f%% of runs", row->name,
                          100 * row->covered);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_test(tests, the_wider_cases_cover_as_often_as_they_claim);
    add_long_loop_test(tests, few_clumps_are_covered_too, 0,
                       sizeof few_clumps / sizeof *few_clumps);
}
