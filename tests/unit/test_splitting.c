/* The splitting engine against the exact chain, with good plans and bad ones, and its intervals. */
#include "sim/splitting/interval.h"
#include "sim/splitting/tree.h"
#include "sim/warmup.h"
#include "tests/support/drawn_systems.h"
#include "tests/support/replications.h"
#include "tests/support/solutions.h"

enum { RUNS = 32, SCENARIOS = 30 };

#define ERLANG                                                                                     \
    "link = { capacity = %d; }; classes = ( { name = \"a\"; bandwidth = 1; load = %g; } );"

static replications replicate_with(ll_system system, ll_setup setup, int64_t calls)
{
    const ll_replication first = {
        .seed = 1, .calls = calls, .warmup = ll_automatic_warmup(&system), .setup = setup};
    const replications runs = replicate_on(&ll_splitting_engine, system, RUNS, first);
    ll_setup_free(&setup);
    return runs;
}

static replications replicate_split(ll_system system, int64_t calls)
{
    ll_setup setup = {0};
    ll_error error;
    ck_assert_int_eq(ll_engine_prepare(&ll_splitting_engine, &system, 1, NULL, &setup, &error),
                     LL_OK);
    return replicate_with(system, setup, calls);
}

START_TEST(every_row_of_a_random_link_agrees)
{
    const drawn_ranges small = {.capacity = 14,
                                .classes = 3,
                                .bandwidth = 6,
                                .holding_decades = 1,
                                .load_decades = 1,
                                .may_mix = true,
                                .may_count = true};
    replications runs = replicate_split(drawn_link(_i, small), 5000);
    const ll_solution exact = solved_exactly(&runs.system);
    for (int row = 0; row < runs.system.row_count; row++)
        expect_row(&runs, row, exact.values[row]);
    replications_free(&runs);
}
END_TEST

START_TEST(the_occupancy_is_right_from_its_middle_to_the_top)
{
    replications runs = replicate_split(
        system_from_text("link = { capacity = 50; limit = 70; }; classes = ("
                         "{ name = \"a\"; kind = \"elastic\"; bandwidth = 1; load = 4; },"
                         "{ name = \"b\"; kind = \"adaptive\"; bandwidth = 3; load = 1;"
                         "  holding = 3; } );"),
        20000);
    const ll_solution exact = solved_exactly(&runs.system);
    ck_assert_double_lt(exact.occupancy[70], 1e-15);
    for (int j = 7; j <= 70; j++) {
        const estimate seen = estimate_occupancy(&runs, j);
        ck_assert_double_eq_tol(seen.value, exact.occupancy[j], 5 * seen.error);
        ck_assert_double_lt(seen.error, 0.1 * exact.occupancy[j]);
    }
    replications_free(&runs);
}
END_TEST

/* One class's plan with a single tilt, whose term passes 1 at so many calls. */
static ll_plan plan_with_tilt(double exponent, double calls, ll_arena *arena)
{
    ll_plan plan;
    ck_assert(ll_plan_init(&plan, 1, 1, arena));
    plan.tilt_count = 2;
    plan.exponents[1] = exponent;
    plan.log_scales[1] = exponent * calls;
    plan.home = plan.unit = 2;
    plan.legs_per_time = 4;
    return plan;
}

START_TEST(a_plan_that_no_pilot_made_is_unbiased_too)
{
    static const double exponents[] = {0, 0.2, 1.2};
    static const double calls_per_leg[] = {500, 40, 1}; /* flat plans have long legs */
    ll_system system = system_from_text(ERLANG, 8, 3.0);
    ll_plan plan = plan_with_tilt(exponents[_i], 4, &system.arena);
    plan.calls_per_leg = calls_per_leg[_i];
    ll_setup setup;
    ck_assert(ll_plan_pack(&plan, &setup));
    replications runs = replicate_with(system, setup, 20000);
    expect_blocking(&runs, "a", blocking_by_erlang(3, 8), 0.05);
    replications_free(&runs);
}
END_TEST

/* Each call past the second asks for e^30 copies. */
START_TEST(countless_copies_need_no_memory_and_end)
{
    ll_system system = system_from_text(ERLANG, 400, 1.0);
    const ll_plan plan = plan_with_tilt(30, 2, &system.arena);
    ll_random random;
    ll_random_start(&random, 1, 0);
    ll_split_link link;
    ll_tree tree;
    ck_assert(ll_split_link_init(&link, &system, &system.arena));
    ck_assert(ll_tree_init(&tree, &link, &plan, random.state, &system.arena));
    tree.most_steps = 1e5;
    ll_error error;
    ck_assert_int_eq(ll_tree_grow(&tree, 100, &error), LL_OK);
    ck_assert_double_gt((double)tree.walker.steps, tree.most_steps);
    ck_assert_double_lt((double)tree.walker.steps, 10 * tree.most_steps);
    ck_assert_int_eq(tree.fork_count, 0);
    ck_assert(isfinite(tree.walker.totals.time) && tree.walker.totals.time > 0);
    ll_system_free(&system);
}
END_TEST

START_TEST(the_pilots_can_be_stopped)
{
    ll_system system = system_from_text(ERLANG, 2000, 1500.0);
    ll_watch watch = {.stop = true};
    ll_setup setup = {0};
    ll_error error;
    ck_assert_int_eq(ll_engine_prepare(&ll_splitting_engine, &system, 1, &watch, &setup, &error),
                     LL_STOPPED);
    ll_setup_free(&setup);
    ll_system_free(&system);
}
END_TEST

static const struct {
    double spread, outlier; /* of the replications, as multiples of their usual value */
    double test_paths, reach;
    ll_path_evidence evidence;
} judgements[] = {{0.5, 1, 100, 0, LL_MANY_PATHS},
                  {0.5, 30, 100, 0, LL_FEW_PATHS},      /* one replication carries half */
                  {0.5, 1, 4, 0, LL_FEW_PATHS},         /* far luckier than the pilots' test */
                  {0.5, 1, 0, 0, LL_POOR_SETUP},        /* the pilots never found the loss */
                  {0.01, 1, 0, 0, LL_MANY_PATHS},       /* but the run found it again and again */
                  {0.01, 1, 100, 1e-3, LL_POOR_SETUP}}; /* the pilots ended far short of it */

START_TEST(thin_evidence_widens_the_interval)
{
    const double usual = 1e-10, calls = 1e6;
    double amounts[RUNS], bases[RUNS];
    for (int r = 0; r < RUNS; r++) {
        amounts[r] = usual * (1 + (r % 2 ? 1 : -1) * judgements[_i].spread);
        bases[r] = 1;
    }
    amounts[1] *= judgements[_i].outlier;
    ll_system system = system_from_text(ERLANG, 25, 5.0);
    ll_plan plan = plan_with_tilt(1, 1, &system.arena);
    plan.test_calls = calls;
    plan.test_paths[ll_loss_of(0, LL_CALL_CONGESTION)] = judgements[_i].test_paths;
    plan.reach = judgements[_i].reach;
    ll_setup setup;
    ck_assert(ll_plan_pack(&plan, &setup));

    const ll_samples samples = {.amounts = amounts, .bases = bases, .stride = 1, .count = RUNS};
    const ll_confidence confidence = ll_confidence_of(0.95, RUNS);
    const ll_estimate plain = ll_estimate_ratio(samples, confidence);
    ll_estimate bounded = plain;
    const ll_row *row = &system.rows[row_named(&system, "a", "call_congestion")];
    const ll_path_evidence evidence =
        ll_bound_split_share(&bounded, samples, confidence, setup, row, calls);
    ck_assert_int_eq(evidence, judgements[_i].evidence);
    ck_assert_double_eq(bounded.mean, plain.mean);
    ck_assert_double_le(bounded.low, plain.low);
    ck_assert_int_eq(bounded.high > plain.high, evidence != LL_MANY_PATHS);
    ck_assert_int_eq(bounded.high > 3 / calls, evidence == LL_POOR_SETUP);
    ll_setup_free(&setup);
    ll_system_free(&system);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop_test(tests, every_row_of_a_random_link_agrees, 0, SCENARIOS);
    tcase_add_test(tests, the_occupancy_is_right_from_its_middle_to_the_top);
    tcase_add_loop_test(tests, a_plan_that_no_pilot_made_is_unbiased_too, 0, 3);
    tcase_add_test(tests, countless_copies_need_no_memory_and_end);
    tcase_add_test(tests, the_pilots_can_be_stopped);
    tcase_add_loop_test(tests, thin_evidence_widens_the_interval, 0,
                        sizeof judgements / sizeof *judgements);
}
