/* What GML and GraphML share: igraph parses them, and the attributes' names say what is what. */
#ifndef LL_IMPORT_GRAPH_FILE_H
#define LL_IMPORT_GRAPH_FILE_H

#include "import/igraph_calls.h"

typedef struct {
    igraph_error_t (*parse)(igraph_t *graph, FILE *stream);
    /* Rewrites a text attribute in place, where igraph leaves escapes in it; or NULL. */
    void (*unescape)(char *text);
    const char *text;     /* to parse, with the file's lines */
    ll_buffer edge_lines; /* an int for each edge, since igraph keeps no lines */
} import_graph_text;

bool import_read_graph(const import_file *file, const import_graph_text *source,
                       import_network *network);

#endif
