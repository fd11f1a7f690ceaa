/* Links as a graph in Graphviz's language. */
#ifndef LL_FIGURES_GRAPH_H
#define LL_FIGURES_GRAPH_H

#include "model/system.h"
#include "src/text/buffer.h"

/* Past these, a drawing takes too long to lay out, and shows nothing more. */
enum { LL_MOST_DRAWN_EDGES = 2000, LL_MOST_DRAWN_BOXES = 100 };

typedef struct {
    int link;
    double share; /* of its capacity in use; NaN if unknown */
} ll_drawn_link;

typedef struct {
    const ll_system *system;
    const ll_drawn_link *links;
    int count;
    const char *heading; /* our own words, with nothing that HTML would read */
    ll_buffer *text;
    ll_arena *arena;
} ll_graph;

/* Each link joins the nodes that its `from` and `to` name. */
void ll_write_graph_of_nodes(const ll_graph *graph);

/* Each link is a box. A line joins links that follow each other on a route, and a dashed one leads
 * from a route to its alternative. Returns whether there was room for all the lines. */
bool ll_write_graph_of_routes(const ll_graph *graph);

#endif
