/* Stasiak's limited-availability group. The links are pooled into one, whose recursion lets a call
 * pass at each occupancy only with the chance that some single link has room for it:
 *   n q(n) = sum over the classes of a b s(n - b) q(n - b). */
#include "analytic/routes/link_group.h"

#include "analytic/link/link.h"
#include "analytic/routes/spreading.h"
#include "model/limits.h"

#include <math.h>

#define JOB "the limited-availability group"
#define ADVICE "count bandwidth in larger units"

typedef struct {
    ll_link link;
    ll_system system;
    ll_link_state state;
    ll_passing **by_need; /* those that some class uses; else NULL */
    int most_need;        /* one more than the largest link has: any greater need fares alike */
    double steps;
    ll_arena arena;
} pool;

/* `last_user` holds, for each link, the last class that was seen to use it. */
static bool uses_each_link_alike(const ll_system *system, const ll_class *class,
                                 const ll_class **last_user)
{
    if (class->alternative_count + 1 != system->link_count)
        return false;
    for (int r = 0; r <= class->alternative_count; r++) {
        const ll_route *route = ll_class_route(class, r);
        if (route->hop_count != 1 || route->hops->bandwidth != class->route.hops->bandwidth ||
            route->reservation != class->route.reservation || last_user[route->hops->link] == class)
            return false;
        last_user[route->hops->link] = class;
    }
    return true;
}

static ll_status check_shape(const ll_system *system, ll_arena *arena, ll_error *error)
{
    if (system->link_count < 2)
        return ll_fail(error, LL_NOT_APPLICABLE,
                       "limited-availability needs a group of links, as `count` makes");
    const ll_class **last_user = LL_NEW(arena, const ll_class *, system->link_count);
    if (!last_user)
        return ll_no_memory(error);
    for (int k = 0; k < system->class_count; k++)
        if (!uses_each_link_alike(system, &system->classes[k], last_user))
            return ll_fail(error, LL_NOT_APPLICABLE,
                           "limited-availability needs every class to use each link alike, as with "
                           "`count`, and %s does not",
                           system->classes[k].name);
    return LL_OK;
}

static ll_status pool_links(const ll_system *system, pool *self, ll_error *error)
{
    int64_t units = 0;
    for (int l = 0; l < system->link_count; l++) {
        units += system->links[l].capacity;
        self->most_need = ll_max(self->most_need, system->links[l].capacity + 1);
    }
    if (units > LL_MAX_UNITS)
        return ll_fail_advising(error, LL_TOO_LARGE,
                                ll_say(JOB " has more than the limit of %d units", LL_MAX_UNITS),
                                ll_say(ADVICE));
    self->link = (ll_link){.name = "", .capacity = (int)units, .limit = (int)units};
    ll_class *classes = LL_NEW(&self->arena, ll_class, system->class_count);
    ll_hop *hops = LL_NEW(&self->arena, ll_hop, system->class_count);
    self->by_need = LL_NEW(&self->arena, ll_passing *, self->most_need + 1);
    if (self->arena.failed)
        return ll_no_memory(error);
    for (int k = 0; k < system->class_count; k++) {
        classes[k] = system->classes[k];
        hops[k] = (ll_hop){0, classes[k].route.hops->bandwidth};
        classes[k].route.hops = &hops[k];
        classes[k].alternatives = NULL;
        classes[k].alternative_count = 0;
        classes[k].routing = LL_IN_ORDER;
    }
    self->system = (ll_system){.links = &self->link,
                               .link_count = 1,
                               .classes = classes,
                               .class_count = system->class_count};
    return ll_start_link(&self->system, &self->state) ? LL_OK : ll_no_memory(error);
}

/* Leaves the passing probabilities to be found. */
static ll_status prepare(const ll_system *system, pool *self, ll_error *error)
{
    LL_TRY(check_shape(system, &self->arena, error));
    LL_TRY(pool_links(system, self, error));
    ll_cost cost = {0}, of_link;
    for (int k = 0; k < system->class_count; k++) {
        const ll_route *route = &system->classes[k].route;
        const int need = ll_min(route->hops->bandwidth + route->reservation, self->most_need);
        /* A single free unit always lies on one link. */
        if (need > 1 && !self->by_need[need]) {
            self->by_need[need] = LL_NEW(&self->arena, ll_passing, 1);
            ll_add_cost(&cost, ll_passing_cost(system, need));
        }
        self->state.outcomes[k].passing = self->by_need[need];
    }
    if (self->arena.failed)
        return ll_no_memory(error);
    LL_TRY(ll_started_link_cost(&self->state, LL_MOST_FORMULA_STEPS, &of_link, error));
    ll_add_cost(&cost, of_link);
    self->steps = cost.steps;
    return ll_check_cost(cost, JOB, ADVICE, error);
}

/* The formula does not say which link takes a call. Symmetry does, if there is any. */
static bool is_symmetric(const ll_system *system)
{
    for (int l = 1; l < system->link_count; l++)
        if (system->links[l].capacity != system->links->capacity)
            return false;
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].routing != LL_RANDOM_ROUTE)
            return false;
    return true;
}

static void write_rows(const ll_system *system, const ll_outcome *outcomes, ll_solution *solution)
{
    const int links = system->link_count;
    const bool is_even = is_symmetric(system);
    double used = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_outcome *outcome = &outcomes[k];
        ll_set_losses(system, solution, LL_OF_CLASS, k,
                      (ll_losses){outcome->blocked, outcome->lost, outcome->calls});
        used += outcome->calls * system->classes[k].modes->bandwidth;
        const int shares = ll_row_of(system, LL_OF_CLASS, k, LL_ROUTE_SHARE);
        for (int r = 0; is_even && outcome->admitted > 0 && r < links; r++)
            solution->values[shares + r] = 1.0 / links;
    }
    for (int l = 0; is_even && l < links; l++)
        ll_set_value(system, solution, LL_OF_LINK, l, LL_UTILIZATION,
                     fmin(used / links, system->links->capacity));
}

static ll_status solve_pool(const ll_system *system, pool *self, ll_solution *solution,
                            ll_error *error)
{
    for (int need = 0; need <= self->most_need; need++)
        if (self->by_need[need] &&
            !ll_find_passing(system, self->link.capacity, need, self->by_need[need], solution->stop,
                             &self->arena))
            return ll_no_memory(error);
    if (ll_must_stop(solution->stop))
        return ll_stopped(error);
    LL_TRY(ll_solve_started_link(&self->state, solution->stop, error));
    write_rows(system, self->state.outcomes, solution);
    ll_add_sensitivity_caveat(system, solution);
    return LL_OK;
}

static void free_pool(pool *self)
{
    ll_arena_free(&self->state.arena);
    ll_arena_free(&self->arena);
}

static ll_status solve(const ll_system *system, ll_solution *solution, ll_error *error)
{
    pool self = {0};
    ll_status status = prepare(system, &self, error);
    if (status == LL_OK)
        status = solve_pool(system, &self, solution, error);
    free_pool(&self);
    return status;
}

ll_status ll_link_group_steps(const ll_system *system, double *steps, ll_error *error)
{
    pool self = {0};
    const ll_status status = prepare(system, &self, error);
    *steps = self.steps;
    free_pool(&self);
    return status;
}

static ll_status accepts(const ll_system *system, ll_error *error)
{
    double steps = 0;
    return ll_link_group_steps(system, &steps, error);
}

const ll_method ll_limited_availability_method = {
    .name = "limited-availability",
    .summary = "Stasiak's recursion for a group of links; approximate, and the same for every "
               "routing",
    .applies_to = "links made by `count`, also with reservation, finite sources, max_calls, Pascal "
                  "traffic and partly blocked batches",
    .supports = LL_SEVERAL_LINKS | LL_ALTERNATIVES | LL_ROUTE_CHOICE | LL_RESERVATION |
                LL_FINITE_SOURCES | LL_CALL_LIMITS | LL_PASCAL | LL_BATCHES | LL_GENERAL_TIMES,
    .exact_for = 0,
    .insensitive_for = 0,
    .accepts = accepts,
    .solve = solve,
};
