/* Scoring and sizing as a program calls them: options by name, a function, a stream, a stop. */
#include "src/score/scoring.h"
#include "src/size/sizing.h"
#include "tests/support/support.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#define MUST(call)                                                                                 \
    do {                                                                                           \
        if ((call) != LL_OK)                                                                       \
            ck_abort_msg("%s", ll_error_text(&error).text);                                        \
    } while (0)

static const char one_line[] = "link = { capacity = 1; };"
                               "classes = ({ name = \"a\"; bandwidth = 1; load = 1; });"
                               "sweep = ({ name = \"A\"; key = \"classes.a.load\"; "
                               "values = [1, 3]; });";

static ll_error error;
static ll_options options;
static ll_scenario scenario;
static ll_diagnostics diagnostics;
static ll_scoring scoring;
static ll_sizing sizing;

/* `words` holds names and values in turn, and ends with a NULL name. */
static void ask(unsigned command, const char *const *words)
{
    options = (ll_options){.command = command, .command_name = "it"};
    MUST(ll_set_option(&options, "threads", "1", &error));
    for (; *words; words += 2)
        MUST(ll_set_option(&options, words[0], words[1], &error));
    ck_assert_int_eq(ll_scenario_parse("x.cfg", one_line, strlen(one_line), options.overrides,
                                       options.override_count, &scenario, &diagnostics),
                     LL_OK);
}

static void clean_up(void)
{
    ll_scoring_free(&scoring);
    ll_sizing_free(&sizing);
    ll_scenario_free(&scenario);
    ll_diagnostics_free(&diagnostics);
    ll_arena_free(&options.arena);
    scoring = (ll_scoring){0};
    diagnostics = (ll_diagnostics){0};
}

static void expect_written(ll_writer *write, const void *content, const char *part)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    MUST(write(stream, content, &error));
    fclose(stream);
    ck_assert_msg(strstr(text, part), "no '%s' in %s", part, text);
    free(text);
}

typedef struct {
    const char *subject;
    double share; /* of the load, which it gives as the blocking */
    ll_status status;
    int calls;
} guess;

static ll_status give_guess(void *context, const char *scenario_json, const ll_answer_sheet *sheet,
                            ll_error *failure)
{
    guess *self = context;
    self->calls++;
    if (self->status != LL_OK)
        return ll_fail(failure, self->status, "division by zero");
    double load = 0;
    json_t *json = json_loads(scenario_json, 0, NULL);
    ck_assert_int_eq(json_unpack(json, "{s[{sF}]}", "classes", "load", &load), 0);
    json_decref(json);
    return ll_give_value(sheet, self->subject, "call_congestion", self->share * load, failure);
}

static ll_status score(guess *mine, ll_observer observer)
{
    static ll_user_function function = {"mine", give_guess, NULL};
    function.context = mine;
    MUST(ll_prepare_scoring(&scoring, &options, (ll_user_functions){&function, 1}, &scenario,
                            &diagnostics, &error));
    return ll_run_scoring(&scoring, observer, &diagnostics, &error);
}

START_TEST(a_function_is_scored_at_every_point)
{
    guess mine = {"a", 0.25, LL_OK, 0};
    ask(LL_SCORE, (const char *[]){"method", "recursion,refined", NULL});
    MUST(score(&mine, (ll_observer){0}));
    ck_assert_int_eq(mine.calls, 2);
    ck_assert_int_eq(scoring.score.entrant_count, 3);
    expect_written(ll_write_scoring_csv, &scoring,
                   "\n1,a,call_congestion,mine,0.25,0.5,exact,0.5\n");
    expect_written(ll_write_scoring_json, &scoring, "\"method\": \"mine\"");
    clean_up();
}
END_TEST

START_TEST(a_function_is_searched)
{
    guess mine = {"a", 0.25, LL_OK, 0};
    ask(LL_SCORE,
        (const char *[]){"search", NULL, "range", "classes.a.load=1:3", "trials", "20", NULL});
    MUST(score(&mine, (ll_observer){0}));
    assert_close(scoring.search.findings->values[0], 1, 1e-12);
    assert_close(scoring.search.findings->error, 0.5, 1e-9);
    clean_up();
}
END_TEST

static const struct {
    guess mine;
    ll_status status;
    const char *words;
} failures[] = {{{"a", 0.1, LL_FAILED, 0}, LL_FAILED, "mine at point 1: division by zero"},
                {{"b", 0.1, LL_OK, 0}, LL_BAD_INPUT, "no subject 'b'"},
                {{"a", 2, LL_OK, 0}, LL_BAD_INPUT, "no probability"}};

START_TEST(a_functions_failure_ends_the_work)
{
    guess mine = failures[_i].mine;
    ask(LL_SCORE, (const char *[]){NULL});
    ck_assert_int_eq(score(&mine, (ll_observer){0}), failures[_i].status);
    ck_assert_ptr_nonnull(strstr(error.cause.text, failures[_i].words));
    clean_up();
    ask(LL_SCORE, (const char *[]){"search", NULL, "range", "classes.a.load=1:3", NULL});
    ck_assert_int_eq(score(&mine, (ll_observer){0}), failures[_i].status);
    ck_assert_int_eq(mine.calls, 2);
    clean_up();
}
END_TEST

typedef struct {
    int questions_left;
    double done;
} watcher;

static void note_progress(void *context, double done)
{
    ((watcher *)context)->done = done;
}

static bool has_had_enough(void *context)
{
    return --((watcher *)context)->questions_left < 0;
}

static ll_observer watch(watcher *self)
{
    return (ll_observer){.progress = note_progress, .should_stop = has_had_enough, .context = self};
}

/* Each would take hours. */
static const char *const *const long_scores[] = {
    (const char *const[]){"simulate", NULL, "calls", "1e12", NULL},
    (const char *const[]){"command", "sleep 9999", "timeout", "9999", NULL}};

START_TEST(scoring_can_be_stopped)
{
    guess mine = {"a", 0.25, LL_OK, 0};
    watcher user = {.questions_left = 4};
    ask(LL_SCORE, long_scores[_i]);
    ck_assert_int_eq(score(&mine, watch(&user)), LL_STOPPED);
    clean_up();
}
END_TEST

static ll_status size(watcher *user)
{
    MUST(ll_prepare_sizing(&sizing, &options, &scenario, &error));
    return ll_run_sizing(&sizing, watch(user), &error);
}

START_TEST(a_sizing_is_watched_and_written)
{
    watcher user = {.questions_left = 1000};
    ask(LL_SIZE, (const char *[]){"target", "0.01", NULL});
    MUST(size(&user));
    ck_assert_double_eq(user.done, 1);
    expect_written(ll_write_sizing_csv, &sizing,
                   "point,key,value,A\n1,link.capacity,5,1\n2,link.capacity,8,3\n");
    clean_up();
}
END_TEST

START_TEST(sizing_can_be_stopped)
{
    watcher user = {.questions_left = 2};
    ask(LL_SIZE, (const char *[]){"target", "0.01", "simulate", NULL, "calls", "1e12", NULL});
    ck_assert_int_eq(size(&user), LL_STOPPED);
    clean_up();
}
END_TEST

START_TEST(options_are_checked_as_on_the_command_line)
{
    static const char *const wrong[][3] = {{"targt", "0.1", "unknown option"},
                                           {"trials", "5", "has no option"},
                                           {"for", "fun", "unknown --for"},
                                           {"exact", "yes", "takes no value"},
                                           {"target", NULL, "needs a value"}};
    ask(LL_SIZE, (const char *[]){NULL});
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        ck_assert_int_eq(ll_set_option(&options, wrong[i][0], wrong[i][1], &error), LL_BAD_INPUT);
        ck_assert_ptr_nonnull(strstr(error.cause.text, wrong[i][2]));
    }
    for (int seed = 1; seed <= 100; seed++)
        MUST(ll_set_option(&options, "seed", ll_say("%d", seed).text, &error));
    ck_assert_str_eq(ll_option_value(&options, "seed"), "100");
    ck_assert_str_eq(options.overrides[0].value, "1");
    clean_up();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_function_is_scored_at_every_point);
    tcase_add_test(tests, a_function_is_searched);
    tcase_add_loop_test(tests, a_functions_failure_ends_the_work, 0, 3);
    tcase_add_loop_test(tests, scoring_can_be_stopped, 0, 2);
    tcase_add_test(tests, a_sizing_is_watched_and_written);
    tcase_add_test(tests, sizing_can_be_stopped);
    tcase_add_test(tests, options_are_checked_as_on_the_command_line);
}
