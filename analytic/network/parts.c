#include "analytic/network/parts.h"

#include <math.h>
#include <string.h>

#define HOPELESS_STATES 1e18

enum {
    STEPS_PER_PAIR = 4,
    STEPS_PER_STATE = 10,
    STEPS_PER_JOIN = 100,
    BYTES_PER_STATE = 80,
    BYTES_PER_BORDER = 2, /* of a state */
    FIELDS_PER_WORD = 16,
    PASSES = 3,           /* up, and down to each half */
    MOST_DIMENSIONS = 64, /* each has two values or more, so this many are hopeless */
};

static int add_part(ll_forest *forest, ll_part part)
{
    ll_plan *plan = forest->plan;
    plan->cost.bytes += part.states * (BYTES_PER_STATE + BYTES_PER_BORDER * part.border_count) +
                        (double)part.border_count * sizeof(ll_border);
    plan->parts[plan->part_count] = part;
    forest->root[plan->part_count] = plan->part_count;
    return plan->part_count++;
}

static void add_leaf(ll_forest *forest, int f, ll_border *borders)
{
    const ll_factor *factor = &forest->network->factors[f];
    for (int u = 0; u < factor->use_count; u++) {
        const ll_use *use = &factor->uses[u];
        borders[u] = (ll_border){.resource = use->resource, .users = 1};
        if (factor->most_calls > 0) {
            borders[u].reach = factor->most_calls * use->units;
            borders[u].step = use->units;
            borders[u].signature = ll_scramble(2 * (uint64_t)f) * (uint64_t)use->units;
        }
        if (use->resource == factor->arrival) {
            borders[u].reach++;
            borders[u].step = 1;
            borders[u].signature += ll_scramble(2 * (uint64_t)f + 1);
        }
    }
    add_part(forest, (ll_part){.halves = {LL_NONE, LL_NONE},
                               .parent = LL_NONE,
                               .factor = f,
                               .borders = borders,
                               .border_count = factor->use_count,
                               .states = ll_factor_states(factor)});
}

bool ll_start_forest(const ll_network *network, ll_plan *plan, ll_forest *forest, ll_arena *arena)
{
    const int most_parts = LL_PARTS_PER_FACTOR * network->factor_count;
    size_t uses = 0;
    for (int f = 0; f < network->factor_count; f++)
        uses += (size_t)network->factors[f].use_count;
    *plan = (ll_plan){.parts = LL_NEW(arena, ll_part, most_parts),
                      .closing_part = LL_NEW(arena, int, network->resource_count)};
    *forest = (ll_forest){network,
                          plan,
                          arena,
                          LL_NEW(arena, int, most_parts),
                          LL_NEW(arena, ll_border, network->resource_count),
                          LL_NEW(arena, int, network->resource_count)};
    ll_border *borders = LL_NEW(arena, ll_border, uses);
    if (arena->failed)
        return false;
    for (int f = 0; f < network->factor_count; borders += network->factors[f++].use_count)
        add_leaf(forest, f, borders);
    return true;
}

int ll_root_of(ll_forest *forest, int part)
{
    int *root = forest->root;
    while (root[part] != part)
        part = root[part] = root[root[part]];
    return part;
}

/* Leaves the joint border in `merged`, followed by the resources that would be summed out. */
static int merge_borders(ll_forest *forest, const int *parts, int count, int *closed_count)
{
    const ll_resource *resources = forest->network->resources;
    ll_border *merged = forest->merged;
    int total = 0;
    for (int p = 0; p < count; p++) {
        const ll_part *part = &forest->plan->parts[parts[p]];
        for (int i = 0; i < part->border_count; i++) {
            const ll_border *own = &part->borders[i];
            if (!forest->place[own->resource]) {
                merged[total++] = (ll_border){.resource = own->resource};
                forest->place[own->resource] = total;
            }
            ll_border *sum = &merged[forest->place[own->resource] - 1];
            sum->users += own->users;
            sum->reach =
                (int)fmin((double)sum->reach + own->reach, resources[own->resource].capacity);
            sum->step = sum->step == 1 ? 1 : ll_common_divisor(sum->step, own->step);
            sum->signature += own->signature;
        }
    }
    int open = 0;
    for (int i = 0; i < total; i++) {
        const ll_border border = merged[i];
        forest->place[border.resource] = 0;
        if (border.users < resources[border.resource].users) {
            merged[i] = merged[open];
            merged[open++] = border;
        }
    }
    *closed_count = total - open;
    return open;
}

static double border_states(const ll_border *borders, int count)
{
    uint64_t counted[MOST_DIMENSIONS];
    int dimensions = 0;
    double states = 1;
    for (int i = 0; i < count && states < HOPELESS_STATES; i++) {
        const int values = borders[i].step ? borders[i].reach / borders[i].step + 1 : 1;
        int d = 0;
        while (d < dimensions && counted[d] != borders[i].signature)
            d++;
        if (values > 1 && d == dimensions) {
            counted[dimensions++] = borders[i].signature;
            states *= values;
        }
    }
    return states;
}

double ll_joint_states(ll_forest *forest, const int *parts, int count)
{
    double product = 1;
    for (int p = 0; p < count && product < HOPELESS_STATES; p++)
        product *= forest->plan->parts[parts[p]].states;
    int closed = 0;
    const int open = merge_borders(forest, parts, count, &closed);
    return fmin(product, border_states(forest->merged, open));
}

int ll_join_parts(ll_forest *forest, int left, int right)
{
    ll_plan *plan = forest->plan;
    if (right == LL_NONE)
        right = add_part(forest,
                         (ll_part){.halves = {LL_NONE, LL_NONE}, .factor = LL_NONE, .states = 1});
    ll_part *a = &plan->parts[left], *b = &plan->parts[right];
    ll_part join = {.halves = {left, right}, .parent = LL_NONE, .factor = LL_NONE};
    int closed = 0;
    const int open = merge_borders(forest, join.halves, 2, &closed);
    join.borders = LL_NEW(forest->arena, ll_border, open);
    if (join.borders) {
        join.border_count = open;
        memcpy(join.borders, forest->merged, (size_t)open * sizeof *join.borders);
    }
    /* Where a chain is summed out, only pairs that make up its population are visited. */
    int population = 0;
    for (int i = open; i < open + closed; i++) {
        const ll_resource *resource = &forest->network->resources[forest->merged[i].resource];
        plan->closing_part[forest->merged[i].resource] = plan->part_count;
        if (resource->kind == LL_CHAIN_RESOURCE)
            population = ll_max(population, resource->capacity);
    }
    const double pairs = a->states * b->states,
                 words = 1 + (open + closed) / (double)FIELDS_PER_WORD;
    join.states = fmin(pairs, border_states(forest->merged, open));
    join.steps = STEPS_PER_JOIN + STEPS_PER_STATE * (a->states + b->states) +
                 STEPS_PER_PAIR * words * pairs / (population / 2.0 + 1);
    plan->cost.steps += PASSES * join.steps;
    a->parent = b->parent = forest->root[left] = forest->root[right] = plan->part_count;
    return add_part(forest, join);
}
