/* The pairs of nodes that exchange calls, and their paths. */
#ifndef LL_IMPORT_PAIRS_H
#define LL_IMPORT_PAIRS_H

#include "import/network.h"
#include "src/study/observer.h"

enum { IMPORT_MAX_PATHS = 100 };

typedef struct {
    int *links; /* from the pair's first node on */
    int link_count;
    double length;
} import_path;

typedef struct {
    int from, to;
    double weight;      /* its demand, or 1 where the network has none */
    import_path *paths; /* the best first */
    int path_count;
} import_pair;

typedef struct {
    import_pair *listed; /* in the order of their nodes */
    int count;
} import_pairs;

/* Those with a demand. Without demands it is all pairs, and on one-way links both directions.
 * Each will make `classes_each` classes, which the limit must allow. */
bool import_list_pairs(import_network *network, const import_file *file, int classes_each,
                       import_pairs *pairs);

/* Or NULL. */
import_pair *import_find_pair(const import_pairs *pairs, int from, int to);

/* Gives each pair up to `most` paths with no node twice: the shortest, and of two equally long
 * the one with fewer links. */
bool import_find_paths(import_network *network, const import_file *file, int most,
                       const ll_observer *observer, const import_pairs *pairs);

/* Gives each pair its first `most` paths in Flex Net Sim's file of routes. */
bool import_read_routes(import_network *network, const import_file *file, int most,
                        const import_pairs *pairs);

#endif
