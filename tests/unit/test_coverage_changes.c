/* The intervals of --baseline, over many seeds, against the exact chain's difference. */
#include "tests/support/coverage.h"

/* tests/data/field/two-policies.cfg, with the exponential times that the chain needs. */
#define TWO_POLICIES(units)                                                                        \
    "link = {capacity = " #units ";}; classes = ({name = \"voice\"; bandwidth = 1; load = 30;},"   \
    "{name = \"video\"; bandwidth = 6; load = 3; retries = ({bandwidth = 3;});});"
#define RESERVATION "key = \"classes.voice.reservation\"; values = [0, 1];"
#define SMALL_LINK "link = {capacity = 5;}; classes = ({name = \"a\"; bandwidth = 1; load = 4;});"
#define LOAD "key = \"classes.a.load\"; values = [4, 4.2];"

static const struct {
    seeded_study study;
    double least_narrowing, most_narrowing; /* of the first row */
} cases[] = {
    {{NULL, TWO_POLICIES(60), "calls = 1500;", RESERVATION, 200}, 1, 10},
    {{NULL, SMALL_LINK, "calls = 200;", LOAD, 500}, 0.7, 10},
    /* The noise of two independent points adds up to sqrt(2) times that of one. */
    {{NULL, SMALL_LINK, "calls = 200; streams = \"independent\";", LOAD, 500}, 0.68, 0.75},
    {{NULL, SMALL_LINK, "calls = 400; engine = \"vector\";", LOAD, 300}, 1, 100},
    /* The two points end with different numbers of replications. */
    {{NULL, SMALL_LINK, "calls = 50; precision = 0.1;", "key = \"link.capacity\"; values = [5, 4];",
      300},
     0.7,
     10},
};

enum { CASES = sizeof cases / sizeof *cases };

START_TEST(changes_cover_as_often_as_they_claim)
{
    double covered = 0, intervals = 0;
    for (int c = 0; c < CASES; c++) {
        const coverage found = measure_coverage(cases[c].study);
        for (const row_coverage *row = found.rows; row < found.rows + found.row_count; row++) {
            ck_assert_msg(fabs(row->covered - 0.95) <= allowed_miss(found.runs),
                          "case %d: %s is covered in %.1f%% of runs", c, row->name,
                          100 * row->covered);
            covered += row->covered * found.runs / found.row_count;
        }
        intervals += found.runs;
        ck_assert_double_ge(found.rows[0].narrowing, cases[c].least_narrowing);
        ck_assert_double_le(found.rows[0].narrowing, cases[c].most_narrowing);
    }
    ck_assert_double_eq_tol(covered / intervals, 0.95, 0.02);
}
END_TEST

/* With few losses the two points often lose the very same calls, and the pairs show no noise. */
START_TEST(changes_in_rare_blocking_cover_too)
{
    const coverage found = measure_coverage((seeded_study){
        .text = "link = {capacity = 11;}; classes = ({name = \"a\"; bandwidth = 1; load = 4;});",
        .simulation = "calls = 300;",
        .axis = "key = \"link.capacity\"; values = [11, 12];",
        .runs = 300});
    for (const row_coverage *row = found.rows; row < found.rows + found.row_count; row++)
        ck_assert_msg(row->covered >= 0.93, "%s is covered in %.1f%% of runs", row->name,
                      100 * row->covered);
}
END_TEST

/* Holding times alone do not change Erlang B, so every mark here is a false one. */
START_TEST(no_change_is_seldom_marked)
{
    const coverage found =
        measure_coverage((seeded_study){.text = SMALL_LINK,
                                        .simulation = "calls = 200; streams = \"independent\";",
                                        .axis = "key = \"classes.a.holding\"; values = [1, 2];",
                                        .runs = 300});
    ck_assert_double_eq_tol(found.rows[0].marked, 0.05, allowed_miss(found.runs));
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_test(tests, changes_cover_as_often_as_they_claim);
    tcase_add_test(tests, changes_in_rare_blocking_cover_too);
    tcase_add_test(tests, no_change_is_seldom_marked);
}
