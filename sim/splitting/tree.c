#include "sim/splitting/tree.h"

#include <math.h>

enum { MOST_FORKS = 256, STEPS_BETWEEN_LOOKS = 1 << 15 };

/* A path is left alone while its weight times importance, in units of a common state's, is within
 * these bounds. */
static const double least_worth = 0.5, most_worth = 2;
static const double cut_factor = 8; /* see ll_pruner */

bool ll_tree_init(ll_tree *tree, const ll_split_link *link, const ll_plan *plan, ll_xoshiro random,
                  ll_arena *arena)
{
    *tree = (ll_tree){.forks = LL_NEW(arena, ll_fork, MOST_FORKS), .most_steps = INFINITY};
    for (int at = 0; !arena->failed && at < MOST_FORKS; at++)
        ll_split_state_init(&tree->forks[at].state, link, arena);
    return !arena->failed && ll_split_state_init(&tree->trunk, link, arena) &&
           ll_split_state_init(&tree->branch, link, arena) &&
           ll_walker_init(&tree->walker, link, plan, random, arena);
}

ll_status ll_tree_look(ll_tree *tree, ll_error *error)
{
    tree->next_look = tree->walker.steps + STEPS_BETWEEN_LOOKS;
    if (!tree->watch)
        return LL_OK;
    if (tree->reports_calls) {
        const int64_t calls = (int64_t)tree->walker.calls;
        atomic_fetch_add_explicit(&tree->watch->calls_done, calls - tree->reported,
                                  memory_order_relaxed);
        tree->reported = calls;
    }
    if (atomic_load_explicit(&tree->watch->stop, memory_order_relaxed))
        return ll_fail(error, LL_STOPPED, "stopped");
    return LL_OK;
}

static ll_status look_if_due(ll_tree *tree, ll_error *error)
{
    return tree->walker.steps < tree->next_look ? LL_OK : ll_tree_look(tree, error);
}

static bool is_overgrown(const ll_tree *tree)
{
    return (double)tree->walker.steps > tree->most_steps;
}

static void prune(ll_tree *tree)
{
    ll_pruner *pruner = tree->pruner;
    ll_walker *walker = &tree->walker;
    const int64_t steps = walker->steps - walker->plain_steps;
    double *led = &pruner->led[pruner->leader];
    *led += (double)(steps - pruner->steps_seen);
    pruner->steps_seen = steps;
    if (pruner->leader > 0 && *led > pruner->first_quota) {
        *led -= pruner->quota;
        pruner->log_scales[pruner->leader] += log(cut_factor);
        pruner->has_cut = true;
        walker->guide.moves_left = 0;
        ll_guide_follow(&walker->guide, &tree->branch);
    }
    pruner->leader = ll_leading_tilt(&walker->guide);
    const ll_plan *plan = walker->guide.plan;
    const int rung = pruner->leader - plan->first_limit_rung;
    walker->totals.samples->rung = rung >= 0 && rung < plan->limit_rungs ? pruner->leader : 0;
}

/* Steers the branch, and returns its worth for each unit of weight. A state from which one jump
 * leads far up is worth more than its importance. Splitting before that jump keeps it from
 * crowding out the other moves. */
static double steer(ll_tree *tree)
{
    const ll_guide *guide = &tree->walker.guide;
    if (tree->pruner)
        prune(tree);
    const double outlook = ll_walker_steer(&tree->walker, &tree->branch);
    return guide->importance / guide->plan->unit * (outlook > 1 ? outlook : 1);
}

/* Returns the weight with which the branch goes on. */
static double split(ll_tree *tree, double weight, double worth)
{
    if (worth < most_worth || tree->fork_count == MOST_FORKS || is_overgrown(tree))
        return weight;
    const double copies = floor(worth);
    ll_fork *fork = &tree->forks[tree->fork_count++];
    ll_split_state_copy(&fork->state, &tree->branch, tree->walker.link);
    fork->weight = weight / copies;
    fork->copies = copies - 1;
    return fork->weight;
}

/* The same after a leg, when the branch may also end: then 0. */
static double split_or_end(ll_tree *tree, double weight)
{
    ll_walker *walker = &tree->walker;
    if (ll_guide_follow(&walker->guide, &tree->branch) <= walker->guide.plan->home)
        return 0;
    const double worth = weight * steer(tree);
    if (worth < least_worth)
        return ll_walker_uniform(walker) < worth ? weight / worth : 0;
    return split(tree, weight, worth);
}

/* Makes the newest waiting copy the branch, and returns its weight; 0 if there is none. Copies that
 * are no longer worth a path each go as one, and so does a whole fork in an overgrown tree. */
static double take_copy(ll_tree *tree)
{
    if (tree->fork_count == 0)
        return 0;
    ll_fork *fork = &tree->forks[tree->fork_count - 1];
    ll_split_state_copy(&tree->branch, &fork->state, tree->walker.link);
    ll_guide_follow(&tree->walker.guide, &tree->branch);
    const double worth = fork->weight * steer(tree);
    double taken = worth < least_worth ? fmin(floor(1 / worth), fork->copies) : 1;
    if (is_overgrown(tree))
        taken = fork->copies;
    fork->copies -= taken;
    tree->fork_count -= fork->copies == 0;
    return taken * fork->weight;
}

static ll_status make_excursion(ll_tree *tree, ll_error *error)
{
    ll_walker *walker = &tree->walker;
    ll_split_state_copy(&tree->branch, &tree->trunk, walker->link);
    for (double weight = split(tree, 1, steer(tree)); weight > 0;) {
        weight = split_or_end(tree, ll_walk_steered_leg(walker, &tree->branch, weight));
        if (weight == 0)
            weight = take_copy(tree);
        LL_TRY(look_if_due(tree, error));
    }
    return LL_OK;
}

ll_status ll_tree_settle(ll_tree *tree, int64_t legs, ll_error *error)
{
    for (; legs > 0; legs--) {
        ll_guide_follow(&tree->walker.guide, &tree->trunk);
        ll_walker_steer(&tree->walker, &tree->trunk);
        ll_walk_plain_leg(&tree->walker, &tree->trunk);
        LL_TRY(look_if_due(tree, error));
    }
    return LL_OK;
}

ll_status ll_tree_grow(ll_tree *tree, int64_t legs, ll_error *error)
{
    ll_guide *guide = &tree->walker.guide;
    for (; legs > 0; legs--) {
        if (ll_guide_follow(guide, &tree->trunk) <= guide->plan->home)
            LL_TRY(make_excursion(tree, error));
        LL_TRY(ll_tree_settle(tree, 1, error));
    }
    return LL_OK;
}
