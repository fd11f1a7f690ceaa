/* The unknowns are the logarithms of the shares that the gates admit. */
#include "analytic/reduced_load/states.h"

#include "analytic/fixed_point/fixed_point.h"
#include "analytic/reduced_load/sweep.h"

#include <math.h>

#define LEAST_LOGARITHM (-690.0)
#define DISTINCT_BLOCKING 1e-4 /* two states differ by more than this for some class */
#define DRAINING_STEP 0.25     /* of the way to a sweep's result */

enum { FEWEST_SWEEPS = 50, MOST_SWEEPS = 20000, DRAINING_SWEEPS = 12, POLISHING_SWEEPS = 3 };

static double unknown_for(double admitted)
{
    return fmax(log(admitted), LEAST_LOGARITHM);
}

static ll_status sweep(void *context, const double *guess, double *image, ll_error *error)
{
    ll_reduced_links *links = context;
    for (int g = 0; g < links->gate_count; g++) {
        links->gates[g].admitted = exp(guess[g]);
        links->gates[g].lost = fmax(0, -expm1(guess[g]));
    }
    LL_TRY(ll_sweep_links(links, error));
    for (int g = 0; g < links->gate_count; g++)
        image[g] = unknown_for(links->gates[g].admitted);
    return LL_OK;
}

static bool may_have_two_states(const ll_reduced_links *links)
{
    return ll_features_of(links->traffic.system) & LL_ALTERNATIVES;
}

/* Without a start, from an empty network. That is the first of the two searches. */
static ll_status settle(ll_reduced_links *links, const double *start, ll_solution *solution,
                        ll_error *error)
{
    const double sweeps = fmin(MOST_SWEEPS, LL_MOST_FORMULA_STEPS / (links->sweep_steps + 1));
    const double share = may_have_two_states(links) ? 0.5 : 1;
    const ll_fixed_point problem = {.size = links->gate_count,
                                    .most_sweeps = (int)sweeps,
                                    .tolerance = LL_FINE_TOLERANCE,
                                    .sweep = sweep,
                                    .context = links,
                                    .start = start,
                                    .keeps_to_flow = links->chooser_count > 0,
                                    .done = solution->done,
                                    .done_before = start ? share : 0,
                                    .done_share = share};
    LL_TRY(ll_find_fixed_point(&problem, error));
    /* The unknowns cannot show a blocking of 1e-20, yet the next route's load depends on it. */
    for (int i = 0; links->chooser_count && i < POLISHING_SWEEPS; i++)
        LL_TRY(ll_sweep_links(links, error));
    ll_write_gates(links, solution);
    return LL_OK;
}

/* A whole sweep from a flooded network could leap past the congested state, so the first steps
 * are short. */
static ll_status settle_from_full(ll_reduced_links *links, ll_solution *solution, ll_arena *arena,
                                  ll_error *error)
{
    double *start = LL_NEW(arena, double, links->gate_count);
    double *image = LL_NEW(arena, double, links->gate_count);
    if (arena->failed)
        return ll_no_memory(error);
    LL_TRY(ll_flood_links(links, start, error));
    for (int g = 0; g < links->gate_count; g++)
        start[g] = unknown_for(start[g]);
    for (int i = 0; i < DRAINING_SWEEPS; i++) {
        LL_TRY(sweep(links, start, image, error));
        for (int g = 0; g < links->gate_count; g++)
            start[g] += DRAINING_STEP * (image[g] - start[g]);
    }
    return settle(links, start, solution, error);
}

static void compare_states(const ll_system *system, const ll_solution *full, ll_solution *solution)
{
    double widest = DISTINCT_BLOCKING;
    ll_message caveat = {""};
    for (int k = 0; k < system->class_count; k++) {
        const int row = ll_row_of(system, LL_OF_CLASS, k, LL_CALL_CONGESTION);
        const double gap = fabs(full->values[row] - solution->values[row]);
        if (gap <= widest)
            continue;
        widest = gap;
        solution->has_two_states = true;
        ll_describe(&caveat,
                    "the network has two stable states: these values are reached from an empty "
                    "one, and from a full one %s loses %.3g of its calls instead of %.3g",
                    system->classes[k].name, full->values[row], solution->values[row]);
    }
    if (solution->has_two_states)
        ll_add_caveat(solution, caveat.text);
}

ll_status ll_settle_links(ll_reduced_links *links, ll_solution *solution, ll_arena *arena,
                          ll_error *error)
{
    const ll_system *system = links->traffic.system;
    links->stop = solution->stop;
    LL_TRY(settle(links, NULL, solution, error));
    if (!may_have_two_states(links))
        return LL_OK;
    ll_solution full;
    if (!ll_solution_init(&full, system, arena))
        return ll_no_memory(error);
    full.done = solution->done;
    const ll_status status = settle_from_full(links, &full, arena, error);
    if (status == LL_OK)
        compare_states(system, &full, solution);
    if (status != LL_FAILED)
        return status;
    ll_add_caveat(solution, "no fixed point was found from a full network, so there may be a "
                            "second stable state");
    return LL_OK;
}

ll_cost ll_settling_cost(const ll_reduced_links *links)
{
    return (ll_cost){FEWEST_SWEEPS * links->sweep_steps, ll_fixed_point_bytes(links->gate_count)};
}
