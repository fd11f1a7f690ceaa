#include "import/graph_file.h"

#include "import/tables.h"
#include "src/text/number.h"

#include <ctype.h>
#include <math.h>

typedef struct {
    const char *name;
    ll_message value; /* empty if the element has no such attribute */
} attribute;

/* `fallback` may be NULL. */
static attribute find(const import_element *element, const char *words, const char *fallback)
{
    attribute found = {.name = ""};
    found.value = element->find(element, words, &found.name);
    if (!*found.value.text && fallback)
        found.value = element->find(element, fallback, &found.name);
    return found;
}

static bool read_number(const import_file *file, int line, const attribute *given, double *value)
{
    *value = NAN;
    return import_is_missing(given->value.text) || ll_parse_number(given->value.text, value) ||
           IMPORT_REFUSE(file, line, "%.80s '%.80s' is not a plain number; write one such as 83.5",
                         given->name, given->value.text);
}

void import_take_graph(const import_element *graph, import_network *network)
{
    network->title = import_tidy_name(network, find(graph, "label", "name").value.text);
    network->capacity = "capacity";
}

bool import_take_node(const import_element *node, const char *id, const char *drawn_label,
                      const import_file *file, import_network *network)
{
    const attribute label = find(node, "label", "name");
    if (!import_add_node(network, file, node->line, id,
                         *label.value.text ? label.value.text : drawn_label))
        return false;
    import_node *added = &network->nodes[network->node_count - 1];
    const attribute longitude = find(node, "longitude|lon|long|lng", NULL);
    const bool is_on_globe = *longitude.value.text;
    /* Degrees and places on a drawing cannot be compared, so degrees win. */
    if (network->node_count == 1)
        network->is_on_plane = true;
    if (is_on_globe && network->is_on_plane) {
        for (int n = 0; n < network->node_count; n++)
            network->nodes[n].x = network->nodes[n].y = NAN;
        network->is_on_plane = false;
    }
    const attribute x = network->is_on_plane ? find(node, "x", NULL) : longitude;
    const attribute y = find(node, network->is_on_plane ? "y" : "latitude|lat", NULL);
    return read_number(file, node->line, &x, &added->x) &&
           read_number(file, node->line, &y, &added->y);
}

static void warn_of_unread_length(const import_element *edge, const char *drawn_label,
                                  const import_file *file)
{
    const attribute other = find(edge, "cost|value|metric|delay|latency|miles", NULL);
    const bool has_other = *other.value.text;
    if (has_other || ll_parse_number(find(edge, "label", NULL).value.text, &(double){0}) ||
        isdigit((unsigned char)*drawn_label))
        IMPORT_WARN(file, 0,
                    "the edges' %.80s is not read; to order the paths by it, give it to each edge "
                    "as an attribute named length",
                    has_other ? other.name : "label");
}

bool import_take_edge(const import_element *edge, int from, int to, const char *drawn_label,
                      const import_file *file, import_network *network)
{
    /* igraph forgets which end of a two-way link came first, and both formats name links alike. */
    const bool is_turned = !network->is_directed && from > to;
    import_link link = {
        .from = is_turned ? to : from, .to = is_turned ? from : to, .line = edge->line};
    const attribute length =
        find(edge, IMPORT_LENGTH_WORDS, network->has_lengths ? NULL : "weight");
    const attribute capacity =
        network->skips_capacities ? (attribute){0} : find(edge, IMPORT_CAPACITY_WORDS, NULL);
    if (!*length.value.text && !network->has_lengths)
        warn_of_unread_length(edge, drawn_label, file);
    return read_number(file, link.line, &length, &link.length) &&
           read_number(file, link.line, &capacity, &link.capacity) &&
           import_add_link(network, file, link);
}
