#include "import/network.h"

#include "model/limits.h"
#include "src/text/number.h"
#include "src/text/suggest.h"
#include "src/text/unicode.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unicase.h>

bool import_out_of_memory(const import_file *file)
{
    file->diagnostics->out_of_memory = true;
    return false;
}

const char *import_tidy_name(import_network *network, const char *text)
{
    char tidy[IMPORT_LONGEST_NAME + 1];
    int size = 0;
    bool owes_blank = false;
    while (*text) {
        const char *start = text;
        const int32_t character = ll_next_character(&text);
        if (ll_is_unprintable(character) || ll_is_blank(character)) {
            owes_blank = size > 0;
            continue;
        }
        if (size + owes_blank + (text - start) > IMPORT_LONGEST_NAME)
            break;
        if (owes_blank)
            tidy[size++] = ' ';
        owes_blank = false;
        while (start < text)
            tidy[size++] = *start++;
    }
    const char *kept = ll_arena_printf(&network->arena, "%.*s", size, tidy);
    return kept ? kept : "";
}

const char *import_unique_name(json_t *taken, const char *wanted, int index, ll_arena *arena)
{
    const char *name = wanted;
    for (int copy = 2; name && json_object_get(taken, name); copy++)
        name = ll_arena_printf(arena, "%s (%d)", wanted, copy);
    return name && json_object_set_new_nocheck(taken, name, json_integer(index)) == 0 ? name : NULL;
}

/* The same for texts that differ only in letter case, or in how an accent is encoded. */
static ll_message spelling_of(const char *text)
{
    size_t size = 0;
    uint8_t *folded =
        u8_casefold((const uint8_t *)text, strlen(text), NULL, UNINORM_NFC, NULL, &size);
    const ll_message spelling =
        folded ? ll_say("%.*s", (int)size, (char *)folded) : ll_say("%s", text);
    free(folded);
    return spelling;
}

static bool index_node(import_network *network, const char *id, const char *name)
{
    const int node = network->node_count;
    const ll_message spelling = spelling_of(name);
    const bool is_shared = json_object_get(network->by_spelling, spelling.text);
    network->has_misleading_ids |= json_object_get(network->by_id, name) ||
                                   (strcmp(id, name) != 0 && json_object_get(network->by_name, id));
    return json_object_set_new_nocheck(network->by_id, id, json_integer(node)) == 0 &&
           json_object_set_new_nocheck(network->by_spelling, spelling.text,
                                       json_integer(is_shared ? IMPORT_NO_NODE : node)) == 0;
}

bool import_add_node(import_network *network, const import_file *file, int line, const char *id,
                     const char *label)
{
    if (!network->node_count) {
        network->by_id = json_object();
        network->by_name = json_object();
        network->by_spelling = json_object();
    }
    if (network->node_count == IMPORT_MAX_NODES)
        return IMPORT_REFUSE(file, line, "there are more than %s nodes, which is the limit",
                             ll_format_count(IMPORT_MAX_NODES).text);
    if (json_object_get(network->by_id, id))
        return IMPORT_REFUSE(file, line, "node '%.80s' is listed twice; give each its own id", id);
    const char *name = import_tidy_name(network, label ? label : "");
    name = *name ? name : import_tidy_name(network, id);
    name = import_unique_name(network->by_name, *name ? name : "node", network->node_count,
                              &network->arena);
    const import_node node = {name, NAN, NAN};
    ll_buffer_add(&network->node_store, &node, sizeof node);
    if (!name || network->arena.failed || network->node_store.failed ||
        !index_node(network, id, name))
        return import_out_of_memory(file);
    network->nodes = (import_node *)(void *)network->node_store.bytes;
    network->node_count++;
    return true;
}

int import_find_node(const import_network *network, import_reference how, const char *text)
{
    const json_t *found =
        json_object_get(how == IMPORT_BY_ID ? network->by_id : network->by_name, text);
    if (!found && how == IMPORT_BY_NAME && !network->has_misleading_ids)
        found = json_object_get(network->by_id, text);
    if (!found && how == IMPORT_BY_NAME)
        found = json_object_get(network->by_spelling, spelling_of(text).text);
    return found ? (int)json_integer_value(found) : IMPORT_NO_NODE;
}

bool import_need_node(const import_network *network, const import_file *file, int line,
                      import_reference how, const char *text, int *node)
{
    *node = import_find_node(network, how, text);
    if (*node != IMPORT_NO_NODE)
        return true;
    ll_suggestion suggestion = {.word = text};
    for (int n = 0; n < network->node_count; n++)
        ll_offer(&suggestion, network->nodes[n].name);
    return IMPORT_REFUSE(file, line, "the network has no node '%.80s'%s%s", text,
                         network->node_count ? "; " : "",
                         network->node_count ? ll_advice(&suggestion).text : "");
}

/* NaN, which stands for a missing number, passes. */
static bool check_amount(const import_file *file, int line, const char *what, double amount)
{
    if (amount < 0 || amount > LL_LARGEST_VALUE)
        return IMPORT_REFUSE(file, line, "the %s is %g; write one from 0 to %g", what, amount,
                             LL_LARGEST_VALUE);
    return true;
}

bool import_add_link(import_network *network, const import_file *file, import_link link)
{
    assert(link.from >= 0 && link.from < network->node_count);
    assert(link.to >= 0 && link.to < network->node_count);
    if (link.from == link.to) {
        if (!network->loop_count++)
            network->first_loop = link;
        return true;
    }
    if (!check_amount(file, link.line, "length", link.length))
        return false;
    if (network->link_count == LL_MAX_LINKS)
        return IMPORT_REFUSE(file, link.line, "there are more than %s links, which is the limit",
                             ll_format_count(LL_MAX_LINKS).text);
    ll_buffer_add(&network->link_store, &link, sizeof link);
    if (network->link_store.failed)
        return import_out_of_memory(file);
    network->links = (import_link *)(void *)network->link_store.bytes;
    network->link_count++;
    return true;
}

bool import_add_demand(import_network *network, const import_file *file, import_demand demand)
{
    assert(!isnan(demand.amount));
    if (!check_amount(file, demand.line, "demand", demand.amount))
        return false;
    if (demand.amount == 0)
        return true;
    if (demand.from == demand.to) {
        IMPORT_WARN(file, 0, "traffic from a node to itself takes no link, and is left out");
        return true;
    }
    ll_buffer_add(&network->demand_store, &demand, sizeof demand);
    if (network->demand_store.failed)
        return import_out_of_memory(file);
    network->demands = (import_demand *)(void *)network->demand_store.bytes;
    network->demand_count++;
    return true;
}

bool import_split_links(import_network *network, const import_file *file)
{
    for (int l = 0, count = network->link_count; l < count; l++) {
        import_link back = network->links[l];
        back.from = network->links[l].to;
        back.to = network->links[l].from;
        back.name = back.name ? ll_arena_printf(&network->arena, "%s back", back.name) : NULL;
        if (!import_add_link(network, file, back))
            return false;
    }
    network->is_directed = true;
    return !network->arena.failed || import_out_of_memory(file);
}

void import_network_free(import_network *network)
{
    json_decref(network->by_id);
    json_decref(network->by_name);
    json_decref(network->by_spelling);
    ll_buffer_free(&network->node_store);
    ll_buffer_free(&network->link_store);
    ll_buffer_free(&network->demand_store);
    ll_arena_free(&network->arena);
}
