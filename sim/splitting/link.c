#include "sim/splitting/link.h"

#include <math.h>
#include <string.h>

/* Far below the rarest loss that the pilots go for. */
static const double negligible_batch = 1e-90;
/* A class is invited if it has a call for less than this share of the time. */
static const double seldom_share = 0.02;

static const double largest_boost = 1e60; /* of a state, so that V fits a double */

static void add_modes(ll_split_link *link, int k)
{
    const ll_link *own = link->system->links;
    const ll_class *class = &link->system->classes[k];
    for (int m = 0; m < class->mode_count; m++) {
        const double bandwidth = class->modes[m].bandwidth;
        link->modes[link->mode_count++] = (ll_split_mode){
            .class = k,
            .bandwidth = bandwidth,
            .stream_units = class->kind == LL_STREAM ? bandwidth : 0,
            .weight = bandwidth * ll_unit_weight(own, class),
            .ending_rate = 1 / class->modes[m].holding,
            .is_slowed = class->kind == LL_ELASTIC,
            .open = ll_open_region(own, class, m),
            .preempted = ll_preempted_region(own, class, m),
        };
    }
}

static bool add_class(ll_split_link *link, int k, ll_arena *arena)
{
    const ll_class *class = &link->system->classes[k];
    const bool is_finite = class->sources != LL_POISSON;
    const double pascal = class->rate > 0 ? ll_pascal_gain(class) : 0;
    ll_split_class *added = &link->classes[k];
    *added = (ll_split_class){
        .first_mode = link->mode_count,
        .mode_count = class->mode_count,
        .rate = class->rate * (is_finite ? class->sources : (1 - pascal) / ll_mean_batch(class)),
        .gain = is_finite ? -class->rate : pascal / class->modes[0].holding,
        .max_calls = class->max_calls == LL_NO_CALL_LIMIT ? (double)INFINITY : class->max_calls,
        .has_batches = class->batch.kind != LL_NO_BATCH,
        .is_all_or_none = class->batch.blocking == LL_COMPLETE,
    };
    add_modes(link, k);
    const ll_region open = link->modes[added->first_mode].open;
    const bool is_steady = added->gain == 0 && isinf(added->max_calls);
    link->steady = (ll_region){fmin(link->steady.occupancy, is_steady ? open.occupancy : -1),
                               fmin(link->steady.weight, open.weight)};
    link->has_batches |= added->has_batches;
    return !added->has_batches ||
           ll_list_batch_sizes(link->system->links, class, negligible_batch, &added->sizes, arena);
}

static double share_with_calls(const ll_split_link *link, const ll_split_class *class)
{
    return class->rate / link->modes[class->first_mode].ending_rate;
}

static bool calls_seldom(const ll_split_link *link, const ll_split_class *class)
{
    return class->rate > 0 && share_with_calls(link, class) < seldom_share;
}

/* Together, the invited classes then count about as much as the states without them. */
static void invite_classes(ll_split_link *link)
{
    int invited = 0;
    for (int k = 0; k < link->class_count; k++)
        invited += calls_seldom(link, &link->classes[k]);
    for (int k = 0; k < link->class_count; k++) {
        ll_split_class *class = &link->classes[k];
        const double factor =
            calls_seldom(link, class) ? fmax(1, 1 / (invited * share_with_calls(link, class))) : 1;
        class->invitation = class->gain > 0 ? 1 : factor;
        class->boost = class->gain > 0 ? factor : 1;
        link->has_invitations |= class->invitation > 1;
        link->has_boosts |= class->boost > 1;
    }
}

bool ll_split_link_init(ll_split_link *link, const ll_system *system, ll_arena *arena)
{
    *link = (ll_split_link){
        .system = system,
        .capacity = system->links[0].capacity,
        .classes = LL_NEW(arena, ll_split_class, system->class_count),
        .modes = LL_NEW(arena, ll_split_mode, ll_count_modes(system)),
        .class_count = system->class_count,
        .steady = {INFINITY, INFINITY},
    };
    for (int k = 0; k < system->class_count; k++)
        if (arena->failed || !add_class(link, k, arena))
            return false;
    invite_classes(link);
    return true;
}

bool ll_split_state_init(ll_split_state *state, const ll_split_link *link, ll_arena *arena)
{
    double *counts = LL_NEW(arena, double, link->mode_count + link->class_count);
    if (counts)
        *state = (ll_split_state){.calls = counts, .class_calls = counts + link->mode_count};
    return counts != NULL;
}

void ll_split_state_copy(ll_split_state *to, const ll_split_state *from, const ll_split_link *link)
{
    memcpy(to->calls, from->calls, (size_t)(link->mode_count + link->class_count) * sizeof(double));
    to->occupancy = from->occupancy;
    to->stream = from->stream;
    to->weight = from->weight;
}

double ll_boost_of(const ll_split_link *link, const double *calls)
{
    double boost = 1;
    for (int k = 0; link->has_boosts && k < link->class_count; k++) {
        const ll_split_class *class = &link->classes[k];
        double own = 0;
        for (int m = class->first_mode; m < class->first_mode + class->mode_count; m++)
            own += calls[m];
        boost = fmin(boost * (own > 0 ? class->boost : 1), largest_boost);
    }
    return boost;
}

bool ll_split_link_moves(const ll_split_link *link)
{
    for (int m = 0; m < link->mode_count; m++)
        if (link->classes[link->modes[m].class].rate > 0 && ll_gives_mode(&link->modes[m], 0, 0))
            return true;
    return false;
}

static double lesser(double a, double b)
{
    return a < b ? a : b;
}

/* The occupancy only rises during a batch, so its calls take the modes in their order. */
int ll_batch_room(const ll_split_link *link, const ll_split_state *state, int class, int *by_mode)
{
    const ll_split_class *own = &link->classes[class];
    const double most = lesser(own->sizes.last, own->max_calls - state->class_calls[class]);
    double occupancy = state->occupancy, weight = state->weight;
    int room = 0;
    for (int m = 0; m < own->mode_count; m++) {
        const ll_split_mode *mode = &link->modes[own->first_mode + m];
        int calls = 0;
        if (ll_gives_mode(mode, occupancy, weight)) {
            const double further = lesser((mode->open.occupancy - occupancy) / mode->bandwidth,
                                          (mode->open.weight - weight) / mode->weight);
            calls = (int)further + 1;
            calls = calls < most - room ? calls : (int)most - room;
        }
        occupancy += calls * mode->bandwidth;
        weight += calls * mode->weight;
        room += calls;
        if (by_mode)
            by_mode[m] = calls;
    }
    return room;
}
