/* Sweeps and --set. */
#include "tests/support/reading_checks.h"

#include <string.h>

#define CLASS(keys) ONE_LINK ONE_CLASS("bandwidth = 2; " keys)
#define SWEEP(axes) SMALL "sweep = ( " axes " );"
#define LOADS(keys) "{ key = \"classes.a.load\"; " keys " }"
#define CAPACITIES "{ name = \"C\"; key = \"link.capacity\"; values = [10, 20]; }"
#define SHAPES "{ key = \"classes.a.distribution\"; values = [\"uniform\"]; }"
#define CVS "{ key = \"classes.a.distribution.cv\"; values = [0.5]; }"
#define TOGETHER                                                                                   \
    "{ name = \"both\"; points = 3; vary = ( " LOADS(                                              \
        "from = 2; step = 0.5;") ", { key = \"classes.a.reservation\"; values = [0, 1, 2]; } ); }"

/* A scenario, what is set, and the scenario that this must equal. */
static const char *const equals[][3] = {
    {SMALL, "classes.a.load=4\nclasses.a.load=0.5", CLASS("load = 0.5;")},
    {SMALL, "Classes.1.LOAD=1e1", CLASS("load = 10;")},
    {SMALL, "classes.a.rate=4\nclasses.a.holding=2", CLASS("rate = 4; holding = 2;")},
    {SMALL, "classes.a.sources=4\nclasses.a.idle_load=2", CLASS("sources = 4; idle_load = 2;")},
    {SMALL, "classes.a.kind=elastic", CLASS("load = 3; kind = \"elastic\";")},
    {SMALL, "title=a; b = \"c\" # d", SMALL "title = 'a; b = \"c\" # d';"},
    {SMALL, "title=\"12\"\nsimulation.seed=5", SMALL "title = '12'; simulation = { seed = 5; };"},
    {SMALL, "classes.a.distribution=gamma\nclasses.a.distribution.cv=2",
     CLASS("load = 3; distribution = { kind = \"gamma\"; cv = 2; };")},
    {SMALL, "classes.a.retries.1={ bandwidth = 1; }",
     CLASS("load = 3; retries = { bandwidth = 1; };")},
    {SMALL, "classes.a={ bandwidth = 2; load = 9; }", CLASS("load = 9;")},
    {ONE_LINK, "classes.a={ bandwidth = 2; }\nclasses.a.load=3", SMALL},
    {ONE_LINK, "classes.1={ bandwidth = 1; }\nclasses.class1.load=3",
     ONE_LINK "classes = { bandwidth = 1; load = 3; };"},
    {"links = { capacity = 1; };" ONE_CLASS("bandwidth = 2; load = 3;"),
     "links.link1.capacity=10\nlinks.1.name=link", SMALL},
    {SMALL, "classes.a.name=2.4 GHz\nclasses.2.4 GHz.load=1\nclasses.1.name=a", CLASS("load = 1;")},
    {SWEEP(CAPACITIES), "sweep=()", SMALL},
    {SWEEP(CAPACITIES), "sweep.C.values=[10]\nC=10", SMALL},
    {SWEEP(CAPACITIES), "C=1e1", SMALL},
    {SWEEP(LOADS("values = [1, 2];") "," CAPACITIES), "classes.a.load=3", SWEEP(CAPACITIES)},
    {SWEEP(LOADS("values = [1, 2];")), "classes.a.rate=3", SMALL},
    {SWEEP(TOGETHER), "both=2", CLASS("load = 2.5; reservation = 1;")},
    {SWEEP(LOADS("from = 2.4; step = 0.4; points = 3;")), "",
     SWEEP(LOADS("values = [2.4, 2.8, 3.2];"))},
    {SWEEP(LOADS("from = 0.3; to = 0; step = -0.1;")), "",
     SWEEP(LOADS("values = [0.3, 0.2, 0.1, 0];"))},
    {SWEEP(LOADS("from = 1; to = 2; points = 3;")), "", SWEEP(LOADS("values = [1, 1.5, 2];"))},
    {SWEEP(LOADS("from = 1; to = 4; step = 2;")), "", SWEEP(LOADS("values = [1, 3];"))},
};

START_TEST(scenarios_are_equal)
{
    assert_same(equals[_i][0], equals[_i][1], equals[_i][2]);
}
END_TEST

START_TEST(axes_cross_with_the_first_fastest_and_each_point_can_be_saved)
{
    const char *text = SWEEP(TOGETHER "," CAPACITIES) "title = \"a \\\"b\\\" \\\\n\\n\";";
    ll_scenario scenario;
    ll_diagnostics diagnostics = {0};
    ck_assert_int_eq(
        ll_scenario_parse("test.cfg", text, strlen(text), NULL, 0, &scenario, &diagnostics), LL_OK);
    ck_assert_int_eq(scenario.sweep.point_count, 6);
    for (int point = 0; point < 6; point++) {
        ll_buffer saved = {0}, meaning = {0};
        ll_scenario_write_point(&scenario, point, &saved);
        ll_system system = system_from_text("%s", saved.bytes);
        ck_assert_double_eq(system.classes[0].rate, 2 + 0.5 * (point % 3));
        ck_assert_int_eq(system.classes[0].route.reservation, point % 3);
        ck_assert_int_eq(system.links[0].capacity, point < 3 ? 10 : 20);
        ll_buffer_printf(&meaning, "title a \"b\" \\n\n\n");
        describe_point(&scenario, point, &meaning);
        assert_means(saved.bytes, NULL, meaning.bytes);
        ll_system_free(&system);
        ll_buffer_free(&saved);
        ll_buffer_free(&meaning);
    }
    ll_scenario_free(&scenario);
}
END_TEST

START_TEST(words_and_numbers_mix_on_an_axis)
{
    const char *text = CLASS(
        "sources = 2; idle_load = 6;") "sweep = { name = \"N\"; key = "
                                       "\"classes.a.sources\"; values = [12.0, \"infinite\"]; };";
    assert_means(text, NULL, "N=12 ");
    assert_means(text, NULL, "sources 12 rate 0.5 ");
    assert_means(text, "N=infinite", "sources 0 rate 6 ");
}
END_TEST

static const struct {
    const char *text, *sets;
    int line;
    const char *words;
} faults[] = {
    {SMALL, "classes.b.load=1", 0, "no entry 'b'"},
    {SMALL, "classes.2.load=1", 0, "no entry '2'"},
    {SMALL, "classes.class1.load=1", 0, "no entry 'class1'"},
    {SMALL, "link.capcity=1", 0, "did you mean 'capacity'?"},
    {SMALL, "link.capacity.x=1", 0, "no keys inside"},
    {SMALL, "link.capacity=2.5", 0, "not whole"},
    {SMALL, "link.capacity=", 0, "not a number"},
    {SMALL, "link.limit=9", 0, "below capacity"},
    {SMALL, "classes.a.load=0,5", 0, "comma"},
    {SMALL, "classes.a.load=1; rate = 2", 0, "not a number"},
    {SMALL, "link={ capacity = 1; }; title = \"x\"", 0, "more than one value"},
    {SMALL, "link={ capacity = 1;", 0, "never closed"},
    {SMALL, "title=\xff", 0, "UTF-8"},
    {SMALL, "sweep=({}, {}, {}, {}, {}, {}, {}, {})\nsweep.x={}\nsweep=()", 0, "limit of 8"},
    {SWEEP(CAPACITIES), "C=15", 0, "no such point"},
    {SWEEP(SHAPES), "classes.a.distribution.cv=1\nclasses.a.distribution.kind=gamma", 3, "whole"},
    {SWEEP(SHAPES "," CVS), "", 3, "the whole of distribution is swept"},
    {SMALL "sweep = (" CVS "," SHAPES ");", "classes.a.distribution.kind=gamma", 3, "whole of"},
    {SWEEP(LOADS("values = [1,\n-1];")), "", 4, "too small"},
    {SWEEP(LOADS("values = [];")), "", 3, "no values"},
    {SWEEP(LOADS("from = 1; to = 2; step = -1;")), "", 3, "no values"},
    {SWEEP(LOADS("from = 1; to = 2; step = 0;")), "", 3, "no values"},
    {SWEEP(LOADS("from = 1; to = 2;")), "", 3, "unclear"},
    {SWEEP(LOADS("from = 1; values = [1];")), "", 3, "unclear"},
    {SWEEP(LOADS("points = 3; values = [1];")), "", 3, "make them agree"},
    {SWEEP(LOADS("from = 0; to = 1; step = 1e-9;")), "", 3, "past the limit"},
    {SWEEP(LOADS("from = 0; to = 1; points = 1001;") ", { key = \"link.capacity\"; from = 1; "
                                                     "step = 1; points = 1000; }"),
     "", 3, "1,001,000 points"},
    {SWEEP("{ key = \"simulation.seed\"; from = 9007199254740993; step = 1; points = 2; }"), "", 3,
     "past the limit"},
    {SWEEP("{ key = \"link.capacity\"; from = 1; to = 2; points = 3; }"), "", 3, "not whole"},
    {SWEEP("{ key = \"link.limit\"; values = [10, 9]; }"), "", 3, "at point 2"},
    {SWEEP(CAPACITIES "," CAPACITIES), "", 3, "swept twice"},
    {SWEEP("{ key = \"classes.a.name\"; values = [\"b\"]; }"), "", 3, "cannot vary"},
    {SWEEP("{ values = [1]; }"), "", 3, "no key"},
    {SWEEP(LOADS("name = \"note\"; values = [1];")), "", 3, "already have a column"},
    {SWEEP(
         "{ vary = (" LOADS("values = [1];") ", { key = \"link.limit\"; values = [10, 11]; }); }"),
     "", 3, "give each key as many"},
};

START_TEST(faults_are_named)
{
    assert_refused(faults[_i].text, faults[_i].sets, faults[_i].line, faults[_i].words);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, scenarios_are_equal, 0, COUNT(equals));
    tcase_add_test(tests, axes_cross_with_the_first_fastest_and_each_point_can_be_saved);
    tcase_add_test(tests, words_and_numbers_mix_on_an_axis);
    tcase_add_loop_test(tests, faults_are_named, 0, COUNT(faults));
}
