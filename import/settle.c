#include "import/settle.h"

#include "model/limits.h"
#include "src/text/number.h"

#include <math.h>

static bool check_capacity(const import_file *file, const import_network *network,
                           const import_link *link)
{
    const char *from = network->nodes[link->from].name, *to = network->nodes[link->to].name;
    if (isnan(link->capacity) || link->capacity == 0)
        return IMPORT_REFUSE(file, link->line,
                             "the link from '%.80s' to '%.80s' has no %s; give every link one "
                             "with --capacity N",
                             from, to, network->capacity);
    if (link->capacity < 1 || link->capacity > LL_MAX_UNITS ||
        link->capacity != floor(link->capacity))
        return IMPORT_REFUSE(file, link->line,
                             "the link from '%.80s' to '%.80s' has %s %s; write whole units from 1 "
                             "to %s, or give --capacity N",
                             from, to, network->capacity, ll_format_number(link->capacity).text,
                             ll_format_count(LL_MAX_UNITS).text);
    return true;
}

static int count_links_with_reverse(const import_network *network)
{
    int count = 0;
    for (int l = 0; l < network->link_count; l++) {
        const import_link *link = &network->links[l];
        int other = 0;
        while (other < network->link_count &&
               (network->links[other].from != link->to || network->links[other].to != link->from))
            other++;
        count += other < network->link_count;
    }
    return count;
}

static bool settle_one_way_links(const import_request *request, const import_file *file,
                                 import_network *network)
{
    const int reversed = count_links_with_reverse(network);
    if (request->has_both_ways && reversed)
        return IMPORT_REFUSE(
            file, 0, "this file has a link for each direction already; leave --both-ways out");
    if (request->has_both_ways)
        return import_split_links(network, file);
    /* yEd marks every graph as directed, even if it is drawn without arrows. */
    if (!reversed && !request->is_directed)
        IMPORT_WARN(file, 0,
                    "the links are one-way, and none has one for the way back; --both-ways "
                    "adds those%s",
                    network->counts_slots ? "" : ", and an undirected graph has two-way links");
    return true;
}

static bool settle_directions(const import_request *request, const import_file *file,
                              import_network *network)
{
    if (network->is_directed)
        return settle_one_way_links(request, file, network);
    if (request->has_both_ways || (request->is_directed && !network->is_edge_list))
        return import_split_links(network, file);
    if (!network->is_edge_list)
        return true;
    network->is_directed = request->is_directed;
    const int reversed = count_links_with_reverse(network);
    if (request->is_directed && !reversed)
        IMPORT_WARN(file, 0,
                    "each row is a one-way link, and none has a row for the way back; --both-ways "
                    "makes a link in each direction from a row");
    if (!request->is_directed && 2 * reversed > network->link_count)
        IMPORT_WARN(file, 0,
                    "%s one for the way back, and the two are taken as parallel two-way links; if "
                    "each is one-way, add --directed",
                    reversed == network->link_count ? "every row has" : "most rows have");
    return true;
}

bool import_settle_links(const import_request *request, const import_file *file,
                         import_network *network)
{
    for (int l = 0; l < network->link_count; l++) {
        if (request->capacity)
            network->links[l].capacity = request->capacity;
        if (!check_capacity(file, network, &network->links[l]))
            return false;
    }
    if ((network->counts_slots || request->bit_rates) && !request->spectrum)
        IMPORT_WARN(file, 0,
                    "the slots are pooled, which understates an optical network's blocking; add "
                    "--spectrum first-fit for adjacent slots, or --spectrum none to mean this");
    return settle_directions(request, file, network);
}

static bool settle_pairs_without_path(const import_file *file, import_plan *plan)
{
    const import_network *network = plan->network;
    import_pairs *pairs = &plan->pairs;
    import_pair example = {0};
    int kept = 0, without = 0;
    for (int p = 0; p < pairs->count; p++) {
        const import_pair pair = pairs->listed[p];
        if (!pair.path_count && !without++)
            example = pair;
        if (pair.path_count || network->demand_count)
            pairs->listed[kept++] = pair;
    }
    if (without == pairs->count)
        return IMPORT_REFUSE(file, 0, "no pair of nodes with traffic has a path");
    if (without)
        IMPORT_WARN(file, 0,
                    "pairs of nodes with no path are unreachable, and %s: %s of %s, such as "
                    "'%.80s' to '%.80s'",
                    network->demand_count ? "lose all their calls" : "get no traffic",
                    ll_format_count(without).text, ll_format_count(pairs->count).text,
                    network->nodes[example.from].name, network->nodes[example.to].name);
    pairs->count = kept;
    return true;
}

static void warn_of_short_reach(const import_file *file, const import_plan *plan)
{
    for (int s = 0; s < plan->services.count; s++) {
        int count = 0;
        for (int p = 0; p < plan->pairs.count; p++)
            count += plan->pairs.listed[p].path_count &&
                     !import_is_served(&plan->pairs.listed[p], &plan->services.listed[s]);
        if (count)
            IMPORT_WARN(file, 0,
                        "pairs of nodes that no modulation of %.80s reaches lose all such calls: "
                        "%s of %s",
                        plan->services.listed[s].name, ll_format_count(count).text,
                        ll_format_count(plan->pairs.count).text);
    }
}

bool import_settle_traffic(const import_request *request, const import_file *file,
                           import_plan *plan)
{
    if (!settle_pairs_without_path(file, plan))
        return false;
    warn_of_short_reach(file, plan);
    double total = 0;
    for (int p = 0; p < plan->pairs.count; p++)
        total += plan->pairs.listed[p].weight;
    for (int p = 0; request->load > 0 && p < plan->pairs.count; p++)
        plan->pairs.listed[p].weight = request->load * (plan->pairs.listed[p].weight / total);
    if (request->load == 0 && !request->traffic)
        IMPORT_WARN(file, 0, "%s, which makes %.9g in all; --load A sets that total",
                    plan->network->demand_count ? "the demands are taken as erlangs"
                                                : "each pair of nodes gets 1 erlang",
                    total);
    return true;
}
