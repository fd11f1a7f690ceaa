/* The vector engine against the exact chain, and against its own other paths. */
#include "sim/vector/paths.h"
#include "sim/warmup.h"
#include "tests/support/drawn_systems.h"
#include "tests/support/replications.h"
#include "tests/support/solutions.h"

#include <stdlib.h>
#include <string.h>

enum { RUNS = 32, SCENARIOS = 60 };

START_TEST(agrees_with_the_reference_values)
{
    const char *name = reference_case_name(_i);
    int count = 0;
    const reference_value *values = reference_values(name, &count);
    ck_assert_int_gt(count, 0);
    double calls = 30000;
    for (int at = 0; at < count; at++)
        calls = fmax(calls, 30 / values[at].exact);
    replications runs = replicate_vector(reference_system(name), RUNS, (int64_t)calls);
    for (int at = 0; at < count; at++)
        expect_estimate(&runs, values[at].subject, values[at].measure, values[at].exact, 0.1);
    replications_free(&runs);
}
END_TEST

START_TEST(every_row_and_occupancy_of_a_random_link_agrees)
{
    const drawn_ranges small = {.capacity = 14,
                                .classes = 4,
                                .bandwidth = 6,
                                .holding_decades = 1,
                                .load_decades = 1,
                                .may_mix = true,
                                .may_count = _i >= SCENARIOS};
    replications runs = replicate_vector(drawn_link(_i, small), RUNS, 20000);
    ll_system *system = &runs.system;
    const ll_solution exact = solved_exactly(system);
    for (int row = 0; row < system->row_count; row++)
        expect_row(&runs, row, exact.values[row]);
    /* A state that few samples find has no usable standard error. */
    const double handful = 50.0 / (double)(RUNS * runs.calls);
    for (int j = 0; j < ll_occupancy_size(system); j++) {
        const estimate seen = estimate_occupancy(&runs, j);
        ck_assert_double_eq_tol(seen.value, exact.occupancy[j], 5 * seen.error + handful);
    }
    replications_free(&runs);
}
END_TEST

/* Every other link is so large that its departure rates have the fewest bits. */
static replications run_on_path(int seed, const char *path)
{
    const int scale = seed % 2 ? 1 : 5000;
    const drawn_ranges ranges = {.capacity = 40 * scale,
                                 .classes = 7,
                                 .bandwidth = 8 * scale,
                                 .holding_decades = 1,
                                 .load_decades = 1,
                                 .may_mix = true,
                                 .may_count = seed >= SCENARIOS};
    const ll_replication first = {.seed = 1, .calls = 30000, .warmup = 10};
    setenv("LOSSLAB_SIMD", path, 1);
    const replications runs = replicate_on(&ll_vector_engine, drawn_link(seed, ranges), 1, first);
    unsetenv("LOSSLAB_SIMD");
    return runs;
}

START_TEST(every_path_gives_the_same_bytes)
{
    static const char *const paths[] = {"portable", "avx2", "avx512"};
    replications wanted = run_on_path(_i, "portable");
    const size_t rows = wanted.system.row_count * sizeof(double);
    const size_t occupancies = ll_occupancy_size(&wanted.system) * sizeof(double);
    for (size_t p = 0; p < sizeof paths / sizeof *paths; p++) {
        ll_advance *advance = NULL;
        ll_error error;
        if (ll_choose_path(paths[p], &advance, &error) != LL_OK)
            continue;
        replications got = run_on_path(_i, paths[p]);
        ck_assert_msg(!memcmp(got.tallies->amount, wanted.tallies->amount, rows) &&
                          !memcmp(got.tallies->base, wanted.tallies->base, rows) &&
                          !memcmp(got.tallies->occupancy, wanted.tallies->occupancy, occupancies),
                      "%s differs", paths[p]);
        replications_free(&got);
    }
    replications_free(&wanted);
}
END_TEST

START_TEST(intervals_cover_the_exact_value)
{
    enum { SEEDS = 1000, REPLICATIONS = 7 };
    static const char *const names[] = {"link-erlang",
                                        "link-finite-elastic",
                                        "link-stream-elastic",
                                        "link-threshold-N12-p6",
                                        "limit-compression",
                                        "traffic-batch-complete",
                                        "traffic-pascal-reservation"};
    const double student = 2.446912;
    int count = 0, covered = 0;
    const reference_value *known = reference_values(names[_i], &count);
    while (count-- > 0 && strcmp(known->measure, "call_congestion") != 0)
        known++;
    ck_assert_int_ge(count, 0);
    replications runs = {.system = reference_system(names[_i])};
    ll_replication first = {.calls = 3000, .warmup = ll_automatic_warmup(&runs.system)};
    for (first.seed = 1; first.seed <= SEEDS; first.seed++) {
        runs = replicate_on(&ll_vector_engine, runs.system, REPLICATIONS, first);
        const estimate seen = estimate_of(&runs, known->subject, known->measure);
        covered += fabs(seen.value - known->exact) <= student * seen.error;
    }
    ck_assert_msg(covered >= 930 && covered <= 970, "%s: %d of 1000", names[_i], covered);
    replications_free(&runs);
}
END_TEST

static bool is_for_this_engine(const char *name)
{
    static const char *const families[] = {"link-", "limit-", "traffic-batch-", "traffic-bpp-",
                                           "traffic-pascal-"};
    for (size_t at = 0; at < sizeof families / sizeof *families; at++)
        if (strncmp(name, families[at], strlen(families[at])) == 0)
            return !strstr(name, "network");
    return false;
}

void add_tests(TCase *tests)
{
    for (int at = 0; at < all_case_count(); at++)
        if (is_for_this_engine(reference_case_name(at)))
            tcase_add_loop_test(tests, agrees_with_the_reference_values, at, at + 1);
    add_long_loop_test(tests, every_row_and_occupancy_of_a_random_link_agrees, 0, 2 * SCENARIOS);
    add_long_loop_test(tests, every_path_gives_the_same_bytes, 0, 2 * SCENARIOS);
    add_long_loop_test(tests, intervals_cover_the_exact_value, 0, 7);
}
