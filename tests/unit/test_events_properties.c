/* Laws that hold in every system, on seeded random ones. Each sets quantities that the engine
 * counts separately against one another, or against the scenario's own numbers. */
#include "tests/support/mixed_systems.h"
#include "tests/support/replications.h"

enum { SCENARIOS = 20, RUNS = 32, CALLS = 2000 };

static int class_row(const ll_system *system, int k, ll_measure measure)
{
    return ll_row_of(system, LL_OF_CLASS, k, measure);
}

static double amount_of(const ll_system *system, const ll_tally *tally, int k, ll_measure measure)
{
    return tally->amount[class_row(system, k, measure)];
}

static double offered(const ll_system *system, const ll_tally *tally, int k)
{
    return tally->base[class_row(system, k, LL_CALL_CONGESTION)];
}

static double admitted(const ll_system *system, const ll_tally *tally, int k, int mode)
{
    const int shares = class_row(system, k, LL_MODE_SHARE);
    if (shares != LL_NO_ROW)
        return tally->amount[shares + mode];
    return offered(system, tally, k) - amount_of(system, tally, k, LL_CALL_CONGESTION);
}

/* The gap between two things that one replication saw of class k, which should average 0. */
typedef double law(const ll_system *system, const ll_tally *tally, int k);

static void expect_law(replications runs, law *gap_of)
{
    for (int k = 0; k < CLASSES; k++) {
        double sum = 0, squares = 0;
        for (int r = 0; r < runs.count; r++) {
            const double gap = gap_of(&runs.system, &runs.tallies[r], k);
            sum += gap;
            squares += gap * gap;
        }
        const double mean = sum / runs.count;
        const double error = sqrt((squares / runs.count - mean * mean) / (runs.count - 1));
        ck_assert_msg(fabs(mean) <= 5 * error, "class %d is off by %g +- %g", k, mean, error);
    }
    replications_free(&runs);
}

/* Little's law, with the scenario's holding times. Compression lengthens an elastic call, but
 * the units that it receives over its life are still its bandwidth times its holding time. */
static double time_or_work(const ll_system *system, const ll_tally *tally, int k)
{
    const ll_class *class = &system->classes[k];
    const bool is_elastic = class->kind == LL_ELASTIC;
    double brought = 0;
    for (int m = 0; m < class->mode_count; m++)
        brought += admitted(system, tally, k, m) * class->modes[m].holding *
                   (is_elastic ? class->modes[m].bandwidth : 1);
    return amount_of(system, tally, k, is_elastic ? LL_GRANTED_BANDWIDTH : LL_MEAN_CALLS) - brought;
}

START_TEST(calls_obey_little_and_elastic_calls_keep_their_work)
{
    expect_law(replicate(mixed_link(_i, EVERYTHING), RUNS, CALLS), time_or_work);
}
END_TEST

static double calls_from_idle_time(const ll_system *system, const ll_tally *tally, int k)
{
    const ll_class *class = &system->classes[k];
    const double idle_time =
        class->sources * tally->duration - amount_of(system, tally, k, LL_MEAN_CALLS);
    return offered(system, tally, k) -
           class->rate * (class->sources == LL_POISSON ? tally->duration : idle_time);
}

START_TEST(only_idle_sources_call)
{
    expect_law(replicate(mixed_link(_i, EVERYTHING), RUNS, CALLS), calls_from_idle_time);
}
END_TEST

static double losses_from_blocked_time(const ll_system *system, const ll_tally *tally, int k)
{
    return amount_of(system, tally, k, LL_CALL_CONGESTION) -
           amount_of(system, tally, k, LL_TIME_CONGESTION) * system->classes[k].rate;
}

START_TEST(poisson_arrivals_see_time_averages)
{
    const int features = EVERYTHING & ~SOURCES & (_i % 2 ? ~COMPRESSION : EVERYTHING);
    expect_law(replicate(mixed_link(_i, features), RUNS, CALLS), losses_from_blocked_time);
}
END_TEST

static double blocking_beside_the_next_class(const ll_system *system, const ll_tally *tally, int k)
{
    const int next = (k + 1) % CLASSES;
    ck_assert(amount_of(system, tally, k, LL_TIME_CONGESTION) ==
              amount_of(system, tally, next, LL_TIME_CONGESTION));
    return amount_of(system, tally, k, LL_CALL_CONGESTION) / system->classes[k].rate -
           amount_of(system, tally, next, LL_CALL_CONGESTION) / system->classes[next].rate;
}

START_TEST(equalising_reservation_equalises_blocking)
{
    const int features = EQUALISED | SHAPES | (_i % 2 ? FLEXIBLE | COMPRESSION : 0);
    expect_law(replicate(mixed_link(_i, features), RUNS, CALLS), blocking_beside_the_next_class);
}
END_TEST

/* The units that calls received, summed call by call, are the link's min(j, C) summed over time. */
START_TEST(calls_share_exactly_the_capacity)
{
    replications runs = replicate(mixed_link(_i, EVERYTHING & ~MODES), 1, CALLS);
    const ll_system *system = &runs.system;
    const ll_tally *tally = runs.tallies;
    double received = 0, available = 0, time = 0, calls = 0;
    for (int k = 0; k < CLASSES; k++) {
        const ll_class *class = &system->classes[k];
        calls += offered(system, tally, k);
        received += class->kind == LL_STREAM
                        ? class->modes[0].bandwidth * amount_of(system, tally, k, LL_MEAN_CALLS)
                        : amount_of(system, tally, k, LL_GRANTED_BANDWIDTH);
    }
    for (int j = 0; j <= system->links[0].limit; j++) {
        time += tally->occupancy[j];
        available += tally->occupancy[j] * fmin(j, system->links[0].capacity);
    }
    assert_close(received, available, 1e-11);
    assert_close(tally->amount[row_named(system, "link", "utilization")], received, 1e-11);
    assert_close(time, tally->duration, 1e-11);
    ck_assert(calls == CALLS);
    replications_free(&runs);
}
END_TEST

/* With one random stream, a model and its special case take the very same course. */
static void expect_same_course(ll_system general, ll_system special)
{
    ck_assert(ll_list_rows(&general));
    const ll_replication replication = {.seed = 1, .calls = CALLS, .warmup = 5};
    const ll_tally one = tally_of(&general, replication), other = tally_of(&special, replication);
    for (int row = 0; row < special.row_index.measured_count; row++) {
        const int same = row_named(&general, special.rows[row].subject, special.rows[row].name);
        assert_close(one.amount[same], other.amount[row], 1e-9);
        assert_close(one.base[same], other.base[row], 1e-9);
    }
    ll_system_free(&general);
    ll_system_free(&special);
}

START_TEST(without_room_to_compress_every_call_is_a_stream)
{
    expect_same_course(mixed_link(_i, PLAIN | MODES | FLEXIBLE), mixed_link(_i, PLAIN | MODES));
}
END_TEST

START_TEST(adaptive_calls_see_a_link_as_large_as_the_limit)
{
    ll_system adaptive = mixed_link(_i, PLAIN | COMPRESSION);
    ll_system stream = mixed_link(_i, PLAIN | COMPRESSION);
    for (int k = 0; k < CLASSES; k++)
        adaptive.classes[k].kind = LL_ADAPTIVE;
    stream.links[0].capacity = stream.links[0].limit;
    stream.row_index.measured_count--; /* not the utilization, which stops at C */
    expect_same_course(adaptive, stream);
}
END_TEST

/* Retries that ask for the same again, and thresholds that are never passed. */
START_TEST(idle_modes_change_nothing)
{
    const int features = PLAIN | FLEXIBLE | COMPRESSION;
    ll_system system = mixed_link(_i, features);
    ll_mode modes[CLASSES][2];
    for (int k = 0; k < CLASSES; k++) {
        ll_class *class = &system.classes[k];
        modes[k][0] = modes[k][1] = class->modes[0];
        class->policy = (k + _i) % 2 ? LL_RETRIES : LL_THRESHOLDS;
        if (class->policy == LL_THRESHOLDS)
            modes[k][1] = (ll_mode){.bandwidth = 1, .holding = 9, .above = system.links[0].limit};
        class->modes = modes[k];
        class->mode_count = 2;
    }
    expect_same_course(system, mixed_link(_i, features));
}
END_TEST

START_TEST(a_network_with_one_narrow_link_is_that_link)
{
    ll_system network = mixed_link(_i, PLAIN);
    ll_link links[] = {network.links[0], {.name = "wide", .capacity = 1000, .limit = 1000}};
    ll_hop hops[CLASSES][2];
    for (int k = 0; k < CLASSES; k++) {
        ll_route *route = &network.classes[k].route;
        hops[k][0] = route->hops[0];
        hops[k][1] = (ll_hop){.link = 1, .bandwidth = k + 1};
        *route = (ll_route){hops[k], 2, route->reservation};
    }
    network.links = links;
    network.link_count = 2;
    expect_same_course(network, mixed_link(_i, PLAIN));
}
END_TEST

/* Blocking turns nobody out of a chain, so each step sees all of its flow. */
START_TEST(open_chains_keep_their_flow_and_closed_ones_their_population)
{
    replications runs = replicate(mixed_network(_i, true), RUNS, 3 * CALLS);
    const ll_system *system = &runs.system;
    double population = 0;
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        const ll_customer_chain *chain = &system->chains[step->chain];
        if (chain->population != LL_OPEN_CHAIN)
            population += estimate_of(&runs, step->name, "mean_calls").value;
        else if (step->station != LL_LOSS_STEP)
            expect_estimate(&runs, step->name, "throughput", chain->rate * step->visits, 0.05);
    }
    assert_close(population, system->chains[0].population, 1e-11);
    replications_free(&runs);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, calls_obey_little_and_elastic_calls_keep_their_work, 0, SCENARIOS);
    tcase_add_loop_test(tests, only_idle_sources_call, 0, SCENARIOS);
    tcase_add_loop_test(tests, poisson_arrivals_see_time_averages, 0, SCENARIOS);
    tcase_add_loop_test(tests, equalising_reservation_equalises_blocking, 0, SCENARIOS);
    tcase_add_loop_test(tests, calls_share_exactly_the_capacity, 0, SCENARIOS);
    tcase_add_loop_test(tests, without_room_to_compress_every_call_is_a_stream, 0, SCENARIOS);
    tcase_add_loop_test(tests, adaptive_calls_see_a_link_as_large_as_the_limit, 0, SCENARIOS);
    tcase_add_loop_test(tests, idle_modes_change_nothing, 0, SCENARIOS);
    tcase_add_loop_test(tests, a_network_with_one_narrow_link_is_that_link, 0, SCENARIOS);
    tcase_add_loop_test(tests, open_chains_keep_their_flow_and_closed_ones_their_population, 0,
                        SCENARIOS);
}
