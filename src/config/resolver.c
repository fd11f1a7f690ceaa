#include "src/config/resolver.h"

#include "src/text/number.h"
#include "src/text/suggest.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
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

static int by_name(const void *a, const void *b)
{
    return strcmp(((const ll_named *)a)->name, ((const ll_named *)b)->name);
}

static int by_name_and_line(const void *a, const void *b)
{
    const int order = by_name(a, b);
    return order ? order : ((const ll_named *)a)->origin.line - ((const ll_named *)b)->origin.line;
}

void ll_sort_names(ll_resolver *self, ll_names *names)
{
    qsort(names->entries, (size_t)names->count, sizeof *names->entries, by_name_and_line);
    for (int i = 1; i < names->count; i++) {
        const ll_named *named = &names->entries[i];
        if (by_name(named - 1, named) == 0)
            ll_report_error(self->diagnostics, named->origin,
                            "the name '%.80s' is already used%s; give each its own", named->name,
                            ll_on_line("", named[-1].origin).text);
    }
}

int ll_look_up(ll_resolver *self, const ll_names *names, ll_field field, const char *what)
{
    const ll_named wanted = {.name = ll_text(field)};
    if (!wanted.name)
        return -1;
    const ll_named *found =
        bsearch(&wanted, names->entries, (size_t)names->count, sizeof wanted, by_name);
    if (!found && what) {
        ll_suggestion suggestion = {.word = wanted.name};
        for (int i = 0; i < names->count && !self->diagnostics->overflowed; i++)
            ll_offer(&suggestion, names->entries[i].name);
        LL_COMPLAIN(self, field, "unknown %s '%.80s'; %s", what, wanted.name,
                    ll_advice(&suggestion).text);
    }
    return found ? found->index : -1;
}
