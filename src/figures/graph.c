#include "src/figures/graph.h"

#include "src/figures/lettering.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The most links that get a label, the most nodes that get their name, and the most lines between
 * boxes. Past the second, a quicker layout takes over. */
enum { MOST_LABELLED_LINKS = 60, MOST_NAMED_NODES = 120, MOST_JOINTS = 300 };
/* In pixels. Names of several words are broken into lines, or the whole drawing would shrink. */
enum { LONGEST_NAME = 330, NAME_LINE = 150, MOST_NAME_LINES = 4 };

/* For equal parts of the capacity, from ColorBrewer's YlOrRd. They darken, so grey print works. */
static const struct {
    const char *fill, *ink;
} shades[] = {{"#fee391", "black"}, {"#feb24c", "black"}, {"#fd8d3c", "black"},
              {"#e31a1c", "white"}, {"#800026", "white"}, {"#cccccc", "black"}};
enum { UNKNOWN = sizeof shades / sizeof *shades - 1 };

/* By the rounded percentage, so that links with one label have one shade. */
static int shade_of(double share)
{
    return isnan(share) ? UNKNOWN
                        : (int)fmax(fmin(rint(100 * share) * UNKNOWN / 100, UNKNOWN - 1), 0);
}

/* Graphviz reads entities in a label, and copies what looks like one into an SVG. A character of
 * no width breaks them up. The name must have been through ll_shorten_apart(). */
static void write_name(const ll_graph *graph, const char *name)
{
    ll_buffer *text = graph->text;
    const char *lines = ll_wrapped_whole(name, NAME_LINE, MOST_NAME_LINES, graph->arena);
    for (name = lines ? lines : name; *name; name++) {
        if (*name == '\n')
            ll_buffer_printf(text, "\\n");
        else if (*name == '&')
            ll_buffer_printf(text, "&amp;\xE2\x81\xA0");
        else
            ll_buffer_printf(text, *name == '"' || *name == '\\' ? "\\%c" : "%c", *name);
    }
}

static void write_start(const ll_graph *graph, bool is_huge)
{
    ll_buffer *text = graph->text;
    ll_buffer_printf(text,
                     "digraph network {\n  layout=%s; overlap=%s; K=1; sep=\"+8\"; pack=true;\n"
                     "  outputorder=edgesfirst; pad=0.15; size=\"11,11\"; fontname=Arial;\n"
                     "  fontsize=%d;\n  label=<<table border=\"0\"><tr><td colspan=\"%d\">%s</td>"
                     "</tr><tr>",
                     is_huge ? "sfdp" : "neato", is_huge ? "true" : "false", LL_TYPE_SIZE, UNKNOWN,
                     graph->heading);
    for (int s = 0; s < UNKNOWN; s++)
        ll_buffer_printf(text, "\n    <td bgcolor=\"%s\"><font color=\"%s\">%d to %d%%</font></td>",
                         shades[s].fill, shades[s].ink, 100 * s / UNKNOWN, 100 * (s + 1) / UNKNOWN);
    ll_buffer_printf(text, "</tr></table>>;\n  node [fontname=Arial, fontsize=12, style=filled, "
                           "fillcolor=white, width=0.1, height=0.1, margin=0.04];\n"
                           "  edge [dir=none, arrowsize=0.6, color=\"#777777\"];\n");
}

static void write_box(const ll_graph *graph, int i, const char *name)
{
    const double share = graph->links[i].share;
    const int shade = shade_of(share);
    ll_buffer_printf(graph->text,
                     "  link%d [shape=box, penwidth=0, fillcolor=\"%s\", fontcolor=%s, label=\"",
                     graph->links[i].link + 1, shades[shade].fill, shades[shade].ink);
    write_name(graph, name);
    ll_buffer_printf(graph->text, "%s%s\"];\n", *name ? "\\n" : "",
                     isnan(share) ? "?" : ll_say("%.0f%%", 100 * share).text);
}

static int by_text(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

typedef struct {
    const char **names; /* sorted */
    int count;
} node_list;

static node_list list_nodes(const ll_graph *graph)
{
    node_list nodes = {LL_NEW(graph->arena, const char *, 2 * graph->count), 0};
    int ends = 0;
    for (int i = 0; nodes.names && i < graph->count; i++) {
        nodes.names[ends++] = graph->system->links[graph->links[i].link].from;
        nodes.names[ends++] = graph->system->links[graph->links[i].link].to;
    }
    if (ends)
        qsort((void *)nodes.names, (size_t)ends, sizeof *nodes.names, by_text);
    for (int i = 0; i < ends; i++)
        if (!i || strcmp(nodes.names[i], nodes.names[nodes.count - 1]) != 0)
            nodes.names[nodes.count++] = nodes.names[i];
    return nodes;
}

static int node_of(const node_list *nodes, const char *name)
{
    const char **found = (const char **)bsearch((const void *)&name, (const void *)nodes->names,
                                                (size_t)nodes->count, sizeof name, by_text);
    return (int)(found - nodes->names) + 1;
}

static void write_nodes(const ll_graph *graph, const node_list *nodes)
{
    const char *shown[MOST_NAMED_NODES];
    if (nodes->count > MOST_NAMED_NODES) {
        ll_buffer_printf(graph->text, "  node [shape=point, fillcolor=black, width=0.06];\n");
        return;
    }
    memcpy((void *)shown, (const void *)nodes->names, nodes->count * sizeof *shown);
    ll_shorten_apart(shown, nodes->count, LONGEST_NAME, graph->arena);
    for (int n = 0; n < nodes->count; n++) {
        ll_buffer_printf(graph->text, "  node%d [label=\"", n + 1);
        write_name(graph, shown[n]);
        ll_buffer_printf(graph->text, "\"];\n");
    }
}

/* Links have a direction if two of them run opposite ways between the same nodes. */
static bool is_directed(const ll_graph *graph)
{
    for (int i = 0; i < graph->count; i++) {
        const ll_link *one = &graph->system->links[graph->links[i].link];
        for (int earlier = 0; earlier < i; earlier++) {
            const ll_link *other = &graph->system->links[graph->links[earlier].link];
            if (strcmp(one->from, other->to) == 0 && strcmp(one->to, other->from) == 0)
                return true;
        }
    }
    return false;
}

/* A label is a node in the middle of its link: only nodes are kept from overlapping. */
void ll_write_graph_of_nodes(const ll_graph *graph)
{
    const node_list nodes = list_nodes(graph);
    if (!nodes.names)
        return;
    write_start(graph, nodes.count > MOST_NAMED_NODES);
    write_nodes(graph, &nodes);
    const char *arrow = is_directed(graph) ? ", dir=forward" : "";
    for (int i = 0; i < graph->count; i++) {
        const int number = graph->links[i].link + 1;
        const ll_link *link = &graph->system->links[number - 1];
        const int from = node_of(&nodes, link->from), to = node_of(&nodes, link->to);
        const char *fill = shades[shade_of(graph->links[i].share)].fill;
        if (graph->count > MOST_LABELLED_LINKS) {
            ll_buffer_printf(graph->text, "  node%d -> node%d [color=\"%s\", penwidth=3%s];\n",
                             from, to, fill, arrow);
            continue;
        }
        write_box(graph, i, "");
        ll_buffer_printf(graph->text,
                         "  node%d -> link%d [color=\"%s\", penwidth=3, len=0.7];\n"
                         "  link%d -> node%d [color=\"%s\", penwidth=3, len=0.7%s];\n",
                         from, number, fill, number, to, fill, arrow);
    }
    ll_buffer_printf(graph->text, "}\n");
}

typedef struct {
    const ll_graph *graph;
    int *boxes; /* each link's, from 1; 0 if it is not drawn */
    bool is_joined[LL_MOST_DRAWN_BOXES + 1][LL_MOST_DRAWN_BOXES + 1];
    int count;
} joints;

static void join(joints *self, int from, int to, const char *style)
{
    const int one = self->boxes[from], other = self->boxes[to];
    if (!one || !other || one == other || self->is_joined[one][other])
        return;
    self->is_joined[one][other] = self->is_joined[other][one] = true;
    if (self->count++ < MOST_JOINTS)
        ll_buffer_printf(self->graph->text, "  link%d -> link%d%s;\n", from + 1, to + 1, style);
}

static void join_hops(joints *self, const ll_route *route)
{
    for (int h = 1; h < route->hop_count; h++)
        join(self, route->hops[h - 1].link, route->hops[h].link, "");
}

bool ll_write_graph_of_routes(const ll_graph *graph)
{
    const ll_system *system = graph->system;
    joints self = {.graph = graph, .boxes = LL_NEW(graph->arena, int, system->link_count)};
    const char *names[LL_MOST_DRAWN_BOXES];
    if (!self.boxes)
        return true;
    write_start(graph, false);
    for (int i = 0; i < graph->count; i++)
        names[i] = system->links[graph->links[i].link].name;
    ll_shorten_apart(names, graph->count, LONGEST_NAME, graph->arena);
    for (int i = 0; i < graph->count; i++) {
        self.boxes[graph->links[i].link] = i + 1;
        write_box(graph, i, names[i]);
    }
    for (int k = 0; k < system->class_count; k++)
        for (int r = 0; r <= system->classes[k].alternative_count; r++)
            join_hops(&self, ll_class_route(&system->classes[k], r));
    for (int s = 0; s < system->step_count; s++)
        if (system->steps[s].station == LL_LOSS_STEP)
            join_hops(&self, &system->steps[s].route);
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        for (int r = 0; r < class->alternative_count; r++)
            join(&self, ll_class_route(class, r)->hops->link, class->alternatives[r].hops->link,
                 class->routing == LL_IN_ORDER ? " [style=dashed, dir=forward]"
                                               : " [style=dashed]");
    }
    ll_buffer_printf(graph->text, "}\n");
    return self.count <= MOST_JOINTS;
}
