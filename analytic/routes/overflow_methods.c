/* Two ways to find what a link loses of traffic with the mean M and the peakedness Z. */
#include "analytic/routes/overflow.h"

#include <math.h>

enum { OVERFLOW_FEATURES = LL_SEVERAL_LINKS | LL_ALTERNATIVES | LL_GENERAL_TIMES };

static int shared_capacity(const ll_overflow_system *self)
{
    return self->system->links[self->shared_link].capacity;
}

static int shared_trunks(const ll_overflow_system *self)
{
    return shared_capacity(self) / self->shared->bandwidth;
}

/* The sum of the variances over the sum of the means, each times its bandwidth. */
static double joint_peakedness(const ll_overflow_system *self)
{
    double units = 0, excess = 0;
    for (int i = 0; i < self->bandwidth_count; i++) {
        units += self->offered[i].mean * self->shared[i].bandwidth;
        excess += self->offered[i].mean * self->shared[i].bandwidth * self->offered[i].excess;
    }
    return units > 0 ? 1 + excess / units : 1;
}

/* The recursion on N / Z units, with the loads M_c / Z_c. It needs a whole capacity, so the
 * logarithm of the blocking is interpolated between the two nearest. */
static bool hayward_multirate(ll_overflow_system *self)
{
    const int count = self->bandwidth_count;
    int unit = 0;
    for (int i = 0; i < count; i++)
        unit = ll_common_divisor(self->shared[i].bandwidth, unit);
    const int whole_units = shared_capacity(self) / ll_max(unit, 1);
    const double capacity = whole_units / joint_peakedness(self);
    const int lower = (int)capacity;
    const ll_gate_scratch scratch = ll_new_gate_scratch(lower + 1, count, &self->arena);
    ll_gate *below = LL_NEW(&self->arena, ll_gate, count);
    ll_gate *above = LL_NEW(&self->arena, ll_gate, count);
    if (self->arena.failed)
        return false;
    for (int i = 0; i < count; i++)
        below[i] = above[i] =
            (ll_gate){.bandwidth = self->shared[i].bandwidth / ll_max(unit, 1),
                      .load = self->offered[i].mean / (1 + self->offered[i].excess)};
    ll_solve_gates(lower, below, count, &scratch);
    ll_solve_gates(lower + 1, above, count, &scratch);
    const double part = capacity - lower;
    for (int i = 0; i < count; i++) {
        ll_gate *gate = &self->shared[i];
        gate->lost = fmin(1, pow(below[i].lost, 1 - part) * pow(above[i].lost, part));
        gate->admitted = 1 - gate->lost;
    }
    return true;
}

/* E(N / Z, M / Z) */
static bool hayward(ll_overflow_system *self)
{
    if (self->bandwidth_count > 1)
        return hayward_multirate(self);
    const double peakedness = 1 + self->offered->excess;
    const ll_trunks group =
        ll_erlang(shared_trunks(self) / peakedness, self->offered->mean / peakedness);
    self->shared->lost = group.lost;
    self->shared->admitted = group.admitted;
    return true;
}

/* A* E(n* + N, A*) / M */
static bool equivalent_random(ll_overflow_system *self)
{
    double trunks = 0, load = 0;
    if (self->offered->mean > 0)
        ll_equivalent_group(*self->offered, &trunks, &load);
    const ll_trunks before = ll_erlang(trunks, load);
    const ll_trunks after = ll_erlang(trunks + shared_trunks(self), load);
    ll_gate *gate = self->shared;
    gate->lost = before.lost > 0 ? fmin(1, after.lost / before.lost) : shared_trunks(self) == 0;
    /* In deep overload both blockings are nearly 1, and their ratio has lost the difference. */
    gate->admitted = before.lost > before.admitted
                         ? fmax(0, after.admitted - before.admitted) / before.lost
                         : 1 - gate->lost;
    return true;
}

static ll_status check_one_bandwidth(const ll_overflow_system *self, ll_error *error)
{
    const ll_parcel *parcels = self->parcels;
    bool is_mixed = self->bandwidth_count > 1;
    for (int i = 1; i < self->system->class_count; i++)
        is_mixed |= parcels[i].link == parcels[i - 1].link &&
                    parcels[i].bandwidth != parcels[i - 1].bandwidth;
    return is_mixed ? ll_fail(error, LL_NOT_APPLICABLE,
                              "the equivalent group needs calls of one bandwidth on each link")
                    : LL_OK;
}

/* Without a solution, only checks. */
static ll_status work_on(ll_overflow_system *self, const ll_system *system, const ll_method *method,
                         ll_solution *solution, ll_error *error)
{
    const bool is_hayward = method == &ll_hayward_method;
    LL_TRY(ll_list_overflow(system, method->name, self, error));
    if (!is_hayward)
        LL_TRY(check_one_bandwidth(self, error));
    if (!solution)
        return LL_OK;
    LL_TRY(ll_solve_primaries(self, solution->stop, error));
    if (!(is_hayward ? hayward : equivalent_random)(self))
        return ll_no_memory(error);
    ll_write_overflow(self, solution);
    return LL_OK;
}

static ll_status work(const ll_system *system, const ll_method *method, ll_solution *solution,
                      ll_error *error)
{
    ll_overflow_system self;
    const ll_status status = work_on(&self, system, method, solution, error);
    ll_arena_free(&self.arena);
    return status;
}

static ll_status hayward_accepts(const ll_system *system, ll_error *error)
{
    return work(system, &ll_hayward_method, NULL, error);
}

static ll_status hayward_solve(const ll_system *system, ll_solution *solution, ll_error *error)
{
    return work(system, &ll_hayward_method, solution, error);
}

static ll_status equivalent_accepts(const ll_system *system, ll_error *error)
{
    return work(system, &ll_equivalent_random_method, NULL, error);
}

static ll_status equivalent_solve(const ll_system *system, ll_solution *solution, ll_error *error)
{
    return work(system, &ll_equivalent_random_method, solution, error);
}

const ll_method ll_hayward_method = {
    .name = "hayward",
    .summary = "divides the overflow link and its load by the traffic's peakedness; approximate",
    .applies_to = "Poisson classes on single links that overflow to one shared link",
    .supports = OVERFLOW_FEATURES,
    .exact_for = 0,
    .insensitive_for = 0,
    .accepts = hayward_accepts,
    .solve = hayward_solve,
};

const ll_method ll_equivalent_random_method = {
    .name = "equivalent-random",
    .summary =
        "Wilkinson's single group whose overflow has the same mean and variance; approximate",
    .applies_to = "Poisson classes of one bandwidth, on single links that overflow to one shared "
                  "link",
    .supports = OVERFLOW_FEATURES,
    .exact_for = 0,
    .insensitive_for = 0,
    .accepts = equivalent_accepts,
    .solve = equivalent_solve,
};
