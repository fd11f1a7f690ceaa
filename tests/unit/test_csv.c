/* CSV files as spreadsheets save them, read as measured durations. */
#include "tests/support/reading_checks.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BYTES(text) text, sizeof(text) - 1
#define NAMED "holding = 2; distribution = { column = \"duration\";"
#define SECOND "holding = 2; distribution = { column = 2;"
#define ONLY "holding = 2; distribution = {"

typedef struct {
    const char *keys, *bytes;
    size_t size;
    const char *message; /* NULL for none */
} durations_file;

/* Returns the status. The scenario is in another folder than the working one. */
static ll_status read_durations(const durations_file *file, ll_buffer *meaning)
{
    char folder[] = "/tmp/losslab-csv-XXXXXX", path[64];
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/d.csv", folder);
    FILE *out = fopen(path, "wb");
    ck_assert_uint_eq(fwrite(file->bytes, 1, file->size, out), file->size);
    fclose(out);

    ll_buffer text = {0}, messages = {0};
    ll_buffer_printf(&text,
                     ONE_LINK ONE_CLASS("bandwidth = 1; load = 1; %s kind = \"empirical\"; "
                                        "file = \"d.csv\"; };"),
                     file->keys);
    ll_scenario scenario;
    ll_diagnostics diagnostics = {0};
    const ll_status status =
        ll_scenario_parse(path, text.bytes, text.size, NULL, 0, &scenario, &diagnostics);
    unlink(path);
    rmdir(folder);
    list_messages(&diagnostics, &messages);
    ck_assert_msg(file->message ? !!strstr(ll_buffer_text(&messages), file->message)
                                : !messages.size,
                  "%s gave '%s'", file->bytes, ll_buffer_text(&messages));
    if (status == LL_OK)
        describe_point(&scenario, 0, meaning);
    ll_scenario_free(&scenario);
    ll_diagnostics_free(&diagnostics);
    ll_buffer_free(&text);
    ll_buffer_free(&messages);
    return status;
}

/* Each holds 3.5 and 0.5, or a multiple of them. */
static const durations_file readable[] = {
    {NAMED, BYTES("id,duration\n1,3.5\n2,0.5\n"), NULL},
    {NAMED,
     BYTES("\xEF\xBB\xBF"
           "duration,id\r\n3.5,1\r\n0.5,2"),
     NULL},
    {NAMED, BYTES("id;duration\r1;3,5\r2;0,5\r"), NULL},
    {NAMED, BYTES("id;duration\n1;3.5\n2;0.5\n"), NULL},
    {NAMED, BYTES("id;duration\n1;3,500\n2;0,500\n"), NULL},
    {NAMED, BYTES("id\tduration\n1\t3,5\n2\t5E-1\n"), NULL},
    {NAMED, BYTES("id|duration\n1|3.5\n2|.5\n"), NULL},
    {NAMED, BYTES("sep=;\nid;duration\n1;3,5\n2;0,5\n"), NULL},
    {NAMED, BYTES("id,duration\n1,\"3,5\"\n2,\"0,5\"\n"), NULL},
    {NAMED, BYTES("Calls; March, 2024\n\nid, DURATION \n,\n1, 3.5\xC2\xA0\n\n2,0.5\n,,\n"), NULL},
    {NAMED, BYTES("Duration;;\n;;\nid;Duration;\n1;3,5;\n2;;\n3;0,5;\n"), NULL},
    {NAMED, BYTES("who,duration\n\"a,\n\"\"b\"\"\",3.5\nZ\xFCrich,0.5\n"), NULL},
    {NAMED, BYTES("duration\n3,5\n0,5\n"), NULL},
    {SECOND, BYTES("1,3.5\n2,0.5\n"), NULL},
    {SECOND, BYTES("Calls\nid;time\n1;3,5\n2;0,5\n"), NULL},
    {SECOND, BYTES("1,7\n2,1\n"), "warning: commas are read as standing between columns"},
    {ONLY, BYTES("3.5\n0.5\n"), NULL},
    {ONLY, BYTES("2024 calls, by length\n\nseconds\n3.5\n0.5\n"), NULL},
    {ONLY, BYTES("Calls, by length\n\nseconds\n3,5\n0,5\n"), NULL},
    {ONLY, BYTES("seconds\nn/a\n3.5\n0.5\n"), "d.csv:2: warning: 'n/a' is taken as the header"},
    {ONLY,
     BYTES("\xFF\xFEt\0\n\0"
           "7\0\r\0\n\0"
           "1\0"),
     NULL},
    {ONLY,
     BYTES("\xFE\xFF\0t\0\n\0"
           "7\0\n\0"
           "1"),
     NULL},
    {"distribution = {", BYTES("3.5\n0.5\n"), "write holding = \"measured\" to keep their scale"},
};

START_TEST(files_give_the_clean_result)
{
    ll_buffer meaning = {0};
    ck_assert_int_eq(read_durations(&readable[_i], &meaning), LL_OK);
    ck_assert_msg(strstr(meaning.bytes, "empirical cv 0.75 0.25 1.75 exp"), "%s", meaning.bytes);
    ll_buffer_free(&meaning);
}
END_TEST

static const durations_file refused[] = {
    {NAMED, BYTES("id,length\n1,2\n"), "d.csv:1: no column is named 'duration'"},
    {NAMED, BYTES("duration,Duration\n1,2\n"), "d.csv:1: more than one column"},
    {NAMED, BYTES("id,duration\n1,3,5\n"), "d.csv:2: this row has 3 cells"},
    {NAMED, BYTES("id;duration\n1;1.234\n"), "d.csv:2: 1.234 may have a decimal mark or"},
    {NAMED, BYTES("id,duration\n1,\"1,234\"\n"), "d.csv:2: 1,234 may have a decimal mark or"},
    {NAMED, BYTES("id;duration\n1;0,5\n2;1.5\n"), "d.csv:3: 1.5 does not fit"},
    {NAMED, BYTES("id,duration\n\"a\nb\",1\n\n2,-1\n"), "d.csv:5: the duration -1 is negative"},
    {NAMED, BYTES("id,duration\n1,2\n\"3,4\n"), "d.csv:3: a quote is never closed"},
    {NAMED, BYTES("duration\nnan\n1e999\n"), "d.csv:2: 'nan' is not a number (2 rows are like"},
    {NAMED, BYTES("duration\n0\n0\n"), "no duration above 0"},
    {NAMED, BYTES("duration\n"), "no duration above 0"},
    {NAMED, BYTES("id,duration\n1,2\n2,3\nTOTAL:,5\n"), "d.csv:4: the row 'TOTAL:' is a summary"},
    {ONLY, BYTES(""), "no duration above 0"},
    {ONLY, BYTES("1\n2\0\n3\n"), "d.csv:2: a NUL"},
    {ONLY, BYTES("3,5\n0,5\n"), "decimal commas"},
    {ONLY, BYTES("id,seconds\n1,2.5\n3.5\n"), "has 2 columns"},
    {ONLY, BYTES("12s\n13\n"), "d.csv:1: '12s' is not a number"},
    {ONLY, BYTES("seconds\n1O.5\n13\n"), "d.csv:2: '1O.5' is not a number"},
    {ONLY, BYTES("seconds\n1\nn/a\n"), "d.csv:3: 'n/a' is not a number"},
    {"distribution = { column = 0;", BYTES("1\n"), "columns count from 1"},
};

START_TEST(faults_are_named_at_their_line)
{
    ll_buffer meaning = {0};
    ck_assert_int_eq(read_durations(&refused[_i], &meaning), LL_BAD_INPUT);
}
END_TEST

START_TEST(a_total_without_a_label_gets_a_warning)
{
    const durations_file file = {ONLY, BYTES("1.5\n2\n4\n7.5\n"), "d.csv:4: warning: the last"};
    ll_buffer meaning = {0};
    ck_assert_int_eq(read_durations(&file, &meaning), LL_OK);
    ll_buffer_free(&meaning);
}
END_TEST

START_TEST(a_missing_file_is_named)
{
    assert_refused(SMALL, "classes.a.distribution={ kind = \"empirical\"; file = \"absent.csv\"; }",
                   0, "absent.csv: cannot read");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, files_give_the_clean_result, 0, COUNT(readable));
    tcase_add_loop_test(tests, faults_are_named_at_their_line, 0, COUNT(refused));
    tcase_add_test(tests, a_total_without_a_label_gets_a_warning);
    tcase_add_test(tests, a_missing_file_is_named);
}
