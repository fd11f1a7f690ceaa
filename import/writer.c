#include "import/writer.h"

#include "model/limits.h"
#include "src/text/number.h"

#include <assert.h>

typedef struct {
    const import_plan *plan;
    ll_buffer *out;
    json_t *taken; /* groups, links and classes are all subjects of rows, so no two share a name */
    const char **link_names;
    ll_arena arena;
} writer;

/* Names are tidy, so they hold no control character. */
static void write_text(const writer *self, const char *before, const char *text)
{
    ll_buffer_printf(self->out, "%s\"", before);
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            ll_buffer_add(self->out, "\\", 1);
        ll_buffer_add(self->out, text, 1);
    }
    ll_buffer_add(self->out, "\"", 1);
}

static const char *take_name(writer *self, const char *wanted)
{
    const char *name = import_unique_name(self->taken, wanted, 0, &self->arena);
    self->out->failed |= !name;
    return name ? name : "";
}

static void write_links(writer *self)
{
    const import_network *network = self->plan->network;
    ll_buffer_printf(self->out, "\nlinks = (");
    for (int l = 0; l < network->link_count; l++) {
        const import_link *link = &network->links[l];
        const char *from = network->nodes[link->from].name, *to = network->nodes[link->to].name;
        self->link_names[l] = take_name(
            self, link->name && *link->name ? link->name
                                            : ll_arena_printf(&self->arena, "%s-%s", from, to));
        write_text(self, l ? ",\n  { name = " : "\n  { name = ", self->link_names[l]);
        ll_buffer_printf(self->out, "; capacity = %d;", (int)link->capacity);
        write_text(self, " from = ", from);
        write_text(self, "; to = ", to);
        ll_buffer_printf(self->out, "; }");
    }
    ll_buffer_printf(self->out, "\n);\n");
}

static void write_route(const writer *self, const char *before, const import_path *path)
{
    ll_buffer_printf(self->out, "%sroute = [", before);
    for (int h = 0; h < path->link_count; h++)
        write_text(self, h ? ", " : "", self->link_names[path->links[h]]);
    ll_buffer_printf(self->out, "];");
}

bool import_is_served(const import_pair *pair, const import_service *service)
{
    for (int p = 0; p < pair->path_count; p++)
        if (import_bandwidth_over(service, pair->paths[p].length))
            return true;
    return false;
}

static void write_routes(const writer *self, const import_pair *pair, const import_service *service)
{
    int own = 0, alternatives = 0;
    for (int p = 0; p < pair->path_count; p++) {
        const int bandwidth = import_bandwidth_over(service, pair->paths[p].length);
        if (!bandwidth)
            continue;
        if (!own) {
            own = bandwidth;
            ll_buffer_printf(self->out, " bandwidth = %d;", own);
            write_route(self, "\n    ", &pair->paths[p]);
            continue;
        }
        write_route(self,
                    alternatives++ ? ",\n                     { " : "\n    alternatives = ( { ",
                    &pair->paths[p]);
        if (bandwidth != own)
            ll_buffer_printf(self->out, " bandwidth = %d;", bandwidth);
        ll_buffer_printf(self->out, " }");
    }
    assert(own);
    ll_buffer_printf(self->out, "%s }", alternatives ? " );" : "");
}

/* A class needs a route. The largest reservation shuts it, however the capacity is changed. */
static void write_shut_route(const writer *self, const import_pair *pair,
                             const import_service *service)
{
    const import_path any = {.links = &(int){0}, .link_count = 1};
    ll_buffer_printf(self->out, " bandwidth = %d;\n    # No path serves these calls: all are lost.",
                     service->modulations[service->modulation_count - 1].bandwidth);
    write_route(self, "\n    ", pair->path_count ? pair->paths : &any);
    ll_buffer_printf(self->out, " reservation = %d; }", LL_MAX_UNITS);
}

static void write_class(writer *self, const import_pair *pair, const import_service *service)
{
    const import_node *nodes = self->plan->network->nodes;
    const int services = self->plan->services.count;
    const char *name =
        ll_arena_printf(&self->arena, "%s to %s%s%s", nodes[pair->from].name, nodes[pair->to].name,
                        services > 1 ? " at " : "", services > 1 ? service->name : "");
    write_text(self, "\n  { name = ", take_name(self, name));
    if (services > 1)
        write_text(self, "; group = ", service->name);
    ll_buffer_printf(self->out, "; load = %.12g;", pair->weight / services);
    (import_is_served(pair, service) ? write_routes : write_shut_route)(self, pair, service);
}

static void write_keys(writer *self)
{
    const import_plan *plan = self->plan;
    take_name(self, "all");
    for (int s = 0; s < plan->services.count; s++)
        take_name(self, plan->services.listed[s].name);
    if (plan->network->title && *plan->network->title) {
        write_text(self, "title = ", plan->network->title);
        ll_buffer_printf(self->out, ";\n");
    }
    if (plan->spectrum)
        ll_buffer_printf(self->out, "spectrum = \"%s\";\n", plan->spectrum);
    write_links(self);
    ll_buffer_printf(self->out, "\nclasses = (");
    for (int p = 0; p < plan->pairs.count; p++) {
        for (int s = 0; s < plan->services.count; s++) {
            ll_buffer_printf(self->out, "%s", p || s ? "," : "");
            write_class(self, &plan->pairs.listed[p], &plan->services.listed[s]);
        }
    }
    ll_buffer_printf(self->out, "\n);\n");
}

bool import_write_scenario(const import_plan *plan, ll_buffer *out)
{
    writer self = {.plan = plan, .out = out, .taken = json_object()};
    self.link_names = LL_NEW(&self.arena, const char *, plan->network->link_count);
    if (self.link_names)
        write_keys(&self);
    const bool is_whole = !out->failed && !self.arena.failed;
    json_decref(self.taken);
    ll_arena_free(&self.arena);
    return is_whole;
}
