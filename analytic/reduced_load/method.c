/* The reduced-load approximation: a fixed point of the links' blocking, which is Erlang's when all
 * bandwidths are 1. The unknowns are the logarithms of the shares that the gates admit. */
#include "analytic/fixed_point/fixed_point.h"
#include "analytic/link/link.h"
#include "analytic/network/network.h"
#include "analytic/network/stations.h"
#include "analytic/product_form.h"
#include "analytic/reduced_load/links.h"

#include <math.h>

#define LEAST_LOGARITHM (-690.0)

enum { FEWEST_SWEEPS = 50, MOST_SWEEPS = 20000 };

static ll_status sweep(void *context, const double *guess, double *image, ll_error *error)
{
    ll_reduced_links *links = context;
    for (int g = 0; g < links->gate_count; g++)
        links->admitted[g] = exp(guess[g]);
    LL_TRY(ll_sweep_links(links, error));
    for (int g = 0; g < links->gate_count; g++)
        image[g] = fmax(log(links->admitted[g]), LEAST_LOGARITHM);
    return LL_OK;
}

static void add_caveats(const ll_reduced_links *links, ll_solution *solution)
{
    const ll_system *system = links->traffic.system;
    ll_message reason;
    const bool has_product_form = ll_has_product_form(system, &reason);
    ll_error refusal;
    if (!has_product_form)
        ll_add_caveat(solution, reason.text);
    else if (ll_network_accepts(system, &refusal) == LL_TOO_LARGE)
        ll_add_caveat(solution, refusal.cause.text);
    if (links->simplified_links) {
        ll_describe(&reason,
                    "finite sources count as Poisson traffic on %d of the links, where following "
                    "them costs too much",
                    links->simplified_links);
        ll_add_caveat(solution, reason.text);
    }
    if (!has_product_form)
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
    const ll_cost cost = {FEWEST_SWEEPS * links.sweep_steps,
                          ll_fixed_point_bytes(links.gate_count)};
    LL_TRY(ll_check_cost(cost, "reduced load", "count bandwidth in larger units", error));
    if (!solution)
        return LL_OK;
    const double sweeps = fmin(MOST_SWEEPS, LL_MOST_FORMULA_STEPS / (links.sweep_steps + 1));
    const ll_fixed_point problem = {links.gate_count, (int)sweeps, sweep, &links};
    LL_TRY(ll_find_fixed_point(&problem, arena, error));
    ll_combine_gates(&links);
    ll_write_traffic(&links.traffic, solution);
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

static ll_status accepts(const ll_system *system, ll_error *error)
{
    if (ll_is_one_link(system)) {
        if (ll_compresses(system) || ll_has_policy(system, LL_RETRIES) ||
            ll_has_policy(system, LL_THRESHOLDS))
            return ll_fail(error, LL_NOT_APPLICABLE,
                           "reduced load covers no compression, retries or thresholds");
        return ll_link_accepts(system, error);
    }
    if (ll_has_closed_chain(system))
        return ll_fail(error, LL_NOT_APPLICABLE, "reduced load covers no closed chains");
    ll_message obstacle;
    if (!ll_queues_are_separable(system, &obstacle))
        return ll_fail(error, LL_NOT_APPLICABLE, "%s", obstacle.text);
    return work(system, NULL, error);
}

/* One link has nothing to thin its loads, which leaves its own recursion. */
static ll_status solve(const ll_system *system, ll_solution *solution, ll_error *error)
{
    return (ll_is_one_link(system) ? ll_link_solve : work)(system, solution, error);
}

const ll_method ll_reduced_load_method = {
    .name = "reduced-load",
    .summary = "a fixed point of per-link recursions, with links that block independently",
    .applies_to = "loss networks of any size, with reservation, finite sources and open chains",
    .supports = LL_CLASSIC_FEATURES,
    .exact_for = LL_CLASSIC_FEATURES,
    .insensitive_for = LL_CLASSIC_FEATURES,
    .accepts = accepts,
    .solve = solve,
};
