#include "analytic/link/state.h"

#include "analytic/product_form.h"

/* From `first` on, an arrival gets the mode up to some occupancy and never again. */
static ll_span span_from(const ll_link *link, const ll_class *class, int mode, int first,
                         bool holds_streams)
{
    int last = first - 1;
    for (int beyond = link->limit + 1; last + 1 < beyond;) {
        const int j = last + (beyond - last) / 2;
        if (ll_admit(link, class, holds_streams ? j : 0, holds_streams ? 0 : j) == mode)
            last = j;
        else
            beyond = j;
    }
    return (ll_span){first, last};
}

static void find_spans(const ll_link *link, const ll_class *class, bool holds_streams,
                       ll_span *spans)
{
    int first = 0;
    for (int m = 0; m < class->mode_count; m++) {
        if (m > 0 && class->policy == LL_THRESHOLDS)
            first = ll_min(class->modes[m].above, link->limit) + 1;
        spans[m] = span_from(link, class, m, first, holds_streams);
        first = spans[m].last + 1;
    }
}

static ll_arrivals arrivals_on(const ll_link *link, const ll_class *class)
{
    ll_arrivals arrivals = ll_arrivals_of(class);
    const int room = link->limit / class->modes[class->mode_count - 1].bandwidth;
    if (class->max_calls >= room ||
        (class->sources != LL_POISSON && class->max_calls > class->sources))
        arrivals.max_calls = LL_NO_CALL_LIMIT;
    return arrivals;
}

bool ll_start_link(const ll_system *system, ll_link_state *state)
{
    *state = (ll_link_state){.system = system};
    size_t modes = 0;
    for (int k = 0; k < system->class_count; k++)
        modes += (size_t)system->classes[k].mode_count;
    state->outcomes = LL_NEW(&state->arena, ll_outcome, system->class_count);
    ll_span *spans = LL_NEW(&state->arena, ll_span, modes);
    double *given = LL_NEW(&state->arena, double, modes);
    if (state->arena.failed)
        return false;
    const bool holds_streams = ll_carries_kind(system, LL_STREAM);
    for (int k = 0; k < system->class_count; k++) {
        state->outcomes[k] =
            (ll_outcome){.arrivals = arrivals_on(system->links, &system->classes[k]),
                         .spans = spans,
                         .given = given};
        find_spans(system->links, &system->classes[k], holds_streams, spans);
        spans += system->classes[k].mode_count;
        given += system->classes[k].mode_count;
    }
    return true;
}
