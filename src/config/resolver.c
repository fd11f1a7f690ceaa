#include "src/config/resolver.h"

#include "src/text/number.h"
#include "src/text/suggest.h"

#include <assert.h>
#include <math.h>
#include <string.h>

ll_field ll_get(const ll_resolver *self, ll_field group, const char *name)
{
    const ll_key *key = ll_find_key(group.key, name);
    assert(key);
    const bool is_short =
        group.node && group.node->type == LL_NODE_TEXT && strcmp(name, group.key->short_for) == 0;
    const ll_node *node = is_short ? group.node : ll_child(group.node, name);
    return (ll_field){ll_value_at(&self->scenario->sweep, node, self->point), key};
}

ll_field ll_require(const ll_resolver *self, ll_field group, const char *name, const char *example)
{
    const ll_field field = ll_get(self, group, name);
    if (!field.node && ll_is_usable(group))
        LL_COMPLAIN(self, group, "%s is missing here; write %s = %s;", name, name, example);
    return field;
}

bool ll_is_usable(ll_field field)
{
    return field.node && field.node->type != LL_NODE_REFUSED;
}

double ll_number(ll_field field)
{
    double value = field.key->fallback;
    if (ll_is_usable(field) &&
        (field.node->type == LL_NODE_TEXT || field.key->type == LL_KEY_SWITCH))
        value = ll_word_place(field.key, field.node->text);
    else if (ll_is_usable(field))
        ll_parse_number(field.node->text, &value);
    return value;
}

int ll_whole(ll_field field, int otherwise)
{
    const double value = ll_number(field);
    return isnan(value) ? otherwise : (int)value;
}

const char *ll_text(ll_field field)
{
    return ll_is_usable(field) ? field.node->text : NULL;
}

const char *ll_copy_text(ll_resolver *self, ll_field field)
{
    return ll_text(field) ? ll_arena_printf(&self->system->arena, "%s", ll_text(field)) : NULL;
}

int ll_entry_count(ll_field list)
{
    return ll_is_usable(list) ? list.node->count : 0;
}

ll_field ll_entry(ll_field list, int index)
{
    return (ll_field){list.node->children[index], list.key};
}

const char *ll_take_name(ll_resolver *self, ll_field group, const char *stem, int index,
                         ll_names *names)
{
    ll_arena *arena = &self->system->arena;
    const ll_field given = ll_get(self, group, "name");
    const char *name = ll_text(given) ? ll_arena_printf(arena, "%s", ll_text(given))
                       : index < 0    ? stem
                                      : ll_arena_printf(arena, "%s%d", stem, index + 1);
    if (!name)
        return stem;
    names->entries[names->count++] =
        (ll_named){name, index < 0 ? 0 : index, (given.node ? given : group).node->origin};
    return name;
}

/* The slot that holds the name, or the empty one where it belongs. The hash is FNV-1a. */
static const ll_named **slot_of(const ll_names *names, const char *name)
{
    const uint32_t basis = 2166136261U, prime = 16777619U;
    uint32_t hash = basis;
    for (const char *at = name; *at; at++)
        hash = (hash ^ (unsigned char)*at) * prime;
    size_t slot = hash & names->slot_mask;
    while (names->slots[slot] && strcmp(names->slots[slot]->name, name) != 0)
        slot = (slot + 1) & names->slot_mask;
    return &names->slots[slot];
}

void ll_index_names(ll_resolver *self, ll_names *names)
{
    size_t slots = 1;
    while (slots <= 2 * (size_t)names->count)
        slots *= 2;
    names->slot_mask = slots - 1;
    names->slots = LL_NEW(&self->scratch, const ll_named *, slots);
    for (int i = 0; names->slots && i < names->count; i++) {
        const ll_named *named = &names->entries[i], **slot = slot_of(names, named->name);
        if (!*slot) {
            *slot = named;
            continue;
        }
        const bool is_later = named->origin.line >= (*slot)->origin.line;
        ll_report_error(self->diagnostics, (is_later ? named : *slot)->origin,
                        "the name '%.80s' is already used%s; give each its own", named->name,
                        ll_on_line("", (is_later ? *slot : named)->origin).text);
    }
}

int ll_look_up(ll_resolver *self, const ll_names *names, ll_field field, const char *what)
{
    const char *name = ll_text(field);
    if (!name || !names->slots)
        return -1;
    const ll_named *found = *slot_of(names, name);
    if (!found && what) {
        ll_suggestion suggestion = {.word = name};
        for (int i = 0; i < names->count && !self->diagnostics->overflowed; i++)
            ll_offer(&suggestion, names->entries[i].name);
        LL_COMPLAIN(self, field, "unknown %s '%.80s'; %s", what, name, ll_advice(&suggestion).text);
    }
    return found ? found->index : -1;
}
