/* GraphML, from libxml2's tree. igraph's reader names no lines, takes an edge to a mistyped node
 * for a new node, and loses values where two keys have one name, as NetworkX writes them. */
#include "import/readers.h"

#include "import/graph_file.h"
#include "import/tables.h"
#include "import/xml_file.h"

#include <string.h>

#define BLANKS " \t\n\r"

/* Each element is searched against every key. */
enum { MOST_KEYS = 1000 };

typedef struct {
    const char *id, *name, *owner;
    const xmlNode *preset; /* its <default>, or NULL */
} key;

typedef struct {
    const import_file *file;
    import_network *network;
    key *keys;
    int key_count;
    const xmlNode *element; /* the one that is being read */
} reader;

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

static int line_of(const xmlNode *element)
{
    return (int)xmlGetLineNo(element);
}

/* The element's first text, without the blanks around it. Empty for NULL. */
static ll_message text_of(const xmlNode *element)
{
    for (const xmlNode *each = element ? element->children : NULL; each; each = each->next) {
        const char *text = each->type == XML_TEXT_NODE ? (const char *)each->content : "";
        text += strspn(text, BLANKS);
        size_t length = strlen(text);
        while (length && strchr(BLANKS, text[length - 1]))
            length--;
        if (length)
            return ll_say("%.*s", (int)length, text);
    }
    return (ll_message){""};
}

static bool applies(const key *given, const char *owner)
{
    return !*given->owner || !strcmp(given->owner, "all") || !strcmp(given->owner, owner);
}

/* Data whose key is not declared goes by the key's id. */
static const char *name_of_data(const reader *self, const xmlNode *data)
{
    const char *id = property(data, "key");
    for (int k = 0; k < self->key_count; k++)
        if (strcmp(self->keys[k].id, id) == 0)
            return self->keys[k].name;
    return id;
}

static ll_message find(const import_element *element, const char *words, const char **name)
{
    const reader *self = element->context;
    ll_message value = {""};
    for (const xmlNode *each = self->element->children; each && !*value.text; each = each->next)
        if (is_element(each, "data") && import_is_heading(*name = name_of_data(self, each), words))
            value = text_of(each);
    for (const key *each = self->keys; each < self->keys + self->key_count && !*value.text; each++)
        if (each->preset && applies(each, (const char *)self->element->name) &&
            import_is_heading(*name = each->name, words))
            value = text_of(each->preset);
    return value;
}

static import_element enter(reader *self, const xmlNode *element)
{
    self->element = element;
    return (import_element){.find = find, .context = self, .line = line_of(element)};
}

/* yEd keeps a label in the drawing: <data><y:ShapeNode><y:NodeLabel>. */
static ll_message drawn_label(const xmlNode *element, const char *tag)
{
    for (const xmlNode *data = element->children; data; data = data->next)
        for (const xmlNode *shape = is_element(data, "data") ? data->children : NULL; shape;
             shape = shape->next)
            if (shape->type == XML_ELEMENT_NODE && child_named(shape, tag))
                return text_of(child_named(shape, tag));
    return (ll_message){""};
}

static bool read_keys(reader *self, const xmlNode *root)
{
    self->keys = LL_NEW(&self->network->arena, key, MOST_KEYS);
    if (!self->keys)
        return import_out_of_memory(self->file);
    for (const xmlNode *each = root->children; each; each = each->next) {
        if (!is_element(each, "key"))
            continue;
        if (self->key_count == MOST_KEYS)
            return IMPORT_REFUSE(self->file, line_of(each),
                                 "there are more than %d keys, which is the limit", MOST_KEYS);
        const char *id = property(each, "id"), *name = property(each, "attr.name");
        self->keys[self->key_count++] =
            (key){id, *name ? name : id, property(each, "for"), child_named(each, "default")};
    }
    return true;
}

static bool read_node(reader *self, const xmlNode *node)
{
    const import_element element = enter(self, node);
    const char *id = property(node, "id");
    if (!*id)
        return IMPORT_REFUSE(self->file, element.line, "this node needs an id");
    if (child_named(node, "graph"))
        return IMPORT_REFUSE(self->file, element.line,
                             "a graph inside a node is not read; ungroup the nodes");
    return import_take_node(&element, id, drawn_label(node, "NodeLabel").text, self->file,
                            self->network);
}

static bool find_end(const reader *self, const xmlNode *edge, const char *end, int *node)
{
    *node = import_find_node(self->network, IMPORT_BY_ID, property(edge, end));
    return *node != IMPORT_NO_NODE ||
           IMPORT_REFUSE(self->file, line_of(edge), "this edge's %s, '%.80s', is no node's id", end,
                         property(edge, end));
}

static bool read_edge(reader *self, const xmlNode *edge)
{
    const import_element element = enter(self, edge);
    int from = IMPORT_NO_NODE, to = IMPORT_NO_NODE;
    if (!find_end(self, edge, "source", &from) || !find_end(self, edge, "target", &to))
        return false;
    if (import_is_heading(property(edge, "directed"),
                          self->network->is_directed ? "false|0" : "true|1"))
        return IMPORT_REFUSE(self->file, element.line,
                             "one-way and two-way edges are mixed; make them all as the graph's "
                             "edgedefault says");
    return import_take_edge(&element, from, to, drawn_label(edge, "EdgeLabel").text, self->file,
                            self->network);
}

static bool read_graph(reader *self, const xmlNode *graph)
{
    import_network *network = self->network;
    const import_element whole = enter(self, graph);
    import_take_graph(&whole, network);
    network->is_directed = import_is_heading(property(graph, "edgedefault"), "directed");
    for (const xmlNode *each = graph->children; each; each = each->next) {
        if (is_element(each, "hyperedge"))
            return IMPORT_REFUSE(self->file, line_of(each), "a hyperedge is not a link");
        if (is_element(each, "node") && !read_node(self, each))
            return false;
        if (is_element(each, "edge") && !network->has_lengths) {
            const import_element edge = enter(self, each);
            network->has_lengths = *find(&edge, IMPORT_LENGTH_WORDS, &(const char *){NULL}).text;
        }
    }
    for (const xmlNode *each = graph->children; each; each = each->next)
        if (is_element(each, "edge") && !read_edge(self, each))
            return false;
    for (const xmlNode *each = graph->next; each; each = each->next)
        if (is_element(each, "graph"))
            IMPORT_WARN(self->file, line_of(each), "only the file's first graph is read");
    return true;
}

static bool read_root(reader *self, const xmlNode *root)
{
    const xmlNode *graph = child_named(root, "graph");
    if (!is_element(root, "graphml") || !graph)
        return IMPORT_REFUSE(self->file, line_of(root), "this XML holds no GraphML graph%s",
                             is_element(root, "network") ? "; take SNDlib's native format" : "");
    return read_keys(self, root) && read_graph(self, graph);
}

bool import_read_graphml(const import_file *file, import_network *network)
{
    xmlDoc *document = import_parse_xml(file, &network->arena);
    reader self = {.file = file, .network = network};
    const bool is_read = document && read_root(&self, xmlDocGetRootElement(document));
    xmlFreeDoc(document);
    return is_read;
}
