/* GraphML. libxml2 looks at the file first, because igraph names no lines, and would take an edge
 * to a mistyped node for a new node. */
#include "import/readers.h"

#include "import/graph_file.h"

#include <libxml/parser.h>
#include <string.h>

static int line_at(const char *text, const char *place)
{
    int line = 1;
    for (; text < place; text++)
        line += *text == '\n';
    return line;
}

static void blank_out(char *from, const char *last)
{
    for (; from <= last; from++)
        *from = *from == '\n' ? '\n' : ' ';
}

/* Only a DOCTYPE can make a parser fetch anything or expand entities, so none reaches one. The
 * declaration goes too: the text is UTF-8 by now, whatever encoding it names. */
static bool remove_prolog(const import_file *file, char *text)
{
    char *declaration = text + strspn(text, " \t\n");
    if (strncmp(declaration, "<?xml", strlen("<?xml")) == 0 && strstr(declaration, "?>"))
        blank_out(declaration, strstr(declaration, "?>") + 1);
    for (char *type = strstr(text, "<!DOCTYPE"); type; type = strstr(type, "<!DOCTYPE")) {
        const char *end = type + strcspn(type, "[>");
        if (*end != '>')
            return IMPORT_REFUSE(file, line_at(text, type),
                                 "a DOCTYPE with declarations of its own is not read; remove it, "
                                 "and write its entities out");
        blank_out(type, end);
    }
    return true;
}

static bool is_element(const xmlNode *node, const char *name)
{
    return node->type == XML_ELEMENT_NODE && xmlStrEqual(node->name, BAD_CAST name);
}

static const xmlNode *child_named(const xmlNode *parent, const char *name)
{
    const xmlNode *child = parent->children;
    while (child && !is_element(child, name))
        child = child->next;
    return child;
}

/* Empty if the element lacks it. */
static const char *property(const xmlNode *element, const char *name)
{
    const xmlAttr *given = xmlHasProp(element, BAD_CAST name);
    return given && given->children ? (const char *)given->children->content : "";
}

static bool check_node(const import_file *file, const xmlNode *node, json_t *ids)
{
    const int line = (int)xmlGetLineNo(node);
    const char *id = property(node, "id");
    if (!*id || json_object_get(ids, id))
        return IMPORT_REFUSE(file, line, "this node needs an id of its own");
    if (child_named(node, "graph"))
        return IMPORT_REFUSE(file, line, "a graph inside a node is not read; ungroup the nodes");
    return json_object_set_new_nocheck(ids, id, json_null()) == 0 || import_out_of_memory(file);
}

static bool check_edge(const import_file *file, const xmlNode *edge, const json_t *ids,
                       bool is_directed)
{
    static const char *const ends[] = {"source", "target"};
    const int line = (int)xmlGetLineNo(edge);
    for (size_t e = 0; e < sizeof ends / sizeof *ends; e++)
        if (!json_object_get(ids, property(edge, ends[e])))
            return IMPORT_REFUSE(file, line, "this edge's %s, '%.80s', is no node's id", ends[e],
                                 property(edge, ends[e]));
    if (strcmp(property(edge, "directed"), is_directed ? "false" : "true") == 0)
        return IMPORT_REFUSE(file, line,
                             "one-way and two-way edges are mixed; make them all as the graph's "
                             "edgedefault says");
    return true;
}

static bool check_graph(const import_file *file, const xmlNode *root, ll_buffer *edge_lines)
{
    const xmlNode *graph = child_named(root, "graph");
    if (!is_element(root, "graphml") || !graph)
        return IMPORT_REFUSE(file, (int)xmlGetLineNo(root), "this XML holds no GraphML graph%s",
                             is_element(root, "network") ? "; take SNDlib's native format" : "");
    const bool is_directed = strcmp(property(graph, "edgedefault"), "directed") == 0;
    json_t *ids = json_object();
    bool is_sound = true;
    for (const xmlNode *each = graph->children; each && is_sound; each = each->next)
        is_sound = !is_element(each, "node") || check_node(file, each, ids);
    for (const xmlNode *each = graph->children; each && is_sound; each = each->next) {
        const int line = (int)xmlGetLineNo(each);
        if (is_element(each, "hyperedge"))
            is_sound = IMPORT_REFUSE(file, line, "a hyperedge is not a link");
        if (!is_element(each, "edge"))
            continue;
        is_sound = check_edge(file, each, ids, is_directed);
        ll_buffer_add(edge_lines, &line, sizeof line);
    }
    json_decref(ids);
    return is_sound;
}

/* Later errors follow from the first. */
static void keep_first_error(void *context, xmlErrorPtr error)
{
    xmlError *first = ((xmlParserCtxt *)context)->_private;
    if (!first->code && error->level == XML_ERR_FATAL)
        xmlCopyError(error, first);
}

static bool check_document(const import_file *file, import_graph_text *source)
{
    xmlParserCtxt *parser = xmlNewParserCtxt();
    if (!parser)
        return import_out_of_memory(file);
    xmlError first = {0};
    parser->_private = &first;
    parser->sax->serror = (xmlStructuredErrorFunc)keep_first_error;
    xmlDoc *document = xmlCtxtReadDoc(parser, BAD_CAST source->text, NULL, "UTF-8",
                                      XML_PARSE_NONET | XML_PARSE_BIG_LINES);
    bool is_sound = false;
    if (document)
        is_sound = check_graph(file, xmlDocGetRootElement(document), &source->edge_lines);
    else if (first.message && first.code != XML_ERR_NO_MEMORY)
        is_sound = IMPORT_REFUSE(file, first.line, "this is not valid XML: %.*s",
                                 (int)strcspn(first.message, "\n"), first.message);
    else
        import_out_of_memory(file);
    xmlResetError(&first);
    xmlFreeDoc(document);
    xmlFreeParserCtxt(parser);
    return is_sound;
}

static igraph_error_t parse(igraph_t *graph, FILE *stream)
{
    return igraph_read_graph_graphml(graph, stream, 0);
}

bool import_read_graphml(const import_file *file, import_network *network)
{
    char *text = ll_arena_printf(&network->arena, "%s", file->text);
    if (!text)
        return import_out_of_memory(file);
    import_graph_text source = {.parse = parse, .text = text};
    const bool is_read = remove_prolog(file, text) && check_document(file, &source) &&
                         import_read_graph(file, &source, network);
    ll_buffer_free(&source.edge_lines);
    return is_read;
}
