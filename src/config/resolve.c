#include "src/config/resolve.h"

#include "model/limits.h"
#include "src/config/resolver.h"
#include "src/text/number.h"

#include <math.h>

static void resolve_settings(const ll_resolver *self, ll_field group, ll_settings *settings)
{
    const ll_field seed = ll_get(self, group, "seed");
    const int engine = ll_whole(ll_get(self, group, "engine"), 0);
    *settings = (ll_settings){
        .replications = ll_whole(ll_get(self, group, "replications"), 0),
        .calls = (int64_t)ll_number(ll_get(self, group, "calls")),
        .seed = (uint64_t)seed.key->fallback,
        .confidence = ll_number(ll_get(self, group, "confidence")),
        .warmup = ll_number(ll_get(self, group, "warmup")),
        .precision = ll_number(ll_get(self, group, "precision")),
        .budget = ll_number(ll_get(self, group, "budget")),
        .engine = engine < LL_ENGINE_CHOICES ? (ll_engine_choice)engine : LL_ENGINE_VECTOR,
        .has_own_streams = ll_whole(ll_get(self, group, "streams"), 0) != 0,
    };
    if (ll_is_usable(seed))
        ll_parse_whole(seed.node->text, &settings->seed);
}

static void resolve_link(ll_resolver *self, ll_field group, int index, ll_link *link)
{
    const ll_field capacity = ll_require(self, group, "capacity", "100");
    const ll_field limit = ll_get(self, group, "limit");
    const ll_field count = ll_get(self, group, "count"), name = ll_get(self, group, "name");
    if (ll_is_usable(count) && !self->system->is_link_group)
        LL_COMPLAIN(self, count,
                    "count belongs in link = { ... }, not in links; list each link, and give the "
                    "classes alternatives");
    else if (ll_is_usable(count) && ll_is_usable(name) && index == 0)
        LL_COMPLAIN(self, name, "the links of a group are named link1, link2, ...; leave name out");
    link->name = ll_take_name(self, group, "link", index, &self->links);
    const ll_field from = ll_get(self, group, "from"), to = ll_get(self, group, "to");
    if (!from.node != !to.node)
        ll_require(self, group, from.node ? "to" : "from", "\"Paris\"");
    link->from = ll_copy_text(self, from);
    link->to = ll_copy_text(self, to);
    link->capacity = ll_whole(capacity, 1);
    link->limit = ll_whole(limit, link->capacity);
    if (!ll_is_usable(capacity) || !ll_is_usable(limit))
        link->limit = link->capacity;
    else if (link->limit < link->capacity)
        LL_COMPLAIN(self, limit,
                    "limit = %d is below capacity = %d; write at least %d, or leave "
                    "it out for no compression",
                    link->limit, link->capacity, link->capacity);
    else if (link->limit > link->capacity && !self->is_one_link)
        LL_COMPLAIN(self, limit,
                    "a limit above capacity means compression, which needs a "
                    "one-link system without stations or chains; leave limit out");
}

static void warn_of_idle_limit(ll_resolver *self, ll_field group)
{
    const ll_link *link = &self->system->links[0];
    if (self->is_one_link && link->limit > link->capacity && !ll_compresses(self->system))
        ll_report_warning(self->diagnostics, ll_get(self, group, "limit").node->origin,
                          "limit is above capacity, but there is nothing to compress; give a "
                          "class kind = \"elastic\" or \"adaptive\", or leave limit out");
}

static void warn_of_idle_load_factor(ll_resolver *self, ll_field factor)
{
    bool has_arrivals = self->system->class_count > 0;
    for (int c = 0; c < self->system->chain_count; c++)
        has_arrivals |= self->system->chains[c].population == LL_OPEN_CHAIN;
    if (factor.node && !has_arrivals)
        ll_report_warning(self->diagnostics, factor.node->origin,
                          "load_factor has no effect on closed chains; change their population, "
                          "or leave it out");
}

static void resolve_system(ll_resolver *self, ll_field root)
{
    ll_system *system = self->system;
    const ll_field link = ll_get(self, root, "link"), links = ll_get(self, root, "links");
    const ll_field classes = ll_get(self, root, "classes"), chains = ll_get(self, root, "chains");
    const ll_field stations = ll_get(self, root, "stations");
    const ll_field count = ll_get(self, link, "count"), spectrum = ll_get(self, root, "spectrum");
    const int link_count = link.node ? ll_whole(count, 1) : ll_entry_count(links);
    system->is_link_group = ll_is_usable(count);
    system->spectrum = (ll_spectrum)ll_whole(spectrum, LL_NO_SPECTRUM);
    self->load_factor = ll_number(ll_get(self, root, "load_factor"));
    const ll_field max_routes = ll_get(self, root, "max_routes");
    self->max_routes = ll_whole(max_routes, LL_MAX_ROUTES);
    if (system->is_link_group && max_routes.node)
        LL_COMPLAIN(self, max_routes,
                    "with a count, every link is a route of every class; change the count, and "
                    "leave max_routes out");
    int step_count = 0;
    for (int c = 0; c < ll_entry_count(chains); c++)
        step_count += ll_entry_count(ll_get(self, ll_entry(chains, c), "steps"));

    ll_arena *arena = &system->arena;
    system->links = LL_NEW(arena, ll_link, link_count);
    system->classes = LL_NEW(arena, ll_class, ll_entry_count(classes));
    system->stations = LL_NEW(arena, ll_station, ll_entry_count(stations));
    system->chains = LL_NEW(arena, ll_customer_chain, ll_entry_count(chains));
    system->steps = LL_NEW(arena, ll_step, step_count);
    self->route_marks = LL_NEW(&self->scratch, int, link_count);
    self->links.entries = LL_NEW(&self->scratch, ll_named, link_count);
    self->stations.entries = LL_NEW(&self->scratch, ll_named, ll_entry_count(stations));
    self->subjects.entries = LL_NEW(
        &self->scratch, ll_named, ll_entry_count(classes) + ll_entry_count(stations) + step_count);
    if (arena->failed || self->scratch.failed)
        return;

    if (link.node && links.node)
        LL_COMPLAIN(self, links, "both link and links are given; keep one");
    const bool has_chains = ll_is_usable(chains) ? ll_entry_count(chains) > 0 : !!chains.node;
    if (!link_count && !has_chains && !(links.node && !ll_is_usable(links)))
        LL_COMPLAIN(self, root, "there is no link; write link = { capacity = 100; };");
    if (!ll_entry_count(classes) && !ll_entry_count(chains) &&
        ll_is_usable(classes) == !!classes.node && ll_is_usable(chains) == !!chains.node)
        LL_COMPLAIN(self, classes.node ? classes : root,
                    "there are no classes; write classes = "
                    "( { name = \"voice\"; bandwidth = 1; load = 10; } );");

    if (system->is_link_group &&
        (double)link_count * ll_entry_count(classes) > LL_MAX_RESULT_ROWS) {
        LL_COMPLAIN(self, count,
                    "count x classes is past the limit of %s routes; use fewer links or classes",
                    ll_format_count(LL_MAX_RESULT_ROWS).text);
        return;
    }

    self->is_one_link = link_count <= 1 && !ll_entry_count(chains) && !ll_entry_count(stations);
    system->link_count = link_count;
    if (system->spectrum && has_chains)
        LL_COMPLAIN(self, spectrum, "a spectrum cannot carry chains; leave one of them out");
    for (int l = 0; l < link_count; l++) {
        if (l && system->is_link_group && ll_diagnostics_status(self->diagnostics) != LL_OK)
            break; /* one message is enough for equal links */
        resolve_link(self, link.node ? link : ll_entry(links, l),
                     link.node && !system->is_link_group ? -1 : l, &system->links[l]);
    }
    ll_index_names(self, &self->links);
    ll_resolve_classes(self, classes);
    ll_resolve_chains(self, stations, chains);
    ll_index_names(self, &self->subjects);
    ll_resolve_parameters(self, ll_get(self, root, "parameters"));
    ll_check_rules(self, classes, ll_get(self, root, "parameters"));
    if (ll_diagnostics_status(self->diagnostics) != LL_OK || arena->failed || self->scratch.failed)
        return;
    warn_of_idle_load_factor(self, ll_get(self, root, "load_factor"));
    if (link_count)
        warn_of_idle_limit(self, link.node ? link : ll_entry(links, 0));
}

void ll_resolve(const ll_scenario *scenario, int point, ll_scenario *loading, ll_system *system,
                ll_settings *settings, ll_diagnostics *diagnostics)
{
    *system = (ll_system){0};
    ll_resolver self = {.scenario = scenario,
                        .loading = loading,
                        .point = point,
                        .system = system,
                        .diagnostics = diagnostics};
    const ll_field root = {scenario->root, &ll_scenario_key};
    resolve_settings(&self, ll_get(&self, root, "simulation"), settings);
    resolve_system(&self, root);
    diagnostics->out_of_memory |= system->arena.failed || self.scratch.failed;
    if (ll_diagnostics_status(diagnostics) == LL_OK && !ll_list_rows(system))
        diagnostics->out_of_memory = true;
    ll_arena_free(&self.scratch);
}

ll_status ll_scenario_point(const ll_scenario *scenario, int point, ll_system *system,
                            ll_settings *settings, ll_error *error)
{
    ll_diagnostics diagnostics = {0};
    ll_resolve(scenario, point, NULL, system, settings, &diagnostics);
    const ll_status status = ll_first_error(&diagnostics, error);
    ll_diagnostics_free(&diagnostics);
    return status;
}
