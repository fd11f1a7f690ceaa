#include "import/pairs.h"

#include "model/limits.h"
#include "src/text/number.h"

#include <stdlib.h>

static int by_nodes(const void *first, const void *second)
{
    const import_pair *a = first, *b = second;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

/* Sorted by weight too, so that the sums do not depend on the C library's sorting. */
static int by_nodes_and_weight(const void *first, const void *second)
{
    const import_pair *a = first, *b = second;
    return by_nodes(a, b) ? by_nodes(a, b) : (a->weight > b->weight) - (a->weight < b->weight);
}

static void list_demands(const import_network *network, import_pairs *pairs)
{
    import_pair *listed = pairs->listed;
    for (int d = 0; d < network->demand_count; d++) {
        const import_demand *demand = &network->demands[d];
        listed[d] = (import_pair){.from = demand->from, .to = demand->to, .weight = demand->amount};
    }
    qsort(listed, (size_t)network->demand_count, sizeof *listed, by_nodes_and_weight);
    for (int d = 0; d < network->demand_count; d++) {
        if (pairs->count && by_nodes(&listed[pairs->count - 1], &listed[d]) == 0)
            listed[pairs->count - 1].weight += listed[d].weight;
        else
            listed[pairs->count++] = listed[d];
    }
}

static void list_all(const import_network *network, import_pairs *pairs)
{
    for (int from = 0; from < network->node_count; from++)
        for (int to = network->is_directed ? 0 : from; to < network->node_count; to++)
            if (from != to)
                pairs->listed[pairs->count++] = (import_pair){.from = from, .to = to, .weight = 1};
}

static bool check_count(const import_file *file, int pairs, int classes_each)
{
    const double classes = (double)pairs * classes_each;
    return classes <= LL_MAX_CLASSES ||
           IMPORT_REFUSE(file, 0,
                         "%s pairs of nodes would make %s classes, and the limit is %s; give %s"
                         "the pairs that matter with --traffic",
                         ll_format_count(pairs).text, ll_format_count(classes).text,
                         ll_format_count(LL_MAX_CLASSES).text,
                         pairs <= LL_MAX_CLASSES ? "fewer widths, or " : "");
}

bool import_list_pairs(import_network *network, const import_file *file, int classes_each,
                       import_pairs *pairs)
{
    const int nodes = network->node_count;
    const int all = nodes * (nodes - 1) / (network->is_directed ? 1 : 2);
    if (!network->demand_count && !check_count(file, all, classes_each))
        return false;
    const int most = network->demand_count ? network->demand_count : all;
    *pairs = (import_pairs){LL_NEW(&network->arena, import_pair, most), 0};
    if (!pairs->listed)
        return import_out_of_memory(file);
    (network->demand_count ? list_demands : list_all)(network, pairs);
    return check_count(file, pairs->count, classes_each);
}

import_pair *import_find_pair(const import_pairs *pairs, int from, int to)
{
    const import_pair wanted = {.from = from, .to = to};
    return bsearch(&wanted, pairs->listed, (size_t)pairs->count, sizeof wanted, by_nodes);
}
