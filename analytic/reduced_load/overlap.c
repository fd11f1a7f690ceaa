#include "analytic/reduced_load/overlap.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

#define MOST_STEPS 2e8 /* in a sweep, for all classes together */

enum { MOST_ROUTES = 10, MOST_SETS = 1 << MOST_ROUTES };

/* Something that refuses a set of routes together, independently of all other hazards. A set has
 * one bit for each route. */
typedef struct {
    double strikes, spares;
    unsigned routes;
} hazard;

typedef struct {
    hazard all[MOST_SETS]; /* one for each set that can be struck */
    int count;
} hazards;

static int compare_passages(const void *left, const void *right)
{
    return ((const ll_passage *)left)->gate - ((const ll_passage *)right)->gate;
}

static int hop_count_of(const ll_reduced_links *links, const ll_chooser *chooser)
{
    const int *first = &links->first_route_gate[chooser->first_stream];
    return first[chooser->stream_count] - first[0];
}

/* `last_user` holds, for each link, the last chooser that was seen to use it. */
static bool shares_link(const ll_reduced_links *links, const ll_chooser *chooser,
                        const ll_chooser **last_user)
{
    for (int r = 0; r < chooser->stream_count; r++) {
        const ll_route *route = links->traffic.streams[chooser->first_stream + r].route;
        for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
            if (last_user[hop->link] == chooser)
                return true;
            last_user[hop->link] = chooser;
        }
    }
    return false;
}

/* Gates are numbered link by link, so sorting them brings each link's together. */
static void list_passages(const ll_reduced_links *links, const int *gate_link, ll_chooser *chooser,
                          ll_passage *passages)
{
    int hops = 0;
    for (int r = 0; r < chooser->stream_count; r++) {
        const int *first = &links->first_route_gate[chooser->first_stream + r];
        for (int i = first[0]; i < first[1]; i++)
            passages[hops++] = (ll_passage){links->route_gates[i], (uint16_t)(1U << r), true};
    }
    qsort(passages, (size_t)hops, sizeof *passages, compare_passages);
    ll_passage *last = passages;
    for (const ll_passage *next = passages + 1; next < passages + hops; next++) {
        if (next->gate == last->gate) {
            last->routes |= next->routes;
        } else {
            last->ends_link = gate_link[next->gate] != gate_link[last->gate];
            *++last = *next;
        }
    }
    chooser->passages = passages;
    chooser->passage_count = (int)(last - passages) + 1;
}

static double steps_of(const ll_reduced_links *links, const ll_chooser *chooser)
{
    const double sets = 1 << chooser->stream_count;
    return fmin(sets, hop_count_of(links, chooser)) * sets *
           (chooser->is_random ? chooser->stream_count : 1);
}

bool ll_list_overlaps(ll_reduced_links *links, ll_arena *arena)
{
    const int link_count = links->traffic.system->link_count;
    const ll_chooser **last_user = LL_NEW(arena, const ll_chooser *, link_count);
    int *gate_link = LL_NEW(arena, int, links->gate_count);
    if (arena->failed)
        return false;
    for (int l = 0; l < link_count; l++)
        for (int g = links->first_gate[l]; g < links->first_gate[l + 1]; g++)
            gate_link[g] = l;
    double steps = 0;
    for (int c = 0; c < links->chooser_count; c++) {
        ll_chooser *chooser = &links->choosers[c];
        if (!shares_link(links, chooser, last_user))
            continue;
        if (chooser->stream_count > MOST_ROUTES || steps > MOST_STEPS) {
            links->simplified_choosers++;
            continue;
        }
        ll_passage *passages = LL_NEW(arena, ll_passage, hop_count_of(links, chooser));
        if (!passages)
            return false;
        list_passages(links, gate_link, chooser, passages);
        steps += steps_of(links, chooser);
    }
    links->sweep_steps += steps;
    return true;
}

/* Until they are packed, hazards lie at the number of their set. */
static void add_hazard(hazards *found, hazard more)
{
    hazard *joint = &found->all[more.routes];
    joint->strikes += joint->spares * more.strikes;
    joint->spares *= more.spares;
}

static bool is_stricter(hazard a, hazard b)
{
    return a.strikes > b.strikes || (a.strikes == b.strikes && a.spares < b.spares);
}

/* A link that refuses at one gate also refuses at every stricter one. So its mildest gate is a
 * hazard to all its routes, and what the next one refuses beyond that is a hazard to the rest. */
static void add_link(hazards *found, hazard *gates, int count)
{
    unsigned routes = 0;
    for (int i = 0; i < count; i++) {
        const hazard next = gates[i];
        int at = i;
        for (; at > 0 && is_stricter(gates[at - 1], next); at--)
            gates[at] = gates[at - 1];
        gates[at] = next;
        routes |= next.routes;
    }
    hazard milder = {.spares = 1};
    for (int i = 0; i < count && milder.spares > 0; milder = gates[i++]) {
        const double spares = gates[i].spares / milder.spares;
        /* Whichever of the two is the smaller has its digits. */
        const double strikes = milder.strikes < milder.spares
                                   ? (gates[i].strikes - milder.strikes) / milder.spares
                                   : fmax(0, 1 - spares);
        add_hazard(found, (hazard){strikes, spares, routes});
        routes &= ~gates[i].routes;
    }
}

static void find_hazards(const ll_reduced_links *links, const ll_chooser *chooser, bool is_in_time,
                         hazards *found)
{
    assert(chooser->passages && chooser->stream_count <= MOST_ROUTES);
    const unsigned sets = 1U << chooser->stream_count;
    for (unsigned set = 0; set < sets; set++)
        found->all[set] = (hazard){0, 1, set};
    hazard gates[MOST_ROUTES];
    for (int p = 0, count = 0; p < chooser->passage_count; p++) {
        const ll_passage *passage = &chooser->passages[p];
        const ll_gate *gate = &links->gates[passage->gate];
        gates[count++] = is_in_time ? (hazard){gate->blocked, 1 - gate->blocked, passage->routes}
                                    : (hazard){gate->lost, gate->admitted, passage->routes};
        if (!passage->ends_link)
            continue;
        if (count == 1)
            add_hazard(found, gates[0]);
        else
            add_link(found, gates, count);
        count = 0;
    }
    found->count = 0;
    for (unsigned set = 1; set < sets; set++)
        if (found->all[set].strikes > 0 || found->all[set].spares != 1)
            found->all[found->count++] = found->all[set];
}

/* The chance of each subset of `watched`, the first few routes, that just those refuse. It is given
 * that the routes in `open` accept. */
static void find_refusing(const hazards *found, unsigned watched, unsigned open, double *chance)
{
    for (unsigned set = 0; set <= watched; set++)
        chance[set] = set == 0;
    for (const hazard *next = found->all; next < found->all + found->count; next++) {
        const unsigned struck = next->routes & watched;
        if (!struck || next->routes & open)
            continue;
        for (unsigned set = 0; set <= watched; set++) {
            if ((set & struck) == struck)
                continue;
            chance[set | struck] += chance[set] * next->strikes;
            chance[set] *= next->spares;
        }
    }
}

static double reached(const hazards *found, const ll_chooser *chooser, int route)
{
    double chance[MOST_SETS];
    const unsigned watched = (1U << (chooser->is_random ? chooser->stream_count : route)) - 1;
    find_refusing(found, watched, 1U << route, chance);
    if (!chooser->is_random)
        return chance[watched];
    double drawn = 0;
    for (unsigned set = 0; set < watched; set++)
        drawn += chance[set] / __builtin_popcount(watched & ~set);
    return drawn;
}

void ll_overlapping_chances(const ll_reduced_links *links, const ll_chooser *chooser,
                            ll_chances *routes)
{
    hazards found;
    find_hazards(links, chooser, false, &found);
    for (int r = 0; r < chooser->stream_count; r++) {
        routes[r] = (ll_chances){.accepts = 1, .reached = reached(&found, chooser, r)};
        for (const hazard *next = found.all; next < found.all + found.count; next++)
            routes[r].accepts *= next->routes >> r & 1 ? next->spares : 1;
    }
}

double ll_all_refuse(const ll_reduced_links *links, const ll_chooser *chooser, bool is_in_time)
{
    hazards found;
    double chance[MOST_SETS];
    const unsigned all = (1U << chooser->stream_count) - 1;
    find_hazards(links, chooser, is_in_time, &found);
    find_refusing(&found, all, 0, chance);
    return chance[all];
}
