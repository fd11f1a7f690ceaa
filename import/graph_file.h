/* What GML and GraphML share: the attributes' names say what is what. */
#ifndef LL_IMPORT_GRAPH_FILE_H
#define LL_IMPORT_GRAPH_FILE_H

#include "import/network.h"

/* A node, an edge or the graph, however its format keeps attributes. */
typedef struct import_element import_element;
struct import_element {
    /* The value of the first attribute that it has with such a name (see import_is_heading), and
     * that name. Empty if there is none. */
    ll_message (*find)(const import_element *self, const char *words, const char **name);
    const void *context;
    int index, line;
};

void import_take_graph(const import_element *graph, import_network *network);

/* `drawn_label` is the name if no attribute gives one; it may be empty. */
bool import_take_node(const import_element *node, const char *id, const char *drawn_label,
                      const import_file *file, import_network *network);

bool import_take_edge(const import_element *edge, int from, int to, const char *drawn_label,
                      const import_file *file, import_network *network);

#endif
