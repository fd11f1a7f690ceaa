#include "analytic/reduced_load/sweep.h"

#include "analytic/link/link.h"
#include "analytic/reduced_load/choosers.h"

#include <math.h>

/* The load of finite sources as Poisson traffic, from as many as are idle on average. */
static double mean_load(int sources, double load, double admitted)
{
    return sources == LL_POISSON ? load : load * (sources / (1 + load * admitted));
}

static void solve_poisson_link(ll_reduced_links *links, int link)
{
    const ll_traffic *traffic = &links->traffic;
    const int first = links->first_gate[link], end = links->first_gate[link + 1];
    for (int g = first; g < end; g++)
        links->gates[g].load = 0;
    for (int c = traffic->first_crossing[link]; c < traffic->first_crossing[link + 1]; c++) {
        const int s = traffic->crossings[c].stream, g = links->crossing_gate[c];
        const ll_arrivals *arrivals = &traffic->streams[s].arrivals;
        links->gates[g].load += mean_load(
            arrivals->sources, arrivals->load * ll_passed(links, s, g), links->gates[g].admitted);
    }
    ll_solve_gates(traffic->system->links[link].capacity, &links->gates[first], end - first,
                   &links->scratch);
}

/* A gate's losses are the mean of its streams', by their loads. */
static void add_to_gate(ll_gate *gate, double load, const ll_outcome *outcome)
{
    const double total = gate->load + load;
    const double old = gate->load > 0 ? gate->load / total : 0;
    const double added = gate->load > 0 ? load / total : 1;
    gate->load = total;
    gate->blocked = outcome->blocked;
    gate->lost = old * gate->lost + added * outcome->lost;
    gate->admitted = old * gate->admitted + added * outcome->admitted;
}

static ll_status solve_followed_link(ll_reduced_links *links, int link, ll_error *error)
{
    const ll_traffic *traffic = &links->traffic;
    const ll_system *alone = &links->followed[link];
    const int first = traffic->first_crossing[link];
    for (int i = 0; i < alone->class_count; i++) {
        const int s = traffic->crossings[first + i].stream, g = links->crossing_gate[first + i];
        const ll_arrivals *offered = &traffic->streams[s].arrivals;
        ll_arrivals thinned = ll_thinned(offered, fmin(1, ll_passed(links, s, g)));
        if (alone->classes[i].sources == LL_POISSON) {
            thinned.load = mean_load(thinned.sources, thinned.load, links->gates[g].admitted);
            thinned.sources = LL_POISSON;
        }
        if (offered->load > 0)
            thinned.load = fmax(thinned.load, LL_LEAST_LOAD);
        ll_set_arrivals(&alone->classes[i], &thinned);
    }
    ll_link_state state;
    const ll_status status = ll_link_analyse(alone, &state, error);
    for (int g = links->first_gate[link]; g < links->first_gate[link + 1]; g++)
        links->gates[g].load = 0;
    for (int i = 0; status == LL_OK && i < alone->class_count; i++)
        add_to_gate(&links->gates[links->crossing_gate[first + i]], alone->classes[i].rate,
                    &state.outcomes[i]);
    ll_arena_free(&state.arena);
    return status;
}

static ll_status solve_link(ll_reduced_links *links, int link, ll_error *error)
{
    if (ll_must_stop(links->stop))
        return ll_stopped(error);
    if (links->followed[link].classes)
        return solve_followed_link(links, link, error);
    if (links->first_gate[link] < links->first_gate[link + 1])
        solve_poisson_link(links, link);
    return LL_OK;
}

/* Calls that hunt along single links would otherwise advance by one link in each sweep. */
static void renew_hunting(ll_reduced_links *links, int link)
{
    const ll_traffic *traffic = &links->traffic;
    for (int c = traffic->first_crossing[link]; c < traffic->first_crossing[link + 1]; c++) {
        const int s = traffic->crossings[c].stream;
        if (links->first_route_gate[s + 1] - links->first_route_gate[s] > 1 ||
            links->stream_chooser[s] == LL_NO_CHOOSER)
            continue;
        const ll_chooser *chooser = &links->choosers[links->stream_chooser[s]];
        if (!chooser->is_random && s > chooser->first_stream)
            ll_share_out(links, chooser, LL_LEAST_LOAD);
    }
}

ll_status ll_sweep_links(ll_reduced_links *links, ll_error *error)
{
    for (int c = 0; c < links->chooser_count; c++) {
        const ll_chooser *chooser = &links->choosers[c];
        if (ll_must_stop(links->stop))
            return ll_stopped(error);
        if (chooser->limit_gate != LL_NO_GATE && !ll_solve_limit(links, chooser))
            return ll_no_memory(error);
        ll_share_out(links, chooser, LL_LEAST_LOAD);
    }
    for (int l = 0; l < links->traffic.system->link_count; l++) {
        if (links->chooser_count)
            renew_hunting(links, l);
        LL_TRY(solve_link(links, l, error));
    }
    return LL_OK;
}

ll_status ll_flood_links(ll_reduced_links *links, double *admitted, ll_error *error)
{
    for (int c = 0; c < links->chooser_count; c++)
        ll_offer_everywhere(links, &links->choosers[c]);
    for (int g = 0; g < links->gate_count; g++)
        admitted[g] = links->gates[g].admitted = 1;
    for (int l = 0; l < links->traffic.system->link_count; l++) {
        LL_TRY(solve_link(links, l, error));
        for (int g = links->first_gate[l]; g < links->first_gate[l + 1]; g++) {
            admitted[g] = links->gates[g].admitted;
            links->gates[g].admitted = 1;
        }
    }
    return LL_OK;
}

void ll_write_gates(ll_reduced_links *links, ll_solution *solution)
{
    for (int c = 0; c < links->chooser_count; c++)
        ll_share_out(links, &links->choosers[c], 0);
    for (int s = 0; s < links->traffic.stream_count; s++) {
        ll_stream *stream = &links->traffic.streams[s];
        const ll_arrivals carried = ll_thinned(&stream->arrivals, ll_passed(links, s, LL_NO_GATE));
        stream->losses = ll_route_losses(links, s);
        stream->losses.mean_calls = ll_mean_calls(carried.sources, carried.load);
    }
    ll_write_traffic(&links->traffic, solution);
    for (int c = 0; c < links->chooser_count; c++)
        ll_write_chooser(links, &links->choosers[c], solution);
}
