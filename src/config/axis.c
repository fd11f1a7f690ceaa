#include "src/config/axis.h"

#include "src/text/number.h"

#include <string.h>

static const ll_node *scalar_of(const ll_node *value)
{
    while (value->count) /* a short form that was written out */
        value = value->children[0];
    return value;
}

static bool keys_agree(const ll_axis *axis)
{
    for (int k = 1; k < axis->key_count; k++) {
        for (int i = 0; i < axis->count; i++) {
            const char *own = scalar_of(&axis->keys[k].values[i])->text;
            const char *first = scalar_of(&axis->keys[0].values[i])->text;
            if (!own || !first || strcmp(own, first) != 0)
                return false;
        }
    }
    return true;
}

void ll_label_axis(ll_axis *axis, const ll_node *given, ll_arena *arena,
                   ll_diagnostics *diagnostics)
{
    if (given && given->type == LL_NODE_LIST && given->count != axis->count)
        ll_report_error(diagnostics, given->origin,
                        "there are %d labels for %d points; give one for each", given->count,
                        axis->count);
    const bool is_given = given && given->type == LL_NODE_LIST && given->count == axis->count;
    const bool by_number = !is_given && !keys_agree(axis);
    ll_node *labels = LL_NEW(arena, ll_node, axis->count);
    for (int i = 0; labels && i < axis->count; i++) {
        const ll_node *value = scalar_of(is_given ? given->children[i] : &axis->keys[0].values[i]);
        double number = i + 1;
        labels[i] = *value;
        if (by_number || (value->type == LL_NODE_WORD && ll_parse_number(value->text, &number))) {
            uint64_t whole = 0;
            labels[i].type = LL_NODE_WORD;
            labels[i].text = !by_number && ll_parse_whole(value->text, &whole)
                                 ? ll_arena_printf(arena, "%llu", (unsigned long long)whole)
                                 : ll_arena_printf(arena, "%s", ll_format_number(number).text);
        } else {
            labels[i].type = LL_NODE_TEXT;
            labels[i].text = value->text ? value->text : "";
        }
    }
    axis->labels = labels;
    axis->labelling = is_given ? LL_BY_LABEL : by_number ? LL_BY_NUMBER : LL_BY_VALUE;
}

static bool is_label(const ll_node *label, const char *text)
{
    double a = 0, b = 0;
    return strcmp(label->text, text) == 0 ||
           (ll_parse_number(label->text, &a) && ll_parse_number(text, &b) && a == b && a < 1e15);
}

int ll_find_axis_place(const ll_axis *axis, const char *label)
{
    int place = 0;
    while (place < axis->count && !is_label(&axis->labels[place], label))
        place++;
    return place;
}
