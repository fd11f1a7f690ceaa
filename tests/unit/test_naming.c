#include "model/naming.h"
#include "tests/support/support.h"

#define POISSON "load = 1;"
#define FINITE "sources = 5; idle_load = 1;"
#define ELASTIC "kind = \"elastic\"; load = 1;"
#define BATCH(blocking) "load = 1; batch = {kind = 'fixed'; mean = 2; blocking = '" blocking "';};"
#define PASCAL "load = 1; peakedness = 2;"
#define REDIAL "load = 1; redial = {probability = 0.5; delay = 1;};"
#define RETRY "retries = ({bandwidth = 3;});"
#define RETRIES "retries = ({bandwidth = 3;}, {bandwidth = 2;});"
#define ABOVE(level) "thresholds = ({above = " #level "; bandwidth = 3;});"
#define TWICE "thresholds = ({above = 9; bandwidth = 3;}, {above = 12; bandwidth = 2;});"

static const struct {
    const char *name, *first, *second;
    int limit;
} cases[] = {
    {"Erlang B", POISSON, NULL, 20},
    {"Engset", FINITE, NULL, 20},
    {"EMLM", POISSON, POISSON, 20},
    {"EMLM", ELASTIC, ELASTIC, 20},
    {"EnMLM", FINITE, FINITE, 20},
    {"EMLM/BR", POISSON "reservation = 1;", POISSON, 20},
    {"SRM", POISSON, POISSON RETRY, 20},
    {"MRM", POISSON, POISSON RETRIES, 20},
    {"STM", POISSON ABOVE(9), POISSON ABOVE(9), 20},
    {"MTM", POISSON ABOVE(9), POISSON TWICE, 20},
    {"CDTM", POISSON ABOVE(10), POISSON TWICE, 20},
    {"f-CDTM", FINITE ABOVE(10), FINITE TWICE, 20},
    {"generalised f-CDTM", POISSON ABOVE(10), FINITE TWICE, 20},
    {"E-EMLM", ELASTIC, ELASTIC, 24},
    {"E-EMLM/BR", ELASTIC "reservation = 1;", ELASTIC, 24},
    {"EA-SRM", ELASTIC, ELASTIC RETRY, 24},
    {"EA-MRM", ELASTIC, ELASTIC RETRIES, 24},
    {"EMLM/TH", POISSON "max_calls = 2;", POISSON, 20},
    {"EnMLM/TH", FINITE "max_calls = 2;", POISSON, 20},
    {"BP-EMLM", BATCH("partial"), POISSON, 20},
    {"BP-EMLM/BR", BATCH("partial"), POISSON "reservation = 1;", 20},
    {"BP-E-EMLM", BATCH("partial") "kind = 'elastic';", ELASTIC, 24},
    {"BP-EMLM with complete blocking", BATCH("complete"), NULL, 20},
    {"Pascal", PASCAL, NULL, 20},
    {"Erlang B", POISSON "peakedness = 1;", NULL, 20},
    {"BPP", PASCAL, FINITE, 20},
    {"Erlang B with redials", REDIAL, NULL, 20},
    {"EMLM with redials", REDIAL, POISSON, 20},
    {"single link with its own policy", POISSON "admit = 'n < 2';", NULL, 20},
    {"mixed single-link model", PASCAL, BATCH("partial"), 20},
    {"mixed single-link model", POISSON, ELASTIC, 24},
    {"mixed single-link model", POISSON RETRY, POISSON ABOVE(9), 20},
};

START_TEST(a_system_gets_its_name)
{
    const char *second = cases[_i].second;
    ll_system system = system_from_text(
        "link = {capacity = 20; limit = %d;}; classes = ({bandwidth = 4; %s}%s%s%s);",
        cases[_i].limit, cases[_i].first, second ? ", {bandwidth = 5; " : "", second ? second : "",
        second ? "}" : "");
    ck_assert_str_eq(ll_name_model(&system).name, cases[_i].name);
    ll_system_free(&system);
}
END_TEST

static const struct {
    const char *name, *file;
} networks[] = {
    {"generalised loss network", "limit-network-pf"},
    {"overflow system", "route-overflow"},
    {"alternative-routing network", "route-triangle-r1"},
    {"limited-availability group", "route-group-random"},
    {"elastic optical link", "spectrum-first-fit"},
};

START_TEST(a_network_gets_its_name)
{
    ll_system system = reference_system(networks[_i].file);
    ck_assert_str_eq(ll_name_model(&system).name, networks[_i].name);
    ll_system_free(&system);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_network_gets_its_name, 0, sizeof networks / sizeof *networks);
    tcase_add_loop_test(tests, a_system_gets_its_name, 0, sizeof cases / sizeof *cases);
}
