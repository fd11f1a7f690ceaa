#include "import/graph_file.h"

#include "import/tables.h"
#include "src/text/number.h"

#include <math.h>
#include <string.h>

typedef struct {
    igraph_attribute_elemtype_t owner;
    const char *name; /* NULL if the file has no such attribute */
    bool is_text;
} attribute;

enum { OWNERS = IGRAPH_ATTRIBUTE_EDGE + 1 }; /* the graph, its nodes and its edges */

typedef struct {
    const import_file *file;
    const import_graph_text *source;
    igraph_t graph;
    igraph_strvector_t names[OWNERS];
    igraph_vector_int_t types[OWNERS];
} reader;

static attribute find_attribute(const reader *self, igraph_attribute_elemtype_t owner,
                                const char *words)
{
    for (igraph_integer_t a = 0; a < igraph_strvector_size(&self->names[owner]); a++) {
        const char *name = igraph_strvector_get(&self->names[owner], a);
        const igraph_integer_t type = VECTOR(self->types[owner])[a];
        if (type != IGRAPH_ATTRIBUTE_BOOLEAN && import_is_heading(name, words))
            return (attribute){owner, name, type == IGRAPH_ATTRIBUTE_STRING};
    }
    return (attribute){.owner = owner};
}

static attribute either(attribute first, attribute second)
{
    return first.name ? first : second;
}

/* Empty where this node or edge lacks the attribute. */
static ll_message text_of(const reader *self, attribute given, igraph_integer_t index)
{
    const igraph_t *graph = &self->graph;
    const bool is_nodes = given.owner == IGRAPH_ATTRIBUTE_VERTEX;
    if (!given.name || (given.owner == IGRAPH_ATTRIBUTE_GRAPH && !given.is_text))
        return (ll_message){""};
    if (!given.is_text) {
        const double value =
            is_nodes ? VAN(graph, given.name, index) : EAN(graph, given.name, index);
        return ll_say("%s", ll_format_number(value).text);
    }
    ll_message text = ll_say("%s", given.owner == IGRAPH_ATTRIBUTE_GRAPH ? GAS(graph, given.name)
                                   : is_nodes ? VAS(graph, given.name, index)
                                              : EAS(graph, given.name, index));
    if (self->source->unescape)
        self->source->unescape(text.text);
    return text;
}

static bool number_of(const reader *self, attribute given, igraph_integer_t index, int line,
                      double *value)
{
    const ll_message text = text_of(self, given, index);
    *value = NAN;
    return !*text.text || ll_parse_number(text.text, value) ||
           IMPORT_REFUSE(self->file, line, "%.80s '%.80s' is not a plain number", given.name,
                         text.text);
}

static bool read_nodes(const reader *self, import_network *network)
{
    const igraph_attribute_elemtype_t node = IGRAPH_ATTRIBUTE_VERTEX;
    const attribute id = find_attribute(self, node, "id");
    const attribute label =
        either(find_attribute(self, node, "label"), find_attribute(self, node, "name"));
    const attribute longitude = find_attribute(self, node, "longitude|lon|long|lng");
    const attribute x = either(longitude, find_attribute(self, node, "x"));
    const attribute y = find_attribute(self, node, longitude.name ? "latitude|lat" : "y");
    network->is_on_plane = !longitude.name;
    for (int n = 0; n < igraph_vcount(&self->graph); n++) {
        const ll_message own = text_of(self, id, n);
        if (!import_add_node(network, self->file, 0, *own.text ? own.text : ll_say("#%d", n).text,
                             text_of(self, label, n).text) ||
            !number_of(self, x, n, 0, &network->nodes[n].x) ||
            !number_of(self, y, n, 0, &network->nodes[n].y))
            return false;
    }
    return true;
}

static bool read_links(const reader *self, import_network *network)
{
    const igraph_attribute_elemtype_t edge = IGRAPH_ATTRIBUTE_EDGE;
    const attribute length = either(find_attribute(self, edge, IMPORT_LENGTH_WORDS),
                                    find_attribute(self, edge, "weight"));
    const attribute capacity = find_attribute(self, edge, IMPORT_CAPACITY_WORDS);
    const ll_buffer *lines = &self->source->edge_lines;
    const bool knows_lines = lines->size == (size_t)igraph_ecount(&self->graph) * sizeof(int);
    for (igraph_integer_t e = 0; e < igraph_ecount(&self->graph); e++) {
        import_link link = {.from = (int)IGRAPH_FROM(&self->graph, e),
                            .to = (int)IGRAPH_TO(&self->graph, e)};
        /* igraph forgets which end of a two-way link came first. */
        if (!network->is_directed && link.from > link.to)
            link = (import_link){.from = link.to, .to = link.from};
        if (knows_lines)
            memcpy(&link.line, lines->bytes + (size_t)e * sizeof(int), sizeof(int));
        if (!number_of(self, length, e, link.line, &link.length) ||
            !number_of(self, capacity, e, link.line, &link.capacity) ||
            !import_add_link(network, self->file, link))
            return false;
    }
    return true;
}

static bool read_parsed(reader *self, import_network *network)
{
    igraph_error_t status = IGRAPH_SUCCESS;
    for (int owner = 0; owner < OWNERS && !status; owner++) {
        status = igraph_strvector_init(&self->names[owner], 0);
        status = status ? status : igraph_vector_int_init(&self->types[owner], 0);
    }
    if (!status)
        status =
            igraph_cattribute_list(&self->graph, &self->names[0], &self->types[0], &self->names[1],
                                   &self->types[1], &self->names[2], &self->types[2]);
    bool is_read = import_igraph_did(self->file, status);
    if (is_read) {
        const attribute title = find_attribute(self, IGRAPH_ATTRIBUTE_GRAPH, "label|name");
        network->title = import_tidy_name(network, text_of(self, title, 0).text);
        network->capacity = "capacity";
        network->is_directed = igraph_is_directed(&self->graph);
        is_read = read_nodes(self, network) && read_links(self, network);
    }
    for (int owner = 0; owner < OWNERS; owner++) {
        if (self->names[owner].stor_begin)
            igraph_strvector_destroy(&self->names[owner]);
        igraph_vector_int_destroy(&self->types[owner]);
    }
    return is_read;
}

bool import_read_graph(const import_file *file, const import_graph_text *source,
                       import_network *network)
{
    reader self = {.file = file, .source = source};
    FILE *stream = fmemopen((void *)source->text, strlen(source->text), "r");
    if (!stream || source->edge_lines.failed) {
        if (stream)
            fclose(stream);
        return import_out_of_memory(file);
    }
    import_start_igraph();
    const igraph_error_t status = source->parse(&self.graph, stream);
    fclose(stream);
    if (!import_igraph_did(file, status))
        return false;
    const bool is_read = read_parsed(&self, network);
    igraph_destroy(&self.graph);
    return is_read;
}
