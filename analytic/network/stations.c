#include "analytic/network/stations.h"

/* With c servers, k customers weigh k! / prod min(i, c) times each chain's D^n / n!. Summing over
 * the open ones, of load a, leaves W(n) = sum over m of a^m / m! x (n + m)! / prod min(i, c).
 * The terms with n + m < c are a partial exponential sum, and the rest, T(n), obey
 *   (1 - a/c) T(n) = a^(c-n) / (c-n)! + (n/c) T(n-1). */
ll_series ll_station_weights(const ll_queueing *queueing, int station, int last, ll_arena *arena)
{
    const int servers = queueing->system->stations[station].servers;
    const double load = queueing->queues[station].open_load;
    const ll_series weights = ll_new_series(arena, 0, 1, last + 1);
    const ll_series terms = ll_new_series(arena, 0, 1, last + 1);
    if (arena->failed)
        return weights;
    ll_wide term = LL_WIDE_ONE, sum = LL_WIDE_ZERO;
    for (int m = 0; m <= servers; m++) {
        if (servers - m <= last) {
            weights.weights[servers - m] = sum;
            terms.weights[servers - m] = term;
        }
        sum = ll_wide_add(sum, term);
        term = ll_wide_times(term, load / (m + 1));
    }
    ll_wide tail = LL_WIDE_ZERO;
    for (int n = 0; n <= last; n++) {
        tail = ll_wide_add(terms.weights[n], ll_wide_times(tail, (double)n / servers));
        tail = ll_wide_times(tail, servers / (servers - load));
        weights.weights[n] = ll_wide_add(weights.weights[n], tail);
    }
    return weights;
}

static void add_visitors(ll_queueing *queueing, int *last_visitor)
{
    const ll_system *system = queueing->system;
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        const ll_customer_chain *chain = &system->chains[step->chain];
        queueing->slowdowns[s] = 1;
        queueing->throughputs[step->chain] = chain->rate;
        if (step->station == LL_LOSS_STEP)
            continue;
        ll_queue *queue = &queueing->queues[step->station];
        if (chain->population == LL_OPEN_CHAIN)
            queue->open_load += chain->rate * step->visits * step->holding;
        else if (last_visitor[step->station] != step->chain + 1)
            queue->closed_customers += chain->population;
        last_visitor[step->station] = step->chain + 1;
    }
}

ll_status ll_list_queues(const ll_system *system, ll_queueing *queueing, ll_arena *arena,
                         ll_error *error)
{
    *queueing = (ll_queueing){system, LL_NEW(arena, ll_queue, system->station_count),
                              LL_NEW(arena, double, system->chain_count),
                              LL_NEW(arena, double, system->step_count)};
    int *last_visitor = LL_NEW(arena, int, system->station_count);
    if (arena->failed)
        return ll_no_memory(error);
    add_visitors(queueing, last_visitor);
    for (int s = 0; s < system->station_count; s++) {
        const ll_station *station = &system->stations[s];
        ll_queue *queue = &queueing->queues[s];
        queue->open_slowdown = 1;
        queue->slows = station->kind != LL_DELAY &&
                       (queue->open_load > 0 || queue->closed_customers > station->servers);
        if (!queue->slows)
            continue;
        if (queue->open_load >= station->servers)
            return ll_fail_advising(error, LL_NOT_APPLICABLE,
                                    ll_say("station %s is unstable", station->name),
                                    ll_say("lower its open load or add servers"));
        const ll_series weights = ll_station_weights(queueing, s, 1, arena);
        if (arena->failed)
            return ll_no_memory(error);
        queue->open_slowdown = ll_wide_ratio(weights.weights[1], weights.weights[0]);
    }
    return LL_OK;
}

typedef struct {
    double customers, throughput;
} visits;

static void write_visits(const ll_system *system, ll_subject of, int index, visits v,
                         ll_solution *solution)
{
    ll_set_value(system, solution, of, index, LL_MEAN_CALLS, v.customers);
    ll_set_value(system, solution, of, index, LL_THROUGHPUT, v.throughput);
    if (v.throughput > 0)
        ll_set_value(system, solution, of, index, LL_RESPONSE_TIME, v.customers / v.throughput);
}

bool ll_write_stations(const ll_queueing *queueing, ll_solution *solution, ll_arena *arena)
{
    const ll_system *system = queueing->system;
    visits *totals = LL_NEW(arena, visits, system->station_count);
    if (!totals)
        return false;
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        if (step->station == LL_LOSS_STEP)
            continue;
        const double slowdown = system->chains[step->chain].population == LL_OPEN_CHAIN
                                    ? queueing->queues[step->station].open_slowdown
                                    : queueing->slowdowns[s];
        const double throughput = queueing->throughputs[step->chain] * step->visits;
        const visits own = {throughput * step->holding * slowdown, throughput};
        write_visits(system, LL_OF_STEP, s, own, solution);
        totals[step->station].customers += own.customers;
        totals[step->station].throughput += own.throughput;
    }
    for (int s = 0; s < system->station_count; s++)
        write_visits(system, LL_OF_STATION, s, totals[s], solution);
    return true;
}
