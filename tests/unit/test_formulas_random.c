/* Whatever a formula calls exact must be the exact chain's answer, on every row. */
#include "tests/support/formulas.h"

enum { LINKS = 150, NETWORKS = 150, QUEUEING_NETWORKS = 150 };

enum { MOST_LINKS = 6 };

#define TOLERANCE 1e-7

static bool one_in(sketch *s, int count)
{
    return sketch_pick(s, 1, count) == 1;
}

static void add_traffic(sketch *s)
{
    if (one_in(s, 3))
        sketch_add(s, "sources = %d; ", sketch_pick(s, 1, 6));
    else
        sketch_add(s, "sources = 'infinite'; ");
    sketch_add(s, "idle_load = %e; ", one_in(s, 10) ? 0 : sketch_scale(s, 0.02, 30));
    sketch_add(s, "holding = %e; ", sketch_scale(s, 0.3, 3));
}

/* Half have a product form by design, and some others by chance. */
START_TEST(one_link)
{
    static const char *const kinds[] = {"adaptive", "elastic", "stream"};
    sketch s;
    sketch_start(&s, _i);
    const bool is_uniform = _i % 2;
    const int capacity = sketch_pick(&s, 1, 12), extra = one_in(&s, 2) ? sketch_pick(&s, 1, 5) : 0;
    int kind = sketch_pick(&s, 0, 2), bandwidth = sketch_pick(&s, 1, 3);
    int reservation = sketch_pick(&s, 0, 1);
    sketch_add(&s, "link = { capacity = %d; limit = %d; }; classes = (", capacity,
               capacity + extra);
    for (int k = sketch_pick(&s, 1, 4); k > 0; k--) {
        if (!is_uniform && kind < 2)
            kind = sketch_pick(&s, 0, 1);
        if (!is_uniform || kind != 1)
            bandwidth = sketch_pick(&s, 1, 6);
        if (!is_uniform && one_in(&s, 4))
            reservation = sketch_pick(&s, 0, 3);
        sketch_add(&s, "{ kind = '%s'; bandwidth = %d; reservation = %d; ", kinds[kind], bandwidth,
                   reservation);
        if (!is_uniform && bandwidth > 1 && one_in(&s, 4))
            sketch_add(&s, one_in(&s, 2) ? "retries = ({ bandwidth = 1; }); "
                                         : "thresholds = ({ above = 0; bandwidth = 1; }); ");
        add_traffic(&s);
        sketch_add(&s, "},\n");
    }
    /* A class without traffic changes nothing, whatever its settings. */
    sketch_add(&s, "{ load = 0; kind = '%s'; ", kinds[sketch_pick(&s, 0, 2)]);
    sketch_add(&s, "bandwidth = %d; ", sketch_pick(&s, 1, 6));
    sketch_add(&s, "reservation = %d; });", sketch_pick(&s, 0, 3));
    solved answer = solve_by(NULL, sketch_finish(&s));
    ck_assert(answer.solution.is_exact || !is_uniform);
    if (answer.solution.is_exact)
        assert_solves_chain(&answer, TOLERANCE);
    solved_free(&answer);
}
END_TEST

static void add_links(sketch *s, int count, int most)
{
    int capacities[MOST_LINKS];
    for (int l = 0; l < count; l++)
        capacities[l] = sketch_pick(s, 1, most);
    sketch_links(s, count, capacities);
}

static void add_route(sketch *s, int links, int reservation)
{
    sketch_add(s, "reservation = %d; route = (", reservation);
    const int first = sketch_pick(s, 0, links - 1), bandwidth = sketch_pick(s, 1, 2);
    for (int l = 0; l < links; l++)
        if (l == 0 || one_in(s, 3))
            sketch_add(s, "{ link = 'L%d'; bandwidth = %d; },", (first + l) % links,
                       one_in(s, 4) ? sketch_pick(s, 1, 4) : bandwidth);
    sketch_add(s, "); ");
}

static void add_classes(sketch *s, int count, int links, int reservation)
{
    sketch_add(s, "classes = (");
    for (int k = 0; k < count; k++) {
        sketch_add(s, "{ ");
        add_traffic(s);
        add_route(s, links, reservation);
        sketch_add(s, "},\n");
    }
    sketch_add(s, ");\n");
}

static void check_exact(sketch *s)
{
    solved answer = solve_by(NULL, sketch_finish(s));
    ck_assert_str_eq(answer.method, "product-form");
    ck_assert(answer.solution.is_exact);
    assert_solves_chain(&answer, TOLERANCE);
    solved_free(&answer);
}

START_TEST(network)
{
    sketch s;
    sketch_start(&s, _i);
    const int links = sketch_pick(&s, 2, MOST_LINKS), reservation = one_in(&s, 4);
    add_links(&s, links, 7);
    add_classes(&s, sketch_pick(&s, 1, 7), links, reservation);
    check_exact(&s);
}
END_TEST

/* The exact chain has no room for an open chain's queue, so open chains only take loss steps. */
static void add_chain(sketch *s, int index, bool is_open, int reservation)
{
    static const char *const stations[] = {"think", "queue", "share"};
    const int steps = sketch_pick(s, 1, 4 - index);
    sketch_add(s, "{ name = 'k%d'; %s = %d; steps = (\n", index, is_open ? "rate" : "population",
               sketch_pick(s, 1, 3 - index));
    for (int i = 0; i < steps; i++) {
        const int place = is_open ? 3 : sketch_pick(s, 0, i ? 5 : 2);
        sketch_add(s, "{ name = 's%d'; holding = %e; ", i,
                   place == 1 ? 0.7 : sketch_scale(s, 0.1, 10));
        if (place < 3)
            sketch_add(s, "station = '%s'; ", stations[place]);
        else
            add_route(s, 2, reservation);
        if (i < steps - 1 && one_in(s, 2))
            sketch_add(s,
                       "next = ({ to = 's%d'; probability = 0.375; },"
                       "{ to = 's%d'; probability = 0.625; });",
                       sketch_pick(s, 0, i), i + 1);
        sketch_add(s, "},\n");
    }
    sketch_add(s, "); },\n");
}

START_TEST(queueing_network)
{
    sketch s;
    sketch_start(&s, _i);
    const int reservation = one_in(&s, 6);
    add_links(&s, 2, 4);
    if (one_in(&s, 2))
        add_classes(&s, sketch_pick(&s, 1, 2), 2, reservation);
    sketch_add(&s, "stations = ({ name = 'think'; kind = 'delay'; },");
    sketch_add(&s, "{ name = 'queue'; kind = 'fcfs'; servers = %d; },", sketch_pick(&s, 1, 3));
    sketch_add(&s, "{ name = 'share'; kind = 'ps'; servers = %d; });\n", sketch_pick(&s, 1, 2));
    sketch_add(&s, "chains = (");
    for (int c = 0, count = sketch_pick(&s, 1, 3); c < count; c++)
        add_chain(&s, c, one_in(&s, 4), reservation);
    sketch_add(&s, ");");
    check_exact(&s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, one_link, 0, LINKS);
    tcase_add_loop_test(tests, network, 0, NETWORKS);
    tcase_add_loop_test(tests, queueing_network, 0, QUEUEING_NETWORKS);
}
