/* The event engine on large systems, and when memory runs out. */
#include "tests/support/mixed_systems.h"
#include "tests/support/replications.h"

#include <stdio.h>
#include <stdlib.h>

/* The linker sends this suite's allocations here: see mk/test.mk. */
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *block, size_t size) __asm__("__wrap_realloc");

static long allocations, failing_allocation = -1;

void *failing_calloc(size_t count, size_t size)
{
    return allocations++ == failing_allocation ? NULL : real_calloc(count, size);
}

void *failing_realloc(void *block, size_t size)
{
    return allocations++ == failing_allocation ? NULL : real_realloc(block, size);
}

static ll_system system_to_starve(int index)
{
    if (index == 9 || index == 10)
        return system_from_text(
            "link = { capacity = 40; %s classes = ("
            "  { bandwidth = 1; load = 9; peakedness = 2; max_calls = 12; },"
            "  { bandwidth = 2; load = 9; redial = { probability = 0.5; delay = 1; };"
            "    batch = { kind = \"list\"; probabilities = [0.5, 0, 0, 0, 0.5];"
            "              blocking = \"complete\"; }; admit = \"n < 9\"; });",
            index == 9 ? "};" : "count = 2; }; spectrum = \"best-fit\";");
    if (index > 0)
        return index % 2 ? mixed_link(index, EVERYTHING) : mixed_network(index, true);
    return system_from_text("link = { capacity = 40; }; classes = ("
                            "  { name = \"flood\"; bandwidth = 1; load = 1e9; },"
                            "  { name = \"b\"; bandwidth = 1; sources = 30; idle_load = 1;"
                            "    idle_distribution = { kind = \"uniform\"; }; });");
}

START_TEST(any_failed_allocation_is_reported)
{
    ll_system system = system_to_starve(_i);
    const ll_replication replication = {.seed = 1, .calls = 300, .warmup = 10};
    ll_tally tally = tally_of(&system, replication);
    ll_error error;
    allocations = 0;
    ck_assert(ll_engine_run(&ll_events_engine, &system, &replication, &tally, &error) == LL_OK);
    const long needed = allocations;
    ck_assert_int_gt(needed, 10);
    for (long failing = 0; failing < needed; failing++) {
        allocations = 0;
        failing_allocation = failing;
        const ll_status status =
            ll_engine_run(&ll_events_engine, &system, &replication, &tally, &error);
        failing_allocation = -1;
        ck_assert_msg(status == LL_NO_MEMORY, "allocation %ld failed unnoticed", failing);
    }
    ll_system_free(&system);
}
END_TEST

START_TEST(a_million_units_block_as_erlang_says)
{
    replications runs =
        replicate(system_from_text("link = { capacity = 1000000; }; classes = ("
                                   "  { name = \"a\"; bandwidth = 1000; load = 1100; });"),
                  16, 20000);
    const double blocking = blocking_by_erlang(1100, 1000);
    expect_blocking(&runs, "a", blocking, 0.04);
    expect_estimate(&runs, "link", "utilization", 1100000 * (1 - blocking), 0.001);
    replications_free(&runs);
}
END_TEST

/* From empty, 10^6 erlangs have 10^6 (1 - e^-t) calls in progress, give or take its root. */
START_TEST(half_a_million_calls_are_in_progress_at_once)
{
    ll_system system = system_from_text("link = { capacity = 1000000; }; classes = ("
                                        "  { name = \"a\"; bandwidth = 1; load = 1000000; });");
    const ll_tally tally = tally_of(&system, (ll_replication){.seed = 1, .calls = 700000});
    const double call_time = 1e6 * (tally.duration + expm1(-tally.duration));
    assert_close(tally.amount[row_named(&system, "a", "mean_calls")], call_time, 0.006);
    assert_close(tally.amount[row_named(&system, "link", "utilization")], call_time, 0.006);
    ll_system_free(&system);
}
END_TEST

/* The second half of the classes have three times the load of the first. */
START_TEST(ten_thousand_classes_share_a_link)
{
    enum { COUNT = 10000 };
    char *buffer;
    size_t size;
    FILE *text = open_memstream(&buffer, &size);
    for (int k = 0; k < COUNT; k++)
        fprintf(text, "%s{ name = \"c%d\"; bandwidth = 1; load = %g; }", k ? "," : "", k,
                (k < COUNT / 2 ? 3.5 : 10.5) / COUNT);
    fclose(text);
    replications runs = replicate(
        system_from_text("link = { capacity = 10; }; classes = (%s);", buffer), 16, 30000);
    free(buffer);
    const double blocking = blocking_by_erlang(7, 10);
    expect_estimate(&runs, "c9999", "time_congestion", blocking, 0.02);
    double calls[2] = {0};
    for (int k = 0; k < COUNT; k++)
        calls[k >= COUNT / 2] +=
            estimate_row(&runs, ll_row_of(&runs.system, LL_OF_CLASS, k, LL_MEAN_CALLS)).value;
    assert_close(calls[0], 1.75 * (1 - blocking), 0.02);
    assert_close(calls[1], 5.25 * (1 - blocking), 0.02);
    replications_free(&runs);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_failed_allocation_is_reported, 0, 11);
    tcase_add_test(tests, a_million_units_block_as_erlang_says);
    tcase_add_test(tests, half_a_million_calls_are_in_progress_at_once);
    tcase_add_test(tests, ten_thousand_classes_share_a_link);
}
