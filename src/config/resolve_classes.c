#include "src/config/resolver.h"

#include <math.h>
#include <string.h>

void ll_resolve_route(ll_resolver *self, ll_field owner, ll_route *route)
{
    const ll_field hops = ll_get(self, owner, "route");
    const int count = ll_entry_count(hops);
    route->reservation = ll_whole(ll_get(self, owner, "reservation"), 0);
    route->hops = LL_NEW(&self->system->arena, ll_hop, count ? count : 1);
    if (!route->hops)
        return;
    if (ll_is_usable(hops) && !count)
        LL_COMPLAIN(self, hops, "the route is empty; name at least one link, as in [\"A\"]");
    else if (!hops.node && !self->is_one_link && self->system->link_count != 1)
        ll_require(self, owner, "route", "[\"A\", \"B\"]");
    route->hop_count = count ? count : 1;
    self->route_count++;
    for (int h = 0; h < route->hop_count; h++) {
        const ll_field hop = count ? ll_entry(hops, h) : (ll_field){NULL, hops.key};
        const ll_field name = ll_require(self, hop, "link", "\"A\"");
        ll_field bandwidth = ll_get(self, hop, "bandwidth");
        if (!bandwidth.node && ll_is_usable(hops) == !!hops.node)
            bandwidth = ll_require(self, owner, "bandwidth", "1");
        const int link = ll_look_up(self, &self->links, name, "link");
        route->hops[h] = (ll_hop){link < 0 ? 0 : link, ll_whole(bandwidth, 0)};
        if (link < 0)
            continue;
        if (self->route_marks[link] == self->route_count)
            LL_COMPLAIN(self, name,
                        "the route has link '%.80s' twice; name it once, with the "
                        "whole bandwidth",
                        ll_text(name));
        self->route_marks[link] = self->route_count;
    }
}

static void resolve_traffic(ll_resolver *self, ll_field group, double holding, ll_class *class)
{
    const ll_field sources = ll_get(self, group, "sources");
    ll_field traffic = {0};
    for (const ll_key *key = group.key->children; key->name; key++) {
        const ll_field field = key->is_traffic ? ll_get(self, group, key->name) : (ll_field){0};
        if (field.node && traffic.key && ll_is_usable(traffic) && ll_is_usable(field))
            LL_COMPLAIN(self, field, "both %s and %s give this class's traffic; keep one",
                        traffic.key->name, key->name);
        else if (field.node && !ll_is_usable(traffic))
            traffic = field;
    }
    if (!traffic.node)
        LL_COMPLAIN(self, group,
                    "this class has no traffic; write one of load, rate, "
                    "load_per_source and idle_load");
    class->sources = ll_whole(sources, LL_POISSON);
    if (!traffic.key || !ll_is_usable(traffic) || ll_is_usable(sources) != !!sources.node)
        return;

    const char *name = traffic.key->name;
    const bool is_finite = class->sources != LL_POISSON;
    const bool per_source = strcmp(name, "load_per_source") == 0;
    const bool when_idle = strcmp(name, "idle_load") == 0;
    if (is_finite && !per_source && !when_idle)
        LL_COMPLAIN(self, traffic,
                    "%s is ambiguous with finite sources; write load_per_source "
                    "(per idle source) or idle_load (sources x that)",
                    name);
    else if (per_source && !is_finite)
        LL_COMPLAIN(self, traffic,
                    "load_per_source needs a number of sources; write sources = "
                    "12, or use load or idle_load");
    else if (when_idle && !sources.node)
        ll_report_warning(
            self->diagnostics, traffic.node->origin,
            "idle_load without sources is Poisson traffic; write sources = 12 or sources = "
            "\"infinite\", or use load");
    class->rate = ll_number(traffic);
    if (when_idle && is_finite)
        class->rate /= class->sources;
    if (strcmp(name, "rate") != 0)
        class->rate /= holding;
}

static void resolve_mode(ll_resolver *self, ll_field group, ll_class *class, int m)
{
    const ll_mode *full = &class->modes[0], *before = &class->modes[m - 1];
    ll_mode *mode = &class->modes[m];
    const ll_field bandwidth = ll_require(self, group, "bandwidth", "1");
    mode->bandwidth = ll_whole(bandwidth, 0);
    mode->holding = ll_number(ll_get(self, group, "holding"));
    if (isnan(mode->holding))
        mode->holding = full->holding * full->bandwidth / fmax(1, mode->bandwidth);
    const bool is_retry = class->policy == LL_RETRIES;
    if (before->bandwidth && ll_is_usable(bandwidth) &&
        mode->bandwidth + is_retry > before->bandwidth)
        LL_COMPLAIN(self, bandwidth,
                    "a %s's bandwidth = %d is %s the %d before it; list reduced "
                    "bandwidths from large to small",
                    is_retry ? "retry" : "threshold", mode->bandwidth,
                    is_retry ? "not below" : "above", before->bandwidth);
    if (is_retry)
        return;
    const ll_field above = ll_require(self, group, "above", "30");
    mode->above = ll_whole(above, -1);
    if (m > 1 && ll_is_usable(above) && mode->above <= before->above)
        LL_COMPLAIN(self, above,
                    "above = %d does not exceed the %d before it; list thresholds "
                    "from low to high",
                    mode->above, before->above);
    else if (self->is_one_link && self->system->link_count && ll_is_usable(above) &&
             mode->above >= self->system->links[0].limit &&
             ll_diagnostics_status(self->diagnostics) == LL_OK)
        ll_report_warning(self->diagnostics, above.node->origin,
                          "the occupancy never exceeds this threshold, so its mode is not used; "
                          "write fewer units than the link can hold");
}

static void resolve_modes(ll_resolver *self, ll_field group, double holding, ll_class *class)
{
    const ll_field retries = ll_get(self, group, "retries");
    const ll_field thresholds = ll_get(self, group, "thresholds");
    const ll_field reduced = ll_entry_count(retries) ? retries : thresholds;
    class->mode_count = 1 + ll_entry_count(reduced);
    class->modes = LL_NEW(&self->system->arena, ll_mode, class->mode_count);
    if (!class->modes || !class->route.hops)
        return;
    class->modes[0] = (ll_mode){.bandwidth = class->route.hops[0].bandwidth, .holding = holding};
    if (class->mode_count == 1)
        return;
    class->policy = ll_entry_count(retries) ? LL_RETRIES : LL_THRESHOLDS;
    if (ll_entry_count(retries) && ll_entry_count(thresholds))
        LL_COMPLAIN(self, thresholds, "a class has retries or thresholds, not both; keep one");
    if (!self->is_one_link)
        LL_COMPLAIN(self, reduced,
                    "%s need a one-link system without stations or chains; leave "
                    "them out",
                    reduced.key->name);
    for (int m = 1; m < class->mode_count; m++)
        resolve_mode(self, ll_entry(reduced, m - 1), class, m);
}

static void resolve_class(ll_resolver *self, ll_field group, int index, ll_class *class)
{
    class->name = ll_take_name(self, group, "class", index, &self->subjects);
    const ll_field kind = ll_get(self, group, "kind");
    class->kind = (ll_kind)ll_whole(kind, LL_STREAM);
    if (class->kind != LL_STREAM && !self->is_one_link)
        LL_COMPLAIN(self, kind,
                    "%s calls need compression, which needs a one-link system without "
                    "stations or chains; write kind = \"stream\"",
                    ll_text(kind));
    const double holding = ll_resolve_holding(self, group, &class->distribution);
    ll_resolve_route(self, group, &class->route);
    resolve_traffic(self, group, holding, class);
    resolve_modes(self, group, holding, class);

    const ll_field idle = ll_get(self, group, "idle_distribution");
    ll_resolve_distribution(self, idle, &class->idle_distribution);
    if (class->sources == LL_POISSON) {
        /* Infinitely many sources give Poisson arrivals, whatever their idle times. */
        if (ll_is_usable(idle) && !ll_get(self, group, "sources").node)
            LL_COMPLAIN(self, idle,
                        "idle_distribution needs finite sources; write sources = 12, "
                        "or leave it out");
        class->idle_distribution = (ll_distribution){.kind = LL_EXPONENTIAL, .cv = 1};
    }
    const double target = ll_number(ll_get(self, group, "target"));
    class->target = isnan(target) ? 0 : target;
}

void ll_resolve_classes(ll_resolver *self, ll_field classes)
{
    self->system->class_count = ll_entry_count(classes);
    for (int k = 0; k < self->system->class_count; k++)
        if (ll_is_usable(ll_entry(classes, k)))
            resolve_class(self, ll_entry(classes, k), k, &self->system->classes[k]);
}
