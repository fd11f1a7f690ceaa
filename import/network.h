/* A network as a user's files give it. Each reader fills one, whatever the format. */
#ifndef LL_IMPORT_NETWORK_H
#define LL_IMPORT_NETWORK_H

#include "src/config/diagnostics.h"
#include "src/text/buffer.h"

#include <jansson.h>

enum { IMPORT_MAX_NODES = 2000, IMPORT_LONGEST_NAME = 200 /* bytes */, IMPORT_NO_NODE = -1 };

/* A file's text, in UTF-8. */
typedef struct {
    const char *name;
    const char *text;
    ll_diagnostics *diagnostics;
} import_file;

/* `return IMPORT_REFUSE(file, line, "...")`. Line 0 is the file as a whole. */
#define IMPORT_REFUSE(file, line, ...)                                                             \
    (ll_report_error((file)->diagnostics, (ll_origin){(file)->name, line}, __VA_ARGS__), false)
#define IMPORT_WARN(file, line, ...)                                                               \
    ll_report_warning((file)->diagnostics, (ll_origin){(file)->name, line}, __VA_ARGS__)

/* A number that the file does not give is NaN, here and below. */
typedef struct {
    const char *name; /* no two alike */
    double x, y;      /* longitude and latitude, unless the network is on a plane */
} import_node;

typedef struct {
    const char *name; /* or NULL */
    int from, to;
    double length, capacity;
    int line;
} import_link;

typedef struct {
    int from, to;
    double amount;
    int line;
} import_demand;

/* Starts as {0}. */
typedef struct {
    import_node *nodes;
    import_link *links;
    import_demand *demands;
    int node_count, link_count, demand_count;
    const char *title;    /* or NULL */
    const char *capacity; /* what the format calls a link's capacity, for messages */
    bool is_directed;     /* each link carries calls one way */
    bool is_edge_list;    /* the format does not say whether it is directed */
    bool is_on_plane;
    bool skips_capacities; /* --capacity overrides them, so they may be anything, such as 10G */
    bool has_lengths;      /* under that name, so that a weight stands in for none */
    bool counts_slots;     /* its capacities are slots of a spectrum */

    json_t *by_id, *by_name, *by_spelling; /* hash tables of the nodes' indices */
    bool has_misleading_ids;               /* one node's id is another's name */
    import_link first_loop;
    int loop_count; /* links from a node to itself, which are left out */
    ll_buffer node_store, link_store, demand_store;
    ll_arena arena;
} import_network;

/* Every function of the importer that returns false has reported why. */
bool import_out_of_memory(const import_file *file);

/* The id is how the file refers to the node. The label, which may be NULL, is what people read. */
bool import_add_node(import_network *network, const import_file *file, int line, const char *id,
                     const char *label);

/* A topology file refers to its nodes by id. People's tables do so by name, in any letter case, or
 * by id where that cannot mislead. */
typedef enum { IMPORT_BY_ID, IMPORT_BY_NAME } import_reference;

/* IMPORT_NO_NODE if there is none. */
int import_find_node(const import_network *network, import_reference how, const char *text);

/* The same, with a report if there is none. */
bool import_need_node(const import_network *network, const import_file *file, int line,
                      import_reference how, const char *text, int *node);

/* Both check their numbers, and leave out what joins a node to itself. */
bool import_add_link(import_network *network, const import_file *file, import_link link);
bool import_add_demand(import_network *network, const import_file *file, import_demand demand);

/* Makes each link two, one in each direction. */
bool import_split_links(import_network *network, const import_file *file);

/* A user's text on one line and within the limit, in the network's arena. */
const char *import_tidy_name(import_network *network, const char *text);

/* `wanted`, or "wanted (2)" and so on where that is in `taken`; enters it there with the index.
 * NULL when out of memory. */
const char *import_unique_name(json_t *taken, const char *wanted, int index, ll_arena *arena);

void import_network_free(import_network *network);

#endif
