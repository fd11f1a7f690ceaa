/* Flex Net Sim's network: {"nodes": [{"id"}], "links": [{"src", "dst", "length", "slots"}]}. */
#include "import/readers.h"

#include "import/json_file.h"

#include <math.h>

static bool read_nodes(const import_file *file, const json_t *nodes, import_network *network)
{
    const int *lines = import_json_lines(file, "nodes", json_array_size(nodes), &network->arena);
    for (size_t n = 0; lines && n < json_array_size(nodes); n++) {
        const json_t *node = json_array_get(nodes, n), *label = json_object_get(node, "label");
        const ll_message id = import_json_id(json_object_get(node, "id"));
        if (!*id.text)
            return IMPORT_REFUSE(file, lines[n], "this node has no id; write \"id\": %zu", n);
        if (!import_add_node(network, file, lines[n], id.text,
                             json_string_value(label ? label : json_object_get(node, "name"))))
            return false;
    }
    return lines != NULL;
}

static bool read_number(const import_file *file, int line, const json_t *link, const char *key,
                        double *value)
{
    const json_t *given = json_object_get(link, key);
    *value = json_is_number(given) ? json_number_value(given) : NAN;
    if (json_is_object(given) || json_is_array(given))
        return IMPORT_REFUSE(file, line,
                             "%s must be one number; several bands, cores or modes on a link are "
                             "not covered",
                             key);
    return !given || json_is_null(given) || json_is_number(given) ||
           IMPORT_REFUSE(file, line, "%s must be a number, without quotes", key);
}

static bool read_links(const import_file *file, const json_t *links, import_network *network)
{
    const int *lines = import_json_lines(file, "links", json_array_size(links), &network->arena);
    for (size_t l = 0; lines && l < json_array_size(links); l++) {
        const json_t *given = json_array_get(links, l);
        import_link link = {.line = lines[l]};
        if (!import_json_node(network, file, link.line, "src", json_object_get(given, "src"),
                              &link.from) ||
            !import_json_node(network, file, link.line, "dst", json_object_get(given, "dst"),
                              &link.to) ||
            !read_number(file, link.line, given, "length", &link.length) ||
            !read_number(file, link.line, given, "slots", &link.capacity) ||
            !import_add_link(network, file, link))
            return false;
    }
    return lines != NULL;
}

static bool read_root(const import_file *file, const json_t *root, import_network *network)
{
    const json_t *nodes = json_object_get(root, "nodes"), *links = json_object_get(root, "links");
    if (!links && json_object_get(root, "routes"))
        return IMPORT_REFUSE(file, 0,
                             "this file has routes and no network; import the network's file, and "
                             "give this one with --routes");
    if (!json_is_array(nodes) || !json_is_array(links))
        return IMPORT_REFUSE(file, 0,
                             "a Flex Net Sim network has the lists \"nodes\" and \"links\", and "
                             "this file lacks one; bit rates are given with --bit-rates");
    if (json_object_get(json_array_get(links, 0), "source"))
        return IMPORT_REFUSE(file, 0,
                             "NetworkX's JSON is not read; save the graph with write_graphml");
    const char *title = json_string_value(json_object_get(root, "name"));
    network->title = title ? import_tidy_name(network, title) : NULL;
    network->capacity = "slots";
    network->is_directed = network->counts_slots = true;
    return read_nodes(file, nodes, network) && read_links(file, links, network);
}

bool import_read_flex_network(const import_file *file, import_network *network)
{
    json_t *root = import_parse_json(file);
    const bool is_read = root && read_root(file, root, network);
    json_decref(root);
    return is_read;
}
