#include "src/config/path.h"

#include "src/config/schema.h"
#include "src/text/number.h"
#include "src/text/suggest.h"
#include "src/text/unicode.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LISTED_PLACES = 100 };

typedef struct {
    const char *rest;
    bool may_add_entry;
    ll_origin origin;
    ll_arena *arena;
    ll_diagnostics *diagnostics;
} walk;

static const char *name_of(const ll_node *entry, const ll_key *key)
{
    const ll_node *name = ll_child(entry, key->short_for ? key->short_for : "name");
    return name && name->type == LL_NODE_TEXT ? name->text : NULL;
}

static const char *sorting_name(const ll_node *entry)
{
    const ll_node *name = ll_child(entry, "name");
    return name && name->type == LL_NODE_TEXT ? name->text : "";
}

static int by_name(const void *a, const void *b)
{
    return strcmp(sorting_name(*(ll_node *const *)a), sorting_name(*(ll_node *const *)b));
}

void ll_index_entries(ll_node *list, ll_arena *arena)
{
    list->by_name = LL_NEW(arena, ll_node *, list->count);
    for (int i = 0; list->by_name && i < list->count; i++)
        list->by_name[i] = list->children[i];
    if (list->by_name)
        qsort(list->by_name, (size_t)list->count, sizeof(ll_node *), by_name);
}

/* As strcmp(), with a word that need not end in NUL. */
static int compare_name(const char *name, const char *word, size_t length)
{
    const int order = strncmp(name, word, length);
    return order ? order : name[length] != '\0';
}

static ll_node *entry_named(const ll_target *list, const char *word, size_t length)
{
    const ll_node *node = list->node;
    for (int low = 0, high = node->count; node->by_name && low < high;) {
        const int middle = (low + high) / 2;
        const int order = compare_name(sorting_name(node->by_name[middle]), word, length);
        if (!order)
            return node->by_name[middle];
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    for (int i = 0; !node->by_name && i < node->count; i++) {
        const char *name = name_of(node->children[i], list->key);
        if (name && !compare_name(name, word, length))
            return node->children[i];
    }
    return NULL;
}

/* Names may hold dots, so the longest that matches wins. */
static ll_node *entry_by_name(walk *self, const ll_target *list)
{
    for (size_t length = strlen(self->rest); length > 0; length--) {
        const bool ends_word = !self->rest[length] || self->rest[length] == '.';
        ll_node *found = ends_word ? entry_named(list, self->rest, length) : NULL;
        if (found) {
            self->rest += length;
            return found;
        }
    }
    return NULL;
}

static char *take_word(walk *self)
{
    const int length = (int)strcspn(self->rest, ".");
    self->rest += length;
    return ll_arena_printf(self->arena, "%.*s", length, self->rest - length);
}

/* An entry goes by its place, and one without a name also by its default one, such as class2. */
static ll_node *entry_by_place(const ll_target *list, const char *word)
{
    const size_t stem = strcspn(word, "0123456789");
    uint64_t place = 0;
    if (!ll_parse_whole(word + stem, &place) || place < 1 || place > (uint64_t)list->node->count)
        return NULL;
    ll_node *entry = list->node->children[place - 1];
    if (!stem)
        return entry;
    const char *plural = list->key->name;
    const bool is_stem = strncmp(plural, word, stem) == 0 &&
                         (!strcmp(plural + stem, "s") || !strcmp(plural + stem, "es"));
    return is_stem && !name_of(entry, list->key) ? entry : NULL;
}

static ll_node *add_entry(walk *self, const ll_target *list, const char *word)
{
    uint64_t place = 0;
    const bool is_next = ll_parse_whole(word, &place) && place == (uint64_t)list->node->count + 1;
    if (list->node->count < list->key->most)
        return ll_append_child(list->node,
                               (ll_node){.text = is_next ? NULL : word, .origin = self->origin},
                               self->arena);
    ll_report_error(self->diagnostics, self->origin,
                    "%s is at its limit of %.0f entries; use fewer", list->key->name,
                    list->key->most);
    return NULL;
}

static ll_node *step_into_list(walk *self, const ll_target *list)
{
    ll_node *entry = entry_by_name(self, list);
    const char *word = entry ? NULL : take_word(self);
    if (word)
        entry = entry_by_place(list, word);
    if (entry || !word)
        return entry;
    if (self->may_add_entry && !*self->rest)
        return add_entry(self, list, word);
    ll_suggestion suggestion = {.word = word};
    for (int i = 0; i < list->node->count && !self->diagnostics->overflowed; i++) {
        const char *name = name_of(list->node->children[i], list->key);
        if (!name && i < LISTED_PLACES)
            name = ll_arena_printf(self->arena, "%d", i + 1);
        if (name)
            ll_offer(&suggestion, name);
    }
    ll_report_error(self->diagnostics, self->origin, "%s has no entry '%.80s'; %s", list->key->name,
                    word, ll_advice(&suggestion).text);
    return NULL;
}

static ll_node *step_into_group(walk *self, const ll_target *group, const ll_key **key)
{
    char *word = take_word(self);
    if (!word)
        return NULL;
    for (char *letter = word; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    *key = ll_find_key(group->key, word);
    if (!*key) {
        ll_report_unknown_key(group->key, word, self->origin, self->diagnostics);
        return NULL;
    }
    ll_node *child = ll_child(group->node, word);
    if (child)
        return child;
    ll_node added = {.key = word, .origin = self->origin};
    if (*self->rest && (*key)->children)
        added.type = (*key)->type == LL_KEY_LIST ? LL_NODE_LIST : LL_NODE_GROUP;
    return ll_append_child(group->node, added, self->arena);
}

bool ll_follow_path(ll_node *root, const char *path, bool may_add_entry, ll_origin origin,
                    ll_arena *arena, ll_diagnostics *diagnostics, ll_target *target)
{
    walk self = {path, may_add_entry, origin, arena, diagnostics};
    *target = (ll_target){.node = root, .key = &ll_scenario_key};
    for (;;) {
        ll_target next = {.parent = target->node, .key = target->key, .parent_key = target->key};
        next.is_entry = target->node->type == LL_NODE_LIST;
        next.node = next.is_entry ? step_into_list(&self, target)
                                  : step_into_group(&self, target, &next.key);
        if (!next.node)
            return false;
        *target = next;
        if (!*self.rest++)
            return true;
        if (!next.key->children) {
            ll_report_error(diagnostics, origin, "%s has no keys inside it; end the key there",
                            next.key->name);
            return false;
        }
        if (next.node->swept) {
            ll_report_error(diagnostics, origin,
                            "the whole of %s is swept, so no key inside it can be; sweep those "
                            "keys one by one",
                            next.key->name);
            return false;
        }
        if (next.node->type == LL_NODE_REFUSED)
            return false;
    }
}

void ll_drop_rivals(const ll_target *target)
{
    for (const ll_key *key = target->parent_key->children; target->key->is_traffic && key->name;
         key++) {
        const ll_node *rival = ll_child(target->parent, key->name);
        if (key->is_traffic && rival && rival != target->node && !rival->swept)
            ll_remove_child(target->parent, key->name);
    }
}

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

ll_node *ll_set_path(ll_node *root, const char *path, const char *value, ll_origin origin,
                     ll_arena *arena, ll_diagnostics *diagnostics)
{
    if (!ll_is_utf8(path) || !ll_is_utf8(value)) {
        ll_report_error(diagnostics, origin, "this is not UTF-8 text; set the terminal to UTF-8");
        return NULL;
    }
    ll_target target;
    ll_node parsed;
    if (!ll_follow_path(root, path, value[0] == '{', origin, arena, diagnostics, &target) ||
        !parse_value(value, &target, origin, arena, diagnostics, &parsed))
        return NULL;
    if (target.is_entry && parsed.type == LL_NODE_GROUP && ll_find_key(target.key, "name") &&
        !ll_child(&parsed, "name")) {
        const char *name = target.node->text ? target.node->text : name_of(target.node, target.key);
        if (name)
            ll_append_child(
                &parsed,
                (ll_node){.type = LL_NODE_TEXT, .key = "name", .text = name, .origin = origin},
                arena);
    }
    parsed.key = target.node->key;
    *target.node = parsed;
    if (target.is_entry)
        ll_check_entry(target.node, target.key, arena, diagnostics);
    else
        ll_check_node(target.node, target.key, arena, diagnostics);
    ll_drop_rivals(&target);
    return target.node;
}
