/* What a program can see and do while a study runs, without the command line. */
#include "src/options/study_options.h"
#include "src/study/progress.h"
#include "src/study/warnings.h"
#include "tests/support/support.h"

#include <string.h>

#define LINK "link = {capacity = 10;}; classes = ({name = \"a\"; bandwidth = 1; load = 7;});"

typedef struct {
    double done;
    ll_message notices;
} witness;

static void see_progress(void *context, double done)
{
    witness *self = context;
    ck_assert(done >= 0 && done <= 1);
    self->done = done;
}

static void see_notice(void *context, const char *text)
{
    witness *self = context;
    ll_describe(&self->notices, "%s%s\n", self->notices.text, text);
}

static bool stop_once_under_way(void *context)
{
    return ((const witness *)context)->done > 0;
}

static bool stop_at_once(void *context)
{
    (void)context;
    return true;
}

static ll_scenario parsed(const char *text, const ll_options *options)
{
    ll_scenario scenario;
    ll_diagnostics diagnostics = {0};
    ck_assert(ll_scenario_parse("-", text, strlen(text), options->overrides,
                                options->override_count, &scenario, &diagnostics) == LL_OK);
    ll_diagnostics_free(&diagnostics);
    return scenario;
}

static void set(ll_options *options, const char *name, const char *value)
{
    ll_error error = {0};
    ck_assert_msg(ll_set_option(options, name, value, &error) == LL_OK, "%s", error.cause.text);
}

/* Left alone, each run would take hours. */
START_TEST(an_observer_follows_and_stops_every_engine)
{
    const char *const engines[] = {"events", "vector", "splitting", "auto"};
    ll_options options = {.command = LL_RUN, .command_name = "run"};
    set(&options, "engine", engines[_i]);
    set(&options, "calls", "1e12");
    set(&options, "threads", "1");
    ll_scenario scenario = parsed(LINK, &options);
    witness seen = {0};
    ll_study study = ll_study_of(&options);
    study.observer = (ll_observer){see_progress, NULL, &seen, stop_once_under_way};
    ll_results results;
    ll_error error;
    ck_assert_int_eq(ll_study_run(&study, &scenario, &results, &error), LL_STOPPED);
    ck_assert(seen.done > 0 && seen.done < 0.01);
    ll_results_free(&results);
    ll_scenario_free(&scenario);
    ll_arena_free(&options.arena);
}
END_TEST

START_TEST(the_check_of_a_long_sweep_can_be_stopped)
{
    ll_scenario scenario =
        parsed(LINK "sweep = ({key = \"classes.a.load\"; from = 1; step = 1; points = 2000;});",
               &(ll_options){0});
    ll_error error;
    const ll_study study = {.observer.should_stop = stop_at_once};
    ck_assert_int_eq(ll_study_check(&study, &scenario, &error), LL_STOPPED);
    ll_scenario_free(&scenario);
}
END_TEST

START_TEST(warnings_reach_the_observer)
{
    ll_options options = {.command = LL_RUN, .command_name = "run"};
    set(&options, "method", "refined");
    set(&options, "method", "recursion");
    set(&options, "calls", "20");
    ll_scenario scenario = parsed(LINK, &options);
    witness seen = {0};
    const ll_observer observer = {.notice = see_notice, .context = &seen};
    const ll_study study = ll_study_of(&options);
    ll_results results;
    ll_error error;
    ck_assert_int_eq(ll_study_run(&study, &scenario, &results, &error), LL_OK);
    ll_warn_of_options(&options, &observer);
    ll_warn_of_results(&results, &observer);
    ck_assert_ptr_nonnull(strstr(seen.notices.text, "warning: --method is given 2 times"));
    ck_assert_ptr_nonnull(strstr(seen.notices.text, "warning: the run is too short"));
    ll_results_free(&results);
    ll_scenario_free(&scenario);
    ll_arena_free(&options.arena);
}
END_TEST

START_TEST(solving_and_simulating_count_by_their_time)
{
    const ll_effort half_of_two_seconds = {.done = 0.5, .seconds = 1};
    assert_close(ll_overall_progress(half_of_two_seconds, (ll_effort){.expected_seconds = 8}), 0.1,
                 1e-15);
    assert_close(ll_overall_progress(half_of_two_seconds, (ll_effort){0.25, 2, 100}), 0.3, 1e-15);
    const ll_effort silent = {.seconds = 5};
    ck_assert_double_eq(ll_overall_progress(silent, (ll_effort){.done = 1, .seconds = 2}), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_observer_follows_and_stops_every_engine, 0, 4);
    tcase_add_test(tests, the_check_of_a_long_sweep_can_be_stopped);
    tcase_add_test(tests, warnings_reach_the_observer);
    tcase_add_test(tests, solving_and_simulating_count_by_their_time);
}
