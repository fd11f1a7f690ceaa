#include "src/config/resolver.h"

#include "model/customer_flow.h"

#include <math.h>
#include <strings.h>

/* Lets 0.333333 stand for a third. */
#define SUM_TOLERANCE 2e-6

static void resolve_station(ll_resolver *self, ll_field group, int index, ll_station *station)
{
    station->name = ll_take_name(self, group, "station", index, &self->stations);
    self->subjects.entries[self->subjects.count++] =
        (ll_named){station->name, index, group.node->origin};
    const ll_field servers = ll_get(self, group, "servers");
    station->kind = (ll_station_kind)ll_whole(ll_require(self, group, "kind", "\"fcfs\""), LL_FCFS);
    station->servers = ll_whole(servers, 1);
    if (station->kind == LL_DELAY && ll_is_usable(servers))
        LL_COMPLAIN(self, servers,
                    "a delay station serves everyone at once; leave servers out, "
                    "or write kind = \"fcfs\"");
}

static void resolve_step(ll_resolver *self, ll_field group, ll_step *step)
{
    step->holding = ll_resolve_holding(self, group, &step->distribution);
    const ll_field station = ll_get(self, group, "station");
    if (station.node) {
        step->station = ll_look_up(self, &self->stations, station, "station");
        static const char *const loss_keys[] = {"route", "bandwidth", "reservation"};
        for (size_t k = 0; k < sizeof loss_keys / sizeof *loss_keys; k++)
            if (ll_is_usable(ll_get(self, group, loss_keys[k])))
                LL_COMPLAIN(self, group,
                            "a step at a station holds no route; leave %s out, or "
                            "make it a step of its own",
                            loss_keys[k]);
    } else if (ll_get(self, group, "route").node || ll_get(self, group, "bandwidth").node) {
        step->station = LL_LOSS_STEP;
        ll_resolve_route(self, group, &step->route);
    } else if (ll_is_usable(group)) {
        LL_COMPLAIN(self, group,
                    "this step is nowhere; give it a station, or a route and a "
                    "bandwidth");
    }
}

static int resolve_destination(ll_resolver *self, ll_field to, const ll_customer_chain *chain,
                               const ll_names *steps)
{
    if (ll_text(to) && strcasecmp(ll_text(to), "exit") == 0 &&
        ll_look_up(self, steps, to, NULL) < 0) {
        if (chain->population != LL_OPEN_CHAIN)
            LL_COMPLAIN(self, to, "nobody can exit a closed chain; name one of its steps");
        return LL_EXIT;
    }
    return chain->first_step + ll_look_up(self, steps, to, "step (or \"exit\")");
}

static void resolve_next(ll_resolver *self, ll_field group, const ll_customer_chain *chain,
                         int place, const ll_names *steps)
{
    ll_step *step = &self->system->steps[chain->first_step + place];
    const ll_field next = ll_get(self, group, "next");
    step->next = LL_NEW(&self->system->arena, ll_branch, ll_entry_count(next) + 1);
    if (!step->next)
        return;
    if (!ll_is_usable(next)) {
        const bool leaves = place + 1 == chain->step_count && chain->population == LL_OPEN_CHAIN;
        step->next[step->next_count++] =
            (ll_branch){leaves ? LL_EXIT : chain->first_step + (place + 1) % chain->step_count, 1};
        return;
    }
    double sum = 0;
    for (int b = 0; b < ll_entry_count(next); b++) {
        const ll_field entry = ll_entry(next, b), probability = ll_get(self, entry, "probability");
        const ll_branch branch = {
            resolve_destination(self, ll_require(self, entry, "to", "\"step\""), chain, steps),
            ll_is_usable(probability) == !!probability.node ? ll_number(probability) : NAN};
        sum += branch.probability;
        if (branch.probability > 0)
            step->next[step->next_count++] = branch;
    }
    if (fabs(sum - 1) > SUM_TOLERANCE)
        LL_COMPLAIN(self, next, "the probabilities sum to %.9g; make them sum to 1%s", sum,
                    chain->population == LL_OPEN_CHAIN && sum < 1
                        ? ", with { to = \"exit\"; probability = ...; } for those who leave"
                        : "");
    for (int b = 0; b < step->next_count; b++)
        step->next[b].probability /= sum;
}

static void resolve_steps(ll_resolver *self, ll_field list, int chain_index)
{
    ll_system *system = self->system;
    const ll_customer_chain *chain = &system->chains[chain_index];
    ll_names names = {.entries = LL_NEW(&self->scratch, ll_named, chain->step_count)};
    if (!names.entries)
        return;
    for (int s = 0; s < chain->step_count; s++) {
        const ll_field group = ll_entry(list, s);
        ll_step *step = &system->steps[chain->first_step + s];
        step->chain = chain_index;
        step->name = ll_arena_printf(&system->arena, "%s.%s", chain->name,
                                     ll_take_name(self, group, "step", s, &names));
        if (!step->name)
            return;
        resolve_step(self, group, step);
    }
    const long errors = self->diagnostics->errors;
    ll_index_names(self, &names);
    for (int s = 0; s < chain->step_count; s++) {
        if (self->diagnostics->errors == errors)
            self->subjects.entries[self->subjects.count++] = (ll_named){
                system->steps[chain->first_step + s].name, s, ll_entry(list, s).node->origin};
        resolve_next(self, ll_entry(list, s), chain, s, &names);
    }
}

static void resolve_chain(ll_resolver *self, ll_field group, int index, ll_names *names)
{
    ll_system *system = self->system;
    const ll_field population = ll_get(self, group, "population"),
                   rate = ll_get(self, group, "rate");
    const ll_field steps = ll_require(self, group, "steps", "( { station = \"cpu\"; } )");
    if (ll_is_usable(group) && !population.node == !rate.node)
        LL_COMPLAIN(self, group, "a chain is closed or open; give it one of population and rate");
    if (ll_is_usable(steps) && !ll_entry_count(steps))
        LL_COMPLAIN(self, steps, "the chain has no steps; list at least one");
    system->chains[index] = (ll_customer_chain){
        .name = ll_take_name(self, group, "chain", index, names),
        .population = population.node ? ll_whole(population, 1) : LL_OPEN_CHAIN,
        .rate = ll_is_usable(rate) ? ll_number(rate) * ll_load_factor_for(self, rate) : 0,
        .first_step = system->step_count,
        .step_count = ll_entry_count(steps),
    };
    system->step_count += ll_entry_count(steps);
    resolve_steps(self, steps, index);
}

static void check_flow(ll_resolver *self, ll_field stations, ll_field chains)
{
    ll_system *system = self->system;
    ll_error error;
    for (int c = 0; c < system->chain_count; c++) {
        int step = 0;
        const ll_status status = ll_route_chain(system, &system->chains[c], &step, &error);
        const ll_field steps = ll_get(self, ll_entry(chains, c), "steps");
        ll_report_status(self->diagnostics, ll_entry(steps, step).node->origin, status, &error);
    }
    if (ll_diagnostics_status(self->diagnostics) != LL_OK)
        return;
    for (int s = 0; s < system->station_count; s++)
        ll_report_status(self->diagnostics, ll_entry(stations, s).node->origin,
                         ll_check_stability(system, s, &error), &error);
}

void ll_resolve_chains(ll_resolver *self, ll_field stations, ll_field chains)
{
    ll_system *system = self->system;
    system->station_count = ll_entry_count(stations);
    system->chain_count = ll_entry_count(chains);
    for (int s = 0; s < system->station_count; s++)
        resolve_station(self, ll_entry(stations, s), s, &system->stations[s]);
    ll_index_names(self, &self->stations);
    ll_names names = {.entries = LL_NEW(&self->scratch, ll_named, system->chain_count)};
    if (!names.entries)
        return;
    for (int c = 0; c < system->chain_count; c++)
        resolve_chain(self, ll_entry(chains, c), c, &names);
    ll_index_names(self, &names);
    if (ll_diagnostics_status(self->diagnostics) == LL_OK && !system->arena.failed &&
        !self->scratch.failed)
        check_flow(self, stations, chains);
}
