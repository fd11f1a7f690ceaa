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
    ck_assert_int_le(diagnostics.errors, 1);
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
    {NAMED, BYTES("id,duration\n\"A,2\nB,3\n\"C\",4\n"), "d.csv:2: a quote is never closed"},
    {NAMED, BYTES("200,60\n201,5\n"), "or give the column's number"},
    {NAMED, BYTES("id,who,duration\n1,A,2\n,Total,2\n"), "d.csv:3: the row 'Total' is a summary"},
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
    {NAMED, BYTES("Calls\nid,length\n1,2\n"), "'duration' (line 2 has: id, length)"},
    {SECOND, BYTES("d,who\n1,Ann\n"), "d.csv:2: column 2 holds text such as 'Ann'"},
    {SECOND, BYTES("id length\n1 2\n"), "has no column 2"},
    {ONLY, BYTES("time\n0:00:60\n"), "d.csv:2: '0:00:60' is not a number"},
    {ONLY, BYTES("time\n12:01:23 AM\n"), "d.csv:2: '12:01:23 AM' is not a number"},
    {ONLY, BYTES("time\n1.5\n\"12,34.5\"\n"), "d.csv:3: '12,34.5' is not a number"},
    {ONLY, BYTES("PK\x03\x04\x14\0\0\0"), "is a workbook (.xlsx, .ods) or another ZIP archive"},
    {ONLY, BYTES("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1\0"), "save the sheet as CSV"},
    {NAMED, BYTES("<?xml version=\"1.0\"?>\n<Workbook>\n"), "a workbook or page in XML or HTML"},
    {ONLY "skip_zeros = true;", BYTES("0\n0:00:00\n"), "no duration above 0"},
    {"distribution = { column = 0;", BYTES("1\n"), "columns count from 1"},
};

START_TEST(faults_are_named_at_their_line)
{
    ll_buffer meaning = {0};
    ck_assert_int_eq(read_durations(&refused[_i], &meaning), LL_BAD_INPUT);
}
END_TEST

#define MEASURED "holding = \"measured\"; distribution = {"
#define BY_NAME MEASURED "column = \"d\";"
#define BY_NUMBER MEASURED "column = 2;"
#define MASTER_ROW(half, seconds)                                                                  \
    "\"\"," seconds ",\"\"\"Doe, J\"\" <1>\",\"Local/2@desk-0;" half "\",\"SIP/2|30|tT\",\"\"\n"

static const struct {
    double mean;
    durations_file file;
} records[] = {
    /* Marks inside cells, however many, do not make the separator. */
    {100, {BY_NAME, BYTES("id,d,uri\n1,50,sip:a;b;c;d\n2,150,sip:a;b;c;d\n"), NULL}},
    {100, {BY_NUMBER, BYTES("id,d,dial\n1,50,SIP/1|30|t|r\n2,150,SIP/2|30|t|r\n"), NULL}},
    {100, {BY_NUMBER, BYTES("uri,d\nsip:a;7;b,50\nsip:a;8;b,150\n"), NULL}},
    {100, {BY_NUMBER, BYTES("id;d;who\n1;50;Doe,J,Jr,x\n2;150;Roe,R,Sr,y\n"), NULL}},
    {100, {BY_NUMBER, BYTES("Name, first;d, s\nDoe, J;50,5\nRoe, R;149,5\n"), NULL}},
    {100, {BY_NUMBER, BYTES("Report;March\nid,d,to\n1,50,a;1\n2,150,a;2\n"), NULL}},
    {100, {BY_NUMBER, BYTES(MASTER_ROW("1", "50") MASTER_ROW("2", "150")), NULL}},
    {100, {BY_NUMBER, BYTES("1,50,Local/2@desk-0;1\n2,150,Local/2@desk-0;2\n"), NULL}},
    {100, {BY_NUMBER, BYTES("1,50,Local/2@d;1,\n2,150,Local/2@d;2,note\n"), NULL}},
    {100, {BY_NUMBER, BYTES("1,50,sip:a;b,\n2,100,sip:a;b,\n3,150,sip:a;b,note\n"), "at commas"}},
    {100, {BY_NUMBER, BYTES("a;b|c,50,Local/2@d;1\na;b|c,150,Local/2@d;2\n"), "at commas"}},
    {100, {BY_NAME, BYTES("note\td\n\t50\n\t150\n\t0:01:40\n"), "among clock times"}},
    {100, {BY_NUMBER, BYTES("1;50,5;3,2\n2;149,5;4,1\n"), NULL}},
    {100, {BY_NUMBER, BYTES("Local/2@d;1,50\nLocal/2@d;2,150\n"), "split at commas, but"}},
    {1.5, {BY_NUMBER, BYTES("a;1,25\nb;1,75\n"), "write separator = \"semicolon\" or \"comma\""}},
    {50, {BY_NUMBER "separator = \"comma\";", BYTES("a;1,25\nb;1,75\n"), NULL}},
    {1.5, {MEASURED "separator = \"none\";", BYTES("1,25\n1,75\n"), NULL}},
    /* What stands around the table, and inside it. */
    {100, {BY_NAME, BYTES("\"id\", \"d\"\n\"1\", \" 50\"\n\"2\", \"150 \" \n"), NULL}},
    {100, {BY_NAME, BYTES(" id | d\n----+---\n 1 | 50\n 2 | 150\n(2 rows)\n"), NULL}},
    {100, {BY_NAME, BYTES("id,d\n1,50\nid,d\n2,150\n"), NULL}},
    {100, {BY_NAME, BYTES("id,d\nINTEGER,INTEGER\n1,50\n2,150\n"), "d.csv:2: warning: 'INTEGER'"}},
    {2, {BY_NAME, BYTES("id,d,note\n1,3,\n2,1,200,\n"), "d.csv:3: warning: this row has 4"}},
    {4, {BY_NAME, BYTES("id,d\n1,1\n2,5\nTotal time,6\n"), "d.csv:4: warning: the last row"}},
    {100, {BY_NAME, BYTES("id,d\nINT,INT\n1,50\nid,d\nINT,INT\n2,150\n"), "d.csv:2: warning"}},
    {2, {BY_NAME, BYTES("id;d\n1;1\n2;1\n3;1\nSumme;3\nAnzahl;4\n"), "d.csv:5: warning: this"}},
    {3, {BY_NAME, BYTES("id,d\nAll,6\n1,1\n2,2\n3,3\n"), "d.csv:2: warning: the first duration"}},
    {100, {BY_NAME, BYTES("id,who,d\n1,Sum,50\n2,Total,150\n3,A,100\n"), "is read as a call"}},
    /* Quotes inside cells that are not doubled. */
    {100, {BY_NUMBER, BYTES("\"J \"B, x\" K\",\"50\",7.5\n\"27\" TV\",\"150\",7.5\n"), NULL}},
    {100, {BY_NUMBER, BYTES("\"\\\"Doe, J\\\" <1>\",50,7.5\n\"\"Roe, R\" <2>\",150,7.5\n"), NULL}},
    {100, {BY_NUMBER, BYTES("\"x\"\",\"50\",7.5\n\"\"Bob\"\",\"150\",7.5\n"), NULL}},
    {100, {BY_NUMBER, BYTES("\"Doe, J\" <1>,\"50\",7.5\n\"Roe\" <2>,150,7.5\n"), NULL}},
    /* Clock times. */
    {43215, {MEASURED, BYTES("d\n0:30\n24:00:00\n"), "d.csv:3: warning: 24:00:00 is read as"}},
    {100, {MEASURED, BYTES("00:00:50\n0:02:30\n"), NULL}},
    {100, {MEASURED, BYTES("d\n00:00:50.5\n00:02:29,500\n"), NULL}},
    {100, {MEASURED, BYTES("d\n00:50.5\n2:29.5\n"), NULL}},
    {1825, {MEASURED, BYTES("d\n0:50\n1:00:00\n"), NULL}},
    {1e5, {MEASURED, BYTES("d\n27:46:40\n1 days 03:46:40\n"), NULL}},
    {100, {MEASURED, BYTES("d\n0:50\n2:30\n"), "write clock = \"m:ss\" or clock = \"h:mm\""}},
    {100, {MEASURED "clock = \"m:ss\";", BYTES("d\n0:50\n2:30\n"), NULL}},
    {6000, {MEASURED "clock = \"h:mm\";", BYTES("d\n0:50\n2:30\n"), NULL}},
    {100, {MEASURED, BYTES("d\n50\n0:02:30\n"), "50 stands among clock times"}},
    /* Thousands marks. */
    {1000, {BY_NAME, BYTES("id;d\n1;1.200,5\n2;799,5\n"), NULL}},
    {1000, {BY_NAME, BYTES("id;d\n1;1 200\n2;800\n"), NULL}},
    {1000, {BY_NAME, BYTES("id;d\n1;1\u202F200,5\n2;799,5\n"), NULL}},
    {1000, {BY_NAME, BYTES("id;d\n1;1'200.5\n2;799.5\n"), NULL}},
    {1000, {BY_NAME, BYTES("d\n1,200.5\n799.5\n"), NULL}},
    {999.75, {BY_NAME, BYTES("id,d\n1,\"1,200\"\n2,799.5\n"), NULL}},
    {600600, {BY_NAME, BYTES("d\n1.200.000\n1.200\n"), NULL}},
    {1, {BY_NAME, BYTES("d\n1.250\n0.750\n"), NULL}},
    {1000, {BY_NAME, BYTES("id,d\n1,\"1,200\"\n2,800\n"), "is read as thousands; to settle it"}},
    {400.5, {BY_NAME, BYTES("id;d\n1;1,000\n2;800\n"), "is read as a decimal; to settle it"}},
    {900, {BY_NAME "decimal_mark = \"point\";", BYTES("id;d\n1;1,000\n2;800\n"), NULL}},
    /* Unanswered calls. */
    {50, {MEASURED, BYTES("0\n0:00:00\n0:00:50\n0:02:30\n"), NULL}},
    {100, {MEASURED "skip_zeros = true;", BYTES("0\n0:00:00\n0:00:50\n0:02:30\n"), NULL}},
};

static double holding_in(const char *meaning)
{
    return strtod(strstr(meaning, " mode 1,") + strlen(" mode 1,"), NULL);
}

START_TEST(call_records_give_their_mean)
{
    ll_buffer meaning = {0};
    ck_assert_int_eq(read_durations(&records[_i].file, &meaning), LL_OK);
    assert_close(holding_in(meaning.bytes), records[_i].mean, 1e-12);
    ll_buffer_free(&meaning);
}
END_TEST

static const struct {
    const char *file, *keys;
    double mean;
    const char *warning;
} samples[] = {
    {"channel-names", "column = 'billsec';", 100, NULL},
    {"channel-names", "column = 2;", 100, NULL},
    {"clock-times", "column = 'length';", 100, NULL},
    {"padded-quotes", "column = 'duration';", 100, NULL},
    {"thousands", "column = 'duration';", 1200, NULL},
    {"points-or-thousands", "", 93.73, "decimal_mark = \"comma\" for thousands"},
    {"points-or-thousands", "decimal_mark = 'point';", 93.73, NULL},
    {"points-or-thousands", "decimal_mark = 'comma';", 823, NULL},
    {"unanswered", "column = 'seconds';", 180, NULL},
    {"unanswered", "column = 'seconds'; skip_zeros = true;", 225, NULL},
};

START_TEST(the_stored_samples_give_their_mean)
{
    const ll_message text =
        ll_say(ONE_LINK ONE_CLASS("bandwidth = 1; load = 1; " MEASURED "kind = 'empirical'; "
                                  "file = 'tests/data/field/%s.csv'; %s };"),
               samples[_i].file, samples[_i].keys);
    reading sample = read_bytes(text.text, strlen(text.text), NULL);
    ck_assert_msg(samples[_i].warning ? !!strstr(sample.messages.bytes, samples[_i].warning)
                                      : !sample.messages.size,
                  "%s", sample.messages.bytes);
    assert_close(holding_in(sample.meaning.bytes), samples[_i].mean, 1e-12);
    reading_free(&sample);
}
END_TEST

START_TEST(many_bad_rows_get_one_message)
{
    static const char *const rows[] = {"1,NULL\n", "1,-4\n", "1,2,3\n", "Total,4\n"};
    ll_buffer bytes = {0}, meaning = {0};
    ll_buffer_printf(&bytes, "id,d\n1,5\n");
    for (int row = 0; row < 500; row++)
        ll_buffer_printf(&bytes, "%s", rows[_i]);
    const durations_file file = {BY_NAME, bytes.bytes, bytes.size,
                                 "(500 rows are like this, the last on line 502)"};
    ck_assert_int_eq(read_durations(&file, &meaning), LL_BAD_INPUT);
    ll_buffer_free(&bytes);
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
    tcase_add_loop_test(tests, call_records_give_their_mean, 0, COUNT(records));
    tcase_add_loop_test(tests, the_stored_samples_give_their_mean, 0, COUNT(samples));
    tcase_add_loop_test(tests, many_bad_rows_get_one_message, 0, 4);
    tcase_add_test(tests, a_total_without_a_label_gets_a_warning);
    tcase_add_test(tests, a_missing_file_is_named);
}
