/* The reduced-load approximation: links block independently, and each is offered what the others
 * let through. */
#include "analytic/link/link.h"
#include "analytic/network/network.h"
#include "analytic/network/stations.h"
#include "analytic/product_form.h"
#include "analytic/reduced_load/gates.h"
#include "analytic/reduced_load/states.h"

/* With fixed routes, a reader wants to know why there is no exact value. */
static void explain_approximation(const ll_system *system, ll_solution *solution)
{
    ll_message obstacle;
    ll_error refusal;
    if (!ll_has_exponential_product_form(system, &obstacle))
        ll_add_caveat(solution, obstacle.text);
    else if (ll_network_accepts(system, &refusal) == LL_TOO_LARGE)
        ll_add_caveat(solution, refusal.cause.text);
}

static void add_caveats(const ll_reduced_links *links, ll_solution *solution)
{
    const ll_system *system = links->traffic.system;
    if (!(ll_features_of(system) & LL_ALTERNATIVES))
        explain_approximation(system, solution);
    if (links->simplified_links) {
        const ll_message caveat = ll_say("finite sources count as Poisson traffic on %d of the "
                                         "links, where following them costs too much",
                                         links->simplified_links);
        ll_add_caveat(solution, caveat.text);
    }
    if (links->simplified_choosers) {
        const ll_message caveat =
            ll_say("for %d of the classes, routes that share a link are too many "
                   "to follow and count as independent, which understates blocking",
                   links->simplified_choosers);
        ll_add_caveat(solution, caveat.text);
    }
    if (!ll_has_product_form(system, NULL))
        ll_add_sensitivity_caveat(system, solution);
}

/* Without a solution, only checks. */
static ll_status work_in(ll_arena *arena, const ll_system *system, ll_solution *solution,
                         ll_error *error)
{
    ll_reduced_links links;
    ll_queueing queueing;
    LL_TRY(ll_list_queues(system, &queueing, arena, error));
    LL_TRY(ll_list_gates(system, &links, arena, error));
    LL_TRY(ll_check_cost(ll_settling_cost(&links), "reduced load",
                         "count bandwidth in larger units", error));
    if (!solution)
        return LL_OK;
    LL_TRY(ll_settle_links(&links, solution, arena, error));
    add_caveats(&links, solution);
    return ll_write_stations(&queueing, solution, arena) ? LL_OK : ll_no_memory(error);
}

static ll_status work(const ll_system *system, ll_solution *solution, ll_error *error)
{
    ll_arena arena = {0};
    const ll_status status = work_in(&arena, system, solution, error);
    ll_arena_free(&arena);
    return status;
}

/* Such a link has nothing to thin its loads, which leaves its own recursion. */
static bool is_lone_link(const ll_system *system)
{
    return ll_is_one_link(system) && !(ll_features_of(system) & LL_ALTERNATIVES);
}

static ll_status accepts(const ll_system *system, ll_error *error)
{
    if (ll_compresses(system) || ll_has_policy(system, LL_RETRIES) ||
        ll_has_policy(system, LL_THRESHOLDS))
        return ll_fail(error, LL_NOT_APPLICABLE,
                       "reduced load covers no compression, retries or thresholds");
    if (is_lone_link(system))
        return ll_link_accepts(system, error);
    if (ll_has_closed_chain(system))
        return ll_fail(error, LL_NOT_APPLICABLE, "reduced load covers no closed chains");
    for (const ll_class *class = system->classes; class < system->classes + system->class_count;
         class += 1)
        if (class->routing != LL_IN_ORDER && class->routing != LL_RANDOM_ROUTE)
            return ll_fail(error, LL_NOT_APPLICABLE,
                           "reduced load does not cover most-free or least-free routing, which %s "
                           "has",
                           class->name);
    ll_message obstacle;
    if (!ll_queues_are_separable(system, &obstacle))
        return ll_fail(error, LL_NOT_APPLICABLE, "%s", obstacle.text);
    return work(system, NULL, error);
}

static ll_status solve(const ll_system *system, ll_solution *solution, ll_error *error)
{
    return (is_lone_link(system) ? ll_link_solve : work)(system, solution, error);
}

const ll_method ll_reduced_load_method = {
    .name = "reduced-load",
    .summary = "a fixed point of per-link recursions, with links that block independently",
    .applies_to = "loss networks of any size, with reservation, finite sources, open chains, "
                  "max_calls, Pascal traffic, partly blocked batches, and alternatives that are "
                  "tried in order or at random",
    .supports = LL_PRODUCT_FORM_FEATURES | LL_ALTERNATIVES | LL_ROUTE_CHOICE,
    .exact_for = LL_PRODUCT_FORM_FEATURES, /* on a lone link */
    .insensitive_for = LL_INSENSITIVE_FEATURES,
    .accepts = accepts,
    .solve = solve,
};
