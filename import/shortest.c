/* The k shortest paths, by igraph's version of Yen's algorithm. */
#include "import/pairs.h"

#include "import/igraph_calls.h"
#include "src/text/number.h"

/* Each link counts this share of the mean length more, so that a tie goes to fewer links. */
static const double cost_of_a_hop = 1e-9;
/* Pairs x paths x links, past which the search takes some seconds. */
static const double long_search = 2e6;

typedef struct {
    igraph_t graph;
    igraph_vector_t weights;
    igraph_vector_int_list_t found;
} search;

static igraph_error_t build_graph(const import_network *network, search *self)
{
    igraph_vector_int_t ends;
    IGRAPH_CHECK(igraph_vector_int_init(&ends, 2 * (igraph_integer_t)network->link_count));
    double mean = 0;
    for (int l = 0; l < network->link_count; l++)
        mean += network->links[l].length / network->link_count;
    for (igraph_integer_t l = 0; l < network->link_count; l++) {
        VECTOR(ends)[2 * l] = network->links[l].from;
        VECTOR(ends)[2 * l + 1] = network->links[l].to;
        VECTOR(self->weights)[l] = (mean > 0 ? network->links[l].length / mean : 0) + cost_of_a_hop;
    }
    const igraph_error_t status =
        igraph_create(&self->graph, &ends, network->node_count, network->is_directed);
    igraph_vector_int_destroy(&ends);
    return status;
}

static bool keep_paths(import_network *network, const search *self, import_pair *pair)
{
    const int count = (int)igraph_vector_int_list_size(&self->found);
    pair->paths = LL_NEW(&network->arena, import_path, count);
    for (int p = 0; p < count && !network->arena.failed; p++) {
        const igraph_vector_int_t *edges = igraph_vector_int_list_get_ptr(&self->found, p);
        import_path path = {.link_count = (int)igraph_vector_int_size(edges)};
        path.links = LL_NEW(&network->arena, int, path.link_count);
        for (int h = 0; path.links && h < path.link_count; h++) {
            path.links[h] = (int)VECTOR(*edges)[h];
            path.length += network->links[path.links[h]].length;
        }
        if (path.link_count)
            pair->paths[pair->path_count++] = path;
    }
    return !network->arena.failed;
}

static igraph_error_t search_all(import_network *network, search *self, int most,
                                 const ll_observer *observer, const import_pairs *pairs)
{
    if ((double)pairs->count * most * network->link_count > long_search)
        ll_observer_notice(observer, ll_say("finding the paths of %s pairs of nodes",
                                            ll_format_count(pairs->count).text)
                                         .text);
    for (int p = 0; p < pairs->count; p++) {
        import_pair *pair = &pairs->listed[p];
        IGRAPH_CHECK(igraph_get_k_shortest_paths(&self->graph, &self->weights, NULL, &self->found,
                                                 most, pair->from, pair->to, IGRAPH_OUT));
        if (!keep_paths(network, self, pair))
            return IGRAPH_ENOMEM;
        if (observer->progress && p % network->node_count == 0)
            observer->progress(observer->context, (double)p / pairs->count);
    }
    return IGRAPH_SUCCESS;
}

bool import_find_paths(import_network *network, const import_file *file, int most,
                       const ll_observer *observer, const import_pairs *pairs)
{
    search self;
    import_start_igraph();
    if (!import_igraph_did(file, igraph_vector_init(&self.weights, network->link_count)))
        return false;
    igraph_error_t status = build_graph(network, &self);
    if (!status) {
        status = igraph_vector_int_list_init(&self.found, 0);
        if (!status) {
            status = search_all(network, &self, most, observer, pairs);
            igraph_vector_int_list_destroy(&self.found);
        }
        igraph_destroy(&self.graph);
    }
    igraph_vector_destroy(&self.weights);
    return import_igraph_did(file, status);
}
