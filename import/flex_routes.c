/* Flex Net Sim's routes: {"routes": [{"src", "dst", "paths": [[node, node, ...], ...]}]}. */
#include "import/pairs.h"

#include "import/json_file.h"

typedef struct {
    import_network *network;
    const import_file *file;
    int *link_between; /* for each pair of nodes: 1 + the first link that joins them, or 0 */
    int *seen_on;      /* for each node, the last path that visited it */
    int paths_read;
} reader;

static int *link_between(const reader *self, int from, int to)
{
    return &self->link_between[from * self->network->node_count + to];
}

static bool read_path(reader *self, int line, const json_t *nodes, const import_pair *pair,
                      import_path *path)
{
    import_network *network = self->network;
    path->links = LL_NEW(&network->arena, int, json_array_size(nodes));
    if (!path->links)
        return import_out_of_memory(self->file);
    int first = IMPORT_NO_NODE, last = IMPORT_NO_NODE;
    self->paths_read++;
    for (size_t n = 0; n < json_array_size(nodes); n++) {
        int node = IMPORT_NO_NODE;
        if (!import_json_node(network, self->file, line, "a path's node", json_array_get(nodes, n),
                              &node))
            return false;
        const char *name = network->nodes[node].name;
        if (self->seen_on[node] == self->paths_read)
            return IMPORT_REFUSE(self->file, line, "a path visits '%.80s' twice", name);
        if (n && !*link_between(self, last, node))
            return IMPORT_REFUSE(self->file, line,
                                 "a path goes from '%.80s' to '%.80s', and no "
                                 "link does",
                                 network->nodes[last].name, name);
        if (n) {
            const int link = *link_between(self, last, node) - 1;
            path->links[path->link_count++] = link;
            path->length += network->links[link].length;
        }
        self->seen_on[node] = self->paths_read;
        first = n ? first : node;
        last = node;
    }
    return (first == pair->from && last == pair->to) ||
           IMPORT_REFUSE(self->file, line, "a path must list the nodes from src to dst");
}

static bool read_route(reader *self, int line, const json_t *route, int most,
                       const import_pairs *pairs)
{
    const json_t *paths = json_object_get(route, "paths");
    int from = IMPORT_NO_NODE, to = IMPORT_NO_NODE;
    if (!import_json_node(self->network, self->file, line, "src", json_object_get(route, "src"),
                          &from) ||
        !import_json_node(self->network, self->file, line, "dst", json_object_get(route, "dst"),
                          &to))
        return false;
    if (!json_is_array(paths))
        return IMPORT_REFUSE(self->file, line, "this entry has no list of \"paths\"");
    import_pair *pair = import_find_pair(pairs, from, to);
    if (!pair)
        return true;
    if (pair->paths)
        return IMPORT_REFUSE(self->file, line, "this src and dst have an entry already; join them");
    const int count = json_array_size(paths) < (size_t)most ? (int)json_array_size(paths) : most;
    pair->paths = LL_NEW(&self->network->arena, import_path, count);
    if (!pair->paths)
        return import_out_of_memory(self->file);
    for (; pair->path_count < count; pair->path_count++)
        if (!read_path(self, line, json_array_get(paths, (size_t)pair->path_count), pair,
                       &pair->paths[pair->path_count]))
            return false;
    return true;
}

static bool read_routes(import_network *network, const import_file *file, const json_t *routes,
                        int most, const import_pairs *pairs)
{
    if (!json_is_array(routes))
        return IMPORT_REFUSE(file, 0, "this file has no list of \"routes\"");
    const int nodes = network->node_count;
    reader self = {network, file, LL_NEW(&network->arena, int, nodes *nodes),
                   LL_NEW(&network->arena, int, nodes), 0};
    const int *lines = import_json_lines(file, "routes", json_array_size(routes), &network->arena);
    if (!lines || !self.link_between || !self.seen_on)
        return import_out_of_memory(file);
    for (int l = network->link_count - 1; l >= 0; l--) {
        const import_link *link = &network->links[l];
        if (*link_between(&self, link->from, link->to))
            IMPORT_WARN(file, 0, "paths name only nodes, so they take the first of parallel links");
        *link_between(&self, link->from, link->to) = l + 1;
        if (!network->is_directed)
            *link_between(&self, link->to, link->from) = l + 1;
    }
    for (size_t r = 0; r < json_array_size(routes); r++)
        if (!read_route(&self, lines[r], json_array_get(routes, r), most, pairs))
            return false;
    return true;
}

bool import_read_routes(import_network *network, const import_file *file, int most,
                        const import_pairs *pairs)
{
    json_t *root = import_parse_json(file);
    const bool is_read =
        root && read_routes(network, file, json_object_get(root, "routes"), most, pairs);
    json_decref(root);
    return is_read;
}
