#include "analytic/linear/grouping.h"

#include <string.h>

enum { UNPAIRED = -1 };

/* Two groups may merge if the flow between them is this share of the lighter one's weight, the sum
 * of its states' largest inflows. So no group spans a slow transition, whose error neither the
 * sweeps nor the coarser chain would see. */
static const double least_bond = 0.2;

/* Among partners with this share of the best flow, the nearest wins: regular groups touch fewer
 * others. */
static const double near_enough = 0.25;

/* Added to each flow, so that a neighbour that was seen never has an inflow of 0. */
static const double least_flow = 1e-307;

typedef struct {
    const ll_generator *generator;
    const double *probability;
    ll_grouping groups;
    double *weight;
    int *leader; /* the group that each joins in this pass, or UNPAIRED */
    double *inflow;
    int *neighbours, neighbour_count;
} pairing;

static void gather_inflows(pairing *work, int g)
{
    const ll_generator *generator = work->generator;
    const ll_grouping *groups = &work->groups;
    for (int n = 0; n < work->neighbour_count; n++)
        work->inflow[work->neighbours[n]] = 0;
    int count = 0;
    for (int m = groups->first[g]; m < groups->first[g + 1]; m++) {
        const int state = groups->members[m];
        for (int t = generator->first[state]; t < generator->first[state + 1]; t++) {
            const int source = generator->source[t], other = groups->group[source];
            work->neighbours[count] = other;
            count += work->inflow[other] == 0;
            work->inflow[other] +=
                work->probability[source] * ll_rate_of(generator, t) + least_flow;
        }
    }
    work->inflow[g] = 0;
    work->neighbour_count = count;
}

static bool may_pair(const pairing *work, int g, int other)
{
    const double lighter =
        work->weight[g] < work->weight[other] ? work->weight[g] : work->weight[other];
    return other != g && work->leader[other] == UNPAIRED &&
           work->inflow[other] >= least_bond * lighter;
}

static int partner_for(const pairing *work, int g)
{
    double best = 0;
    for (int n = 0; n < work->neighbour_count; n++) {
        const int other = work->neighbours[n];
        if (work->inflow[other] > best && may_pair(work, g, other))
            best = work->inflow[other];
    }
    int partner = UNPAIRED;
    for (int n = 0; n < work->neighbour_count; n++) {
        const int other = work->neighbours[n];
        if (work->inflow[other] >= near_enough * best && may_pair(work, g, other) &&
            (partner == UNPAIRED || other < partner))
            partner = other;
    }
    return partner;
}

/* A group whose neighbours are all taken joins the pair that feeds it most. */
static int host_for(const pairing *work, int g)
{
    int host = UNPAIRED;
    double best = least_bond * work->weight[g];
    for (int n = 0; n < work->neighbour_count; n++) {
        const int other = work->neighbours[n];
        if (work->leader[other] >= 0 && work->inflow[other] >= best) {
            best = work->inflow[other];
            host = work->leader[other];
        }
    }
    return host;
}

static void list_members(ll_grouping *groups, int states)
{
    memset(groups->first, 0, (groups->count + 2) * sizeof *groups->first);
    for (int i = 0; i < states; i++)
        groups->first[groups->group[i] + 2]++;
    for (int g = 2; g < groups->count + 2; g++)
        groups->first[g] += groups->first[g - 1];
    for (int i = 0; i < states; i++)
        groups->members[groups->first[groups->group[i] + 1]++] = i;
}

/* A guest's entry is below UNPAIRED, so that it takes no guests of its own. */
static int as_guest(int leader)
{
    return UNPAIRED - 1 - leader;
}

static void choose_leaders(pairing *work)
{
    const int count = work->groups.count;
    for (int g = 0; g < count; g++)
        work->leader[g] = UNPAIRED;
    for (int g = 0; g < count; g++) {
        if (work->leader[g] != UNPAIRED)
            continue;
        gather_inflows(work, g);
        const int partner = partner_for(work, g);
        if (partner != UNPAIRED)
            work->leader[g] = work->leader[partner] = g;
        else
            work->leader[g] = as_guest(host_for(work, g));
    }
}

/* Numbers the merged groups in the order of their first states. */
static void merge(pairing *work)
{
    ll_grouping *groups = &work->groups;
    int *number = work->neighbours, count = 0;
    for (int n = 0; n < work->neighbour_count; n++)
        work->inflow[work->neighbours[n]] = 0;
    work->neighbour_count = 0;
    for (int g = 0; g < groups->count; g++)
        number[g] = UNPAIRED;
    for (int g = 0; g < groups->count; g++) {
        const int entry = work->leader[g];
        const int leader = entry == UNPAIRED ? g : entry < 0 ? as_guest(entry) : entry;
        const double weight = work->weight[g];
        if (number[leader] == UNPAIRED) {
            work->weight[count] = 0;
            number[leader] = count++;
        }
        work->leader[g] = number[leader];
        work->weight[number[leader]] += weight;
    }
    for (int i = 0; i < work->generator->size; i++)
        groups->group[i] = work->leader[groups->group[i]];
    groups->count = count;
    list_members(groups, work->generator->size);
}

static void start_alone(pairing *work)
{
    const ll_generator *generator = work->generator;
    for (int i = 0; i < generator->size; i++) {
        work->groups.group[i] = work->groups.members[i] = i;
        work->groups.first[i + 1] = i + 1;
        for (int t = generator->first[i]; t < generator->first[i + 1]; t++) {
            const double flow = work->probability[generator->source[t]] * ll_rate_of(generator, t);
            work->weight[i] = flow > work->weight[i] ? flow : work->weight[i];
        }
    }
}

bool ll_group_states(ll_grouping *grouping, const ll_generator *generator,
                     const double *probability, int passes, ll_arena *arena)
{
    const int size = generator->size;
    ll_arena scratch = {0};
    pairing work = {.generator = generator,
                    .probability = probability,
                    .groups = {.count = size,
                               .group = LL_NEW(arena, int, size),
                               .members = LL_NEW(arena, int, size),
                               .first = LL_NEW(&scratch, int, size + 2)},
                    .weight = LL_NEW(&scratch, double, size),
                    .leader = LL_NEW(&scratch, int, size),
                    .inflow = LL_NEW(&scratch, double, size),
                    .neighbours = LL_NEW(&scratch, int, size + 1)};
    int *first = NULL;
    if (!arena->failed && !scratch.failed) {
        start_alone(&work);
        for (int pass = 0; pass < passes; pass++) {
            choose_leaders(&work);
            merge(&work);
        }
        first = LL_NEW(arena, int, work.groups.count + 1);
    }
    if (first) {
        memcpy(first, work.groups.first, (work.groups.count + 1) * sizeof *first);
        *grouping = work.groups;
        grouping->first = first;
    }
    ll_arena_free(&scratch);
    return first != NULL;
}
