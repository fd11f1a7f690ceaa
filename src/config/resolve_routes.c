/* The links that a class or a loss step holds. */
#include "src/config/resolver.h"

enum { NOT_YET_READ = -1 };

/* Whether a class, alternative or step may leave its route out. */
static bool has_one_choice(const ll_resolver *self, ll_field group)
{
    const bool is_class = ll_find_key(group.key, "alternatives") != NULL;
    return self->is_one_link || self->system->link_count == 1 ||
           (self->system->is_link_group && is_class);
}

/* The bandwidth of the hops that have none of their own. 0 after an error. */
static int usual_bandwidth(ll_resolver *self, ll_field group, ll_field owner)
{
    const ll_field hops = ll_get(self, group, "route"), own = ll_get(self, group, "bandwidth");
    if (own.node || (hops.node && !ll_is_usable(hops)))
        return ll_whole(own, 0);
    return ll_whole(ll_require(self, owner, "bandwidth", "1"), 0);
}

static int resolve_hop_link(ll_resolver *self, ll_field name)
{
    const int link = ll_look_up(self, &self->links, name, "link");
    if (link < 0)
        return 0;
    if (self->route_marks[link] == self->route_count)
        LL_COMPLAIN(self, name,
                    "the route has link '%.80s' twice; name it once, with the whole bandwidth",
                    ll_text(name));
    self->route_marks[link] = self->route_count;
    return link;
}

/* An alternative takes what it leaves out from `owner`, its class. Elsewhere the two are one. */
static void resolve_route(ll_resolver *self, ll_field group, ll_field owner, ll_route *route)
{
    const ll_field hops = ll_get(self, group, "route");
    const ll_field reservation = ll_get(self, group, "reservation");
    const int count = ll_entry_count(hops);
    route->reservation =
        ll_whole(reservation.node ? reservation : ll_get(self, owner, "reservation"), 0);
    route->hops = LL_NEW(&self->system->arena, ll_hop, count ? count : 1);
    if (!route->hops)
        return;
    if (ll_is_usable(hops) && !count)
        LL_COMPLAIN(self, hops, "the route is empty; name at least one link, as in [\"A\"]");
    else if (!hops.node && !has_one_choice(self, group))
        ll_require(self, group, "route", "[\"A\", \"B\"]");
    route->hop_count = count ? count : 1;
    self->route_count++;
    for (int h = 0, usual = NOT_YET_READ; h < route->hop_count; h++) {
        const ll_field hop = count ? ll_entry(hops, h) : (ll_field){NULL, hops.key};
        const bool is_bare_name = hop.node && hop.node->type == LL_NODE_TEXT;
        const ll_field own = is_bare_name ? (ll_field){0} : ll_get(self, hop, "bandwidth");
        if (!own.node && usual == NOT_YET_READ)
            usual = usual_bandwidth(self, group, owner);
        const int bandwidth = own.node ? ll_whole(own, 0) : usual;
        const ll_field name = is_bare_name ? hop : ll_require(self, hop, "link", "\"A\"");
        route->hops[h] = (ll_hop){resolve_hop_link(self, name), bandwidth};
        const int first = route->hops[0].bandwidth;
        if (self->system->spectrum && bandwidth && first && bandwidth != first)
            LL_COMPLAIN(self, hop,
                        "with a spectrum a call takes the same slots on every link; give the route "
                        "one bandwidth");
    }
}

void ll_resolve_route(ll_resolver *self, ll_field owner, ll_route *route)
{
    resolve_route(self, owner, owner, route);
}

static void spread_over_group(ll_resolver *self, ll_class *class)
{
    ll_hop *hops = LL_NEW(&self->system->arena, ll_hop, class->alternative_count);
    for (int a = 0; hops && a < class->alternative_count; a++) {
        hops[a] = (ll_hop){a + 1, class->route.hops->bandwidth};
        class->alternatives[a] = class->route;
        class->alternatives[a].hops = &hops[a];
    }
}

void ll_resolve_class_routes(ll_resolver *self, ll_field group, ll_class *class)
{
    ll_system *system = self->system;
    const ll_field alternatives = ll_get(self, group, "alternatives");
    ll_resolve_route(self, group, &class->route);
    class->alternative_count =
        system->is_link_group ? system->link_count - 1 : ll_entry_count(alternatives);
    if (class->alternative_count) {
        class->alternatives = LL_NEW(&system->arena, ll_route, class->alternative_count);
        class->routing = (ll_routing)ll_whole(ll_get(self, group, "routing"), LL_IN_ORDER);
    }
    if (system->arena.failed)
        return;
    const int bandwidth = ll_whole(ll_get(self, group, "bandwidth"), 0);
    class->own_bandwidth = bandwidth == class->route.hops->bandwidth ? 0 : bandwidth;
    if (!system->is_link_group) {
        for (int a = 0; a < class->alternative_count; a++)
            if (ll_is_usable(ll_entry(alternatives, a)))
                resolve_route(self, ll_entry(alternatives, a), group, &class->alternatives[a]);
        if (class->alternative_count >= self->max_routes)
            class->alternative_count = self->max_routes - 1;
        if (!class->alternative_count)
            class->routing = LL_IN_ORDER;
    } else if (ll_entry_count(alternatives) || ll_get(self, group, "route").node) {
        LL_COMPLAIN(self, group,
                    "with a count, every link is a route of every class; leave route and "
                    "alternatives out, or list the links");
    } else {
        spread_over_group(self, class);
    }
}
