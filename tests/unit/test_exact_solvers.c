/* The linear solvers, on the chains of real systems. */
#include "tests/support/support.h"

#include "analytic/exact/cuts.h"
#include "analytic/exact/lay_out.h"
#include "analytic/exact/sheets.h"
#include "analytic/exact/sort.h"
#include "analytic/exact/walk.h"
#include "analytic/linear/overrelax.h"
#include "analytic/linear/stationary.h"
#include "analytic/linear/wave_sweeps.h"
#include "tests/support/drawn_systems.h"

#include <string.h>

static const ll_budget budget = {.bytes = 1e8};

/* It has no states if the system has too many. */
static ll_exact_chain chain_of(ll_system *system, double most_states)
{
    ll_arena *arena = &system->arena;
    ll_layout layout;
    ll_cuts cuts;
    ll_census census;
    ll_exact_chain chain = {0};
    ll_error error;
    ck_assert(ll_cuts_init(&cuts, system, arena));
    ck_assert_int_eq(ll_lay_out(&layout, system, cuts.most_waiting, arena, &error), LL_OK);
    if (layout.is_walked) {
        ll_found found = {.limits = {most_states, budget.bytes, INFINITY}};
        if (ll_walk(&found, &layout, &error) == LL_OK)
            ck_assert(ll_sort_into_chain(&chain, &found, arena));
        ll_found_free(&found);
    } else if (ll_take_census(&census, &layout, 1, most_states, &error) == LL_OK) {
        ck_assert_int_eq(ll_build_chain(&chain, &layout, &census, NULL, arena, &error), LL_OK);
    }
    ck_assert(ll_label_sheets(&chain, &layout, arena));
    return chain;
}

static void assert_iteration_matches_elimination(ll_system *system, const ll_exact_chain *chain,
                                                 int label)
{
    const ll_generator *generator = &chain->generator;
    ll_stationary outcome;
    ll_error error = {0};
    ck_assert_msg(
        ll_iterate_to_stationary(generator, chain->probability, budget, &outcome, &error) == LL_OK,
        "case %d: %s", label, ll_error_text(&error).text);
    ll_band band = ll_band_around(generator);
    double *expected = LL_NEW(&system->arena, double, band.size);
    ll_wide *scratch = LL_NEW(&system->arena, ll_wide, band.size);
    ck_assert(ll_band_init(&band, band.size, band.below, band.above, &system->arena));
    ck_assert_int_eq(ll_solve_in_band(generator, &band, expected, scratch, NULL), LL_OK);
    for (int i = 0; i < band.size; i++)
        if (!(fabs(chain->probability[i] - expected[i]) <= 1e-7 * expected[i] + 1e-200))
            ck_abort_msg("case %d: state %d has %.15g, not %.15g", label, i, chain->probability[i],
                         expected[i]);
}

/* Holding times up to 10^6 apart, and loads from 10^-4 to 10^4 times the link. */
START_TEST(iteration_keeps_every_state_of_stiff_chains_accurate)
{
    int compared = 0;
    for (int seed = 0; seed < 100; seed++) {
        const drawn_ranges ranges = {
            _i == 2 ? 16 : 40, 4, _i == 2 ? 3 : 8, 6, _i ? 8 : 2, true, false};
        ll_system system = _i == 3 ? drawn_chains(seed, false)
                                   : (_i == 2 ? drawn_network : drawn_link)(seed, ranges);
        const ll_exact_chain chain = chain_of(&system, 1200);
        if (chain.generator.size > 1) {
            assert_iteration_matches_elimination(&system, &chain, seed);
            compared++;
        }
        ll_system_free(&system);
    }
    ck_assert_int_ge(compared, 50);
}
END_TEST

/* Slow retries hold the link full for ages once it fills, so the chain has two distant peaks. */
START_TEST(iteration_weighs_two_peaks)
{
    ll_system system =
        system_from_text("link = {capacity = 90}; classes = ({bandwidth = 2; load = %d; "
                         "thresholds = ({above = 60; bandwidth = 1; holding = 20})})",
                         6 + _i);
    const ll_exact_chain chain = chain_of(&system, 1e4);
    ck_assert_ptr_nonnull(chain.probability);
    if (chain.probability)
        assert_iteration_matches_elimination(&system, &chain, _i);
    ll_system_free(&system);
}
END_TEST

/* Two pairs of states that exchange probability more rarely than the floor can show. */
START_TEST(a_chain_that_iteration_cannot_settle_is_an_error)
{
    int first[] = {0, 1, 3, 5, 7, 8}, source[] = {1, 0, 2, 1, 3, 2, 4, 3};
    double rate[] = {1, 1e-150, 1, 1e-150, 1e-150, 1, 3e-150, 1};
    double stay[] = {1e150, 1, 0.5, 1, 1 / 3e-150}, probability[] = {0.2, 0.2, 0.2, 0.2, 0.2};
    const ll_generator generator = {5, first, source, rate, NULL, stay, NULL};
    ll_stationary outcome;
    ll_error error;
    ck_assert_int_eq(ll_iterate_to_stationary(&generator, probability, budget, &outcome, &error),
                     LL_FAILED);
    ck_assert_ptr_nonnull(strstr(ll_error_text(&error).text, "did not converge"));
}
END_TEST

/* Batches, rules, routes and redials make chains whose flows run one way. */
START_TEST(iteration_keeps_every_state_of_the_wider_cases_accurate)
{
    int compared = 0;
    for (int c = reference_case_count(); c < all_case_count(); c++) {
        ll_system system = reference_system(reference_case_name(c));
        const ll_exact_chain chain = chain_of(&system, 1500);
        if (chain.generator.size > 1) {
            assert_iteration_matches_elimination(&system, &chain, c);
            compared++;
        }
        ll_system_free(&system);
    }
    ck_assert_int_ge(compared, 25);
}
END_TEST

static const char *const regular_systems[] = {
    "link = {capacity = 30; limit = 41}; classes = ({bandwidth = 1; load = 9; kind = 'elastic'}, "
    "{bandwidth = 2; load = 5; kind = 'adaptive'}, {bandwidth = 7; load = 1; reservation = 2; kind "
    "= 'elastic'})",
    "link = {capacity = 41}; classes = ({bandwidth = 1; load = 9; admit = 'j < 30 ? 1 : 0.5'}, "
    "{bandwidth = 2; load = 5; batch = {kind = 'fixed'; mean = 3}})",
};

START_TEST(waves_sweep_as_single_states_do)
{
    enum { PAIRS = 3 };
    const double overshoot = 1.7;
    ll_system system = system_from_text("%s", regular_systems[_i]);
    const ll_exact_chain chain = chain_of(&system, 1e4);
    const ll_generator *generator = &chain.generator;
    ll_waves waves;
    ll_wave_sweeps in_waves;
    ck_assert_int_eq(ll_make_waves(&waves, generator, budget, LL_WAVE_SWEEP_BYTES), LL_OK);
    ck_assert(ll_wave_sweeps_init(&in_waves, &waves, generator, chain.probability, overshoot,
                                  &system.arena));
    ll_sweep_waves(&in_waves, PAIRS);
    double *swept = LL_NEW(&system.arena, double, generator->size);
    ll_read_slots(&waves, in_waves.probability, swept);
    ll_overrelaxation plain;
    ck_assert(ll_overrelaxation_init(&plain, generator, &system.arena));
    ll_set_overshoot(&plain, generator, overshoot);
    ll_overrelax(&plain, generator, chain.probability, PAIRS);
    for (int i = 0; i < generator->size; i++)
        assert_close(swept[i], chain.probability[i], 1e-12);
    ll_waves_free(&waves);
    ck_assert_int_eq(
        ll_make_waves(&waves, generator, (ll_budget){.bytes = 1e4}, LL_WAVE_SWEEP_BYTES),
        LL_NOT_APPLICABLE);
    ll_waves_free(&waves);
    ll_system_free(&system);
}
END_TEST

START_TEST(both_solvers_stop_when_asked)
{
    ll_system system = system_from_text("%s", regular_systems[0]);
    const ll_exact_chain chain = chain_of(&system, 1e4);
    const atomic_bool stop = true;
    const ll_budget stopped = {.bytes = budget.bytes, .stop = &stop};
    ll_stationary outcome;
    ll_error error;
    ck_assert_int_eq((_i ? ll_iterate_to_stationary : ll_find_stationary)(
                         &chain.generator, chain.probability, stopped, &outcome, &error),
                     LL_STOPPED);
    ll_system_free(&system);
}
END_TEST

void add_tests(TCase *tests)
{
    add_long_loop_test(tests, iteration_keeps_every_state_of_stiff_chains_accurate, 0, 4);
    tcase_add_loop_test(tests, iteration_weighs_two_peaks, 0, 4);
    tcase_add_test(tests, a_chain_that_iteration_cannot_settle_is_an_error);
    add_long_test(tests, iteration_keeps_every_state_of_the_wider_cases_accurate);
    tcase_add_loop_test(tests, waves_sweep_as_single_states_do, 0, 2);
    tcase_add_loop_test(tests, both_solvers_stop_when_asked, 0, 2);
}
