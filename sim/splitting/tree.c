#include "sim/splitting/tree.h"

#include <math.h>

enum { MOST_FORKS = 256, STEPS_BETWEEN_LOOKS = 1 << 15 };

/* A path is left alone while its weight times importance, in units of a common state's, is within
 * these bounds. */
static const double least_worth = 0.5, most_worth = 2;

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

/* Returns the weight with which the branch goes on, or 0 if it ends. */
static double split_or_end(ll_tree *tree, double weight)
{
    ll_walker *walker = &tree->walker;
    const double importance = ll_guide_follow(&walker->guide, &tree->branch);
    const double home = walker->guide.plan->home, worth = weight * importance / home;
    if (importance <= home)
        return 0;
    if (worth < least_worth)
        return ll_walker_uniform(walker) < worth ? weight / worth : 0;
    if (worth < most_worth || tree->fork_count == MOST_FORKS || is_overgrown(tree))
        return weight;
    const double copies = floor(worth);
    ll_fork *fork = &tree->forks[tree->fork_count++];
    ll_split_state_copy(&fork->state, &tree->branch, walker->link);
    fork->weight = weight / copies;
    fork->copies = copies - 1;
    return fork->weight;
}

/* Makes the newest waiting copy the branch, and returns its weight; 0 if there is none. In an
 * overgrown tree, one copy stands for all of its fork. */
static double take_copy(ll_tree *tree)
{
    if (tree->fork_count == 0)
        return 0;
    ll_fork *fork = &tree->forks[tree->fork_count - 1];
    const double taken = is_overgrown(tree) ? fork->copies : 1;
    fork->copies -= taken;
    tree->fork_count -= fork->copies == 0;
    ll_split_state_copy(&tree->branch, &fork->state, tree->walker.link);
    ll_guide_follow(&tree->walker.guide, &tree->branch);
    return taken * fork->weight;
}

static ll_status make_excursion(ll_tree *tree, ll_error *error)
{
    ll_walker *walker = &tree->walker;
    ll_split_state_copy(&tree->branch, &tree->trunk, walker->link);
    for (double weight = 1; weight > 0;) {
        ll_guide_steer(&walker->guide, &tree->branch);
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
