#include "analytic/linear/multilevel.h"

#include "analytic/linear/grouping.h"

#include <float.h>
#include <math.h>

enum {
    MEMBER_BYTES = 2 * sizeof(int),                 /* for each state of a level */
    GROUP_BYTES = sizeof(int) + 3 * sizeof(double), /* for each group, besides its matrix */
    FEW_STATES = 16,                                /* always solved in a band */
    FEWEST_PASSES = 2,
    MOST_PASSES = 4
};

/* What all the coarser levels usually take, for each state and transition of the top one. */
static const double coarse_bytes_per_state = 10, coarse_bytes_per_transition = 3;

/* A level is visited twice if it is this many times smaller than the one above it. */
static const double much_smaller = 2.5;

/* Over all its visits, eliminating the last level may take these steps for each transition of the
 * top level, which is about one sweep of it; and this share of the memory that is left. */
static const double band_steps_per_transition = 4, band_share_of_memory = 0.25;

double ll_levels_bytes(double states, double transitions)
{
    return (MEMBER_BYTES + coarse_bytes_per_state) * states +
           coarse_bytes_per_transition * transitions;
}

struct ll_level {
    ll_generator generator;
    double *probability;
    ll_grouping groups;
    ll_level *coarser; /* NULL on the last level, which is solved in its band */
    int visits;        /* to the coarser level in one cycle */
    double *mass;      /* of each group, before those visits */
    double *inflow;    /* scratch by group, all 0 between uses */
    ll_band band;
    ll_wide *weights;
};

/* The rate from group to group is the flow between their states over the source's mass. */
static void aggregate(const ll_level *level)
{
    const ll_generator *fine = &level->generator, *coarse = &level->coarser->generator;
    const ll_grouping *groups = &level->groups;
    const double *probability = level->probability;
    double *inflow = level->inflow;
    for (int g = 0; g < groups->count; g++) {
        double mass = 0;
        for (int m = groups->first[g]; m < groups->first[g + 1]; m++)
            mass += probability[groups->members[m]];
        level->coarser->probability[g] = level->mass[g] = mass;
        coarse->stay[g] = 0;
    }
    for (int g = 0; g < groups->count; g++) {
        for (int m = groups->first[g]; m < groups->first[g + 1]; m++) {
            const int state = groups->members[m], end = fine->first[state + 1];
            for (int t = fine->first[state]; t < end; t++)
                inflow[groups->group[fine->source[t]]] +=
                    probability[fine->source[t]] * ll_rate_of(fine, t);
        }
        inflow[g] = 0;
        for (int t = coarse->first[g]; t < coarse->first[g + 1]; t++) {
            const int source = coarse->source[t];
            coarse->rate[t] = inflow[source] / level->mass[source] + DBL_MIN;
            coarse->stay[source] += coarse->rate[t];
            inflow[source] = 0;
        }
    }
    for (int g = 0; g < groups->count; g++)
        coarse->stay[g] = 1 / coarse->stay[g];
}

/* A small correction by the factor c becomes about c^(1 + boost). */
static void disaggregate(const ll_level *level, double boost)
{
    const ll_grouping *groups = &level->groups;
    double *factor = level->mass;
    for (int g = 0; g < groups->count; g++) {
        const double wanted = level->coarser->probability[g], had = level->mass[g];
        const double extra = boost * (wanted - had) / (wanted + had);
        factor[g] = wanted / had * (1 + extra) / (1 - extra);
    }
    for (int i = 0; i < level->generator.size; i++) {
        const double corrected = level->probability[i] * factor[groups->group[i]];
        level->probability[i] = corrected > LL_PROBABILITY_FLOOR ? corrected : LL_PROBABILITY_FLOOR;
    }
}

/* Keeps the total, so that the corrections above this level stay near 1. */
static void solve_last(const ll_level *level)
{
    double total = 0;
    for (int i = 0; i < level->generator.size; i++)
        total += level->probability[i];
    ll_solve_in_band(&level->generator, &level->band, level->probability, level->weights, NULL);
    for (int i = 0; i < level->generator.size; i++)
        level->probability[i] = fmax(level->probability[i] * total, LL_PROBABILITY_FLOOR);
}

void ll_correct(const ll_level *level, double boost)
{
    const ll_level *coarser = level->coarser;
    aggregate(level);
    if (!coarser->coarser)
        solve_last(coarser);
    for (int visit = 0; coarser->coarser && visit < level->visits; visit++) {
        ll_sweep_up(&coarser->generator, coarser->probability);
        ll_correct(coarser, boost);
        ll_sweep_down(&coarser->generator, coarser->probability);
    }
    disaggregate(level, boost);
}

/* Fills the coarse chain's `first`, and its `source` too once that is there. */
static void link_groups(const ll_level *level, const ll_generator *coarse)
{
    const ll_generator *fine = &level->generator;
    const ll_grouping *groups = &level->groups;
    double *seen_by = level->mass;
    for (int g = 0; g < groups->count; g++)
        seen_by[g] = -1;
    int count = 0;
    for (int g = 0; g < groups->count; g++) {
        seen_by[g] = g;
        for (int m = groups->first[g]; m < groups->first[g + 1]; m++) {
            const int state = groups->members[m];
            for (int t = fine->first[state]; t < fine->first[state + 1]; t++) {
                const int other = groups->group[fine->source[t]];
                if (coarse->source)
                    coarse->source[count] = other;
                count += seen_by[other] != g;
                seen_by[other] = g;
            }
        }
        coarse->first[g + 1] = count;
    }
}

static int transitions_of(const ll_generator *generator)
{
    return generator->first[generator->size];
}

/* Halving each dimension of the state space once takes a pass for every two neighbours. */
static int passes_for(const ll_generator *generator)
{
    const double neighbours = (double)transitions_of(generator) / generator->size;
    const double slack = 0.1; /* of a neighbour */
    return (int)fmin(fmax(ceil((neighbours - slack) / 2), FEWEST_PASSES), MOST_PASSES);
}

static ll_status add_coarser(ll_level *level, double *bytes, ll_arena *arena)
{
    const int size = level->generator.size;
    if (*bytes < (double)LL_GROUPING_BYTES * size)
        return LL_TOO_LARGE;
    if (!ll_group_states(&level->groups, &level->generator, level->probability,
                         passes_for(&level->generator), arena))
        return LL_NO_MEMORY;
    const int count = level->groups.count;
    ll_generator coarse = {.size = count, .first = LL_NEW(arena, int, count + 1)};
    level->mass = LL_NEW(arena, double, count);
    level->inflow = LL_NEW(arena, double, count);
    level->coarser = LL_NEW(arena, ll_level, 1);
    if (arena->failed)
        return LL_NO_MEMORY;
    link_groups(level, &coarse);
    *bytes -= (double)MEMBER_BYTES * size + (double)GROUP_BYTES * count +
              ll_generator_bytes(count, transitions_of(&coarse), false);
    if (*bytes < 0)
        return LL_TOO_LARGE;
    coarse.source = LL_NEW(arena, int, transitions_of(&coarse) + 1);
    coarse.rate = LL_NEW(arena, double, transitions_of(&coarse));
    coarse.stay = LL_NEW(arena, double, count);
    *level->coarser = (ll_level){.generator = coarse, .probability = LL_NEW(arena, double, count)};
    if (arena->failed)
        return LL_NO_MEMORY;
    link_groups(level, &coarse);
    aggregate(level);
    level->visits =
        much_smaller * transitions_of(&coarse) < transitions_of(&level->generator) ? 2 : 1;
    return LL_OK;
}

ll_status ll_build_levels(ll_level **top, const ll_generator *generator, double *probability,
                          double *bytes, ll_arena *arena)
{
    ll_level *level = *top = LL_NEW(arena, ll_level, 1);
    if (!level)
        return LL_NO_MEMORY;
    level->generator = *generator;
    level->probability = probability;
    for (double steps = band_steps_per_transition * transitions_of(generator);;
         level = level->coarser) {
        LL_TRY(add_coarser(level, bytes, arena));
        ll_level *last = level->coarser;
        const ll_band shape = ll_band_around(&last->generator);
        const double band_bytes = ll_band_bytes(shape.size, shape.below, shape.above) +
                                  (double)sizeof(ll_wide) * shape.size;
        if (shape.size <= FEW_STATES || ((double)shape.size * shape.below * shape.above <= steps &&
                                         band_bytes <= band_share_of_memory * *bytes)) {
            level->visits = 1;
            *bytes -= band_bytes;
            last->weights = LL_NEW(arena, ll_wide, shape.size);
            ll_band_init(&last->band, shape.size, shape.below, shape.above, arena);
            return arena->failed ? LL_NO_MEMORY : LL_OK;
        }
        steps /= level->visits;
    }
}
