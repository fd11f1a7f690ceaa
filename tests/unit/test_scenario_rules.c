/* What keys mean, the rules that tie them together, and the stated limits. */
#include "tests/support/reading_checks.h"

#include "model/limits.h"
#include "src/text/decode.h"

#include <stdio.h>
#include <string.h>

#define CLASS(keys) ONE_LINK ONE_CLASS(keys)
#define PLAIN(keys) CLASS("bandwidth = 6; load = 3; " keys)
#define LINKS "links = ( { name = \"A\"; capacity = 5; }, { name = \"B\"; capacity = 7; } );\n"
#define ROUTED(keys) LINKS ONE_CLASS("bandwidth = 2; load = 3;\n" keys)
#define STATIONS                                                                                   \
    "stations = ( { name = \"cpu\"; kind = \"fcfs\"; },\n{ name = \"disk\"; kind = \"ps\"; } );\n"
/* The steps are on lines 4 and 5. */
#define CHAIN(keys, first, second)                                                                 \
    STATIONS "chains = ( { name = \"c\"; " keys " steps = (\n"                                     \
             "{ name = \"x\"; station = \"cpu\"; " first " },\n"                                   \
             "{ name = \"y\"; station = \"disk\"; " second " } ); } );\n"
#define OPEN(first, second) CHAIN("rate = 0.25;", first, second)
#define BRANCH(to, probability) "{ to = \"" to "\"; probability = " #probability "; }"

static const char *const meanings[][2] = {
    {SMALL, "replications 7 calls 1000000 seed 1 confidence 0.94999999999999996 warmup nan"},
    {SMALL, "link link capacity 10 limit 10"},
    {PLAIN("holding = 2;"), "rate 1.5 "},
    {CLASS("bandwidth = 1; rate = 3; holding = 2;"), "rate 3 "},
    {CLASS("bandwidth = 1; sources = 4; load_per_source = 1; holding = 2;"), "sources 4 rate 0.5 "},
    {CLASS("bandwidth = 1; sources = 4; idle_load = 1; holding = 2;"), "sources 4 rate 0.125 "},
    {CLASS("bandwidth = 1; sources = \"infinite\"; idle_load = 3;"), "sources 0 rate 3 "},
    {CLASS("bandwidth = 11; load = 0;"), "rate 0 policy 0 target 0 mode 11,"},
    {PLAIN("retries = ( { bandwidth = 4; }, { bandwidth = 2; holding = 5; } );"),
     "mode 6,1,0 mode 4,1.5,0 mode 2,5,0"},
    {PLAIN("thresholds = ( { above = 4; bandwidth = 3; } );"), "mode 6,1,0 mode 3,2,4"},
    {PLAIN("distribution = \"deterministic\";"), "deterministic cv 0 exponential"},
    {PLAIN("distribution = { kind = \"Gamma\"; cv = 2; };"), "gamma cv 2 "},
    {ROUTED("route = ( \"B\", { link = \"A\"; bandwidth = 4; } );"), "hop 1:2 hop 0:4"},
    {OPEN("", ""), "step c.y station 1 holding 1 visits 1 next -1:1 "},
    {CHAIN("population = 3;", "", ""), "step c.y station 1 holding 1 visits 1 next 0:1 "},
    {OPEN("", "next = (" BRANCH("x", 0.5) "," BRANCH("exit", 0.5) ");"), "visits 2 next 0:0.5"},
};

START_TEST(keys_have_their_stated_meaning)
{
    assert_means(meanings[_i][0], NULL, meanings[_i][1]);
}
END_TEST

static const fault faults[] = {
    {PLAIN("holdng = 2;"), 2, "did you mean 'holding'?"},
    {PLAIN("colour = 2;"), 2, "use one of: name, kind"},
    {PLAIN("kind = \"elastc\";"), 2, "did you mean 'elastic'?"},
    {SMALL "seed = 2;", 3, "inside 'simulation'"},
    {ONE_CLASS("bandwidth = 2; load = 3;"), 1, "no link"},
    {"chains = ();" ONE_CLASS("bandwidth = 2; load = 3;"), 1, "no link"},
    {ONE_LINK "classes = ();", 2, "no classes"},
    {CLASS("load = 3;"), 2, "bandwidth is missing"},
    {CLASS("bandwidth = 2;"), 2, "no traffic"},
    {PLAIN("sources = 3;"), 2, "write offered_load (the erlangs"},
    {CLASS("bandwidth = 2; rate = 1; sources = 3;"), 2, "ambiguous"},
    {CLASS("bandwidth = 2; load_per_source = 1;"), 2, "needs a number of sources"},
    {PLAIN("holding = 0;"), 2, "too small"},
    {PLAIN("retries = { bandwidth = 6; };"), 2, "not below"},
    {PLAIN("retries = { bandwidth = 2; }; thresholds = { above = 1; bandwidth = 2; };"), 2,
     "not both"},
    {PLAIN("thresholds = ( { above = 5; bandwidth = 3; },\n{ above = 5; bandwidth = 2; } );"), 3,
     "low to high"},
    {PLAIN("distribution = \"lognormal\";"), 2, "cv is missing"},
    {PLAIN("distribution = \"lognormel\";"), 2, "did you mean 'lognormal'?"},
    {PLAIN("distribution = { kind = \"uniform\"; cv = 1; };"), 2, "from 0 to 0.577"},
    {PLAIN("distribution = { kind = \"exponential\"; cv = 2; };"), 2, "always have cv = 1"},
    {PLAIN("idle_distribution = \"uniform\";"), 2, "needs finite sources"},
    {ROUTED("route = [\"A\",\n\"C\"];"), 4, "unknown link 'C'"},
    {ROUTED("route = [];"), 3, "route is empty"},
    {ROUTED(""), 2, "route is missing"},
    {ROUTED("route = [\"A\", \"A\"];"), 3, "twice"},
    {ROUTED("route = \"A\"; kind = \"elastic\";"), 3, "one-link"},
    {ROUTED("route = \"A\"; retries = { bandwidth = 1; };"), 3, "one-link"},
    {ROUTED("route = \"A\"; thresholds = { above = 1; bandwidth = 1; };"), 3, "one-link"},
    {OPEN("", "next = (" BRANCH("x", 0.5) "," BRANCH("exit", 0.4) ");"), 5, "sum to 0.9"},
    {OPEN("next = (" BRANCH("y", 0.7) "," BRANCH("exit", 0.4) ");", ""), 4, "sum to 1.1"},
    {OPEN("next = \"z\";", ""), 4, "unknown step"},
    {OPEN("next = \"exit\";", ""), 5, "no customer reaches 'c.y'"},
    {OPEN("", "next = \"y\";"), 5, "never exit"},
    {OPEN("", "holding = 4;"), 2, "station 'disk' is unstable"},
    {OPEN("bandwidth = 1;", ""), 4, "holds no route"},
    {CHAIN("population = 3;", "", "next = \"exit\";"), 5, "closed chain"},
    {CHAIN("population = 3; rate = 1;", "", ""), 3, "closed or open"},
    {ONE_LINK "chains = { population = 2; steps = { bandwidth = 1; }; };", 2, "only loss steps"},
    {STATIONS "chains = { rate = 1; steps = { station = \"cpi\"; }; };", 3, "did you mean 'cpu'?"},
};

START_TEST(faults_are_named_at_their_line)
{
    assert_refused(faults[_i].text, NULL, faults[_i].line, faults[_i].words);
}
END_TEST

START_TEST(a_limit_with_nothing_to_compress_gets_a_warning)
{
    assert_warned("link = { capacity = 10;\nlimit = 12; };" ONE_CLASS("bandwidth = 1; load = 1;"),
                  2, "nothing to compress");
    assert_refused(ROUTED("route = \"A\";"), "links.A.limit=6", 0, "one-link");
}
END_TEST

static void assert_errors_on_lines(const char *text, int count)
{
    ll_scenario scenario;
    ll_diagnostics diagnostics = {0};
    ll_scenario_parse("test.cfg", text, strlen(text), NULL, 0, &scenario, &diagnostics);
    ck_assert_int_eq(diagnostics.count, count);
    for (int i = 0; i < count; i++)
        ck_assert_int_eq(diagnostics.listed[i].origin.line, i + 1);
    ll_scenario_free(&scenario);
    ll_diagnostics_free(&diagnostics);
}

START_TEST(all_errors_come_in_one_go_and_in_order)
{
    assert_errors_on_lines("link = { capacity = 10; limit = 9; }; classes = (\n"
                           "{ name = \"a\"; bandwith = 1; load = 1; },\n"
                           "{ name = \"b\"; bandwidth = 1; load = 0,5; },\n"
                           "{ name = \"a\"; bandwidth = 1; load = 1; },\n"
                           "{ name = \"c\"; bandwidth = 1; load = 1; sources = 2; } );\n"
                           "sweep = { key = \"classes.d.load\"; values = [1]; };\n"
                           "simulation = { calls = 0; };",
                           7);
    assert_errors_on_lines(CHAIN("rate = 2;", "", ""), 2);
}
END_TEST

/* `entry` may have a %d, for its number. */
static ll_buffer repeated(const char *before, const char *entry, int count, const char *after)
{
    ll_buffer text = {0};
    ll_buffer_printf(&text, "%s", before);
    for (int i = 1; i <= count; i++)
        ll_buffer_printf(&text, entry, i);
    ll_buffer_printf(&text, "%s", after);
    return text;
}

static const struct {
    const char *before, *entry;
    int count;
    const char *after, *words;
} excesses[] = {
    {"link = {", "k%d = 1;", 30000, "};", "limit of 100 keys"},
    {"link = ", "(", 100000, "", "nesting limit"},
    {"title = [", "1, ", LL_MAX_VALUES, "];", "limit of 8000000 values"},
    {"link = { capacity = 1; }; classes = (", "{},", LL_MAX_CLASSES + 1, ");", "limit of 100000"},
    {"classes = { load = 1; bandwidth = 1; }; links = (", "{},", LL_MAX_LINKS + 1, ");",
     "limit of 10000"},
    {"link = { capacity = 1; }; classes = { load = 1; bandwidth = 99; retries = (", "{},",
     LL_MAX_MODES, "); };", "limit of 63"},
};

START_TEST(past_a_limit_is_refused)
{
    ll_buffer text =
        repeated(excesses[_i].before, excesses[_i].entry, excesses[_i].count, excesses[_i].after);
    assert_refused(text.bytes, NULL, 1, excesses[_i].words);
    ll_buffer_free(&text);
}
END_TEST

START_TEST(an_endless_or_unreadable_file_is_refused)
{
    ll_buffer bytes = {0};
    ll_error error;
    ck_assert_int_eq(ll_read_file("tests", &bytes, &error), LL_BAD_INPUT);
    ck_assert_int_eq(ll_read_file("tests/absent.cfg", &bytes, &error), LL_BAD_INPUT);
    ck_assert_int_eq(ll_read_file("/dev/zero", &bytes, &error), LL_TOO_LARGE);
    ll_buffer_free(&bytes);
}
END_TEST

START_TEST(large_real_use_is_within_the_limits)
{
    enum { CLASSES = 10000 };
    ll_buffer classes =
        repeated("link = { capacity = 1e6; }; classes = (",
                 "{ name = \"c%d\"; bandwidth = 1; load = 1; },", CLASSES, "); sweep = { vary = (");
    ll_buffer text =
        repeated(classes.bytes, "{ key = \"classes.c%d.load\"; values = 7; },", CLASSES, "); };");
    ll_system system = system_from_text("%s", text.bytes);
    ck_assert_int_eq(system.class_count, CLASSES);
    for (int k = 0; k < CLASSES; k += 99)
        ck_assert_double_eq(system.classes[k].rate, 7);
    ll_system_free(&system);
    ll_buffer_free(&classes);
    ll_buffer_free(&text);

    system = system_from_text(SMALL "sweep = { key = \"link.capacity\"; from = 1; to = 1e5; "
                                    "step = 1; };");
    ck_assert_int_eq(system.links[0].capacity, 1);
    ll_system_free(&system);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, keys_have_their_stated_meaning, 0, COUNT(meanings));
    tcase_add_loop_test(tests, faults_are_named_at_their_line, 0, COUNT(faults));
    tcase_add_test(tests, a_limit_with_nothing_to_compress_gets_a_warning);
    tcase_add_test(tests, all_errors_come_in_one_go_and_in_order);
    add_long_loop_test(tests, past_a_limit_is_refused, 0, COUNT(excesses));
    tcase_add_test(tests, an_endless_or_unreadable_file_is_refused);
    add_long_test(tests, large_real_use_is_within_the_limits);
}
