/* Alternatives and a spectrum on the event engine, and time congestion in large systems. */
#include "sim/events/looks.h"
#include "sim/events/spectrum.h"
#include "tests/support/formulas.h"
#include "tests/support/replications.h"
#include "tests/support/solutions.h"

enum { LINKS = 6, MOST_SLOTS = 400, MOST_CALLS = 60 };

/* Three groups of 60 units overflow to one of 42. MutOSim's values have errors of their own. */
START_TEST(overflow_agrees_with_mutosim)
{
    const struct {
        int bandwidth;
        double loss, error;
    } kinds[] = {{1, 0.00403, 0.00003}, {2, 0.01236, 0.00006}, {6, 0.0741, 0.0002}};
    sketch s;
    sketch_start(&s, 1);
    sketch_links(&s, 4, (int[]){60, 60, 60, 42});
    sketch_add(&s, "classes = (");
    for (int k = 0; k < 9; k++)
        sketch_add(&s,
                   "%s{ bandwidth = %d; load = %.15g; group = \"g%d\"; route = [\"L%d\"];"
                   "  alternatives = ({ route = [\"L3\"]; }); }",
                   k ? "," : "", kinds[k % 3].bandwidth, 20.0 / kinds[k % 3].bandwidth, k % 3,
                   k / 3);
    sketch_add(&s, ");");
    replications runs = replicate(sketch_finish(&s), 32, 100000);
    for (int g = 0; g < 3; g++) {
        const estimate seen = estimate_of(&runs, ll_say("g%d", g).text, "overall_call_congestion");
        ck_assert_double_eq_tol(seen.value, kinds[g].loss, 4 * hypot(seen.error, kinds[g].error));
        ck_assert_double_lt(seen.error, 0.03 * kinds[g].loss);
    }
    replications_free(&runs);
}
END_TEST

/* The same slots, one to a byte. */
typedef struct {
    bool is_free[LINKS][MOST_SLOTS + 1];
} plain_slots;

static int run_from(const plain_slots *plain, const ll_route *route, int first)
{
    for (int slot = first;; slot++)
        for (int h = 0; h < route->hop_count; h++)
            if (!plain->is_free[route->hops[h].link][slot])
                return slot - first;
}

static int plain_fit(const plain_slots *plain, const ll_route *route, bool is_best)
{
    int found = LL_NO_SLOT, shortest = MOST_SLOTS + 1;
    for (int first = 0; first < MOST_SLOTS; first++) {
        const int length = run_from(plain, route, first);
        if (length >= route->hops->bandwidth &&
            (is_best ? length < shortest : found == LL_NO_SLOT)) {
            found = first;
            shortest = length;
        }
        first += length;
    }
    return found;
}

static void flip_both(const ll_slots *slots, plain_slots *plain, const ll_route *route, int first)
{
    ll_flip_slots(slots, route, first);
    for (int h = 0; h < route->hop_count; h++)
        for (int slot = first; slot < first + route->hops->bandwidth; slot++)
            plain->is_free[route->hops[h].link][slot] ^= true;
}

/* Calls of widths around the ends of words come and go, on links of unlike sizes. */
START_TEST(bit_sets_find_what_a_plain_search_does)
{
    static const int widths[] = {1,  1,  2,  3,  5,   8,   13,  31,  32,
                                 33, 63, 64, 65, 127, 128, 129, 200, 384};
    ll_link links[LINKS] = {{.capacity = 384}, {.capacity = 384}, {.capacity = 321},
                            {.capacity = 383}, {.capacity = 192}, {.capacity = 384}};
    ll_system system = {.links = links, .link_count = LINKS, .spectrum = (ll_spectrum)_i};
    ll_random random;
    ll_slots slots;
    ll_random_start(&random, 1, 0);
    ll_slots_start(&slots, &system, &random, &system.arena);
    plain_slots plain = {0};
    for (int l = 0; l < LINKS; l++)
        for (int slot = 0; slot < links[l].capacity; slot++)
            plain.is_free[l][slot] = true;
    struct {
        ll_hop hops[LINKS];
        ll_route route;
        int first;
    } calls[MOST_CALLS] = {0};
    int wrong = 0, placed = 0, refused = 0;
    for (int turn = 0; turn < 30000; turn++) {
        const int c = ll_random_below(&random, MOST_CALLS);
        ll_route *route = &calls[c].route;
        if (route->hop_count && calls[c].first != LL_NO_SLOT)
            flip_both(&slots, &plain, route, calls[c].first);
        const int width = widths[ll_random_below(&random, sizeof widths / sizeof *widths)];
        *route = (ll_route){calls[c].hops, 1 + ll_random_below(&random, c % 4 ? 2 : LINKS), 0};
        for (int h = 0; h < route->hop_count; h++)
            route->hops[h] = (ll_hop){(turn + h) % LINKS, width};
        const int first = calls[c].first = ll_find_slots(&slots, route);
        const int expected = plain_fit(&plain, route, _i == LL_BEST_FIT);
        if (_i == LL_RANDOM_FIT && first != LL_NO_SLOT)
            wrong += run_from(&plain, route, first) < width;
        else
            wrong += first != expected;
        if (first != LL_NO_SLOT)
            flip_both(&slots, &plain, route, first);
        placed += first != LL_NO_SLOT;
        refused += first == LL_NO_SLOT;
    }
    ck_assert_int_eq(wrong, 0);
    ck_assert(placed > 5000 && refused > 5000);
    ll_system_free(&system);
}
END_TEST

/* Slots 60 to 69 and 126 to 129 are free, so a call of width 3 has ten starts. */
START_TEST(random_fit_takes_every_start_evenly)
{
    enum { DRAWS = 20000 };
    ll_link link = {.capacity = 130};
    ll_system system = {.links = &link, .link_count = 1, .spectrum = LL_RANDOM_FIT};
    ll_random random;
    ll_slots slots;
    ll_random_start(&random, 1, 0);
    ll_slots_start(&slots, &system, &random, &system.arena);
    ll_flip_slots(&slots, &(ll_route){&(ll_hop){0, 60}, 1, 0}, 0);
    ll_flip_slots(&slots, &(ll_route){&(ll_hop){0, 56}, 1, 0}, 70);
    int counts[130] = {0};
    for (int draw = 0; draw < DRAWS; draw++)
        counts[ll_find_slots(&slots, &(ll_route){&(ll_hop){0, 3}, 1, 0})]++;
    for (int slot = 0; slot < link.capacity; slot++) {
        const double expected =
            (slot >= 60 && slot <= 67) || slot == 126 || slot == 127 ? DRAWS / 10.0 : 0;
        ck_assert_double_le(fabs(counts[slot] - expected), 5 * sqrt(expected));
    }
    ll_system_free(&system);
}
END_TEST

/* Calls of one width leave no gaps under first fit, so 330 slots are ten lines. */
START_TEST(a_lone_spectrum_has_an_occupancy)
{
    replications runs = replicate(
        system_from_text("link = { capacity = 330; }; spectrum = \"first-fit\"; classes = ("
                         "  { name = \"a\"; bandwidth = 33; load = 8;"
                         "    distribution = { kind = \"gamma\"; cv = 0.5; }; });"),
        32, 5000);
    const double blocking = blocking_by_erlang(8, 10);
    expect_blocking(&runs, "a", blocking, 0.02);
    const estimate full = estimate_occupancy(&runs, 330);
    ck_assert_double_eq_tol(full.value, blocking, 5 * full.error);
    ck_assert_double_eq(estimate_occupancy(&runs, 329).value, 0);
    replications_free(&runs);
}
END_TEST

/* Too much work to watch in every state. The first three classes take what their Poisson arrivals
 * see; the rest have few or none, and are watched in some states. */
START_TEST(time_congestion_is_right_where_it_is_sampled)
{
    const char *links[] = {"link = { capacity = 6; };", "link = { capacity = 2; count = 2; };",
                           "link = { capacity = 5; }; spectrum = \"best-fit\";"};
    const char *traffic[] = {"load = 1;",
                             "load = 1; peakedness = 2;",
                             "load = 1; batch = { kind = \"fixed\"; mean = 2; };",
                             "sources = 2; idle_load = 1;",
                             "load = 0;",
                             "load = 0.02;"};
    enum { COUNT = sizeof traffic / sizeof *traffic, SEEING = 3 };
    sketch s;
    sketch_start(&s, 1);
    sketch_add(&s, "%s classes = (", links[_i]);
    for (int k = 0; k < COUNT; k++)
        sketch_add(&s, "%s{ bandwidth = %d; %s admit = \"n + n2 > 1 ? 0.4 : 1\"; }", k ? "," : "",
                   k > 0 && (_i == 2 || k % 2) ? 2 : 1, traffic[k]);
    sketch_add(&s, ");");
    ll_system system = sketch_finish(&s);
    double shares[COUNT];
    ll_looks_per_call(&system, shares);
    for (int k = 0; k < COUNT; k++)
        ck_assert(shares[k] > 0.05 && shares[k] < 0.5);
    const ll_solution exact = solved_exactly(&system);
    replications runs = replicate(system, 32, 8000);
    for (int k = 0; k < COUNT; k++) {
        const int row = ll_row_of(&system, LL_OF_CLASS, k, LL_TIME_CONGESTION);
        expect_estimate(&runs, system.classes[k].name, "time_congestion", exact.values[row], 0.02);
        const double base = runs.tallies[0].base[row];
        ck_assert_int_eq(base == floor(base), k < SEEING);
    }
    replications_free(&runs);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_test(tests, overflow_agrees_with_mutosim);
    tcase_add_loop_test(tests, bit_sets_find_what_a_plain_search_does, LL_FIRST_FIT,
                        LL_RANDOM_FIT + 1);
    tcase_add_test(tests, random_fit_takes_every_start_evenly);
    tcase_add_test(tests, a_lone_spectrum_has_an_occupancy);
    tcase_add_loop_test(tests, time_congestion_is_right_where_it_is_sampled, 0, 3);
}
