/* The public interface, as a caller sees it. */
#include "tests/support/support.h"

#include <losslab/losslab.h>

#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define OK(call) ck_assert_msg((call) == LOSSLAB_OK, "%s", losslab_messages(scenario))
#define FAILS(call, status, words)                                                                 \
    ck_assert_msg((call) == (status) && strstr(losslab_messages(scenario), words), "%s",           \
                  losslab_messages(scenario))

/* Erlang's B for half an erlang on two units: (1/8) / (1 + 1/2 + 1/8). */
static const double blocking = 1.0 / 13;

static losslab_scenario *two_units(void)
{
    losslab_scenario *scenario = losslab_scenario_new();
    OK(losslab_set_number(scenario, "link.capacity", 2));
    OK(losslab_set(scenario, "classes.a", "{ bandwidth = 1; }"));
    OK(losslab_set_number(scenario, "classes.a.load", 0.5));
    OK(losslab_set_number(scenario, "simulation.calls", 5000));
    return scenario;
}

static double lost(const losslab_results *results, int point, losslab_column column)
{
    return losslab_value(results, point, losslab_find_row(results, point, "a", "call_congestion"),
                         column);
}

static char *simulated_csv(losslab_scenario *scenario)
{
    losslab_results *results = NULL;
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (losslab_simulate(scenario, &results) == LOSSLAB_OK)
        losslab_write(results, LOSSLAB_CSV, out);
    fclose(out);
    losslab_results_free(results);
    return text;
}

START_TEST(a_scenario_built_in_code_gets_three_answers)
{
    losslab_scenario *scenario = two_units();
    losslab_results *solved = NULL, *simulated = NULL;
    OK(losslab_solve(scenario, &solved));
    OK(losslab_use_exact_chain(scenario, 1));
    OK(losslab_set(scenario, "simulation.confidence", "0.9999"));
    OK(losslab_simulate(scenario, &simulated));
    losslab_scenario_free(scenario);

    assert_close(lost(solved, 0, LOSSLAB_ANALYTIC), blocking, 1e-12);
    ck_assert(isnan(lost(solved, 0, LOSSLAB_SIMULATED)) && isnan(lost(solved, 0, LOSSLAB_EXACT)));
    ck_assert(losslab_method(solved, 0) && losslab_method_is_exact(solved, 0));
    assert_close(lost(simulated, 0, LOSSLAB_EXACT), blocking, 1e-9);
    assert_close(lost(simulated, 0, LOSSLAB_SIMULATED), blocking, 0.1);
    ck_assert(lost(simulated, 0, LOSSLAB_CI_LOW) < blocking);
    ck_assert(lost(simulated, 0, LOSSLAB_CI_HIGH) > blocking);
    losslab_results_free(solved);
    losslab_results_free(simulated);
}
END_TEST

START_TEST(a_file_replaces_what_was_set_and_results_can_be_walked)
{
    losslab_scenario *scenario = two_units();
    losslab_results *results = NULL;
    OK(losslab_load_file(scenario, "tests/data/inputs/same/utf16.cfg"));
    FAILS(losslab_load_file(scenario, "absent.cfg"), LOSSLAB_BAD_INPUT, "absent.cfg: cannot read");
    OK(losslab_solve(scenario, &results));
    ck_assert_int_eq(losslab_point_count(results), 2);
    ck_assert_str_eq(losslab_axis_name(results, 0), "A");
    ck_assert_str_eq(losslab_axis_value(results, 1, 0), "14.5");
    ck_assert_int_eq(losslab_find_row(results, 0, "a", "call_congestion"), -1);
    const int rows = losslab_row_count(results, 1);
    ck_assert_int_eq(rows, 9); /* three for each class, the link's, and two of all calls */
    for (int row = 0; row < rows; row++)
        ck_assert_int_eq(row, losslab_find_row(results, 1, losslab_subject(results, 1, row),
                                               losslab_measure(results, 1, row)));

    ck_assert(!losslab_axis_name(results, 1) && !losslab_axis_value(results, 2, 0));
    ck_assert(!losslab_subject(results, 1, rows) && !losslab_measure(results, -1, 0));
    ck_assert(!losslab_row_count(results, 2) && !losslab_method(results, 2));
    ck_assert(isnan(losslab_value(results, 0, -1, LOSSLAB_ANALYTIC)));
    ck_assert(isnan(losslab_value(results, 0, 0, (losslab_column)5)));
    FILE *full = fopen("/dev/full", "w");
    ck_assert_int_eq(losslab_write(results, LOSSLAB_TABLE, full), LOSSLAB_FAILED);
    fclose(full);
    losslab_results_free(results);
    losslab_scenario_free(scenario);
}
END_TEST

START_TEST(mistakes_are_named_and_can_be_taken_back)
{
    losslab_scenario *scenario = two_units();
    losslab_results *results = NULL;
    OK(losslab_set(scenario, "classes.a.lod", "1"));
    OK(losslab_set_number(scenario, "link.capacity", NAN));
    FAILS(losslab_solve(scenario, &results), LOSSLAB_BAD_INPUT, "did you mean 'load'?");
    ck_assert(!results && strstr(losslab_messages(scenario), "key link.capacity: capacity = NaN"));
    OK(losslab_set(scenario, "classes.a.lod", NULL));
    OK(losslab_set_number(scenario, "link.capacity", 2));
    OK(losslab_check(scenario));
    ck_assert_str_eq(losslab_messages(scenario), "");

    FAILS(losslab_use_method(scenario, "reduced-lod"), LOSSLAB_BAD_INPUT, "'reduced-load'?");
    FAILS(losslab_use_threads(scenario, -1), LOSSLAB_BAD_INPUT, "out of range");
    OK(losslab_set(scenario, "link.limit", "3"));
    FAILS(losslab_check(scenario), LOSSLAB_OK, "warning: limit is above capacity");
    OK(losslab_load_text(scenario, "\nlink = 3;"));
    FAILS(losslab_check(scenario), LOSSLAB_BAD_INPUT, "scenario:2: ");
    losslab_scenario_free(scenario);
}
END_TEST

START_TEST(a_system_without_a_formula_has_a_note)
{
    losslab_scenario *scenario = two_units();
    losslab_results *results = NULL;
    OK(losslab_set(scenario, "link.limit", "3"));
    OK(losslab_set(scenario, "classes.b", "{ kind = \"elastic\"; bandwidth = 1; load = 1; }"));
    OK(losslab_solve(scenario, &results));
    ck_assert(isnan(lost(results, 0, LOSSLAB_ANALYTIC)) && !losslab_method(results, 0));
    ck_assert(losslab_note(results, 0, 0, 0) && !losslab_note(results, 0, 0, 1));
    losslab_results_free(results);
    OK(losslab_use_method(scenario, "reduced-load"));
    FAILS(losslab_solve(scenario, &results), LOSSLAB_NOT_APPLICABLE, "reduced-load");
    losslab_scenario_free(scenario);
}
END_TEST

static int column_named(const losslab_answer *answer, const char *name)
{
    int column = 0;
    while (strcmp(losslab_answer_column(answer, column), name) != 0)
        column++;
    return column;
}

static double first_number(const losslab_answer *answer, const char *name)
{
    return losslab_answer_numbers(answer, column_named(answer, name))[0];
}

static const char *first_text(const losslab_answer *answer, const char *name)
{
    return losslab_answer_texts(answer, column_named(answer, name))[0];
}

static bool writes(const losslab_answer *answer, losslab_format format, const char *words)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    const losslab_status status = losslab_answer_write(answer, format, out);
    fclose(out);
    const bool has_words = status == LOSSLAB_OK && strstr(text, words);
    free(text);
    return has_words;
}

#define OPTIONS(...) ((const char *const[]){__VA_ARGS__, NULL})

START_TEST(answers_outlive_their_scenario)
{
    losslab_scenario *scenario = losslab_scenario_new();
    losslab_answer *sized = NULL, *ran = NULL, *checked = NULL;
    OK(losslab_load_text(scenario, "{\"title\": \"T\", \"link\": {\"capacity\": 2}, \"classes\": "
                                   "[{\"name\": \"a\", \"bandwidth\": 1, \"load\": 0.5}]}"));
    OK(losslab_ask(scenario, "size", OPTIONS("target=0.02"), &sized));
    OK(losslab_use_exact_chain(scenario, 1));
    OK(losslab_ask(scenario, "run", OPTIONS("calls=1000"), &ran));
    OK(losslab_ask(scenario, "check", NULL, &checked));
    losslab_scenario_free(scenario);

    ck_assert_double_eq(first_number(sized, "value"), 3); /* which blocks 1/79 */
    ck_assert_int_eq(losslab_answer_rows(sized), 1);
    ck_assert_int_eq(losslab_answer_cells(sized, 2), LOSSLAB_WHOLES);
    ck_assert(!losslab_answer_column(sized, 3) && !losslab_answer_texts(sized, 2));
    ck_assert(writes(sized, LOSSLAB_CSV, "1,link.capacity,3\n"));
    ck_assert(!writes(sized, LOSSLAB_LATEX, "") && !writes(sized, (losslab_format)-1, ""));
    ck_assert_double_eq_tol(first_number(ran, "exact"), blocking, 1e-12);
    ck_assert(writes(ran, LOSSLAB_JSON, "\"weights\""));
    ck_assert_str_eq(losslab_answer_title(ran), "T");
    ck_assert_str_eq(losslab_answer_label(ran, "call_congestion"), "Call congestion (probability)");
    ck_assert(writes(checked, LOSSLAB_CSV, "item,value\nScenario,valid\nTitle,T\n"));
    losslab_answer_free(sized);
    losslab_answer_free(ran);
    losslab_answer_free(checked);
}
END_TEST

START_TEST(a_bad_question_gets_no_answer)
{
    losslab_scenario *scenario = two_units();
    losslab_answer *answer = NULL;
    FAILS(losslab_ask(scenario, "sovle", NULL, &answer), LOSSLAB_BAD_INPUT, "'solve'?");
    FAILS(losslab_ask(scenario, "size", OPTIONS("traget=1"), &answer), LOSSLAB_BAD_INPUT,
          "--target?");
    FAILS(losslab_ask(scenario, "solve", OPTIONS("set=link.capacity=x"), &answer),
          LOSSLAB_BAD_INPUT, "is not a number");
    FAILS(losslab_ask(scenario, "score", OPTIONS("search", "range=lnk=1:2"), &answer),
          LOSSLAB_BAD_INPUT, "lnk");
    ck_assert_ptr_null(answer);
    losslab_scenario_free(scenario);
}
END_TEST

/* The context is the subject that it answers for, or NULL to give up. */
static int one_tenth(void *subject, const char *scenario_json, losslab_sheet *sheet)
{
    ck_assert_ptr_nonnull(strstr(scenario_json, "\"capacity\":2"));
    if (subject)
        losslab_give(sheet, subject, "call_congestion", 0.1);
    return !subject;
}

START_TEST(a_callers_function_is_scored)
{
    losslab_scenario *scenario = two_units();
    losslab_answer *answer = NULL, *none = NULL;
    OK(losslab_add_approximation(scenario, "tenth", one_tenth, "a"));
    OK(losslab_ask(scenario, "score", NULL, &answer));
    OK(losslab_add_approximation(scenario, "lost", one_tenth, "b"));
    FAILS(losslab_ask(scenario, "score", NULL, &none), LOSSLAB_BAD_INPUT, "lost: ");
    OK(losslab_add_approximation(scenario, NULL, NULL, NULL));
    OK(losslab_add_approximation(scenario, "quitter", one_tenth, NULL));
    FAILS(losslab_ask(scenario, "score", NULL, &none), LOSSLAB_CANCELLED, "stopped");
    losslab_scenario_free(scenario);
    ck_assert_str_eq(first_text(answer, "method"), "tenth");
    ck_assert_double_eq_tol(first_number(answer, "relative_error"), 0.3, 1e-9);
    ck_assert(writes(answer, LOSSLAB_JSON, "tenth") && writes(answer, LOSSLAB_TABLE, "tenth"));
    losslab_answer_free(answer);
}
END_TEST

static int cancel_once_under_way(void *last, double done)
{
    *(double *)last = done;
    return done > 0;
}

static int count_warning(void *count, int is_warning, const char *text)
{
    *(int *)count += is_warning && strstr(text, "limit is above capacity");
    return 0;
}

START_TEST(work_is_followed_and_cancelled)
{
    losslab_scenario *scenario = two_units();
    losslab_results *results = NULL;
    double done = 0;
    int warnings = 0;
    OK(losslab_set(scenario, "link.limit", "3"));
    OK(losslab_set(scenario, "simulation.calls", "1e11"));
    losslab_on_progress(scenario, cancel_once_under_way, &done);
    losslab_on_message(scenario, count_warning, &warnings);
    ck_assert_int_eq(losslab_simulate(scenario, &results), LOSSLAB_CANCELLED);
    ck_assert(!results && done > 0 && done < 1 && warnings == 1);
    ck_assert_str_eq(losslab_messages(scenario), "stopped\n");
    losslab_scenario_free(scenario);
}
END_TEST

static void *simulate_on_a_thread(void *scenario)
{
    return simulated_csv(scenario);
}

START_TEST(scenarios_run_side_by_side)
{
    losslab_scenario *scenario = two_units(), *other = two_units();
    OK(losslab_use_threads(scenario, 3));
    pthread_t thread;
    void *others = NULL;
    ck_assert_int_eq(pthread_create(&thread, NULL, simulate_on_a_thread, other), 0);
    char *own = simulated_csv(scenario);
    pthread_join(thread, &others);
    ck_assert(strstr(own, "1,a,call_congestion,0.0") && !strcmp(own, others));
    free(own);
    free(others);
    losslab_scenario_free(scenario);
    losslab_scenario_free(other);
}
END_TEST

/* Turkish has decimal commas, and its I is not the capital of i. mk/test_api.mk builds it. */
START_TEST(the_callers_locale_changes_nothing)
{
    char *texts[2];
    for (int is_turkish = 0; is_turkish < 2; is_turkish++) {
        ck_assert_ptr_nonnull(setlocale(LC_ALL, is_turkish ? "tr_TR.ISO-8859-9" : "C"));
        losslab_scenario *scenario = two_units();
        OK(losslab_set(scenario, "classes.b", "{ BANDWIDTH = 1; load = 0.25; }"));
        OK(losslab_set(scenario, "sweep.x", "{ key = 'classes.b.holding'; values = [0.5]; }"));
        texts[is_turkish] = simulated_csv(scenario);
        ck_assert_str_eq(localeconv()->decimal_point, is_turkish ? "," : ".");
        losslab_scenario_free(scenario);
    }
    setlocale(LC_ALL, "C");
    ck_assert(strstr(texts[0], ",0.5\n") && !strcmp(texts[0], texts[1]));
    free(texts[0]);
    free(texts[1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_scenario_built_in_code_gets_three_answers);
    tcase_add_test(tests, a_file_replaces_what_was_set_and_results_can_be_walked);
    tcase_add_test(tests, mistakes_are_named_and_can_be_taken_back);
    tcase_add_test(tests, a_system_without_a_formula_has_a_note);
    tcase_add_test(tests, answers_outlive_their_scenario);
    tcase_add_test(tests, a_bad_question_gets_no_answer);
    tcase_add_test(tests, a_callers_function_is_scored);
    tcase_add_test(tests, work_is_followed_and_cancelled);
    tcase_add_test(tests, scenarios_run_side_by_side);
    if (getenv("LOCPATH"))
        tcase_add_test(tests, the_callers_locale_changes_nothing);
}
