/* Keeps docs/scenarios.md in step with the reader. */
#include "tests/support/reading_checks.h"

#include "src/config/keys.h"
#include "src/text/decode.h"
#include "src/text/number.h"

#include <stdlib.h>
#include <string.h>

static ll_buffer manual(void)
{
    ll_buffer text = {0};
    ll_error error;
    ck_assert_int_eq(ll_read_file("docs/scenarios.md", &text, &error), LL_OK);
    return text;
}

/* 1e6 rather than 1000000 or 1e+06. */
static void add_number(ll_buffer *row, double value)
{
    const double power = value == 0 ? 0 : log10(fabs(value));
    if (fabs(power) >= 4 && fabs(power - round(power)) < 1e-12)
        ll_buffer_printf(row, "%s1e%.0f", value < 0 ? "-" : "", power);
    else
        ll_buffer_printf(row, "%s", ll_format_number(value).text);
}

/* The first three cells of a key's row: its name, its values and its default. */
static void start_row(const ll_key *key, ll_buffer *row)
{
    static const char *const types[] = {[LL_KEY_WHOLE] = "whole, ",
                                        [LL_KEY_REAL] = "",
                                        [LL_KEY_SEED] = "whole, 64 bits",
                                        [LL_KEY_TEXT] = "text",
                                        [LL_KEY_CHOICE] = "",
                                        [LL_KEY_GROUP] = "group",
                                        [LL_KEY_LIST] = "groups, up to ",
                                        [LL_KEY_SCALAR] = "number or text",
                                        [LL_KEY_SCALARS] = "list, up to ",
                                        [LL_KEY_SWITCH] = "`true`, `false`"};
    const bool is_number = key->type == LL_KEY_WHOLE || key->type == LL_KEY_REAL;
    ll_buffer_printf(row, "\n| `%s` | %s", key->name, types[key->type]);
    if (is_number) {
        add_number(row, key->least);
        ll_buffer_printf(row, " to ");
    }
    if (is_number || key->type == LL_KEY_LIST || key->type == LL_KEY_SCALARS)
        add_number(row, key->most);
    for (int i = 0; key->type != LL_KEY_SWITCH && key->choices && key->choices[i]; i++)
        ll_buffer_printf(row, "%s`\"%s\"`", i || is_number ? ", " : "", key->choices[i]);
    ll_buffer_printf(row, " | ");
    if (key->type == LL_KEY_CHOICE && !isnan(key->fallback))
        ll_buffer_printf(row, "`\"%s\"` |", key->choices[(int)key->fallback]);
    if ((is_number || key->type == LL_KEY_SEED) && !isnan(key->fallback)) {
        add_number(row, key->fallback);
        ll_buffer_printf(row, " |");
    }
}

/* A table's first header cell names the keys whose children it lists. */
static char *table_of(const char *text, const ll_key *parent)
{
    ll_buffer name = {0};
    ll_buffer_printf(&name, "`%s`", parent->name);
    const char *table = text;
    do {
        table = strstr(table + 1, "\n| Key of ");
        ck_assert_msg(table, "no table of the keys of %s", parent->name);
    } while (!strstr(table, name.bytes) || strstr(table, name.bytes) > strchr(table + 2, '|'));
    ll_buffer_free(&name);
    return strndup(table, (size_t)(strstr(table, "\n\n") - table));
}

static void check_keys(const char *text, const ll_key *parent)
{
    char *table = parent == &ll_scenario_key ? table_of(text, &(ll_key){.name = "FILE"})
                                             : table_of(text, parent);
    int unmatched_rows = 0;
    for (const char *at = table; (at = strstr(at + 1, "\n| `"));)
        unmatched_rows++;
    for (const ll_key *key = parent->children; key->name; key++, unmatched_rows--) {
        ll_buffer row = {0};
        start_row(key, &row);
        ck_assert_msg(strstr(table, row.bytes), "the table of %s needs a row that starts%s",
                      parent->name, row.bytes);
        ll_buffer_free(&row);
        if (key->children && strcmp(key->name, "figures") != 0) /* which has its own page */
            check_keys(text, key);
    }
    ck_assert_msg(!unmatched_rows, "the table of %s has a row too many", parent->name);
    free(table);
}

START_TEST(the_tables_have_every_key_with_its_range_and_default)
{
    ll_buffer text = manual();
    check_keys(text.bytes, &ll_scenario_key);
    ll_buffer_free(&text);
}
END_TEST

START_TEST(the_examples_are_valid)
{
    ll_buffer text = manual();
    int count = 0;
    for (char *at = text.bytes; (at = strstr(at, "```cfg\n")); count++) {
        char *example = strchr(at, '\n');
        at = strstr(example, "```");
        *at++ = '\0';
        assert_same(example, NULL, example);
    }
    ck_assert_int_ge(count, 4);
    ll_buffer_free(&text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_tables_have_every_key_with_its_range_and_default);
    tcase_add_test(tests, the_examples_are_valid);
}
