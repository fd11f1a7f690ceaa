/* The splitting engine: rare losses on one link. docs/rare-events.md explains the method. */
#include "sim/engine.h"
#include "sim/splitting/pilot.h"
#include "sim/splitting/tree.h"
#include "sim/warmup.h"

#include <math.h>

enum { MOST_MODES = 1000 };

/* A replication stops splitting after this many times the steps that it should take in all. A
 * short one gets more, since a single excursion may be longer than its plan. */
static const double overgrowth = 20;
static const double most_legs = 0x1p62;

static ll_status accepts(const ll_system *system, ll_error *error)
{
    if (ll_count_modes(system) <= MOST_MODES)
        return LL_OK;
    return ll_fail(error, LL_TOO_LARGE,
                   "the splitting engine visits every mode of every class at each event, and this "
                   "scenario has %d, more than %d",
                   ll_count_modes(system), MOST_MODES);
}

static ll_status prepare(const ll_system *system, uint64_t seed, ll_watch *watch, ll_setup *setup,
                         ll_error *error)
{
    ll_arena arena = {0};
    ll_split_link link;
    ll_plan plan;
    ll_status status = ll_split_link_init(&link, system, &arena)
                           ? ll_learn_plan(&link, seed, watch, &plan, &arena, error)
                           : ll_no_memory(error);
    if (status == LL_OK && !ll_plan_pack(&plan, setup))
        status = ll_no_memory(error);
    ll_arena_free(&arena);
    return status;
}

static int64_t first_calls(ll_setup setup)
{
    return (int64_t)ceil(ll_plan_of(setup).first_calls);
}

static int64_t whole_legs(double legs)
{
    return (int64_t)fmin(ceil(legs), most_legs);
}

/* Stopping at a time, or at a count of calls, favours some states over others. So the warm-up and
 * the run each last a number of legs that the pilots fixed. */
static ll_status grow(ll_tree *tree, const ll_plan *plan, const ll_replication *replication,
                      ll_error *error)
{
    const double calls = (double)replication->calls;
    tree->watch = replication->watch;
    tree->reports_calls = true;
    LL_TRY(ll_tree_settle(tree, whole_legs(replication->warmup * plan->legs_per_time), error));
    tree->most_steps = (double)tree->walker.steps + overgrowth * 2 * (calls + plan->first_calls);
    LL_TRY(ll_tree_grow(tree, whole_legs(calls / plan->calls_per_leg), error));
    return ll_tree_look(tree, error);
}

static ll_status simulate(const ll_system *system, const ll_replication *replication,
                          ll_tally *tally, ll_arena *arena, ll_error *error)
{
    const ll_plan plan = ll_plan_of(replication->setup);
    ll_random random;
    ll_random_start(&random, replication->seed, replication->number);
    ll_split_link link;
    ll_tree tree;
    if (!ll_split_link_init(&link, system, arena) ||
        !ll_tree_init(&tree, &link, &plan, random.state, arena))
        return ll_no_memory(error);
    tree.walker.totals.occupancy = tally->occupancy;
    if (ll_split_link_moves(&link))
        LL_TRY(grow(&tree, &plan, replication, error));
    else
        ll_walker_stay(&tree.walker, &tree.trunk);
    ll_split_tally(&tree.walker.totals, &link, tally);
    return LL_OK;
}

/* A caller that brings no set-up pays for the pilots each time, and gets the same bytes. */
static ll_status run(const ll_system *system, const ll_replication *replication, ll_tally *tally,
                     ll_error *error)
{
    LL_TRY(accepts(system, error));
    ll_replication prepared = *replication;
    ll_setup own = {0};
    if (!replication->setup.values) {
        LL_TRY(prepare(system, replication->seed, replication->watch, &own, error));
        prepared.setup = own;
    }
    ll_arena arena = {0};
    const ll_status status = simulate(system, &prepared, tally, &arena, error);
    ll_arena_free(&arena);
    ll_setup_free(&own);
    return status;
}

/* Lost calls take no steps here. */
static double warmup_calls(const ll_system *system, double warmup)
{
    double ending_rate = 0;
    for (int k = 0; k < system->class_count; k++)
        ending_rate +=
            ll_calls_carried(system, &system->classes[k]) / system->classes[k].modes[0].holding;
    return warmup * fmin(ll_arrival_rate(system), ending_rate);
}

const ll_engine ll_splitting_engine = {
    .name = "splitting",
    .supports =
        LL_CLASSIC_LINK_FEATURES | LL_CALL_LIMITS | LL_BATCHES | LL_COMPLETE_BATCHES | LL_PASCAL,
    .counts_calls = false,
    .calls_per_second = 2e7,
    .default_budget = 2e9,
    .accepts = accepts,
    .warmup_calls = warmup_calls,
    .prepare = prepare,
    .first_calls = first_calls,
    .run = run,
};
