/* Greedy elimination: sum out next the resource whose users, joined, leave the fewest states. */
#include "analytic/network/planner.h"

#include "analytic/network/parts.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_SEARCHED_PARTS = 24, /* among which the best pair is sought */
    USERS_PER_CHANGE = 32,    /* a resource with many users is judged again only now and then */
};

/* The roots that use a resource. */
typedef struct {
    int *parts;
    int count, changes;
    double states; /* if they were joined; INFINITY once they are */
} bucket;

typedef struct {
    int part;
    bool is_line;       /* all its totals are equal, so its table has one dimension */
    uint64_t resources; /* a hash of the set */
    double states;
} candidate;

typedef struct {
    ll_forest forest;
    bucket *buckets;
    bool *is_listed;
    candidate *candidates;
    int *joined;
} planner;

static bool can_go_on(const planner *p)
{
    return ll_plan_is_affordable(p->forest.plan) && !p->forest.arena->failed;
}

static double states_of(const planner *p, int part)
{
    return p->forest.plan->parts[part].states;
}

static void refresh(planner *p, bucket *b)
{
    int count = 0;
    for (int i = 0; i < b->count; i++) {
        const int root = ll_root_of(&p->forest, b->parts[i]);
        if (!p->is_listed[root])
            b->parts[count++] = root;
        p->is_listed[root] = true;
    }
    for (int i = 0; i < count; i++)
        p->is_listed[b->parts[i]] = false;
    b->count = count;
    b->changes = 0;
    b->states = count ? ll_joint_states(&p->forest, b->parts, count) : INFINITY;
}

static int compare_candidates(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    LL_ORDER_BY(a->is_line, b->is_line);
    LL_ORDER_BY(a->resources, b->resources);
    LL_ORDER_BY(a->states, b->states);
    return a->part - b->part;
}

/* Always joins the two smallest, as Huffman's code does, which keeps the tree shallow. */
static int join_lines(planner *p, const candidate *lines, int count)
{
    int taken = 0, first_joined = 0, end_joined = 0;
    while (count - taken + end_joined - first_joined > 1) {
        int pair[2];
        for (int i = 0; i < 2; i++) {
            const bool takes_line =
                first_joined == end_joined ||
                (taken < count && lines[taken].states <= states_of(p, p->joined[first_joined]));
            pair[i] = takes_line ? lines[taken++].part : p->joined[first_joined++];
        }
        p->joined[end_joined++] = ll_join_parts(&p->forest, pair[0], pair[1]);
    }
    return end_joined ? p->joined[end_joined - 1] : lines->part;
}

/* Lines over the same resources stay a line when joined. */
static void pool_lines(planner *p, bucket *b)
{
    candidate *all = p->candidates;
    for (int i = 0; i < b->count; i++) {
        const ll_part *part = &p->forest.plan->parts[b->parts[i]];
        all[i] = (candidate){b->parts[i], true, 0, part->states};
        for (int k = 0; k < part->border_count; k++) {
            all[i].is_line &= part->borders[k].signature == part->borders->signature;
            all[i].resources += ll_scramble((uint64_t)part->borders[k].resource);
        }
    }
    const int count = b->count;
    qsort(all, (size_t)count, sizeof *all, compare_candidates);
    b->count = 0;
    for (int first = 0, end = 1; first < count; first = end++) {
        while (end < count && all[first].is_line && all[end].resources == all[first].resources)
            end++;
        b->parts[b->count++] = join_lines(p, all + first, end - first);
    }
}

/* The pair whose join adds the fewest states; of equals, the one with the fewest pairs. */
static void find_best_pair(planner *p, const bucket *b, int best[2])
{
    double least_growth = INFINITY, least_pairs = INFINITY;
    for (int i = 0; i < b->count; i++) {
        for (int k = i + 1; k < b->count; k++) {
            const int pair[] = {b->parts[i], b->parts[k]};
            const double left = states_of(p, pair[0]), right = states_of(p, pair[1]);
            const double growth = ll_joint_states(&p->forest, pair, 2) - left - right;
            if (growth < least_growth || (growth == least_growth && left * right < least_pairs)) {
                least_growth = growth;
                least_pairs = left * right;
                best[0] = i;
                best[1] = k;
            }
        }
    }
}

static void sum_out(planner *p, bucket *b)
{
    refresh(p, b);
    const int first_new = p->forest.plan->part_count;
    if (b->count == 1)
        b->parts[0] = ll_join_parts(&p->forest, b->parts[0], LL_NONE);
    pool_lines(p, b);
    while (b->count > 1 && can_go_on(p)) {
        int best[] = {0, b->count - 1};
        if (b->count <= MOST_SEARCHED_PARTS)
            find_best_pair(p, b, best);
        b->parts[best[0]] = ll_join_parts(&p->forest, b->parts[best[0]], b->parts[best[1]]);
        b->parts[best[1]] = b->parts[--b->count];
    }
    if (!can_go_on(p))
        return;
    const ll_plan *plan = p->forest.plan;
    const ll_part *whole = &plan->parts[b->parts[0]];
    for (int r = 0; r < p->forest.network->resource_count; r++)
        if (plan->closing_part[r] >= first_new)
            p->buckets[r].states = INFINITY;
    for (int i = 0; i < whole->border_count; i++) {
        bucket *changed = &p->buckets[whole->borders[i].resource];
        if (++changed->changes * USERS_PER_CHANGE >= changed->count)
            refresh(p, changed);
    }
}

static bool fill_buckets(planner *p, ll_arena *arena)
{
    const ll_network *network = p->forest.network;
    p->buckets = LL_NEW(arena, bucket, network->resource_count);
    p->is_listed = LL_NEW(arena, bool, LL_PARTS_PER_FACTOR * network->factor_count);
    p->candidates = LL_NEW(arena, candidate, network->factor_count);
    p->joined = LL_NEW(arena, int, network->factor_count);
    for (int r = 0; p->buckets && r < network->resource_count; r++)
        p->buckets[r].parts = LL_NEW(arena, int, network->resources[r].users);
    if (!p->buckets || arena->failed)
        return false;
    for (int f = 0; f < network->factor_count; f++) {
        for (int u = 0; u < network->factors[f].use_count; u++) {
            bucket *b = &p->buckets[network->factors[f].uses[u].resource];
            b->parts[b->count++] = f;
        }
    }
    for (int r = 0; r < network->resource_count; r++)
        refresh(p, &p->buckets[r]);
    return true;
}

/* A route's congestion takes one more pass, from where its last link is summed out to its leaf. */
static void add_congestion_cost(const ll_network *network, ll_plan *plan)
{
    for (int f = 0; f < network->factor_count && ll_plan_is_affordable(plan); f++) {
        const ll_route *route = network->factors[f].route;
        for (int part = f, top = route ? ll_route_closing(plan, route) : f; part != top;) {
            part = plan->parts[part].parent;
            plan->cost.steps += plan->parts[part].steps;
        }
    }
}

bool ll_make_plan(const ll_network *network, ll_plan *plan, ll_arena *arena)
{
    planner p;
    if (!ll_start_forest(network, plan, &p.forest, arena) || !fill_buckets(&p, arena))
        return false;
    /* These cost next to nothing, and leave lines to pool. */
    for (int r = 0; r < network->resource_count && can_go_on(&p); r++)
        if (network->resources[r].users == 1 && p.buckets[r].states < INFINITY)
            sum_out(&p, &p.buckets[r]);
    while (can_go_on(&p)) {
        bucket *best = NULL;
        for (bucket *b = p.buckets; b < p.buckets + network->resource_count; b++)
            if (b->states < (best ? best->states : INFINITY))
                best = b;
        if (!best)
            break;
        sum_out(&p, best);
    }
    if (can_go_on(&p))
        add_congestion_cost(network, plan);
    return !arena->failed;
}
