#include "src/config/resolver.h"

#include <math.h>
#include <string.h>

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
    ll_resolve_class_routes(self, group, class);
    ll_resolve_traffic(self, group, holding, class);
    resolve_modes(self, group, holding, class);
    if (self->is_one_link && (class->alternative_count || self->system->spectrum) &&
        (class->kind != LL_STREAM || class->mode_count > 1 ||
         (self->system->link_count && self->system->links->limit > self->system->links->capacity)))
        LL_COMPLAIN(self, group,
                    "%s cannot be combined with compression, retries or thresholds; leave one out",
                    self->system->spectrum ? "a spectrum" : "alternatives");
    class->max_calls = ll_whole(ll_get(self, group, "max_calls"), LL_NO_CALL_LIMIT);
    class->admit = ll_copy_text(self, ll_get(self, group, "admit"));
    const ll_field group_name = ll_get(self, group, "group");
    class->group = ll_copy_text(self, group_name);
    if (class->group && strcmp(class->group, "all") == 0)
        LL_COMPLAIN(self, group_name,
                    "\"all\" stands for every class; give the group another name");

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

/* Said once. A --set or sweep may well give every class a routing, so long as some can use it. */
static void warn_of_idle_routing(ll_resolver *self, ll_field classes)
{
    const ll_system *system = self->system;
    const ll_node *idle = NULL;
    bool is_used = system->is_link_group, is_written = false;
    for (int k = 0; k < system->class_count && !system->is_link_group && !is_written; k++) {
        const ll_node *routing = ll_child(classes.node->children[k], "routing");
        /* As written, since a sweep of max_routes may pass through 1. */
        const int alternatives = ll_entry_count(ll_get(self, ll_entry(classes, k), "alternatives"));
        is_used |= alternatives > 0;
        if (routing && !alternatives) {
            idle = ll_value_at(&self->scenario->sweep, routing, self->point);
            is_written = !routing->swept && !routing->is_pinned;
        }
    }
    if (idle && (is_written || !is_used) && !self->diagnostics->errors)
        ll_report_warning(self->diagnostics, idle->origin,
                          "routing has no effect on a class with one route; give it alternatives, "
                          "or leave routing out");
}

void ll_resolve_classes(ll_resolver *self, ll_field classes)
{
    self->system->class_count = ll_entry_count(classes);
    for (int k = 0; k < self->system->class_count; k++)
        if (ll_is_usable(ll_entry(classes, k)))
            resolve_class(self, ll_entry(classes, k), k, &self->system->classes[k]);
    warn_of_idle_routing(self, classes);
}
