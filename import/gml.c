/* GML, as the Internet Topology Zoo, NetworkX and yEd write it. igraph parses it. */
#include "import/readers.h"

#include "import/gml_text.h"
#include "import/graph_file.h"
#include "import/igraph_calls.h"
#include "import/tables.h"
#include "src/text/number.h"

#include <string.h>

enum { OWNERS = IGRAPH_ATTRIBUTE_EDGE + 1 }; /* the graph, its nodes and its edges */

/* The attributes that one kind of element has. */
typedef struct {
    const igraph_t *graph;
    igraph_attribute_elemtype_t owner;
    igraph_strvector_t names;
    igraph_vector_int_t types;
} attributes;

static ll_message value_of(const attributes *given, const char *name, bool is_text, int index)
{
    const igraph_t *graph = given->graph;
    const bool is_graphs = given->owner == IGRAPH_ATTRIBUTE_GRAPH;
    const bool is_nodes = given->owner == IGRAPH_ATTRIBUTE_VERTEX;
    if (!is_text && is_graphs)
        return (ll_message){""};
    if (!is_text) {
        const double value = is_nodes ? VAN(graph, name, index) : EAN(graph, name, index);
        return ll_say("%s", ll_format_number(value).text);
    }
    ll_message text = ll_say("%s", is_graphs  ? GAS(graph, name)
                                   : is_nodes ? VAS(graph, name, index)
                                              : EAS(graph, name, index));
    import_unescape_gml(text.text);
    return text;
}

static ll_message find(const import_element *self, const char *words, const char **name)
{
    const attributes *given = self->context;
    ll_message value = {""};
    for (igraph_integer_t a = 0; a < igraph_strvector_size(&given->names) && !*value.text; a++) {
        const igraph_integer_t type = VECTOR(given->types)[a];
        *name = igraph_strvector_get(&given->names, a);
        if (type != IGRAPH_ATTRIBUTE_BOOLEAN && import_is_heading(*name, words))
            value = value_of(given, *name, type == IGRAPH_ATTRIBUTE_STRING, self->index);
    }
    return value;
}

static import_element element_at(const attributes *given, int index, const ll_buffer *lines,
                                 igraph_integer_t count)
{
    import_element element = {.find = find, .context = given, .index = index};
    if (lines->size == (size_t)count * sizeof(int))
        memcpy(&element.line, lines->bytes + (size_t)index * sizeof(int), sizeof(int));
    return element;
}

static bool read_elements(const attributes *given, const import_gml_text *source,
                          const import_file *file, import_network *network)
{
    const igraph_t *graph = given->graph;
    const attributes *of_edges = &given[IGRAPH_ATTRIBUTE_EDGE];
    import_take_graph(&(import_element){.find = find, .context = given}, network);
    network->is_directed = igraph_is_directed(graph);
    for (int n = 0; n < igraph_vcount(graph); n++) {
        const import_element node = element_at(&given[IGRAPH_ATTRIBUTE_VERTEX], n,
                                               &source->node_lines, igraph_vcount(graph));
        const ll_message id = find(&node, "id", &(const char *){NULL});
        if (!import_take_node(&node, *id.text ? id.text : ll_say("#%d", n).text, "", file, network))
            return false;
    }
    for (igraph_integer_t a = 0; a < igraph_strvector_size(&of_edges->names); a++)
        network->has_lengths |=
            import_is_heading(igraph_strvector_get(&of_edges->names, a), IMPORT_LENGTH_WORDS);
    for (int e = 0; e < igraph_ecount(graph); e++) {
        const import_element edge =
            element_at(of_edges, e, &source->edge_lines, igraph_ecount(graph));
        if (!import_take_edge(&edge, (int)IGRAPH_FROM(graph, e), (int)IGRAPH_TO(graph, e), "", file,
                              network))
            return false;
    }
    return true;
}

static bool read_parsed(const igraph_t *graph, const import_gml_text *source,
                        const import_file *file, import_network *network)
{
    attributes given[OWNERS];
    igraph_error_t status = IGRAPH_SUCCESS;
    for (int owner = 0; owner < OWNERS; owner++) {
        given[owner] = (attributes){.graph = graph, .owner = (igraph_attribute_elemtype_t)owner};
        status = status ? status : igraph_strvector_init(&given[owner].names, 0);
        status = status ? status : igraph_vector_int_init(&given[owner].types, 0);
    }
    if (!status)
        status = igraph_cattribute_list(graph, &given[0].names, &given[0].types, &given[1].names,
                                        &given[1].types, &given[2].names, &given[2].types);
    const bool is_read =
        import_igraph_did(file, status) && read_elements(given, source, file, network);
    for (int owner = 0; owner < OWNERS; owner++) {
        if (given[owner].names.stor_begin)
            igraph_strvector_destroy(&given[owner].names);
        igraph_vector_int_destroy(&given[owner].types);
    }
    return is_read;
}

static bool parse(const import_gml_text *source, const import_file *file, import_network *network)
{
    FILE *stream = fmemopen(source->text.bytes, source->text.size, "r");
    if (!stream)
        return import_out_of_memory(file);
    igraph_t graph;
    import_start_igraph();
    const igraph_error_t status = igraph_read_graph_gml(&graph, stream);
    fclose(stream);
    if (!import_igraph_did(file, status))
        return false;
    const bool is_read = read_parsed(&graph, source, file, network);
    igraph_destroy(&graph);
    return is_read;
}

bool import_read_gml(const import_file *file, import_network *network)
{
    import_gml_text source = {0};
    const bool is_read = import_prepare_gml(file, &source) && parse(&source, file, network);
    import_gml_text_free(&source);
    return is_read;
}
