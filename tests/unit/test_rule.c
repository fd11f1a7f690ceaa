/* The reader and the evaluator of `admit` rules. */
#include "tests/support/plain_rule.h"
#include "tests/support/reading_checks.h"

#include "model/rule_text.h"

#include <gsl/gsl_rng.h>
#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static const int calls[] = {1, 3}, occupancy[] = {8, 2};

/* The rule's value in the state above, or NaN with the reason in `error`. */
static double value_of(const char *text, ll_error *error)
{
    ll_rules *rules = NULL;
    double chance = NAN;
    if (ll_rules_open(system_with_rule(text), &rules, error) == LL_OK)
        (void)ll_rule_chance(rules, 1, calls, occupancy, &chance, error);
    ll_rules_close(rules);
    return chance;
}

static const struct {
    const char *text;
    double value;
} values[] = {
    {"n >= 3 ? 0.5 : 1", 0.5},
    {"n / j", 0.375},
    {"n1 / j2", 0.5},
    {"n == n2 && n2 == n_b && n1 == n_a && j == j1 && j1 == j_A && j2 == j_B", 1},
    {"T - t + t / 10", 0.25},
    {"1 || 1 && 0", 1},
    {"0.5 && 0.25", 1},
    {"1 - 0.5 - 0.25", 0.25},
    {"1 / 2 / 2", 0.25},
    {"- -0.5 * -+-1", 0.5},
    {"n < 1 ? 0 : n < 4 ? .25 : 1.", 0.25},
    {"max(0, min(1, t + 1 - n, 2))", 0.5},
    {"125e-3 + 010 / 80", 0.25},
};

START_TEST(rules_have_their_values)
{
    ll_error error;
    ck_assert_double_eq(value_of(values[_i].text, &error), values[_i].value);
}
END_TEST

static const char *const mistakes[][2] = {
    {"n = 3", "character 3 ('= 3'): = is not an operator"},
    {"n += 1", "character 4"},
    {"n ^ 2", "there are no powers"},
    {"n % 2", "character 3"},
    {"!n", "! is not an operator"},
    {"sin(n)", "the only functions are min and max"},
    {"rnd() < 0.5", "the only functions are min and max"},
    {"_pi", "unknown name '_pi'"},
    {"\"text\"", "no meaning in a rule"},
    {"n; 1", "no meaning in a rule"},
    {"n \u2264 3", "character 3"},
    {"n < 3 and j < 4", "&& for and"},
    {"0,5", "write decimals with a point"},
    {"1 < n < 3", "character 7 ('< 3'): two comparisons in a row"},
    {"2n", "an operator is missing"},
    {"n <", "at its end: a value is missing"},
    {"n < 3 ? 1", "character 7 ('? 1'): this ? has no :"},
    {"(n < 3", "character 1 ('(n < 3'): this bracket is never closed"},
    {"n < 3)", "closes nothing"},
    {"min(n)", "two values or more"},
    {"1e999", "not a number"},
    {"n3", "the last is n2"},
    {"j0", "names no link"},
    {"n_c", "use one of: n_a, n_b"},
    {"n - j2 * n1 + 1", "gives 2 in the state n2 = 3, n1 = 1, j2 = 2"},
    {"-0.1", "gives -0.1 in every state"},
    {"min(1, 0 / (n - 3))", "gives no number"},
};

START_TEST(mistakes_are_named_at_their_place)
{
    ll_error error = {0};
    ck_assert(isnan(value_of(mistakes[_i][0], &error)));
    ck_assert_msg(strstr(ll_error_text(&error).text, mistakes[_i][1]), "%s gave: %s",
                  mistakes[_i][0], ll_error_text(&error).text);
}
END_TEST

static double value_of_repeats(const char *before, const char *after, int count, ll_error *error)
{
    ll_buffer text = {0};
    for (int i = 0; i < 2 * count + 1; i++)
        ll_buffer_printf(&text, "%s", i < count ? before : i == count ? "1" : after);
    const double value = value_of(text.bytes, error);
    ll_buffer_free(&text);
    return value;
}

START_TEST(the_limits_can_be_reached_but_not_passed)
{
    ll_error error;
    ck_assert_double_eq(value_of_repeats("min(n,", ")", LL_MAX_RULE_NESTING, &error), 1);
    ck_assert(isnan(value_of_repeats("(", ")", LL_MAX_RULE_NESTING + 1, &error)));
    ck_assert_ptr_nonnull(strstr(error.cause.text, "nesting is past the limit of 32"));
    ck_assert_double_eq(value_of_repeats("0?0:", "", LL_MAX_RULE_LENGTH / 4 - 1, &error), 1);
    ck_assert_double_eq(value_of_repeats("1*", "", LL_MAX_OPERANDS - 1, &error), 1);
    ck_assert(isnan(value_of_repeats("1*", "", LL_MAX_OPERANDS, &error)));
    ck_assert_ptr_nonnull(strstr(error.cause.text, "past the limit of 2000 bytes"));
}
END_TEST

START_TEST(a_name_that_a_rule_would_cut_is_refused)
{
    assert_refused(ONE_LINK "classes = ({ name = 'a'; bandwidth = 1; load = 1; },\n"
                            "{ name = 'a-1'; bandwidth = 1; load = 1; admit = 'n_a-1 < 2'; });",
                   NULL, 3, "write n2 for that class");
}
END_TEST

#define PICK(random, words) (words)[gsl_rng_uniform_int(random, COUNT(words))]

/* In a pattern, # stands for a smaller expression. */
// NOLINTNEXTLINE(misc-no-recursion): `depth` falls
static void draw(gsl_rng *random, int depth, ll_buffer *text)
{
    static const char *const leaves[] = {"n", "n1", "j", "j_B", "t", "0", "1", "0.1", "3"};
    static const char *const patterns[] = {"#+#",        "#-#",      "#*#",       "#/#",
                                           "-#",         "(#)",      "#&&#",      "#||#",
                                           "#?#:#",      "(#?#:#)",  "((#)<(#))", "((#)>=(#))",
                                           "((#)==(#))", "min(#,#)", "max(#,#,#)"};
    for (const char *at = depth ? PICK(random, patterns) : PICK(random, leaves); *at; at++) {
        if (*at == '#')
            draw(random, (int)gsl_rng_uniform_int(random, (unsigned long)depth), text);
        else
            ll_buffer_add(text, at, 1);
    }
}

START_TEST(random_rules_agree_with_a_second_reading)
{
    enum { RULES = 1000, DEPTH = 5, STATES = 4 };
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    int between_0_and_1 = 0;
    for (int r = 0; r < RULES; r++) {
        ll_buffer text = {0};
        ll_buffer_printf(&text, "0.5 + 0.01 * (");
        draw(random, DEPTH, &text);
        ll_buffer_printf(&text, ")");
        ll_rules *rules = NULL;
        ll_error error;
        ck_assert_msg(ll_rules_open(system_with_rule(text.bytes), &rules, &error) == LL_OK,
                      "%s: %s", text.bytes, error.cause.text);
        for (int s = 0; s < STATES; s++) {
            const int state[] = {s, (s + r) % 3, 2 * s, r % 2};
            if (!rule_agrees(rules, text.bytes, state, state + 2))
                ck_abort_msg("%s differs in state %d", text.bytes, s);
            between_0_and_1 += fabs(plain_rule_value(text.bytes, state, state + 2) - 0.5) < 0.5;
        }
        ll_rules_close(rules);
        ll_buffer_free(&text);
    }
    ck_assert_int_gt(between_0_and_1, RULES * STATES / 2);
    gsl_rng_free(random);
}
END_TEST

/* Returns NULL if every value was right. */
static void *evaluate_many(void *system)
{
    enum { OPENINGS = 50, STATES = 200 };
    bool is_right = true;
    for (int opening = 0; is_right && opening < OPENINGS; opening++) {
        ll_rules *rules = NULL;
        ll_error error;
        is_right = ll_rules_open(system, &rules, &error) == LL_OK;
        for (int n = 0; is_right && n < STATES; n++) {
            double chance = 0;
            is_right =
                ll_rule_chance(rules, 1, (int[]){0, n}, occupancy, &chance, &error) == LL_OK &&
                chance == 0.5 / (n + 1);
        }
        ll_rules_close(rules);
    }
    return is_right ? NULL : system;
}

START_TEST(threads_do_not_disturb_one_another)
{
    void *system = (void *)system_with_rule("min(1, 0.5 / (n + 1))"), *failure = NULL;
    pthread_t threads[4];
    for (int t = 0; t < COUNT(threads); t++)
        ck_assert_int_eq(pthread_create(&threads[t], NULL, evaluate_many, system), 0);
    for (int t = 0; t < COUNT(threads); t++) {
        pthread_join(threads[t], &failure);
        ck_assert_ptr_null(failure);
    }
}
END_TEST

START_TEST(a_locale_with_decimal_commas_changes_nothing)
{
    ck_assert_ptr_nonnull(setlocale(LC_ALL, "tr_TR.ISO-8859-9"));
    ll_error error;
    const double value = value_of("min(0.75, T / 4)", &error);
    setlocale(LC_ALL, "C");
    ck_assert_double_eq(value, 0.625);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, rules_have_their_values, 0, COUNT(values));
    tcase_add_loop_test(tests, mistakes_are_named_at_their_place, 0, COUNT(mistakes));
    tcase_add_test(tests, the_limits_can_be_reached_but_not_passed);
    tcase_add_test(tests, a_name_that_a_rule_would_cut_is_refused);
    tcase_add_test(tests, random_rules_agree_with_a_second_reading);
    tcase_add_test(tests, threads_do_not_disturb_one_another);
    if (getenv("LOCPATH"))
        tcase_add_test(tests, a_locale_with_decimal_commas_changes_nothing);
}
