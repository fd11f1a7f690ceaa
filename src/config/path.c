#include "src/config/path.h"

#include "src/text/buffer.h"
#include "src/text/number.h"
#include "src/text/suggest.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LISTED_PLACES = 100 };

typedef struct {
    const char *rest;
    bool may_add_entry;
    ll_origin origin;
    ll_arena *arena;
    ll_diagnostics *diagnostics;
    ll_buffer *found; /* an array of ll_target */
} walk;

static const char *name_of(const ll_node *entry, const ll_key *key)
{
    const ll_node *name = ll_is_scalar(entry) && key->stays_short
                              ? entry
                              : ll_child(entry, key->short_for ? key->short_for : "name");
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
    ll_lower_key(word);
    *key = ll_find_key(group->key, word);
    if (!*key && ll_child(ll_child(group->node, "parameters"), word)) {
        ll_report_error(self->diagnostics, self->origin,
                        "%.80s is a parameter; write parameters.%.80s", word, word);
        return NULL;
    }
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

static bool starts_with_star(const char *path)
{
    return path[0] == '*' && (!path[1] || path[1] == '.');
}

static bool follow(walk self, const ll_target *from);

/* Ends the path at the target, or goes on inside it. */
static bool arrive(walk self, const ll_target *target)
{
    assert(target->node);
    if (!*self.rest++) {
        ll_buffer_add(self.found, target, sizeof *target);
        return true;
    }
    if (!target->key->children) {
        ll_report_error(self.diagnostics, self.origin,
                        "%s has no keys inside it; end the key there", target->node->key);
        return false;
    }
    if (target->node->swept) {
        ll_report_error(self.diagnostics, self.origin,
                        "the whole of %s is swept, so no key inside it can be; sweep those keys "
                        "one by one",
                        target->key->name);
        return false;
    }
    if (target->node->type == LL_NODE_TEXT)
        ll_wrap_node(target->node, LL_NODE_GROUP, target->key->short_for, self.arena);
    return target->node->type != LL_NODE_REFUSED && follow(self, target);
}

/* Whether the path goes on with a list that the group lacks, and a * for all its entries. */
static bool stars_absent_list(const walk *self, const ll_target *group)
{
    const size_t length = strcspn(self->rest, ".");
    for (const ll_key *key = group->key->children; self->rest[length] && key->name; key++)
        if (key->type == LL_KEY_LIST && !strncasecmp(key->name, self->rest, length) &&
            !key->name[length])
            return starts_with_star(self->rest + length + 1) && !ll_child(group->node, key->name);
    return false;
}

static bool follow(walk self, const ll_target *from)
{
    ll_target next = {.parent = from->node, .key = from->key, .parent_key = from->key};
    next.is_entry = from->node->type == LL_NODE_LIST;
    if (next.is_entry && starts_with_star(self.rest) && !entry_named(from, "*", 1)) {
        self.rest++;
        for (int i = 0; i < from->node->count; i++) {
            next.node = from->node->children[i];
            if (!arrive(self, &next))
                return false;
        }
        return true;
    }
    if (!next.is_entry && stars_absent_list(&self, from))
        return true;
    next.node =
        next.is_entry ? step_into_list(&self, from) : step_into_group(&self, from, &next.key);
    return next.node && arrive(self, &next);
}

/* In a scenario with the one `link`, that is every link. */
static const char *for_only_link(const ll_node *root, const char *path, ll_arena *arena)
{
    const size_t length = strlen("links.*");
    if (strncasecmp(path, "links.*", length) != 0 || !starts_with_star(path + length - 1) ||
        !ll_child(root, "link") || ll_child(root, "links"))
        return path;
    return ll_arena_printf(arena, "link%s", path + length);
}

ll_targets ll_find_targets(ll_node *root, const char *path, bool may_add_entry, ll_origin origin,
                           ll_arena *arena, ll_diagnostics *diagnostics)
{
    ll_buffer found = {0};
    const walk self = {
        for_only_link(root, path, arena), may_add_entry, origin, arena, diagnostics, &found};
    const bool is_whole =
        self.rest && follow(self, &(ll_target){.node = root, .key = &ll_scenario_key});
    if (is_whole && !found.size && !found.failed)
        ll_report_error(diagnostics, origin,
                        "the * in %.80s stands for nothing, since that list has no entries; add "
                        "one first",
                        path);
    ll_target *targets = is_whole && found.size ? ll_arena_array(arena, found.size, 1) : NULL;
    if (targets)
        memcpy(targets, found.bytes, found.size);
    const ll_targets all = {targets, targets ? (int)(found.size / sizeof *targets) : 0};
    diagnostics->out_of_memory |= found.failed;
    ll_buffer_free(&found);
    return all;
}

bool ll_follow_path(ll_node *root, const char *path, bool may_add_entry, ll_origin origin,
                    ll_arena *arena, ll_diagnostics *diagnostics, ll_target *target)
{
    const ll_targets all = ll_find_targets(root, path, may_add_entry, origin, arena, diagnostics);
    if (all.count)
        *target = all.each[0];
    return all.count > 0;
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
