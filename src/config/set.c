#include "src/config/set.h"

#include "src/config/parse.h"
#include "src/config/path.h"
#include "src/config/schema.h"
#include "src/text/unicode.h"

#include <string.h>

static bool parse_value(const char *text, const ll_target *target, ll_origin origin,
                        ll_arena *arena, ll_diagnostics *diagnostics, ll_node *value)
{
    const size_t length = strlen(text);
    const bool is_quoted = length >= 2 && text[0] == '"' && text[length - 1] == '"';
    const bool is_compound = target->key->children || target->key->type == LL_KEY_SCALARS;
    if (!is_quoted && !(is_compound && length && strchr("{([", text[0]))) {
        *value = (ll_node){.type = LL_NODE_EITHER, .origin = origin};
        value->text = ll_arena_printf(arena, "%s", text);
        return value->text != NULL;
    }
    const char *setting = ll_arena_printf(arena, "value = %s", text);
    const ll_node *parsed = setting ? ll_parse_tree(setting, origin, arena, diagnostics) : NULL;
    if (parsed && parsed->count == 1)
        *value = *parsed->children[0];
    else if (parsed)
        ll_report_error(diagnostics, origin, "more than one value; give each its own --set");
    return parsed && parsed->count == 1;
}

/* An entry that is replaced or added keeps the name that it goes by. */
static void keep_name(const ll_target *target, ll_node *entry, ll_arena *arena)
{
    const ll_node *old = ll_child(target->node, "name");
    const char *name = old && old->type == LL_NODE_TEXT ? old->text : target->node->text;
    if (name && entry->type == LL_NODE_GROUP && ll_find_key(target->key, "name") &&
        !ll_child(entry, "name"))
        ll_append_child(
            entry,
            (ll_node){.type = LL_NODE_TEXT, .key = "name", .text = name, .origin = entry->origin},
            arena);
}

void ll_set_path(ll_node *root, const char *path, const char *value, ll_origin origin,
                 ll_arena *arena, ll_diagnostics *diagnostics)
{
    if (!ll_is_utf8(path) || !ll_is_utf8(value)) {
        ll_report_error(diagnostics, origin, "this is not UTF-8 text; set the terminal to UTF-8");
        return;
    }
    const ll_targets all = ll_find_targets(root, path, value[0] == '{', origin, arena, diagnostics);
    ll_node parsed;
    if (!all.count || !parse_value(value, all.each, origin, arena, diagnostics, &parsed))
        return;
    for (const ll_target *target = all.each; target < all.each + all.count; target++) {
        ll_node node = ll_copy_node(&parsed, arena);
        node.key = target->node->key;
        if (target->is_entry) {
            keep_name(target, &node, arena);
            ll_check_entry(&node, target->key, arena, diagnostics);
        } else {
            ll_check_node(&node, target->key, arena, diagnostics);
        }
        parsed.type = node.type == LL_NODE_REFUSED ? node.type : parsed.type; /* said once */
        node.is_pinned = true;
        *target->node = node;
        ll_drop_rivals(target);
    }
}
