#include "analytic/link/bursts.h"

#include "model/limits.h"

#include <assert.h>

enum { STEPS_PER_CALL = 12 };

/* Sums over the weights, as multiples of the class's load. Times count full holding times. */
typedef struct {
    ll_wide lost, given[LL_MAX_MODES], stay, work;
} tally;

/* Where a pass leaves what it finds: in the weights above `origin`, or else in a tally. */
typedef struct {
    ll_wide *weights;
    int origin;
    tally *sums;
} sink;

void ll_start_burst(ll_burst *burst, ll_arena *arena)
{
    assert(!ll_is_counted(&burst->arrivals) && burst->mode_count <= LL_MAX_MODES);
    burst->ratio = ll_geometric_ratio(&burst->arrivals);
    burst->largest = ll_largest_batch(&burst->arrivals);
    burst->places = ll_batch_places(&burst->arrivals, arena);
    burst->remaining = LL_NEW(arena, double, burst->largest + 1);
    burst->ring_size = ll_min(burst->modes->bandwidth, burst->link->limit) + 1;
    burst->following = LL_NEW(arena, ll_wide, burst->ring_size);
    for (int l = burst->largest - 1; !arena->failed && l >= 0; l--)
        burst->remaining[l] = burst->remaining[l + 1] + burst->places[l];
}

ll_burst ll_class_burst(ll_link_state *state, int k)
{
    const ll_class *class = &state->system->classes[k];
    ll_burst burst = {.link = state->system->links,
                      .arrivals = state->outcomes[k].arrivals,
                      .is_elastic = class->kind == LL_ELASTIC,
                      .mode_count = class->mode_count,
                      .modes = class->modes,
                      .spans = state->outcomes[k].spans,
                      .passing = state->outcomes[k].passing};
    ll_start_burst(&burst, &state->arena);
    return burst;
}

/* Returns the calls in progress that these arrivals account for, at the occupancy `after` them. */
static inline ll_wide take(const ll_burst *burst, int m, int after, ll_wide arrivals, sink to)
{
    const ll_mode *mode = &burst->modes[m];
    const double holding = m ? mode->holding / burst->modes->holding : 1;
    const ll_wide calls =
        ll_wide_times(arrivals, holding * ll_stretch(burst->link, burst->is_elastic, after));
    if (to.sums) {
        const double granted = mode->bandwidth * ll_compression(burst->link, 0, after);
        to.sums->given[m] = ll_wide_add(to.sums->given[m], arrivals);
        to.sums->stay = ll_wide_add(to.sums->stay, calls);
        to.sums->work = ll_wide_add(to.sums->work, ll_wide_times(calls, granted));
    } else {
        ll_wide *fed = &to.weights[after - to.origin];
        *fed = ll_wide_add(*fed, ll_wide_times(calls, burst->arrivals.load * mode->bandwidth));
    }
    return calls;
}

static void lose(sink to, ll_wide arrivals, double factor)
{
    if (to.sums)
        to.sums->lost = ll_wide_add(to.sums->lost, ll_wide_times(arrivals, factor));
}

/* The arrivals at j that find room in a group of links. Each of the rest loses so many calls. */
static inline ll_wide pass(const ll_burst *burst, int j, ll_wide arrivals, double calls, sink to)
{
    if (!ll_may_refuse(burst->passing, j))
        return arrivals;
    ll_wide refused = LL_WIDE_ZERO;
    const ll_wide taken = ll_pass(burst->passing, j, arrivals, &refused);
    lose(to, refused, calls);
    return taken;
}

/* Follows a batch call by call. Once one is refused, so are all behind it. */
static void offer_batch(const ll_burst *burst, int j, ll_wide weight, sink to)
{
    for (int l = 0; l < burst->largest && weight.fraction > 0; l++) {
        const int m = ll_mode_at(burst->spans, burst->mode_count, j);
        if (m == LL_LOST) {
            lose(to, weight, burst->remaining[l]);
            return;
        }
        weight = pass(burst, j, weight, burst->remaining[l], to);
        j += burst->modes[m].bandwidth;
        take(burst, m, j, ll_wide_times(weight, burst->places[l]), to);
    }
}

/* The arrivals at j are (1 - g) G(j) and g times something at j - b: in a geometric batch the
 * arrivals that were taken there, and in Pascal traffic the calls in progress that those make. */
static void offer_geometric(ll_burst *burst, int j, ll_wide weight, sink to)
{
    ll_wide *waiting = &burst->following[j % burst->ring_size];
    const ll_wide arrivals = ll_wide_add(*waiting, ll_wide_times(weight, 1 - burst->ratio));
    *waiting = LL_WIDE_ZERO;
    const ll_batch *batch = burst->arrivals.batch;
    const double lost_together = batch ? batch->mean : 1;
    const int m = ll_mode_at(burst->spans, burst->mode_count, j);
    if (m == LL_LOST) {
        lose(to, arrivals, lost_together);
        return;
    }
    const ll_wide taken = pass(burst, j, arrivals, lost_together, to);
    const int after = j + burst->modes[m].bandwidth;
    const ll_wide calls = take(burst, m, after, taken, to);
    ll_wide *next = &burst->following[after % burst->ring_size];
    *next = ll_wide_add(*next, ll_wide_times(batch ? taken : calls, burst->ratio));
}

static void offer(ll_burst *burst, int j, ll_wide weight, sink to)
{
    if (burst->largest)
        offer_batch(burst, j, weight, to);
    else
        offer_geometric(burst, j, weight, to);
}

void ll_spread_burst(ll_burst *burst, int j, ll_wide *weight)
{
    offer(burst, j, *weight, (sink){.weights = weight, .origin = j});
}

void ll_measure_burst(ll_link_state *state, int k)
{
    ll_burst burst = ll_class_burst(state, k);
    if (state->arena.failed)
        return;
    tally sums = {0};
    ll_wide total = LL_WIDE_ZERO, admitted = LL_WIDE_ZERO;
    for (int j = 0; j <= burst.link->limit; j++) {
        offer(&burst, j, state->weights[j], (sink){.sums = &sums});
        total = ll_wide_add(total, state->weights[j]);
    }
    for (int m = 0; m < burst.mode_count; m++)
        admitted = ll_wide_add(admitted, sums.given[m]);
    const ll_wide offered = ll_wide_add(admitted, sums.lost);
    ll_outcome *outcome = &state->outcomes[k];
    outcome->lost = ll_wide_ratio(sums.lost, offered);
    outcome->admitted = ll_wide_ratio(admitted, offered);
    for (int m = 0; m < burst.mode_count; m++)
        outcome->given[m] = ll_wide_ratio(sums.given[m], offered);
    outcome->stay = ll_wide_ratio(sums.stay, offered) * burst.modes->holding;
    outcome->work = ll_wide_ratio(sums.work, offered) * burst.modes->holding;
    outcome->calls = ll_wide_ratio(ll_wide_times(sums.stay, burst.arrivals.load), total);
}

ll_cost ll_burst_cost(const ll_arrivals *arrivals, int narrowest, int widest, int occupancies)
{
    const int largest = ll_largest_batch(arrivals);
    const double calls = 1 + ll_min(largest, occupancies / narrowest);
    return (ll_cost){STEPS_PER_CALL * calls * occupancies,
                     (ll_min(widest, occupancies) + 1.0 + largest) * sizeof(ll_wide)};
}

ll_cost ll_class_burst_cost(const ll_link_state *state, int k)
{
    const ll_class *class = &state->system->classes[k];
    return ll_burst_cost(&state->outcomes[k].arrivals,
                         class->modes[class->mode_count - 1].bandwidth, class->modes->bandwidth,
                         state->system->links->limit + 1);
}
