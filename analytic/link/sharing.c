/* The exact solution of a link with a product form, by the cheaper of two algorithms. */
#include "analytic/link/offers.h"
#include "analytic/link/solvers.h"
#include "analytic/product_form.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

/* The load per idle source up to which Kaufman-Roberts is expected to stay accurate. */
#define LARGEST_RECURSIVE_LOAD 0.7

enum { FEWEST_RECURSIVE_SOURCES = 4, CHEAP_STEPS = 100000 };

typedef struct {
    ll_sharing sharing;
    double tilt;
    int last; /* the highest occupancy with any weight */
    ll_cost convolving, recurring;
    bool recurs;
} plan;

static int compare_offers(const void *left, const void *right)
{
    const ll_offer *a = left, *b = right;
    LL_ORDER_BY(ll_is_counted(&a->arrivals), ll_is_counted(&b->arrivals));
    LL_ORDER_BY(a->bandwidth, b->bandwidth);
    LL_ORDER_BY(ll_is_bursty(&a->arrivals), ll_is_bursty(&b->arrivals));
    return a->class_index - b->class_index;
}

static void pool_poisson_offers(ll_sharing *sharing)
{
    ll_offer *offers = sharing->offers;
    qsort(offers, (size_t)sharing->count, sizeof *offers, compare_offers);
    int kept = 0;
    for (int k = 0; k < sharing->count; k++) {
        offers[k].bandwidth /= sharing->unit;
        const bool is_poisson = ll_is_plain_poisson(&offers[k].arrivals);
        if (is_poisson && kept && offers[kept - 1].bandwidth == offers[k].bandwidth) {
            offers[kept - 1].arrivals.load += offers[k].arrivals.load;
        } else {
            offers[kept++] = offers[k];
            sharing->open_count += !ll_is_counted(&offers[kept - 1].arrivals);
        }
    }
    sharing->count = kept;
}

static bool list_offers(ll_link_state *state, ll_sharing *sharing)
{
    const ll_system *system = state->system;
    *sharing = (ll_sharing){.link = system->links,
                            .stop = state->stop,
                            .offers = LL_NEW(&state->arena, ll_offer, system->class_count)};
    if (!sharing->offers)
        return false;
    int highest = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (!ll_class_is_carried(system, class))
            continue;
        assert(class->mode_count == 1 && !state->outcomes[k].passing);
        const int bandwidth = class->modes->bandwidth;
        sharing->offers[sharing->count++] =
            (ll_offer){state->outcomes[k].arrivals, bandwidth, .class_index = k};
        sharing->unit = ll_common_divisor(bandwidth, sharing->unit);
        highest = state->outcomes[k].spans->last + bandwidth;
    }
    sharing->unit = ll_max(sharing->unit, 1);
    sharing->ceiling = highest / sharing->unit;
    sharing->compresses = highest > system->links->capacity;
    sharing->shares_speed = sharing->compresses && ll_carries_kind(system, LL_ELASTIC);
    pool_poisson_offers(sharing);
    return true;
}

/* Whether Kaufman-Roberts can take the counted classes, which rules out limits. */
static bool sources_stay_mostly_idle(const ll_sharing *sharing, int last)
{
    const double tilt = ll_tilt(sharing, last);
    for (int k = sharing->open_count; k < sharing->count; k++) {
        const ll_offer *offer = &sharing->offers[k];
        if (offer->arrivals.max_calls != LL_NO_CALL_LIMIT ||
            offer->arrivals.sources < FEWEST_RECURSIVE_SOURCES ||
            log(offer->arrivals.load) + tilt * offer->bandwidth > log(LARGEST_RECURSIVE_LOAD))
            return false;
    }
    return true;
}

static bool make_plan(ll_link_state *state, plan *p)
{
    const ll_sharing *sharing = &p->sharing;
    *p = (plan){.recurs = true};
    if (!list_offers(state, &p->sharing))
        return false;
    p->last = sharing->ceiling;
    if (sharing->count > sharing->open_count) {
        p->tilt = fmin(0, ll_tilt(sharing, sharing->ceiling));
        p->sharing.doubt = ll_doubt(sharing, p->tilt);
        p->last = ll_window_of(sharing, p->tilt, 0, sharing->count).last;
        p->convolving = ll_convolution_cost(sharing, p->tilt);
    }
    p->recurring = ll_kaufman_roberts_cost(sharing, sharing->count, p->last);
    if (sharing->count > sharing->open_count)
        p->recurs =
            !sharing->shares_speed && p->convolving.steps > CHEAP_STEPS &&
            ll_is_affordable(p->recurring) &&
            (p->recurring.steps < p->convolving.steps || !ll_is_affordable(p->convolving)) &&
            sources_stay_mostly_idle(sharing, p->last);
    return true;
}

static ll_status cost_of(ll_link_state *state, double most_steps, ll_cost *cost, ll_error *error)
{
    (void)most_steps;
    plan p;
    if (!make_plan(state, &p))
        return ll_no_memory(error);
    *cost = p.recurs ? p.recurring : p.convolving;
    return LL_OK;
}

/* Equally wide elastic calls share the link as a processor, which multiplies the weight of n calls
 * by the product of stretch(i b) for i up to n. */
static ll_series slowing_of(const ll_sharing *sharing, ll_arena *arena)
{
    const ll_series slowing =
        ll_new_series(arena, 0, 1, sharing->shares_speed ? sharing->ceiling + 1 : 0);
    ll_wide product = LL_WIDE_ONE;
    for (int n = 0; n < slowing.count; n++) {
        product = ll_wide_times(product, ll_stretch(sharing->link, true, n * sharing->unit));
        slowing.weights[n] = product;
    }
    return slowing;
}

static void normalise(const ll_sharing *sharing, const ll_series *slowing, ll_link_state *state)
{
    const ll_series *series = &sharing->weights;
    ll_wide total = LL_WIDE_ZERO;
    for (int i = 0; i < series->count; i++) {
        if (sharing->shares_speed)
            series->weights[i] = ll_wide_multiply(
                series->weights[i], ll_series_at(slowing, series->first + i * series->step));
        total = ll_wide_add(total, series->weights[i]);
    }
    for (int i = 0; i < series->count; i++) {
        const int j = (series->first + i * series->step) * sharing->unit;
        state->occupancy[j] = ll_wide_ratio(series->weights[i], total);
        if (state->weights)
            state->weights[j] = series->weights[i];
    }
}

/* As many calls end as are admitted. */
static void measure_counted(const ll_offer *offer, const ll_class *class, ll_outcome *outcome)
{
    const ll_wide offered = ll_wide_multiply(offer->offered, ll_wide_make(offer->arrivals.load, 0));
    const double calls = ll_wide_ratio(offer->calls, offered);
    const double served = ll_wide_ratio(offer->served, offered);
    outcome->lost = ll_wide_ratio(offer->lost, offer->offered);
    outcome->admitted = class->kind == LL_ELASTIC ? served : calls;
    outcome->stay = calls * class->modes->holding;
    outcome->work = served * class->modes->holding * class->modes->bandwidth;
    if (offer->arrivals.max_calls != LL_NO_CALL_LIMIT) {
        outcome->blocked = ll_wide_ratio(offer->blocked, offer->total);
        outcome->calls = ll_wide_ratio(offer->calls, offer->total);
    }
}

static ll_status solve(ll_link_state *state, ll_error *error)
{
    plan p;
    ll_sharing *sharing = &p.sharing;
    if (!make_plan(state, &p))
        return ll_no_memory(error);
    const ll_series slowing = slowing_of(sharing, &state->arena);
    if (!p.recurs || !ll_kaufman_roberts(sharing, sharing->count, p.last, &state->arena)) {
        LL_TRY(ll_check_cost(p.convolving, ll_link_convolution.job, ll_link_convolution.advice,
                             error));
        ll_convolve_offers(sharing, p.tilt, slowing, &state->arena);
    }
    if (state->arena.failed)
        return ll_no_memory(error);
    if (ll_must_stop(state->stop))
        return ll_stopped(error);
    normalise(sharing, &slowing, state);
    for (int k = sharing->open_count; k < sharing->count; k++) {
        const int index = sharing->offers[k].class_index;
        measure_counted(&sharing->offers[k], &state->system->classes[index],
                        &state->outcomes[index]);
    }
    return LL_OK;
}

const ll_link_solver ll_link_convolution = {
    .job = "the product form of this link",
    .advice = "count bandwidth in larger units, or use fewer classes",
    .cost = cost_of,
    .solve = solve,
};
