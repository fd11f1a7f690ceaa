#include "analytic/exact/count.h"

#include "analytic/exact/counters.h"
#include "analytic/exact/moves.h"
#include "analytic/linear/stationary.h"

#include <math.h>

enum { MOST_COUNTING_STEPS = 100000000 };

/* Listing a state's moves visits every class, step and queued customer. */
static const double most_visits = 2e9, visits_per_queued = 4;

static const double far_beyond = 20, whole_digits_below = 1e15, near_overflow = 1e290;

double ll_orders_of(const ll_state *state)
{
    double orders = 1;
    for (int q = 0; q < state->layout->queue_count; q++) {
        const ll_queue *queue = &state->layout->queues[q];
        int length = 0;
        for (int place = 0; place < queue->step_count; place++) {
            const int customers = ll_customers_at(state, queue->steps[place]);
            const int fewer = customers < length ? customers : length;
            length += customers;
            for (int i = 1; i <= fewer && orders <= LL_MOST_STATES; i++)
                orders = orders * (length - fewer + i) / i;
        }
    }
    return orders;
}

/* Whether the link is all that ties the counters together. */
static bool is_knapsack(const ll_layout *layout)
{
    const ll_system *system = layout->system;
    if (!layout->is_one_link || layout->is_mixed ||
        (double)system->links->limit * layout->counter_count > MOST_COUNTING_STEPS)
        return false;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const int fitting = system->links->limit / class->modes[class->mode_count - 1].bandwidth;
        if (class->mode_count > 1 &&
            ((class->sources != LL_POISSON && class->sources < fitting) ||
             (class->max_calls != LL_NO_CALL_LIMIT && class->max_calls < fitting)))
            return false;
    }
    return true;
}

/* ways[j] counts the vectors of occupancy j. It takes a counter of n calls at most as the factor
 * (1 - z^((n + 1) b)) / (1 - z^b). Stops early rather than overflow. */
static void count_knapsack(ll_census *census, const ll_layout *layout, double *ways)
{
    ways[0] = census->states = 1;
    for (int c = 0; c < layout->counter_count && !census->is_bound; c++) {
        const int units = layout->counters[c].demands->units;
        const int ceiling = layout->counters[c].demands->ceiling;
        const int excess = (ll_most_calls(&layout->counters[c]) + 1) * units;
        for (int j = units; j <= ceiling; j++)
            ways[j] += ways[j - units];
        for (int j = ceiling; j >= excess; j--)
            ways[j] -= ways[j - excess];
        census->states = 0;
        for (int j = 0; j <= ceiling; j++)
            census->states += ways[j];
        census->is_bound = census->states > near_overflow;
    }
}

static bool has_few_rates(const ll_layout *layout)
{
    const ll_system *system = layout->system;
    if (system->chain_count > 0)
        return false;
    double speeds = system->links->limit - system->links->capacity + 1, rates = 0;
    if (layout->is_mixed)
        speeds *= system->links->capacity + 1;
    for (int c = 0; c < layout->counter_count; c++) {
        const ll_class *class = &system->classes[layout->counters[c].class];
        const double calls = ll_most_calls(&layout->counters[c]);
        rates += calls * (class->kind == LL_ELASTIC ? speeds : 1);
        rates += class->sources == LL_POISSON && ll_pascal_gain(class) == 0 ? 1 : calls + 1;
    }
    return rates <= LL_RATE_CODES;
}

/* Each departure of a call has at most one arrival as its reverse. */
static double most_transitions(const ll_state *state, const int *destinations)
{
    const ll_layout *layout = state->layout;
    const ll_system *system = layout->system;
    double transitions = 0;
    for (int h = 0; h < state->held_count; h++)
        transitions += layout->counters[state->held[h]].class == LL_NONE ? 0 : 2;
    for (int c = 0; c < system->chain_count; c++)
        if (system->chains[c].population == LL_OPEN_CHAIN && system->chains[c].rate > 0)
            transitions += system->chains[c].step_count + 1;
    for (int s = 0; s < system->step_count; s++) {
        const int at = system->steps[s].station, customers = ll_customers_at(state, s);
        const bool is_ordered = at != LL_LOSS_STEP && layout->station_queue[at] != LL_NONE;
        const int leavers = is_ordered ? system->stations[at].servers : 1;
        transitions += (double)(customers < leavers ? customers : leavers) * destinations[s];
    }
    return transitions;
}

static void count_one_by_one(ll_census *census, ll_state *state, const int *destinations,
                             double most_states)
{
    *census = (ll_census){.is_bound = true};
    int depth = 0;
    while (census->is_bound && census->states <= most_states) {
        const double orders = ll_orders_of(state);
        census->states += orders;
        census->vectors++;
        census->transitions += orders * most_transitions(state, destinations);
        if (state->held_count > depth)
            census->runs += state->held[depth] - (depth > 0 ? state->held[depth - 1] : -1);
        depth = state->held_count;
        census->is_bound = orders > LL_MOST_STATES || ll_next_counts(state);
    }
}

static double state_limit(const ll_layout *layout)
{
    const ll_system *system = layout->system;
    double visits = 1 + system->class_count + layout->counter_count + system->step_count;
    for (int q = 0; q < layout->queue_count; q++)
        visits += visits_per_queued * layout->queues[q].room;
    return fmin(LL_MOST_STATES, floor(most_visits / visits));
}

static bool count_states(ll_census *census, const ll_layout *layout, double least, double limit,
                         ll_arena *arena)
{
    const ll_system *system = layout->system;
    if (is_knapsack(layout)) {
        double *ways = LL_NEW(arena, double, system->links->limit + 1);
        if (!ways)
            return false;
        count_knapsack(census, layout, ways);
        if (census->states > limit)
            return true;
    }
    if (least > limit) {
        *census = (ll_census){.states = least, .is_bound = true};
        return true;
    }
    ll_state state;
    int *destinations = LL_NEW(arena, int, system->step_count);
    if (!destinations || !ll_state_init(&state, layout, arena))
        return false;
    for (int s = 0; s < system->step_count; s++)
        destinations[s] = ll_most_destinations(system, s);
    count_one_by_one(census, &state, destinations, limit);
    census->has_few_rates = has_few_rates(layout);
    return true;
}

/* The most that is held at one time: while ranking, while filling the matrix, or while solving. */
static double bytes_needed(const ll_census *census, const ll_layout *layout)
{
    const double matrix =
        ll_generator_bytes(census->states, census->transitions, census->has_few_rates);
    const double targets = sizeof(int) * (census->transitions + 2 * census->states);
    const double tree = sizeof(int) * (2 * census->vectors + census->runs);
    const double law = sizeof(double) * census->states, weights = sizeof(ll_wide) * census->states;
    const double ranking = targets + tree, filling = targets + matrix + law + weights;
    const double solving =
        matrix + law + ll_stationary_least_bytes(census->states, census->transitions);
    return fmax(ranking, fmax(filling, solving)) +
           (double)sizeof(double) * ll_occupancy_size(layout->system);
}

ll_status ll_refuse_states(double states, bool is_bound, double limit, const char *why,
                           ll_error *error)
{
    const ll_message advice = ll_say("make the system smaller");
    /* A bound near the limit says nothing of how many states there are. */
    if (is_bound && states < far_beyond * limit)
        return ll_fail_advising(error, LL_TOO_LARGE,
                                ll_say("the exact chain has more states than the limit of %.0f%s: "
                                       "counting stopped there, and there may be far more",
                                       limit, why),
                                advice);
    const ll_message count = is_bound ? ll_say("over 10^%.0f", floor(log10(states)))
                             : states < whole_digits_below ? ll_say("%.0f", states)
                                                           : ll_say("%.3g", states);
    return ll_fail_advising(
        error, LL_TOO_LARGE,
        ll_say("the exact chain has %s states, and the limit is %.0f%s", count.text, limit, why),
        advice);
}

ll_status ll_take_census(ll_census *census, const ll_layout *layout, double least, double most,
                         ll_error *error)
{
    *census = (ll_census){0};
    ll_arena arena = {0};
    const double limit = fmin(most, state_limit(layout));
    const bool counted = count_states(census, layout, least, limit, &arena);
    ll_arena_free(&arena);
    if (!counted)
        return ll_no_memory(error);
    const char *why = limit < most ? " with so many classes, steps or customers" : "";
    if (census->states > limit)
        return ll_refuse_states(census->states, census->is_bound, limit, why, error);
    const double bytes = bytes_needed(census, layout);
    if (bytes > LL_EXACT_MEMORY)
        return ll_fail_advising(
            error, LL_TOO_LARGE,
            ll_say("the exact chain has %.0f states with up to %.0f transitions, which need %.2f "
                   "GiB, and the limit is %.1f GiB",
                   census->states, census->transitions, ldexp(bytes, -30),
                   ldexp(LL_EXACT_MEMORY, -30)),
            ll_say("make the system smaller"));
    return LL_OK;
}
