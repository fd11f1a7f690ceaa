/* The searches against brute force, which shares none of their bounds or short cuts. */
#include "src/size/searches.h"
#include "tests/support/drawn_systems.h"
#include "tests/support/support.h"

#include "analytic/common.h"

enum { SEEDS = 60 };

static const drawn_ranges small = {.capacity = 24, .classes = 3, .bandwidth = 7, .load_decades = 1};
static const drawn_ranges tiny = {
    .capacity = 9, .classes = 2, .bandwidth = 4, .load_decades = 0.5, .may_mix = true};

typedef struct {
    ll_system system;
    ll_size_question question;
    ll_trial trial;
    ll_size_findings findings;
} problem;

#define MUST(call)                                                                                 \
    do {                                                                                           \
        ll_error error = {0};                                                                      \
        if ((call) != LL_OK)                                                                       \
            ck_abort_msg("%s", ll_error_text(&error).text);                                        \
    } while (0)

static void pose(problem *self, ll_system system, ll_size_question question)
{
    *self = (problem){.system = system, .question = question};
    MUST(ll_trial_start(&self->trial, &self->question, &self->system, &error));
    ck_assert_ptr_nonnull(self->trial.link);
}

static void pose_drawn(problem *self, int seed, drawn_ranges ranges, ll_size_question question)
{
    static const double targets[] = {0.01, 0.6, 0.05, 0.3, 0.002, 0.15, 0.02};
    ll_system system = drawn_link(seed, ranges);
    for (int k = 0; k < system.class_count; k++)
        system.classes[k].target = targets[(seed + k) % 7];
    pose(self, system, question);
}

static void drop(problem *self)
{
    ll_trial_free(&self->trial);
    ll_system_free(&self->system);
}

static bool passes(ll_trial *trial)
{
    MUST(ll_trial_solve(trial, &error));
    return ll_trial_passes(trial);
}

static bool passes_at(ll_trial *trial, int capacity)
{
    ll_trial_set_capacity(trial, capacity);
    return passes(trial);
}

static bool passes_with(ll_trial *trial, double factor)
{
    ll_trial_set_load_factor(trial, factor);
    return passes(trial);
}

static void check_capacity(problem *self)
{
    ll_trial *trial = &self->trial;
    MUST(ll_find_least_capacity(trial, &self->findings, &error));
    MUST(ll_find_relapses(trial, &self->findings, &error));
    const int answer = trial->link->capacity;
    int least = 1, relapses = 0;
    while (!passes_at(trial, least))
        least++;
    ck_assert_int_eq(answer, least);
    for (int capacity = answer + 1; capacity <= self->findings.checked_to; capacity++)
        relapses += !passes_at(trial, capacity);
    ck_assert_int_eq(self->findings.relapse_count, relapses);
    drop(self);
}

START_TEST(blocking_oscillates_with_capacity)
{
    problem self;
    pose(&self,
         system_from_text("link = { capacity = 10; }; classes = ({ bandwidth = 1; load = 1; "
                          "target = 0.01; }, { bandwidth = 8; load = 4; target = 0.6; });"),
         (ll_size_question){0});
    MUST(ll_find_least_capacity(&self.trial, &self.findings, &error));
    MUST(ll_find_relapses(&self.trial, &self.findings, &error));
    ck_assert_int_eq(self.trial.link->capacity, 28);
    ck_assert_int_eq(self.findings.relapses[0], 32);
    drop(&self);
}
END_TEST

START_TEST(least_capacity_by_formula_matches_brute_force)
{
    for (int seed = 1; seed <= SEEDS * 2; seed++) {
        problem self;
        pose_drawn(&self, seed, small,
                   (ll_size_question){.scales_thresholds = seed % 3 == 0,
                                      .method = seed % 8 ? NULL : &ll_refined_method});
        check_capacity(&self);
    }
}
END_TEST

START_TEST(least_capacity_by_chain_matches_brute_force)
{
    for (int seed = 1; seed <= SEEDS / 3; seed++) {
        problem self;
        pose_drawn(&self, seed, tiny, (ll_size_question){.uses_chain = true});
        check_capacity(&self);
    }
}
END_TEST

static const char *const long_scans[] = {
    "{ bandwidth = 1; sources = 900; load_per_source = 0.5; target = 0.001; },"
    "{ bandwidth = 9; sources = 1; load_per_source = 2; }, { bandwidth = 5; load = 130; }",
    "{ bandwidth = 12; load = 9; reservation = 5; target = 0.1; },"
    "{ bandwidth = 30; load = 3; retries = ({ bandwidth = 18; }); target = 0.02; }",
    "{ bandwidth = 1; load = 1; target = 0.001; }, { bandwidth = 40; load = 9; }",
};

START_TEST(short_cuts_hold_over_long_scans)
{
    problem self;
    pose(&self, system_from_text("link = { capacity = 50; }; classes = (%s);", long_scans[_i]),
         (ll_size_question){0});
    check_capacity(&self);
}
END_TEST

START_TEST(strides_miss_nothing)
{
    problem self;
    pose(&self,
         system_from_text("link = { capacity = 1; }; classes = ({ bandwidth = 1; load = %d; "
                          "reservation = %d; }, { bandwidth = %d; sources = 12; "
                          "load_per_source = 1; target = 0.003; });",
                          330 + 7 * _i, 1 + _i, 5 + 4 * _i),
         (ll_size_question){.target = 0.01});
    MUST(ll_find_least_capacity(&self.trial, &self.findings, &error));
    ck_assert(self.findings.has_strided);
    const int answer = self.trial.link->capacity;
    ck_assert(passes(&self.trial));
    for (int capacity = ll_capacity_bound(&self.trial); capacity < answer; capacity++)
        ck_assert(!passes_at(&self.trial, capacity));
    drop(&self);
}
END_TEST

START_TEST(a_large_link_is_scanned_from_near_its_answer)
{
    problem self;
    pose(&self,
         system_from_text("link = { capacity = 1; }; classes = ({ bandwidth = 1; load = 1e5; });"),
         (ll_size_question){.target = 0.01});
    MUST(ll_find_least_capacity(&self.trial, &self.findings, &error));
    int servers = 0;
    for (double erlang_b = 1; erlang_b > 0.01; servers++)
        erlang_b = 1e5 * erlang_b / (servers + 1 + 1e5 * erlang_b);
    ck_assert_int_eq(self.trial.link->capacity, servers);
    ck_assert_int_gt(ll_capacity_bound(&self.trial), servers - 100);
    drop(&self);
}
END_TEST

START_TEST(largest_load_matches_a_fine_grid)
{
    int answered = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        problem self;
        ll_error refusal;
        pose_drawn(&self, seed, small, (ll_size_question){.goal = LL_FOR_LOAD});
        const ll_status status = ll_find_largest_load(&self.trial, &self.findings, &refusal);
        const double answer = self.trial.factor;
        int meeting = 0, missing_below = 0;
        for (int step = -300; step <= 300; step++) {
            const double factor = exp(step * 0.023);
            const bool meets = passes_with(&self.trial, factor);
            meeting += meets;
            missing_below += !meets && factor < answer;
            if (status == LL_OK && meets && factor > answer * 1.00002)
                ck_abort_msg("seed %d meets its targets at %g, above %g", seed, factor, answer);
        }
        if (status == LL_OK) {
            answered++;
            ck_assert(passes_with(&self.trial, answer));
            ck_assert(!passes_with(&self.trial, answer * 1.00002));
            ck_assert(!missing_below || self.findings.failing_amount > 0);
        } else {
            ck_assert_int_eq(status, LL_BAD_INPUT);
            ck_assert_msg(meeting == 0 || passes_with(&self.trial, 1e6), "seed %d", seed);
        }
        drop(&self);
    }
    ck_assert_int_gt(answered, SEEDS / 2);
}
END_TEST

/* The narrow class is blocked while the wide call is in, which more narrow traffic prevents. */
START_TEST(blocking_need_not_rise_with_load)
{
    problem self;
    pose(&self,
         system_from_text("link = { capacity = 20; }; classes = ({ bandwidth = 1; load = 1; "
                          "target = 0.01; }, { bandwidth = 20; load = 1; });"),
         (ll_size_question){.goal = LL_FOR_LOAD});
    MUST(ll_find_largest_load(&self.trial, &self.findings, &error));
    ck_assert_double_gt(self.trial.factor, 11);
    ck_assert_double_gt(self.findings.failing_amount, 1);
    ck_assert(!passes_with(&self.trial, self.findings.failing_amount));
    ck_assert(passes_with(&self.trial, 0.01));
    drop(&self);
}
END_TEST

START_TEST(equalised_classes_have_one_time_congestion)
{
    int equalised = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        problem self;
        pose(&self, drawn_link(seed, small),
             (ll_size_question){.goal = LL_FOR_RESERVATION, .uses_chain = true});
        ll_trial *trial = &self.trial;
        if (trial->widest <= trial->link->capacity / 2) {
            MUST(ll_equalise(trial, &error));
            MUST(ll_trial_solve(trial, &error));
            for (int k = 1; k < self.system.class_count; k++, equalised++)
                assert_close(trial->last.readings[k].time_congestion,
                             trial->last.readings[0].time_congestion, 1e-9);
        }
        drop(&self);
    }
    ck_assert_int_gt(equalised, SEEDS / 4);
}
END_TEST

static bool some_reservations_pass(ll_trial *trial, int k, bool has_none)
{
    if (k == trial->system.class_count)
        return has_none && passes(trial);
    for (int units = 0; units <= trial->link->limit; units++) {
        trial->system.classes[k].route.reservation = units;
        if (some_reservations_pass(trial, k + 1, has_none || units == 0))
            return true;
    }
    return false;
}

START_TEST(reservations_reach_the_least_capacity)
{
    const drawn_ranges ranges = {.capacity = 10, .classes = 3, .bandwidth = 4, .load_decades = 0.5};
    int savings = 0;
    for (int seed = 1; seed <= SEEDS / 2; seed++) {
        problem self;
        pose_drawn(&self, seed, ranges, (ll_size_question){.goal = LL_FOR_RESERVATION});
        ll_trial *trial = &self.trial;
        MUST(ll_find_reservations(trial, &self.findings, &error));
        ck_assert(passes(trial));
        const int answer = trial->link->capacity;
        savings += answer < self.findings.plain_capacity;
        for (int capacity = 1; capacity < answer; capacity++) {
            ll_trial_set_capacity(trial, capacity);
            ck_assert_msg(!some_reservations_pass(trial, 0, false), "seed %d: %d will do, not %d",
                          seed, capacity, answer);
        }
        drop(&self);
    }
    ck_assert_int_gt(savings, 3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, blocking_oscillates_with_capacity);
    add_long_test(tests, least_capacity_by_formula_matches_brute_force);
    tcase_add_test(tests, least_capacity_by_chain_matches_brute_force);
    tcase_add_loop_test(tests, short_cuts_hold_over_long_scans, 0, 3);
    tcase_add_loop_test(tests, strides_miss_nothing, 0, 4);
    tcase_add_test(tests, a_large_link_is_scanned_from_near_its_answer);
    tcase_add_test(tests, largest_load_matches_a_fine_grid);
    tcase_add_test(tests, blocking_need_not_rise_with_load);
    tcase_add_test(tests, equalised_classes_have_one_time_congestion);
    add_long_test(tests, reservations_reach_the_least_capacity);
}
