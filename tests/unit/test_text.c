/* Numbers and characters, to and from text. */
#include "tests/support/support.h"

#include "src/text/number.h"
#include "src/text/unicode.h"

#include <stdlib.h>
#include <string.h>

START_TEST(every_double_reads_back)
{
    uint64_t bits = 1;
    for (int i = 0; i < 2000; i++) {
        bits = bits * 6364136223846793005u + 1442695040888963407u;
        double value = 0, read = 0;
        memcpy(&value, &bits, sizeof value);
        if (isfinite(value))
            ck_assert(ll_parse_number(ll_format_number(value).text, &read) && read == value);
    }
    ck_assert_str_eq(ll_format_number(0.1).text, "0.1");
    ck_assert_str_eq(ll_format_number(NAN).text, "");
}
END_TEST

START_TEST(whole_numbers_are_exact)
{
    uint64_t value = 0;
    ck_assert(ll_parse_whole("1.8446744073709551615e19", &value) && value == UINT64_MAX);
    ck_assert(ll_parse_whole("0xFFffFFffFFffFFff", &value) && value == UINT64_MAX);
    ck_assert(ll_parse_whole("0e999999999999999999999", &value) && value == 0);
    static const char *const refused[] = {"2e19", "0x10000000000000000", "15e-1", "-1", "", " 1"};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        ck_assert_msg(!ll_parse_whole(refused[i], &value), "%s", refused[i]);
}
END_TEST

START_TEST(counts_and_times_are_for_people)
{
    ck_assert_str_eq(ll_format_count(999).text, "999");
    ck_assert_str_eq(ll_format_count(1234567).text, "1,234,567");
    ck_assert_str_eq(ll_format_count(2e15).text, "2e+15");
    ck_assert_str_eq(ll_format_seconds(720).text, "12 min");
    ck_assert_str_eq(ll_format_seconds(12600).text, "3.5 hours");
}
END_TEST

START_TEST(only_well_formed_utf8_passes)
{
    ck_assert(ll_is_utf8("aé€𝄞"));
    static const char *const broken[] = {"\x80", "\xC0\xAF", "\xE2\x82", "\xED\xA0\x80",
                                         "\xF4\x90\x80\x80"};
    for (size_t i = 0; i < sizeof broken / sizeof *broken; i++)
        ck_assert(!ll_is_utf8(broken[i]));
    ck_assert_int_eq(ll_text_width("vide\u0301o 音声"), 10);
    ck_assert_int_eq(ll_text_width("\u0E19\u0E49\u0E33"), 2); /* Thai, with a tone mark */
    ck_assert_int_eq(ll_text_width("\u05E9\u05B8"), 1);       /* Hebrew, with a vowel point */
    ck_assert_int_eq(ll_text_width("\u231A\uFFE5"), 4);       /* a watch, and a wide yen sign */
    ck_assert_int_eq(ll_text_width("\t\x7F\xFF"), 3);         /* each is shown as ? */
}
END_TEST

START_TEST(text_cannot_steer_a_terminal)
{
    char *shown = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&shown, &size);
    ll_print_visible(out, "é\033[2J\xC2\x9B\xFF.");
    fclose(out);
    ck_assert_str_eq(shown, "é?[2J??.");
    free(shown);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_double_reads_back);
    tcase_add_test(tests, whole_numbers_are_exact);
    tcase_add_test(tests, counts_and_times_are_for_people);
    tcase_add_test(tests, only_well_formed_utf8_passes);
    tcase_add_test(tests, text_cannot_steer_a_terminal);
}
