/* The vector engine's single step and its sums, where chance is too slow to show a fault. */
#include "sim/vector/paths.h"
#include "tests/support/support.h"

#include <string.h>

#define UNIFORMS (UINT64_C(1) << 52)

enum { MOST_MODES = 4, NO_CHANGE = 2 * MOST_MODES };

typedef struct {
    ll_system system;
    ll_ensemble *ensemble;
    int calls[MOST_MODES];
} bench;

static bench start(ll_system system)
{
    bench b = {.system = system};
    ll_random random;
    ll_random_start(&random, 1, 0);
    b.ensemble = ll_ensemble_new(&b.system, &random, &b.system.arena);
    ck_assert_ptr_nonnull(b.ensemble);
    return b;
}

/* What the first lane does on this uniform: 2 m for an arrival in mode m, 2 m + 1 for a departure.
 * xoshiro256+ returns the sum of its first and last words. */
static int event_on(const bench *b, uint64_t uniform)
{
    ll_ensemble *ensemble = b->ensemble;
    ensemble->generator[0][0] = uniform << 12;
    ensemble->generator[3][0] = 0;
    ensemble->occupancy.lane[0] = 0;
    for (int m = 0; m < ensemble->mode_count; m++) {
        ensemble->modes[m].units.lane[0] = b->calls[m] * ensemble->modes[m].bandwidth;
        ensemble->occupancy.lane[0] += ensemble->modes[m].units.lane[0];
    }
    ll_advance_portable(ensemble, 1);
    for (int m = 0; m < ensemble->mode_count; m++) {
        const double calls = ensemble->modes[m].units.lane[0] / ensemble->modes[m].bandwidth;
        if (calls != b->calls[m])
            return 2 * m + (calls < b->calls[m]);
    }
    return NO_CHANGE;
}

/* Each event's share of all 2^52 uniforms. With no call lost, an event's uniforms are adjacent. */
static void measure_events(const bench *b, double share[NO_CHANGE + 1])
{
    for (uint64_t first = 0; first < UNIFORMS;) {
        const int event = event_on(b, first);
        uint64_t last = first, next = UNIFORMS;
        while (next - last > 1) {
            const uint64_t middle = last + (next - last) / 2;
            if (event_on(b, middle) == event)
                last = middle;
            else
                next = middle;
        }
        share[event] += (double)(next - first) / UNIFORMS;
        first = next;
    }
}

START_TEST(rare_and_slow_classes_get_their_share_of_the_uniforms)
{
    bench b =
        start(system_from_text("link = { capacity = 1000; }; classes = ("
                               "{ name = \"busy\"; bandwidth = 1; rate = 50; },"
                               "{ name = \"rare\"; bandwidth = 2; rate = 1e-7; },"
                               "{ name = \"slow\"; bandwidth = 3; rate = 1e-7; holding = 1e9; },"
                               "{ name = \"idle\"; bandwidth = 4; rate = 0; } );"));
    memcpy(b.calls, (int[MOST_MODES]){47, 1, 103, 0}, sizeof b.calls);
    const double rates[NO_CHANGE + 1] = {50, 47, 1e-7, 1, 1e-7, 103e-9};
    double share[NO_CHANGE + 1] = {0}, total = 0;
    measure_events(&b, share);
    for (int event = 0; event <= NO_CHANGE; event++)
        total += rates[event];
    for (int event = 0; event <= NO_CHANGE; event++)
        assert_close(share[event], rates[event] / total, 1e-6);
    ll_system_free(&b.system);
}
END_TEST

/* Every step of this chain lasts 1/3, which rounds the same way each time: the worst case. */
START_TEST(sums_keep_growing_after_a_trillion_calls)
{
    enum { BURSTS = 8, STEPS = 20000 };
    bench b = start(system_from_text(
        "link = { capacity = 1; }; classes = ( { name = \"a\"; bandwidth = 2; rate = 3; } );"));
    const double before = 1e12 / 3, added = BURSTS * STEPS * LL_LANES / 3.0;
    b.ensemble->time.total = b.ensemble->classes[0].blocked.total = before;
    for (int burst = 0; burst < BURSTS; burst++) {
        ll_advance_portable(b.ensemble, STEPS);
        ll_ensemble_collect(b.ensemble);
    }
    assert_close(b.ensemble->time.total - before, added, 1e-9);
    assert_close(b.ensemble->classes[0].blocked.total - before, added, 1e-9);
    ll_system_free(&b.system);
}
END_TEST

START_TEST(the_fastest_path_is_the_default)
{
    ll_advance *fastest = NULL, *chosen = NULL;
    ll_error error;
    if (ll_choose_path("avx512", &fastest, &error) != LL_OK &&
        ll_choose_path("AVX2", &fastest, &error) != LL_OK) {
        ck_assert_ptr_nonnull(strstr(ll_error_text(&error).text, "this processor lacks"));
        fastest = ll_advance_portable;
    }
    ck_assert_int_eq(ll_choose_path(NULL, &chosen, &error), LL_OK);
    ck_assert(chosen == fastest);
    ck_assert_int_eq(ll_choose_path("", &chosen, &error), LL_OK);
    ck_assert(chosen == fastest);
    ck_assert_int_eq(ll_choose_path("portable", &chosen, &error), LL_OK);
    ck_assert(chosen == ll_advance_portable);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, rare_and_slow_classes_get_their_share_of_the_uniforms);
    tcase_add_test(tests, sums_keep_growing_after_a_trillion_calls);
    tcase_add_test(tests, the_fastest_path_is_the_default);
}
