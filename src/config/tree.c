#include "src/config/tree.h"

#include "src/config/prescan.h"

#include <libconfig.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

static ll_node *convert(const config_setting_t *setting, const ll_node *tokens, ll_origin origin,
                        ll_arena *arena)
{
    ll_node *node = LL_NEW(arena, ll_node, 1);
    if (!node)
        return NULL;
    const char *name = config_setting_name(setting);
    const ll_node *key = name ? &tokens[strtol(name + 1, NULL, 10)] : NULL;
    if (config_setting_is_aggregate(setting)) {
        *node = (ll_node){.type = config_setting_is_group(setting) ? LL_NODE_GROUP : LL_NODE_LIST,
                          .origin = origin,
                          .count = config_setting_length(setting)};
        if (origin.line && config_setting_source_line(setting))
            node->origin.line = (int)config_setting_source_line(setting);
        node->children = LL_NEW(arena, ll_node *, node->count);
        for (int i = 0; i < node->count && !arena->failed; i++)
            node->children[i] =
                convert(config_setting_get_elem(setting, (unsigned)i), tokens, origin, arena);
    } else {
        *node = tokens[config_setting_get_int(setting)];
    }
    if (key) {
        node->key = key->text;
        node->origin = key->origin;
    }
    return node;
}

ll_node *ll_parse_tree(const char *text, ll_origin origin, ll_arena *arena,
                       ll_diagnostics *diagnostics)
{
    ll_prescanned scanned = {0};
    ll_node *root = NULL;
    if (ll_prescan(text, origin, arena, diagnostics, &scanned)) {
        config_t config;
        config_init(&config);
        const locale_t locale = uselocale((locale_t)0); /* libconfig resets the thread's */
        const bool is_parsed = config_read_string(&config, ll_buffer_text(&scanned.skeleton));
        uselocale(locale);
        if (is_parsed) {
            root = convert(config_root_setting(&config), (const ll_node *)scanned.tokens.bytes,
                           origin, arena);
        } else {
            origin.line = origin.line ? config_error_line(&config) : 0;
            ll_report_error(diagnostics, origin,
                            "%s; write key = value; inside { }, and commas between the entries "
                            "of ( )",
                            config_error_text(&config));
        }
        config_destroy(&config);
    }
    diagnostics->out_of_memory |= arena->failed || scanned.tokens.failed || scanned.skeleton.failed;
    ll_buffer_free(&scanned.tokens);
    ll_buffer_free(&scanned.skeleton);
    return diagnostics->out_of_memory ? NULL : root;
}

ll_node *ll_child(const ll_node *group, const char *key)
{
    for (int i = 0; group && group->type == LL_NODE_GROUP && i < group->count; i++)
        if (strcmp(group->children[i]->key, key) == 0)
            return group->children[i];
    return NULL;
}

ll_node *ll_append_child(ll_node *parent, ll_node child, ll_arena *arena)
{
    if (parent->count >= parent->room) {
        ll_node **children = LL_NEW(arena, ll_node *, 2 * parent->count + 1);
        if (!children)
            return NULL;
        for (int i = 0; i < parent->count; i++)
            children[i] = parent->children[i];
        parent->children = children;
        parent->room = 2 * parent->count + 1;
    }
    ll_node *added = LL_NEW(arena, ll_node, 1);
    if (!added)
        return NULL;
    *added = child;
    parent->children[parent->count++] = added;
    return added;
}

void ll_remove_child(ll_node *group, const char *key)
{
    int kept = 0;
    for (int i = 0; i < group->count; i++)
        if (strcmp(group->children[i]->key, key) != 0)
            group->children[kept++] = group->children[i];
    group->count = kept;
}
