#include "analytic/routes/overflow.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

enum { NO_LINK = -1, SHARED_SOLUTIONS = 2 /* at the whole capacities around a real one */ };

static const char *obstacle_of(const ll_class *class, int shared_link)
{
    if (class->alternative_count > 1)
        return "has more than one alternative";
    for (int r = 0; r <= class->alternative_count; r++) {
        if (ll_class_route(class, r)->hop_count > 1)
            return "has a route of several links";
        if (ll_class_route(class, r)->reservation > 0)
            return "has a reservation";
    }
    if (class->alternative_count && class->alternatives->hops->link != shared_link)
        return "overflows to another link than the classes before it";
    if (class->alternative_count && class->route.hops->link == shared_link)
        return "overflows to its own link";
    return NULL;
}

static int find_shared_link(const ll_system *system)
{
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].alternative_count)
            return system->classes[k].alternatives->hops->link;
    return NO_LINK;
}

static int compare_parcels(const void *left, const void *right)
{
    const ll_parcel *a = left, *b = right;
    LL_ORDER_BY(a->link, b->link);
    LL_ORDER_BY(a->bandwidth, b->bandwidth);
    LL_ORDER_BY(a->shared_bandwidth, b->shared_bandwidth);
    return a->index - b->index;
}

static int compare_gates(const void *left, const void *right)
{
    return ((const ll_gate *)left)->bandwidth - ((const ll_gate *)right)->bandwidth;
}

static void list_parcels(ll_overflow_system *self)
{
    const ll_system *system = self->system;
    int count = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const ll_hop *first = class->route.hops;
        const ll_hop *last = ll_class_route(class, class->alternative_count)->hops;
        const int shared = last->link == self->shared_link ? last->bandwidth : 0;
        self->parcels[k] = (ll_parcel){
            k,          first->link, first->bandwidth, shared, class->rate * class->modes->holding,
            {.lost = 1}};
        if (shared)
            self->shared[count++].bandwidth = shared;
    }
    qsort(self->parcels, (size_t)system->class_count, sizeof *self->parcels, compare_parcels);
    qsort(self->shared, (size_t)count, sizeof *self->shared, compare_gates);
    for (int i = 0; i < count; i++)
        if (i == 0 || self->shared[i].bandwidth != self->shared[i - 1].bandwidth)
            self->shared[self->bandwidth_count++] = self->shared[i];
}

static bool starts_gate(const ll_parcel *parcels, int i)
{
    return i == 0 || parcels[i].link != parcels[i - 1].link ||
           parcels[i].bandwidth != parcels[i - 1].bandwidth;
}

static ll_cost cost_of(const ll_overflow_system *self)
{
    const ll_link *links = self->system->links;
    ll_cost cost = {SHARED_SOLUTIONS *
                        ll_gate_steps(links[self->shared_link].capacity, self->bandwidth_count),
                    0};
    for (int i = 0; i < self->system->class_count; i++) {
        const int capacity = links[self->parcels[i].link].capacity;
        if (starts_gate(self->parcels, i))
            cost.steps += ll_gate_steps(capacity, 1) + ll_trunk_search_steps(capacity);
    }
    return cost;
}

ll_status ll_list_overflow(const ll_system *system, const char *method, ll_overflow_system *self,
                           ll_error *error)
{
    *self = (ll_overflow_system){.system = system, .shared_link = find_shared_link(system)};
    if (self->shared_link == NO_LINK)
        return ll_fail(error, LL_NOT_APPLICABLE,
                       "%s needs links that overflow to another, as `alternatives` makes", method);
    for (int k = 0; k < system->class_count; k++) {
        const char *obstacle = obstacle_of(&system->classes[k], self->shared_link);
        if (obstacle)
            return ll_fail(
                error, LL_NOT_APPLICABLE,
                "%s covers single links that overflow to one shared link, and class %s %s", method,
                system->classes[k].name, obstacle);
    }
    self->parcels = LL_NEW(&self->arena, ll_parcel, system->class_count);
    self->offered = LL_NEW(&self->arena, ll_moments, system->class_count);
    self->shared = LL_NEW(&self->arena, ll_gate, system->class_count);
    if (self->arena.failed)
        return ll_no_memory(error);
    list_parcels(self);
    return ll_check_cost(cost_of(self), method, "count bandwidth in larger units", error);
}

static ll_gate *shared_gate(const ll_overflow_system *self, const ll_parcel *parcel)
{
    const ll_gate key = {.bandwidth = parcel->shared_bandwidth};
    ll_gate *gate =
        bsearch(&key, self->shared, (size_t)self->bandwidth_count, sizeof key, compare_gates);
    assert(gate);
    return gate;
}

/* Variances add, so the sum's Z - 1 is the mean of the parts'. */
static void offer(ll_overflow_system *self, const ll_parcel *parcel, ll_moments more)
{
    if (!parcel->shared_bandwidth || more.mean == 0)
        return;
    ll_moments *sum = &self->offered[shared_gate(self, parcel) - self->shared];
    sum->mean += more.mean;
    sum->excess += more.mean / sum->mean * (more.excess - sum->excess);
}

/* A gate overflows as the Erlang group would that has its load and its blocking. */
static double excess_of(const ll_gate *gate, int capacity, bool is_alone)
{
    if (gate->load == 0 || gate->lost == 0)
        return 0;
    const int whole_trunks = capacity / gate->bandwidth;
    const double trunks = is_alone ? whole_trunks : ll_trunks_for_blocking(gate->lost, gate->load);
    return ll_overflow(trunks, gate->load).excess;
}

/* The parcels of one gate. A random share p of some traffic has p times its Z - 1. */
static void pass_on(ll_overflow_system *self, ll_parcel *first, const ll_parcel *end,
                    const ll_gate *gate, double excess)
{
    double load = 0;
    for (ll_parcel *parcel = first; parcel < end; parcel++) {
        parcel->primary = *gate;
        load += parcel->load;
        if (parcel + 1 < end && parcel[1].shared_bandwidth == parcel->shared_bandwidth)
            continue;
        if (load > 0)
            offer(self, parcel, (ll_moments){load * gate->lost, excess * (load / gate->load)});
        load = 0;
    }
}

static void solve_primary(ll_overflow_system *self, ll_parcel *parcels, int count, ll_gate *gates,
                          const ll_gate_scratch *scratch)
{
    const int capacity = self->system->links[parcels->link].capacity;
    int gate_count = 0;
    for (int i = 0; i < count; i++) {
        if (starts_gate(parcels, i))
            gates[gate_count++] = (ll_gate){.bandwidth = parcels[i].bandwidth};
        gates[gate_count - 1].load += parcels[i].load;
    }
    ll_solve_gates(capacity, gates, gate_count, scratch);
    for (int g = 0, first = 0, end = 0; g < gate_count; g++, first = end) {
        while (end < count && parcels[end].bandwidth == gates[g].bandwidth)
            end++;
        pass_on(self, parcels + first, parcels + end, &gates[g],
                excess_of(&gates[g], capacity, gate_count == 1));
    }
}

ll_status ll_solve_primaries(ll_overflow_system *self, const atomic_bool *stop, ll_error *error)
{
    const ll_system *system = self->system;
    const int count = system->class_count;
    const ll_gate_scratch scratch =
        ll_new_gate_scratch(ll_largest_capacity(system), count, &self->arena);
    ll_gate *gates = LL_NEW(&self->arena, ll_gate, count);
    if (self->arena.failed)
        return ll_no_memory(error);
    for (int first = 0, end = 0; first < count; first = end) {
        if (ll_must_stop(stop))
            return ll_stopped(error);
        ll_parcel *parcel = &self->parcels[end++];
        if (parcel->link == self->shared_link) {
            offer(self, parcel, (ll_moments){.mean = parcel->load});
            continue;
        }
        while (end < count && self->parcels[end].link == parcel->link)
            end++;
        solve_primary(self, parcel, end - first, gates, &scratch);
    }
    return LL_OK;
}

static void add_use(const ll_system *system, ll_solution *solution, int link, double units)
{
    double *used = &solution->values[ll_row_of(system, LL_OF_LINK, link, LL_UTILIZATION)];
    *used = fmin(*used + units, system->links[link].capacity);
}

void ll_write_overflow(const ll_overflow_system *self, ll_solution *solution)
{
    static const ll_gate shut = {.lost = 1};
    const ll_system *system = self->system;
    for (int l = 0; l < system->link_count; l++)
        ll_set_value(system, solution, LL_OF_LINK, l, LL_UTILIZATION, 0);
    for (int i = 0; i < system->class_count; i++) {
        const ll_parcel *parcel = &self->parcels[i];
        const ll_gate *shared = parcel->shared_bandwidth ? shared_gate(self, parcel) : &shut;
        const double first = parcel->primary.admitted;
        const double second = parcel->primary.lost * shared->admitted;
        const double lost = parcel->primary.lost * shared->lost;
        ll_set_losses(system, solution, LL_OF_CLASS, parcel->index,
                      (ll_losses){lost, lost, parcel->load * (first + second)});
        add_use(system, solution, parcel->link, parcel->load * first * parcel->bandwidth);
        add_use(system, solution, self->shared_link,
                parcel->load * second * parcel->shared_bandwidth);
        const int shares = ll_row_of(system, LL_OF_CLASS, parcel->index, LL_ROUTE_SHARE);
        if (shares != LL_NO_ROW && first + second > 0) {
            solution->values[shares] = first / (first + second);
            solution->values[shares + 1] = second / (first + second);
        }
    }
    ll_add_sensitivity_caveat(system, solution);
}
