/* The intervals that users see, over many seeds, against the exact chain. */
#include "tests/support/coverage.h"

enum { RUNS = 1500 };

#define ERLANG(load, units)                                                                        \
    "link = {capacity = " #units ";}; classes = ({bandwidth = 1; load = " #load ";});"
#define MIXED                                                                                      \
    "link = {capacity = 8; limit = 10;}; classes = ("                                              \
    "{kind = \"adaptive\"; bandwidth = 1; sources = 6; idle_load = 4;},"                           \
    "{kind = \"elastic\"; bandwidth = 3; load = 1.5; retries = ({bandwidth = 2;});});"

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
    const coverage found = measure_coverage(
        (seeded_study){.text = cases[_i].system, .simulation = cases[_i].simulation, .runs = RUNS});
    for (const row_coverage *row = found.rows; row < found.rows + found.row_count; row++)
        ck_assert_msg(row->covered >= 0.93 && (row->covered <= 0.97 || row->has_no_noise),
                      "%s is covered in %.1f%% of runs", row->name, 100 * row->covered);
    ck_assert_int_eq(found.short_runs, 0);
}
END_TEST

/* Blocking of 2e-3, 2e-4 and 1e-5 in 7,000 calls: a few losses, or none. */
START_TEST(intervals_of_rare_blocking_cover_too)
{
    const char *const systems[] = {ERLANG(7, 15), ERLANG(7, 18), ERLANG(7, 21)};
    const coverage found = measure_coverage(
        (seeded_study){.text = systems[_i], .simulation = "calls = 1000;", .runs = RUNS});
    ck_assert_double_ge(found.rows[0].covered, 0.93);
    ck_assert_double_ge(found.rows[1].covered, 0.93);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop_test(tests, intervals_cover_as_often_as_they_claim, 0,
                       sizeof cases / sizeof *cases);
    add_long_loop_test(tests, intervals_of_rare_blocking_cover_too, 0, 3);
}
