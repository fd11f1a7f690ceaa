/* From the occupancy distribution to each class's measures, by sums of positive terms. */
#include "analytic/link/solvers.h"

#include "analytic/link/bursts.h"
#include "analytic/product_form.h"

#include <string.h>

/* A binary tree of partial sums, whose leaves start at `size`. Differences of running totals would
 * lose small probabilities. */
typedef struct {
    double *sums;
    int size;
} sum_tree;

static double sum_over(const sum_tree *tree, int first, int last)
{
    double sum = 0;
    for (int low = first + tree->size, high = last + 1 + tree->size; low < high;
         low /= 2, high /= 2) {
        if (low % 2)
            sum += tree->sums[low++];
        if (high % 2)
            sum += tree->sums[--high];
    }
    return sum;
}

static void measure_time(const sum_tree *tree, const ll_class *class, ll_outcome *outcome)
{
    const ll_passing *passing = outcome->passing;
    int next = 0;
    for (int m = 0; m < class->mode_count; m++) {
        const ll_span span = outcome->spans[m];
        outcome->blocked += sum_over(tree, next, span.first - 1);
        const int last_sure = passing ? ll_min(span.last, passing->first - 1) : span.last;
        outcome->room += sum_over(tree, span.first, last_sure);
        for (int j = last_sure + 1; passing && j <= span.last; j++) {
            outcome->room += tree->sums[tree->size + j] * passing->taken[j - passing->first];
            outcome->blocked += tree->sums[tree->size + j] * passing->refused[j - passing->first];
        }
        next = span.last + 1;
    }
    outcome->blocked += sum_over(tree, next, tree->size - 1);
    const double total = outcome->blocked + outcome->room;
    outcome->blocked /= total;
    outcome->room /= total;
}

/* Local balance: the calls of a mode at j number load x q(j - b) x stretch(j) / q(j). */
static void measure_arrivals(const ll_link_state *state, const sum_tree *tree,
                             const ll_class *class, ll_outcome *outcome)
{
    const ll_link *link = state->system->links;
    outcome->lost = outcome->blocked;
    outcome->admitted = outcome->room;
    for (int m = 0; m < class->mode_count; m++) {
        const ll_mode *mode = &class->modes[m];
        const ll_span span = outcome->spans[m];
        outcome->given[m] = sum_over(tree, span.first, span.last);
        if (class->rate == 0)
            continue;
        const int last_whole = ll_min(span.last, link->capacity - mode->bandwidth);
        double calls = sum_over(tree, span.first, last_whole), served = calls;
        for (int j = ll_max(span.first, last_whole + 1); j <= span.last; j++) {
            const int after = j + mode->bandwidth;
            const double here =
                state->occupancy[j] * ll_stretch(link, class->kind == LL_ELASTIC, after);
            calls += here;
            served += here * ll_compression(link, 0, after);
        }
        outcome->stay += calls * mode->holding;
        outcome->work += served * mode->holding * mode->bandwidth;
    }
}

static void measure_class(ll_link_state *state, const sum_tree *tree, int k)
{
    const ll_class *class = &state->system->classes[k];
    ll_outcome *outcome = &state->outcomes[k];
    const bool is_carried = ll_class_is_carried(state->system, class);
    if (is_carried && outcome->arrivals.max_calls != LL_NO_CALL_LIMIT)
        return;
    measure_time(tree, class, outcome);
    if (is_carried && ll_is_spread(outcome)) {
        ll_measure_burst(state, k);
        return;
    }
    if (class->sources == LL_POISSON || !is_carried)
        measure_arrivals(state, tree, class, outcome);
    outcome->calls = ll_mean_calls(class->sources, class->rate * outcome->stay);
}

ll_status ll_measure_link(ll_link_state *state, ll_error *error)
{
    const ll_system *system = state->system;
    sum_tree tree = {.size = system->links->limit + 1};
    tree.sums = LL_NEW(&state->arena, double, 2 * tree.size);
    if (!tree.sums)
        return ll_no_memory(error);
    memcpy(tree.sums + tree.size, state->occupancy, (size_t)tree.size * sizeof *tree.sums);
    for (int node = tree.size - 1; node > 0; node--)
        tree.sums[node] = tree.sums[2 * node] + tree.sums[2 * node + 1];
    for (int k = 0; k < system->class_count; k++) {
        if (ll_must_stop(state->stop))
            return ll_stopped(error);
        measure_class(state, &tree, k);
    }
    return state->arena.failed ? ll_no_memory(error) : LL_OK;
}
