/* Scenario files as people and their editors write them. */
#include "tests/support/reading_checks.h"

#include "src/text/decode.h"

#include <glob.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define INPUTS "tests/data/inputs/"
#define LOAD(value) ONE_LINK ONE_CLASS("bandwidth = 2; load = " value ";")
#define BANDWIDTH(value) ONE_LINK ONE_CLASS("bandwidth = " value "; load = 3;")
#define VALUES(list) SMALL "sweep = ( { key = \"classes.a.load\"; values = " list "; } );"

static ll_buffer bytes_of(const char *path)
{
    ll_buffer bytes = {0};
    ll_error error;
    ck_assert_int_eq(ll_read_file(path, &bytes, &error), LL_OK);
    return bytes;
}

START_TEST(samples_mean_the_clean_file)
{
    glob_t found;
    ck_assert_int_eq(glob(INPUTS "same/*.cfg", 0, NULL, &found), 0);
    ll_buffer clean = bytes_of(INPUTS "clean.cfg");
    assert_means(clean.bytes, NULL, "class vidéo kind 0 sources 0 rate 0.71999999999999997");
    for (size_t i = 0; i < found.gl_pathc; i++) {
        ll_buffer bytes = bytes_of(found.gl_pathv[i]);
        assert_same_bytes(bytes.bytes, bytes.size, NULL, clean.bytes);
        ll_buffer_free(&bytes);
    }
    ll_buffer_free(&clean);
    globfree(&found);
}
END_TEST

START_TEST(refused_samples_name_their_line_and_cause)
{
    ll_buffer list = bytes_of(INPUTS "refused/expected.csv");
    char *rest = strchr(list.bytes, '\n') + 1, path[128];
    int count = 0;
    for (; *rest; count++) {
        snprintf(path, sizeof path, INPUTS "refused/%s.cfg", strsep(&rest, ","));
        const int line = (int)strtol(strsep(&rest, ","), NULL, 10);
        ll_buffer bytes = bytes_of(path);
        assert_refused(bytes.bytes, NULL, line, strsep(&rest, "\n"));
        ll_buffer_free(&bytes);
    }
    ck_assert_int_ge(count, 13);
    ll_buffer_free(&list);
}
END_TEST

static ll_buffer encoded(const char *text, const char *encoding, const char *mark, const char *end)
{
    ll_buffer plain = {0}, bytes = {0};
    ll_buffer_printf(&plain, "%s", mark);
    for (; *text; text++)
        ll_buffer_add(&plain, *text == '\n' ? end : text, *text == '\n' ? strlen(end) : 1);
    char converted[2048], *in = plain.bytes, *out = converted;
    size_t left = plain.size, room = sizeof converted;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &in, &left, &out, &room), 0);
    iconv_close(converter);
    ll_buffer_add(&bytes, converted, sizeof converted - room);
    ll_buffer_free(&plain);
    return bytes;
}

static const char *const encodings[] = {"WINDOWS-1252", "UTF-8",    "UTF-16LE",
                                        "UTF-16BE",     "UTF-32LE", "UTF-32BE"};

START_TEST(every_encoding_and_line_end_keeps_the_text_and_its_lines)
{
    static const char *const ends[] = {"\n", "\r\n", "\r", "\r\r\n"};
    const char *good = "# “Œuvre”\ntitle = \"5 € – Zürich™\";\n" SMALL;
    const char *bad = "# “Œuvre”\n\n" LOAD("-1");
    const bool needs_mark = strstr(encodings[_i], "32"), may_have_mark = _i > 0;
    for (int has_mark = needs_mark; has_mark <= may_have_mark; has_mark++) {
        for (int e = 0; e < COUNT(ends); e++) {
            ll_buffer bytes = encoded(good, encodings[_i], has_mark ? "\xEF\xBB\xBF" : "", ends[e]);
            assert_same_bytes(bytes.bytes, bytes.size, NULL, good);
            ll_buffer_free(&bytes);
            bytes = encoded(bad, encodings[_i], has_mark ? "\xEF\xBB\xBF" : "", ends[e]);
            assert_refused_bytes(bytes.bytes, bytes.size, NULL, 4, "load = -1");
            ll_buffer_free(&bytes);
        }
    }
}
END_TEST

static const char *const spellings[][2] = {
    {BANDWIDTH("2.0"), SMALL},
    {BANDWIDTH("0.2e1"), SMALL},
    {BANDWIDTH("200E-2"), SMALL},
    {BANDWIDTH("+2L"), SMALL},
    {BANDWIDTH("0x2"), SMALL},
    {BANDWIDTH("010"), BANDWIDTH("10")},
    {BANDWIDTH("09"), BANDWIDTH("9")},
    {LOAD("010"), LOAD("10.0")},
    {LOAD(".5"), LOAD("0.5")},
    {LOAD("3."), SMALL},
    {LOAD("-0"), LOAD("0")},
    {VALUES("[12, 14.5, 1e1,]"), VALUES("(12.0, 14.5, 10.0)")},
    {VALUES("[80,82,84]"), VALUES("[80, 82, 84]")},
    {VALUES("[0,72]"), VALUES("[0, 72]")},
    {VALUES("[0.5,1,1.5,2]"), VALUES("[0.5, 1, 1.5, 2]")},
    {SMALL "# no line end", SMALL},
    {SMALL "// no line end", SMALL},
    {SMALL "/* \" ' see\n configs/*.cfg */", SMALL},
    {SMALL "# /* \" @include \"x\"\n", SMALL},
    {SMALL "\x1a", SMALL},
    {"LINK : { Capacity : 10 }\nClasses = [ { NAME = 'a', bandwidth = 2, load = 3, }, ]", SMALL},
    {"link\u00a0=\u202f{\tcapacity\u3000= 10;;\u200b};" ONE_CLASS("bandwidth=2 load=3"), SMALL},
    {ONE_LINK "classes = { name = „a“; kind = ‘Stream’; bandwidth = 2; load = 3; };", SMALL},
    {SMALL "title = 'Erlang's # /* link';", SMALL "title = \"Erlang's # \" \"/* link\";"},
    {SMALL "title = \"a “b” \\\"c\\\" \\x41\";", SMALL "title = 'a “b” \"c\" A';"},
};

START_TEST(spellings_mean_the_same)
{
    assert_same(spellings[_i][0], NULL, spellings[_i][1]);
}
END_TEST

START_TEST(large_numbers_are_read_exactly)
{
    assert_means(SMALL "simulation = { calls = 5000000000; };", NULL, "calls 5000000000 ");
    assert_means(SMALL "simulation = { calls = 1e11; };", NULL, "calls 100000000000 ");
    assert_means(SMALL, "simulation.seed=18446744073709551615", "seed 18446744073709551615 ");
    assert_means(SMALL, "simulation.seed=9007199254740993.0", "seed 9007199254740993 ");
    assert_means(LOAD("5000000000"), NULL, "rate 5000000000 ");
}
END_TEST

static const fault faults[] = {
    {BANDWIDTH("2.5"), 2, "not whole"},
    {BANDWIDTH("2.0000000000000000001"), 2, "not whole"},
    {BANDWIDTH("4294967298"), 2, "past the limit"},
    {BANDWIDTH("1,000"), 2, "comma"},
    {BANDWIDTH("1 000"), 2, "space inside a number"},
    {BANDWIDTH("1'000"), 2, "not a number"},
    {BANDWIDTH("1_000"), 2, "not a number"},
    {BANDWIDTH("\"2\""), 2, "without quotes"},
    {BANDWIDTH("[1, 2]"), 2, "one value"},
    {BANDWIDTH("true"), 2, "not a number"},
    {LOAD("0,72"), 2, "decimal comma"},
    {LOAD("1e999"), 2, "past the limit"},
    {LOAD("1e-999"), 2, "too small"},
    {LOAD("−1"), 2, "too small"},
    {LOAD("."), 2, "not a number"},
    {LOAD("1e"), 2, "not a number"},
    {LOAD("nan"), 2, "not a number"},
    {LOAD("inf"), 2, "not a number"},
    {LOAD("1/3"), 2, "not a number"},
    {LOAD("5%"), 2, "not a number"},
    {LOAD("1.2.3"), 2, "not a number"},
    {LOAD(""), 2, "nothing after ="},
    {SMALL "simulation = { seed = 18446744073709551616; };", 3, "2^64"},
    {SMALL "simulation = { confidence = 95; };", 3, "not a percentage"},
    {VALUES("[0,5, 1,5]"), 3, "decimal commas"},
    {VALUES("[1,000, 2]"), 3, "decimal commas"},
    {VALUES("[0,5; 1,5]"), 3, "semicolon"},
    {VALUES("[1 2]"), 3, "comma is missing"},
    {VALUES("[1, , 2]"), 3, "no entry before"},
    {SMALL "/* open\n\nsimulation = { seed = 2; };", 3, "comment is never closed"},
    {SMALL "/* open\nsimulation = { seed = 2; }; /* closed */", 3, "comment is never closed"},
    {SMALL "\"\nsimulation = { seed = 2; };", 3, "quote"},
    {"title = \"open;\n" SMALL, 1, "quote"},
    {SMALL "title = \"a\\x00b\";", 3, "NUL"},
    {SMALL "title = plain;", 3, "in quotes"},
    {SMALL "@include \"/\"", 3, "@include"},
    {SMALL "simulation = {\nseed = 2;", 3, "never closed"},
    {SMALL "simulation = {\nseed = 2; );", 4, "of line 3"},
    {SMALL "};", 3, "closes nothing"},
    {SMALL "simulation { seed = 2; };", 3, "no = after"},
    {SMALL "simulation = ( seed = 2; );", 3, "stands in the list"},
    {SMALL "Link = { capacity = 9; };", 3, "twice, first on line 1"},
};

START_TEST(faults_are_named_at_their_line)
{
    assert_refused(faults[_i].text, NULL, faults[_i].line, faults[_i].words);
}
END_TEST

START_TEST(bytes_that_are_not_text_are_refused)
{
    static const char with_nul[] = SMALL "\0simulation = { seed = 2; };";
    assert_refused_bytes(with_nul, sizeof with_nul - 1, NULL, 3, "NUL");
    assert_refused(SMALL "# \x81\n", NULL, 3, "UTF-8");
    assert_refused_bytes("\xFF\xFE#\0\n\0#", 7, NULL, 2, "UTF-16");
}
END_TEST

START_TEST(a_list_that_may_have_decimal_commas_gets_a_warning)
{
    assert_warned(VALUES("[0,5, 1, 1,5]"), 3, "5 entries");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, samples_mean_the_clean_file);
    tcase_add_test(tests, refused_samples_name_their_line_and_cause);
    tcase_add_loop_test(tests, every_encoding_and_line_end_keeps_the_text_and_its_lines, 0,
                        COUNT(encodings));
    tcase_add_loop_test(tests, spellings_mean_the_same, 0, COUNT(spellings));
    tcase_add_test(tests, large_numbers_are_read_exactly);
    tcase_add_loop_test(tests, faults_are_named_at_their_line, 0, COUNT(faults));
    tcase_add_test(tests, bytes_that_are_not_text_are_refused);
    tcase_add_test(tests, a_list_that_may_have_decimal_commas_gets_a_warning);
}
