/* Convolution of the counted classes in a balanced tree, with the open classes joined last.
 * A pass back down gives each class the weight of all the others, so the call congestion of
 * every class costs a few convolutions in all, and nothing is subtracted. */
#include "analytic/link/offers.h"

#include <math.h>

#define STEPS_PER_PRODUCT 0.4
#define STEPS_PER_WEIGHT 20.0

/* The weight of all other classes, by the units u that a subtree leaves to them. */
enum {
    FILLING, /* they take exactly u, which fills the link */
    FITTING, /* they take at most u */
    SERVING, /* the same, times the compression r */
    VIEWS
};

typedef struct subtree {
    ll_series weights;
    struct subtree *halves;
} subtree;

typedef struct {
    ll_sharing *sharing;
    double tilt;
    ll_arena *arena;
} convolution;

static int view_count(const ll_sharing *sharing)
{
    return sharing->compresses ? VIEWS : SERVING;
}

static int middle_of(int first, int end)
{
    return first + (end - first) / 2;
}

static void ascend(const convolution *job, subtree *tree, int first, int end)
{
    const ll_window window = ll_window_of(job->sharing, job->tilt, first, end);
    if (end - first == 1) {
        const ll_offer *offer = &job->sharing->offers[first];
        const int b = offer->bandwidth;
        tree->weights =
            ll_call_weights(job->arena, &offer->arrivals, window.first / b, window.last / b);
        tree->weights.first *= b;
        tree->weights.step = b;
        return;
    }
    tree->halves = LL_NEW(job->arena, subtree, 2);
    if (!tree->halves || ll_must_stop(job->sharing->stop))
        return;
    ascend(job, &tree->halves[0], first, middle_of(first, end));
    ascend(job, &tree->halves[1], middle_of(first, end), end);
    tree->weights = ll_convolve(job->arena, tree->halves[0].weights, tree->halves[1].weights,
                                window.first, window.last);
}

static void measure(const ll_sharing *sharing, const ll_series *own, const ll_series *others,
                    ll_offer *offer, ll_arena *arena)
{
    const ll_series refused = ll_refused_weights(arena, &offer->arrivals, *own);
    offer->calls = offer->served = offer->offered = offer->lost = LL_WIDE_ZERO;
    for (int i = 0; i < refused.count; i++) {
        const int units = own->first + i * own->step, calls = units / offer->bandwidth;
        const int left = sharing->ceiling - units;
        const ll_wide weight = own->weights[i], busy = ll_wide_times(weight, calls);
        const ll_wide fitting = ll_series_at(&others[FITTING], left);
        ll_wide full = LL_WIDE_ZERO;
        for (int spare = 0; spare < offer->bandwidth; spare++)
            full = ll_wide_add(full, ll_series_at(&others[FILLING], left - spare));
        if (calls > 0 && calls == offer->arrivals.max_calls)
            full = fitting;
        ll_wide_accumulate(&offer->total, weight, fitting);
        ll_wide_accumulate(&offer->blocked, weight, full);
        ll_wide_accumulate(&offer->calls, busy, fitting);
        ll_wide_accumulate(&offer->served, busy,
                           sharing->compresses ? ll_series_at(&others[SERVING], left) : fitting);
        ll_wide_accumulate(&offer->offered,
                           ll_wide_times(weight, ll_pressure(&offer->arrivals, calls)), fitting);
        ll_wide_accumulate(&offer->lost, refused.weights[i], full);
    }
}

/* `outside` weighs the classes beyond the subtree and its sibling. */
static void descend(const convolution *job, const subtree *tree, int first, int end,
                    const ll_series *outside, ll_series sibling)
{
    const ll_sharing *sharing = job->sharing;
    if (ll_must_stop(sharing->stop))
        return;
    const ll_series *own = &tree->weights;
    const int most_left = sharing->ceiling - own->first;
    const int least_left =
        most_left - (own->count - 1) * own->step - (sharing->offers[end - 1].bandwidth - 1);
    ll_arena scratch = {0};
    ll_series others[VIEWS];
    for (int v = 0; v < VIEWS; v++)
        others[v] = ll_convolve(&scratch, outside[v], sibling, least_left, most_left);
    if (tree->halves) {
        const int middle = middle_of(first, end);
        descend(job, &tree->halves[0], first, middle, others, tree->halves[1].weights);
        descend(job, &tree->halves[1], middle, end, others, tree->halves[0].weights);
    } else {
        measure(sharing, own, others, &sharing->offers[first], &scratch);
    }
    job->arena->failed |= scratch.failed;
    ll_arena_free(&scratch);
}

static ll_series open_weights(const convolution *job)
{
    ll_sharing *sharing = job->sharing;
    const ll_window window = ll_window_of(sharing, job->tilt, 0, sharing->open_count);
    ll_kaufman_roberts(sharing, sharing->open_count, window.last, job->arena);
    ll_series weights = sharing->weights;
    if (job->arena->failed)
        return weights;
    weights.first = window.first;
    weights.step = window.step;
    weights.count = (window.last - window.first) / window.step + 1;
    for (int i = 0; i < weights.count; i++)
        weights.weights[i] = weights.weights[window.first + i * window.step];
    return weights;
}

void ll_convolve_offers(ll_sharing *sharing, double tilt, ll_series slowing, ll_arena *arena)
{
    const convolution job = {sharing, tilt, arena};
    const ll_series open = open_weights(&job);
    subtree counted = {0};
    ascend(&job, &counted, sharing->open_count, sharing->count);
    const ll_window window = ll_window_of(sharing, tilt, 0, sharing->count);
    sharing->weights = ll_convolve(arena, open, counted.weights, window.first, window.last);

    ll_series outside[VIEWS] = {{0}};
    for (int v = 0; v < view_count(sharing); v++) {
        const int highest = v == FILLING ? sharing->ceiling : window.last;
        const int count = v == FILLING ? 1 : window.last - window.first + 1;
        outside[v] = ll_new_series(arena, sharing->ceiling - highest, 1, count);
        for (int i = 0; i < outside[v].count; i++) {
            const int j = highest - i;
            const double r = v == SERVING ? ll_compression(sharing->link, 0, j * sharing->unit) : 1;
            outside[v].weights[i] =
                ll_wide_times(sharing->shares_speed ? ll_series_at(&slowing, j) : LL_WIDE_ONE, r);
        }
    }
    if (!arena->failed)
        descend(&job, &counted, sharing->open_count, sharing->count, outside, open);
}

static double points_of(ll_window window)
{
    const int gaps = (window.last - window.first) / window.step;
    return gaps + 1;
}

/* Adds the cost of a subtree, and of its share of the joining with its sibling. */
static void add_cost(const ll_sharing *sharing, double tilt, int first, int end, ll_window own,
                     ll_window sibling, ll_cost *cost)
{
    const double width = own.last - own.first + sharing->offers[end - 1].bandwidth;
    const double views = view_count(sharing);
    cost->steps += STEPS_PER_PRODUCT * points_of(sibling) * (points_of(own) / 2 + views * width) +
                   STEPS_PER_WEIGHT * (views + 1) * width;
    cost->bytes += points_of(own) * sizeof(ll_wide);
    if (end - first == 1) {
        cost->steps += ll_batch_steps(&sharing->offers[first].arrivals, own.last / own.step);
        return;
    }
    const int middle = middle_of(first, end);
    const ll_window lower = ll_window_of(sharing, tilt, first, middle);
    const ll_window upper = ll_window_of(sharing, tilt, middle, end);
    add_cost(sharing, tilt, first, middle, lower, upper, cost);
    add_cost(sharing, tilt, middle, end, upper, lower, cost);
}

ll_cost ll_convolution_cost(const ll_sharing *sharing, double tilt)
{
    const int split = sharing->open_count;
    const ll_window open = ll_window_of(sharing, tilt, 0, split);
    const ll_window counted = ll_window_of(sharing, tilt, split, sharing->count);
    const ll_window all = ll_window_of(sharing, tilt, 0, sharing->count);
    ll_cost cost = ll_kaufman_roberts_cost(sharing, split, open.last);
    /* The way down holds each view once for each level. */
    const double levels = 2 + ilogb(sharing->count - split);
    cost.bytes += (points_of(all) + levels * (counted.last - counted.first + 1.0)) *
                  view_count(sharing) * sizeof(ll_wide);
    add_cost(sharing, tilt, split, sharing->count, counted, open, &cost);
    return cost;
}
