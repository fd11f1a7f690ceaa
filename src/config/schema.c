#include "src/config/schema.h"

#include "model/limits.h"
#include "src/text/number.h"
#include "src/text/suggest.h"

#include <math.h>
#include <string.h>

#define REFUSE(node, ...)                                                                          \
    (ll_report_error(diagnostics, (node)->origin, __VA_ARGS__),                                    \
     (void)((node)->type = LL_NODE_REFUSED))

static bool is_text(const ll_node *node)
{
    return node->type == LL_NODE_TEXT || node->type == LL_NODE_EITHER;
}

static void check_range(ll_node *node, const ll_key *key, double value, ll_diagnostics *diagnostics)
{
    uint64_t whole = 0;
    const char *kind = key->type == LL_KEY_WHOLE ? "a whole number" : "a number";
    if (key->type == LL_KEY_SEED) {
        if (!ll_parse_whole(node->text, &whole))
            REFUSE(node, "%s = %.60s is out of range; write a whole number from 0 to 2^64 - 1",
                   key->name, node->text);
    } else if (value < key->least || value > key->most) {
        REFUSE(node, "%s = %.60s is %s; write %s from %s to %s%s", key->name, node->text,
               value > key->most ? "past the limit" : "too small", kind,
               ll_format_number(key->least).text, ll_format_number(key->most).text,
               key->most <= 1 && value > 1 ? " (a fraction, not a percentage)" : "");
    } else if (key->type == LL_KEY_WHOLE && !ll_parse_whole(node->text, &whole)) {
        REFUSE(node, "%s = %.60s is not whole; write a whole number%s", key->name, node->text,
               key->most == LL_MAX_UNITS ? ", choosing a smaller bandwidth unit if need be" : "");
    } else if (value != 0 && fabs(value) < LL_SMALLEST_VALUE) {
        REFUSE(node, "%s = %.60s is too small; write 0, or at least %g", key->name, node->text,
               LL_SMALLEST_VALUE);
    }
}

static const char *examples_for(const ll_key *key)
{
    if (key->type != LL_KEY_REAL)
        return "one such as 12 or 1e6";
    return key->most <= 1 ? "a fraction, such as 0.01 for 1%" : "one such as 12, 0.72 or 1e-3";
}

/* JSON readers stop at 2^63, so a larger seed is text there, as it is in results.json. */
static bool is_large_seed(const ll_node *node, const ll_key *key)
{
    uint64_t seed = 0;
    return key->type == LL_KEY_SEED && ll_parse_whole(node->text, &seed) && seed > INT64_MAX;
}

static void check_number(ll_node *node, const ll_key *key, ll_diagnostics *diagnostics)
{
    double value = 0;
    if (ll_word_place(key, node->text) >= 0)
        node->type = LL_NODE_TEXT;
    else if (!ll_parse_number(node->text, &value))
        REFUSE(node, "%s = %.60s is not a number; write %s%s%s%s", key->name, node->text,
               examples_for(key), strchr(node->text, ',') ? ", with no comma in it" : "",
               key->choices ? ", or the text " : "", key->choices ? key->choices[0] : "");
    else if (node->type == LL_NODE_TEXT && !is_large_seed(node, key))
        REFUSE(node, "%s is a number; write %.60s without quotes", key->name, node->text);
    else {
        node->type = LL_NODE_WORD;
        check_range(node, key, value, diagnostics);
    }
}

static void check_text(ll_node *node, const ll_key *key, ll_diagnostics *diagnostics)
{
    if (key->type == LL_KEY_CHOICE && ll_word_place(key, node->text) < 0) {
        ll_suggestion suggestion = {.word = node->text};
        for (int i = 0; key->choices[i]; i++)
            ll_offer(&suggestion, key->choices[i]);
        REFUSE(node, "unknown %s '%.60s'; %s", key->name, node->text, ll_advice(&suggestion).text);
    } else if (!is_text(node)) {
        REFUSE(node, "%s is text; write \"%.60s\" in quotes", key->name, node->text);
    } else if (!node->text[0] && strcmp(key->name, "title") != 0) {
        REFUSE(node, "%s is empty; write some text between the quotes", key->name);
    } else {
        node->type = LL_NODE_TEXT;
    }
}

static void check_switch(ll_node *node, const ll_key *key, ll_diagnostics *diagnostics)
{
    if (ll_word_place(key, node->text) < 0)
        REFUSE(node, "%s cannot be %.60s; write true or false", key->name, node->text);
    else
        node->type = LL_NODE_WORD;
}

void ll_check_entry(ll_node *entry, const ll_key *key, ll_arena *arena, ll_diagnostics *diagnostics)
{
    if (entry->type == LL_NODE_REFUSED)
        return;
    if (ll_is_scalar(entry) && key->stays_short) {
        check_text(entry, ll_find_key(key, key->short_for), diagnostics);
        return;
    }
    if (ll_is_scalar(entry) && key->short_for)
        ll_wrap_node(entry, LL_NODE_GROUP, key->short_for, arena);
    if (entry->type != LL_NODE_GROUP) {
        REFUSE(entry, "%s needs a group here; write { %s = ...; }", key->name,
               key->children[0].name);
        return;
    }
    for (int i = 0; i < entry->count; i++) {
        ll_node *child = entry->children[i];
        const ll_key *known = ll_find_key(key, child->key);
        if (!known) {
            /* Standing in for the key that was meant spares an error about its absence. */
            const ll_key *meant =
                ll_report_unknown_key(key, child->key, child->origin, diagnostics);
            child->key = meant && !ll_child(entry, meant->name) ? meant->name : child->key;
            child->type = LL_NODE_REFUSED;
        } else if (ll_child(entry, child->key) != child) {
            REFUSE(child, "%s is given twice%s; keep one", child->key,
                   ll_on_line(", first", ll_child(entry, child->key)->origin).text);
        } else {
            ll_check_node(child, known, arena, diagnostics);
        }
    }
}

static void check_list(ll_node *node, const ll_key *key, ll_arena *arena,
                       ll_diagnostics *diagnostics)
{
    if (node->type != LL_NODE_LIST)
        ll_wrap_node(node, LL_NODE_LIST, NULL, arena);
    if (node->count > key->most) {
        REFUSE(node, "%s has %d entries, past the limit of %.0f; use fewer", key->name, node->count,
               key->most);
        return;
    }
    for (int i = 0; i < node->count; i++) {
        ll_node *entry = node->children[i];
        if (key->type == LL_KEY_LIST)
            ll_check_entry(entry, key, arena, diagnostics);
        else if (!ll_is_scalar(entry))
            REFUSE(entry, "%s holds numbers or text; write %s = [1, 2, 3]", key->name, key->name);
    }
}

void ll_check_node(ll_node *node, const ll_key *key, ll_arena *arena, ll_diagnostics *diagnostics)
{
    if (node->type == LL_NODE_REFUSED)
        return;
    ll_key named;
    if (key->is_any_name) { /* so that messages have the user's name for it */
        named = *key;
        named.name = node->key;
        key = &named;
    }
    if (key->type == LL_KEY_GROUP)
        ll_check_entry(node, key, arena, diagnostics);
    else if (key->type == LL_KEY_LIST || key->type == LL_KEY_SCALARS)
        check_list(node, key, arena, diagnostics);
    else if (!ll_is_scalar(node))
        REFUSE(node, "%s takes one value; write it without brackets, or vary it in a sweep",
               key->name);
    else if (key->type == LL_KEY_TEXT || key->type == LL_KEY_CHOICE)
        check_text(node, key, diagnostics);
    else if (key->type == LL_KEY_SWITCH)
        check_switch(node, key, diagnostics);
    else if (key->type != LL_KEY_SCALAR)
        check_number(node, key, diagnostics);
}
