/* The keys of traffic, admission and routes, a * in a key, and scenarios in JSON. */
#include "tests/support/reading_checks.h"

#include <string.h>

#define CLASS(keys) ONE_LINK ONE_CLASS("bandwidth = 2; " keys)
#define PLAIN(keys) CLASS("load = 3; " keys)
#define BATCH(keys) PLAIN("batch = { " keys " };")
#define PAIRS "batch = { kind = 'fixed'; mean = 2; };"
#define REDIAL "redial = { probability = 0.5; delay = 2; };"
#define GROUP(keys)                                                                                \
    "link = { capacity = 8; count = 2; };\n" ONE_CLASS("bandwidth = 2; load = 3;" keys)
#define LINKS(a, b)                                                                                \
    "links = ({ name = 'A'; capacity = " #a "; }, { name = 'B'; capacity = " #b "; });\n"
#define ROUTED(keys) LINKS(5, 7) ONE_CLASS("bandwidth = 2; load = 3; route = 'A';" keys)
#define TWO(first, second)                                                                         \
    "classes = ({ bandwidth = 1; route = 'A'; " first " }, { bandwidth = 2; route = 'B'; " second  \
    " });"
#define LOADED TWO("load = 1;", "load = 2;")
#define CHAIN(keys)                                                                                \
    "stations = { name = 's'; kind = 'delay'; }; chains = { steps = { station = 's'; }; " keys " " \
    "}"                                                                                            \
    ";"

/* A scenario, what is set, and the scenario that this must equal. */
static const char *const equals[][3] = {
    {CLASS("offered_load = 3;"), "", SMALL},
    {CLASS("sources = 'infinite'; offered_load = 3;"), "", SMALL},
    {CLASS("sources = 10; offered_load = 2;"), "", CLASS("sources = 10; load_per_source = 0.25;")},
    {CLASS("batch_load = 1.5;" PAIRS), "", PLAIN(PAIRS)},
    {CLASS("rate = 1.5; holding = 2;" PAIRS), "", PLAIN("holding = 2;" PAIRS)},
    {BATCH("kind = 'geometric'; mean = 1;"), "", SMALL},
    {BATCH("kind = 'list'; probabilities = [1, 0];"), "", SMALL},
    {PLAIN("max_calls = 'infinite';"), "", SMALL},
    {SMALL "spectrum = 'none';", "", SMALL},
    {CLASS("load = 1.5;") "load_factor = 2;", "", SMALL},
    {CLASS("rate = 1.5; peakedness = 2;"), "load_factor=2", PLAIN("peakedness = 2;")},
    {CLASS("batch_load = 0.75;" PAIRS), "load_factor=2", PLAIN(PAIRS)},
    {CLASS("sources = 10; offered_load = 2;"), "load_factor=2",
     CLASS("sources = 10; idle_load = 5;")},
    {CHAIN("rate = 2;"), "load_factor=1.5", CHAIN("rate = 3;")},
    {CLASS("carried_load = 2;"), "classes.a.load=3", SMALL},
    {ROUTED("reservation = 1; alternatives = { route = 'B'; };"), "",
     ROUTED("reservation = 1; alternatives = { route = 'B'; bandwidth = 2; reservation = 1; };")},
    {ROUTED(""), "classes.a.alternatives.1={ route = 'B'; }",
     ROUTED("alternatives = { route = 'B'; };")},
    {SMALL, "classes.a.batch.kind=fixed\nclasses.a.batch.mean=2", PLAIN(PAIRS)},
    {SMALL, "classes.a.redial.probability=0.5\nclasses.a.redial.delay=2", PLAIN(REDIAL)},
    {SMALL, "classes.a.admit=n < T ? 1 : 0.5\nparameters.T=2",
     PLAIN("admit = 'n < T ? 1 : 0.5';") "parameters = { t = 2; };"},
    {SMALL, "classes.a.admit=1\nclasses.a.group=12", PLAIN("admit = '1'; group = '12';")},
    {ROUTED("routing = 'random'; alternatives = { route = 'B'; };"), "max_routes=1", ROUTED("")},
    {SMALL, "link.capacity=8\nlink.count=2", GROUP("")},

    {LINKS(5, 7) LOADED, "links.*.capacity=9", LINKS(9, 9) LOADED},
    {LINKS(5, 7) LOADED, "links.*.capacity=9\nlinks.B.capacity=4", LINKS(9, 4) LOADED},
    {LINKS(5, 7) LOADED, "classes.*.rate=3", LINKS(5, 7) TWO("rate = 3;", "rate = 3;")},
    {SMALL, "links.*.capacity=8\nlinks.*.count=2", GROUP("")},
    {LINKS(5, 7) LOADED,
     "classes.*.distribution=gamma\nclasses.2.distribution=uniform\nclasses.1.distribution.cv=2",
     LINKS(5, 7) TWO("load = 1; distribution = { kind = 'gamma'; cv = 2; };",
                     "load = 2; distribution = 'uniform';")},
    {LINKS(5, 7) TWO("load = 1; alternatives = { route = 'B'; };", "load = 2;"),
     "classes.*.alternatives.*.reservation=2",
     LINKS(5, 7) TWO("load = 1; alternatives = { route = 'B'; reservation = 2; };", "load = 2;")},
    {LINKS(5, 7) LOADED "sweep = { name = 'C'; key = 'links.*.capacity'; values = [8, 9]; };",
     "C=9", LINKS(9, 9) LOADED},
    {LINKS(5, 7) LOADED "sweep = { name = 'C'; key = 'links.*.capacity'; values = [8, 9]; };", "",
     LINKS(5, 7) LOADED
     "sweep = { name = 'C'; vary = ({ key = 'links.A.capacity'; values = [8, 9]; },"
     "{ key = 'links.B.capacity'; values = [8, 9]; }); };"},
    {LINKS(5, 7) LOADED "sweep = { name = 'C'; key = 'links.*.capacity'; values = [8, 9]; };",
     "links.A.capacity=3",
     LINKS(3, 7) LOADED "sweep = { name = 'C'; key = 'links.B.capacity'; values = [8, 9]; };"},
};

START_TEST(scenarios_are_equal)
{
    assert_same(equals[_i][0], equals[_i][1], equals[_i][2]);
}
END_TEST

/* A scenario, a key, a value, and what the system then holds. */
static const char *const reached[][4] = {
    {SMALL, "classes.a.max_calls", "4", " max_calls=4;"},
    {SMALL, "classes.a.admit", "'n < 4'", " admit=n < 4;"},
    {PLAIN("admit = 'n < t';") "parameters = { t = 1; };", "parameters.t", "-2.5", " value=-2.5"},
    {SMALL, "classes.a.peakedness", "1.5", " peakedness=1.5;"},
    {SMALL, "classes.a.group", "'voice'", " group=voice;"},
    {SMALL, "classes.a.carried_load", "2", " carried_load=2;"},
    {SMALL, "classes.a.offered_load", "2", " rate 2 "},
    {SMALL, "load_factor", "0.5", " rate 1.5 "},
    {SMALL, "link.count", "3", "link link3 capacity 10"},
    {SMALL, "spectrum", "'best-fit'", " spectrum=2"},
    {SMALL, "simulation.streams", "'independent'", "own streams 1"},
    {PLAIN(PAIRS), "classes.a.batch_load", "4", " rate 8 "},
    {PLAIN(PAIRS), "classes.a.batch.mean", "3", " kind=1 mean=3;"},
    {PLAIN(PAIRS), "classes.a.batch.kind", "'geometric'", " kind=2 mean=2;"},
    {PLAIN(PAIRS), "classes.a.batch.blocking", "'complete'", " mean=2 blocking=1;"},
    {PLAIN(REDIAL), "classes.a.redial.probability", "1", " probability=1 delay=2;"},
    {PLAIN(REDIAL), "classes.a.redial.delay", "9", " probability=0.5 delay=9;"},
    {GROUP(""), "classes.*.routing", "'least-free'", " routing=3;"},
    {ROUTED("alternatives = { route = 'B'; };"), "classes.a.alternatives.1.bandwidth", "4",
     " alternatives= route= link=1 bandwidth=4;"},
    {"link = { capacity = 1; from = 'x'; to = 'y'; };" ONE_CLASS("bandwidth = 1; load = 1;"),
     "link.to", "'Oslo'", " from=x to=Oslo"},
};

START_TEST(sweeps_and_set_reach_each_key)
{
    const char *text = reached[_i][0], *key = reached[_i][1], *value = reached[_i][2];
    assert_means(ll_say("%s sweep = { key = '%s'; values = [%s]; };", text, key, value).text, NULL,
                 reached[_i][3]);
    const int quoted = *value == '\'';
    assert_means(text, ll_say("%s=%.*s", key, (int)strlen(value) - 2 * quoted, value + quoted).text,
                 reached[_i][3]);
}
END_TEST

START_TEST(a_list_of_sizes_gives_its_mean)
{
    assert_means(BATCH("kind = 'list'; probabilities = [0.5, 0, 0.5, 0];"), NULL,
                 " mean=2 probabilities=0.5 probabilities=0 probabilities=0.5;");
}
END_TEST

static const fault faults[] = {
    {CLASS("sources = 4; offered_load = 4;"), 2, "4 sources cannot have offered_load = 4"},
    {CLASS("sources = 4; carried_load = 5;"), 2, "4 sources cannot have carried_load = 5"},
    {PLAIN("offered_load = 3;"), 2, "both load and offered_load"},
    {CLASS("carried_load = 3;") "load_factor = 2;", 2, "cannot scale a carried_load"},
    {SMALL "load_factor = 1e15;", 2, "makes this load 3e+15"},
    {SMALL "load_factor = -1;", 3, "too small"},
    {CLASS("batch_load = 3;"), 2, "batch_load needs a batch"},
    {BATCH("mean = 2;"), 2, "kind is missing"},
    {BATCH("kind = 'geometric';"), 2, "mean is missing"},
    {BATCH("kind = 'geometric'; mean = 0.5;"), 2, "too small"},
    {BATCH("kind = 'fixed'; mean = 2.5;"), 2, "cannot hold 2.5 calls"},
    {BATCH("kind = 'fixed'; mean = 2; probabilities = [1];"), 2, "takes no probabilities"},
    {BATCH("kind = 'list'; mean = 2; probabilities = [1];"), 2, "takes no mean"},
    {BATCH("kind = 'list'; probabilities = [];"), 2, "sum to 0"},
    {BATCH("kind = 'list'; probabilities = [0.5, 0.4];"), 2, "sum to 0.9"},
    {BATCH("kind = 'list'; probabilities = [1.5, -0.5];"), 2, "1.5 is not a probability"},
    {BATCH("kind = 'fixed'; mean = 2; blocking = 'full';"), 2, "partial, complete"},
    {CLASS("sources = 4; idle_load = 1;" PAIRS), 2, "keep one of batch and sources"},
    {PLAIN("peakedness = 2;" PAIRS), 2, "keep one of batch and peakedness"},
    {PLAIN("peakedness = 0.8;"), 2, "write sources"},
    {CLASS("sources = 4; idle_load = 1; peakedness = 2;"), 2, "one of peakedness and sources"},
    {CLASS("sources = 4; idle_load = 1;" REDIAL), 2, "keep one of redial and sources"},
    {PLAIN("peakedness = 2;" REDIAL), 2, "keep one of redial and peakedness"},
    {PLAIN("redial = { probability = 50; delay = 1; };"), 2, "not a percentage"},
    {PLAIN("redial = { probability = 0.5; };"), 2, "delay is missing"},
    {PLAIN("redial = { probability = 0.5; delay = 0; };"), 2, "too small"},
    {PLAIN("max_calls = 0;"), 2, "too small"},
    {PLAIN("max_calls = 2.5;"), 2, "not whole"},
    {PLAIN("group = 'all';"), 2, "stands for every class"},
    {PLAIN("holding = 'measured';"), 2, "empirical"},
    {PLAIN("distribution = { kind = 'uniform'; skip_zeros = true; };"), 2, "leave skip_zeros out"},
    {PLAIN("\nadmit = 'n < t';"), 3, "admit, at character 5 ('t'): unknown name"},
    {SMALL "parameters = { n1 = 1; };", 3, "rules keep for a class's calls"},
    {SMALL "parameters = { t = 'x'; };", 3, "t = x is not a number"},
    {"link = { capacity = 1; from = 'x'; };" ONE_CLASS("bandwidth = 1; load = 1;"), 1,
     "to is missing"},
    {"links = { capacity = 1; count = 2; };" ONE_CLASS("bandwidth = 1; load = 1;"), 1,
     "count belongs in link"},
    {"link = { capacity = 1; count = 2; limit = 2; };" ONE_CLASS("bandwidth = 1; load = 1;"), 1,
     "one-link"},
    {GROUP("route = 'link1';"), 2, "leave route and alternatives out"},
    {GROUP("") "max_routes = 1;", 3, "leave max_routes out"},
    {GROUP("kind = 'elastic';"), 2, "one-link"},
    {GROUP("retries = { bandwidth = 1; };"), 2, "one-link"},
    {ROUTED("alternatives = { bandwidth = 1; };"), 2, "route is missing"},
    {ROUTED("alternatives = { route = []; };"), 2, "the route is empty"},
    {ROUTED("alternatives = { route = 'C'; };"), 2, "unknown link 'C'"},
    {ROUTED("alternatives = { route = ['B', 'B']; };"), 2, "twice"},
    {ROUTED("alternatives = { route = ('A', { link = 'B'; bandwidth = 1; }); };") "spectrum = "
                                                                                  "'first-fit';",
     2, "one bandwidth"},
    {PLAIN("retries = { bandwidth = 1; };") "spectrum = 'first-fit';", 2, "cannot be combined"},
    {ONE_LINK CHAIN("rate = 1;") "spectrum = 'first-fit';", 2, "cannot carry chains"},
    {LINKS(5, 7) LOADED "sweep = ({ key = 'links.*.capacity'; values = 1; },\n"
                        "{ key = 'links.B.capacity'; values = 1; });",
     3, "swept twice"},
};

START_TEST(faults_are_named_at_their_line)
{
    assert_refused(faults[_i].text, NULL, faults[_i].line, faults[_i].words);
}
END_TEST

START_TEST(load_with_sources_is_explained)
{
    static const char *const keys[] = {"offered_load (", "load_per_source (", "idle_load ("};
    assert_refused(PLAIN("sources = 100;"), NULL, 2, keys[_i]);
}
END_TEST

START_TEST(a_mistaken_set_is_named_once)
{
    assert_refused(LINKS(5, 7) LOADED, "links.*.capacity=0", 0, "too small");
    assert_refused(LINKS(5, 7) LOADED, "links.*.capcity=1", 0, "did you mean 'capacity'");
    assert_refused(SMALL, "classes.*.alternatives.*.reservation=1", 0, "stands for nothing");
    assert_refused(PLAIN("admit = 'n < t';") "parameters = { t = 1; };", "t=2", 0,
                   "write parameters.t");
}
END_TEST

START_TEST(keys_without_effect_get_a_warning)
{
    assert_warned(SMALL "parameters = { t = 1; };", 3, "no admit rule uses the parameter 't'");
    assert_warned(PLAIN("routing = 'random';"), 2, "routing has no effect");
    assert_warned(CHAIN("population = 2;") "\nload_factor = 2;", 2, "no effect on closed chains");
}
END_TEST

#define JSON_CLASS(keys)                                                                           \
    "{\"link\": {\"capacity\": 10}, \"classes\": [{\"bandwidth\": 2, " keys "}]"
#define JSON_SMALL JSON_CLASS("\"name\": \"a\", \"load\": 3")

START_TEST(json_means_what_a_file_means)
{
    assert_same(" " JSON_SMALL ", \"title\": null}", NULL, SMALL);
    assert_same(JSON_CLASS("\"Name\": \"a\", \"load\": 0.1, \"sources\": \"infinite\"") "}", NULL,
                CLASS("load = 0.1;"));
    assert_same(JSON_SMALL ", \"sweep\": [{\"key\": \"load_factor\", \"values\": [1, 2.5]}]}",
                "link.capacity=10.0", SMALL "sweep = { key = 'load_factor'; values = [1, 2.5]; };");
    assert_same(JSON_SMALL ", \"simulation\": {\"seed\": \"18446744073709551615\"}}", NULL,
                SMALL "simulation = { seed = 18446744073709551615; };");
}
END_TEST

START_TEST(text_in_json_stays_text)
{
    static const char *const names[][2] = {{"12", "12"},
                                           {"true", "true"},
                                           {"a\\\"; load = 9; #", "a\"; load = 9; #"},
                                           {"C:\\\\new \\u201Cx\\u201D", "C:\\new \u201Cx\u201D"},
                                           {"@include /* {", "@include /* {"}};
    for (int i = 0; i < COUNT(names); i++)
        assert_means(ll_say(JSON_CLASS("\"name\": \"%s\", \"load\": 3") "}", names[i][0]).text,
                     NULL, ll_say("class %s kind 0 sources 0 rate 3 ", names[i][1]).text);
}
END_TEST

static const char *const json_faults[][2] = {
    {JSON_CLASS("\"name\": \"a\", \"load\": \"3\"") "}",
     "test.cfg: classes.a.load: load is a number"},
    {JSON_CLASS("\"name\": 7, \"load\": 3") "}", "test.cfg: classes.1.name: name is text"},
    {JSON_CLASS("\"laod\": 3") "}", "did you mean 'load'"},
    {JSON_CLASS("\"load\": 3, \"LOAD\": 4") "}", "given twice"},
    {JSON_CLASS("\"load\": 3, \"route\": [null]") "}", "holds a null"},
    {JSON_CLASS("\"load\": NaN") "}", "test.cfg:1: invalid token"},
    {JSON_SMALL ", \"simulation\": {\"seed\": 18446744073709551615}}", "seed this large in quotes"},
    {"{ link = { capacity = 1; }; }", "must be JSON"},
};

START_TEST(faults_in_json_name_their_key)
{
    reading got = read_bytes(json_faults[_i][0], strlen(json_faults[_i][0]), NULL);
    ck_assert_int_eq(got.status, LL_BAD_INPUT);
    ck_assert_msg(strstr(got.messages.bytes, json_faults[_i][1]), "%s", got.messages.bytes);
    reading_free(&got);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, scenarios_are_equal, 0, COUNT(equals));
    tcase_add_loop_test(tests, sweeps_and_set_reach_each_key, 0, COUNT(reached));
    tcase_add_test(tests, a_list_of_sizes_gives_its_mean);
    tcase_add_loop_test(tests, faults_are_named_at_their_line, 0, COUNT(faults));
    tcase_add_loop_test(tests, load_with_sources_is_explained, 0, 3);
    tcase_add_test(tests, a_mistaken_set_is_named_once);
    tcase_add_test(tests, keys_without_effect_get_a_warning);
    tcase_add_test(tests, json_means_what_a_file_means);
    tcase_add_test(tests, text_in_json_stays_text);
    tcase_add_loop_test(tests, faults_in_json_name_their_key, 0, COUNT(json_faults));
}
