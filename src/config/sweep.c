#include "src/config/sweep.h"

#include "src/config/path.h"
#include "src/config/scenario.h"
#include "src/config/schema.h"
#include "src/config/sweep_values.h"
#include "src/text/number.h"

#include <string.h>
#include <strings.h>

typedef struct {
    ll_node *root;
    const ll_pin *pins;
    int pin_count;
    ll_sweep *sweep;
    ll_node **targets; /* of the sweep's keys */
    double points, values;
    ll_arena *arena;
    ll_diagnostics *diagnostics;
} reader;

static const char *text_of(const ll_node *group, const char *key)
{
    const ll_node *node = ll_child(group, key);
    return node && node->type == LL_NODE_TEXT ? node->text : NULL;
}

bool ll_is_axis_name(const ll_node *root, const char *name)
{
    const ll_node *axes = ll_child(root, "sweep");
    for (int a = 0; axes && axes->type == LL_NODE_LIST && a < axes->count; a++) {
        const char *axis = text_of(axes->children[a], "name"),
                   *key = text_of(axes->children[a], "key");
        if (axis && strcmp(axis, name) == 0 && !(key && strcmp(key, name) == 0))
            return true;
    }
    return false;
}

static bool is_pinned(const reader *self, const ll_target *target)
{
    for (int i = 0; i < self->pin_count; i++) {
        const ll_node *pinned = self->pins[i].node;
        const bool is_rival = pinned && pinned->key && target->key->is_traffic &&
                              ll_child(target->parent, pinned->key) == pinned &&
                              ll_find_key(target->parent_key, pinned->key)->is_traffic;
        if (is_rival && pinned != target->node)
            ll_remove_child(target->parent, target->key->name);
        if (is_rival || pinned == target->node)
            return true;
    }
    return false;
}

/* Whether something inside the node is swept or pinned, and would be lost if the node varied. */
static bool holds_chosen_key(const reader *self, const ll_node *node)
{
    for (int i = 0; i < node->count; i++) {
        const ll_node *child = node->children[i];
        for (int p = 0; p < self->pin_count; p++)
            if (self->pins[p].node == child)
                return true;
        if (child->swept || holds_chosen_key(self, child))
            return true;
    }
    return false;
}

static bool can_vary(const reader *self, const ll_target *target, const ll_node *path)
{
    const bool is_fixed = target->is_entry || strncasecmp(path->text, "sweep.", 6) == 0 ||
                          strncasecmp(path->text, "figures.", 8) == 0 ||
                          !strcmp(target->key->name, "name") || !strcmp(target->key->name, "title");
    if (is_fixed || (target->key->children && !target->key->short_for))
        ll_report_error(self->diagnostics, path->origin,
                        "%s cannot vary; sweep one value, such as link.capacity", path->text);
    else if (target->node->swept)
        ll_report_error(self->diagnostics, path->origin, "%s is swept twice; keep one", path->text);
    else if (!is_pinned(self, target) && holds_chosen_key(self, target->node))
        ll_report_error(self->diagnostics, path->origin,
                        "the whole of %s is swept, so no key inside it can be swept or set; sweep "
                        "those keys one by one",
                        path->text);
    else
        return true;
    return false;
}

static void read_key(reader *self, const ll_node *group, const ll_node *axis_node, ll_axis *axis)
{
    const ll_node *path = ll_child(group, "key");
    if (!path && group->type == LL_NODE_GROUP)
        ll_report_error(self->diagnostics, group->origin,
                        "this part of the sweep has no key; write key = \"link.capacity\";");
    ll_target target;
    if (!path || path->type != LL_NODE_TEXT ||
        !ll_follow_path(self->root, path->text, false, path->origin, self->arena, self->diagnostics,
                        &target) ||
        !can_vary(self, &target, path) || is_pinned(self, &target))
        return;
    const int count = ll_count_values(group, axis_node, self->diagnostics);
    if (!count)
        return;
    if (axis->count && count != axis->count) {
        ll_report_error(self->diagnostics, group->origin,
                        "%s has %d values, but its axis has %d points; give each key as many",
                        path->text, count, axis->count);
        return;
    }
    axis->count = count;
    self->values += count;
    if (self->values > LL_MAX_VALUES) {
        ll_report_error(self->diagnostics, axis_node->origin,
                        "the sweep is past the limit of %d values; split it", LL_MAX_VALUES);
        return;
    }
    ll_node *values = ll_list_values(group, count, self->arena);
    if (!values)
        return;
    for (int i = 0; i < count; i++) {
        values[i].key = target.node->key;
        ll_check_node(&values[i], target.key, self->arena, self->diagnostics);
        if (values[i].type == LL_NODE_REFUSED && !ll_child(group, "values"))
            return; /* a range's later values would fail alike */
    }
    ll_sweep *sweep = self->sweep;
    self->targets[sweep->key_count] = target.node;
    sweep->keys[sweep->key_count++] = (ll_swept_key){path->text, sweep->axis_count, values};
    target.node->swept = sweep->key_count;
    ll_drop_rivals(&target);
    axis->key_count++;
}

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

static void label_axis(const reader *self, ll_axis *axis, const ll_node *given)
{
    if (given && given->type == LL_NODE_LIST && given->count != axis->count)
        ll_report_error(self->diagnostics, given->origin,
                        "there are %d labels for %d points; give one for each", given->count,
                        axis->count);
    const bool is_given = given && given->type == LL_NODE_LIST && given->count == axis->count;
    const bool by_number = !is_given && !keys_agree(axis);
    ll_node *labels = LL_NEW(self->arena, ll_node, axis->count);
    for (int i = 0; labels && i < axis->count; i++) {
        const ll_node *value = scalar_of(is_given ? given->children[i] : &axis->keys[0].values[i]);
        double number = i + 1;
        labels[i] = *value;
        if (by_number || (value->type == LL_NODE_WORD && ll_parse_number(value->text, &number))) {
            uint64_t whole = 0;
            labels[i].type = LL_NODE_WORD;
            labels[i].text =
                !by_number && ll_parse_whole(value->text, &whole)
                    ? ll_arena_printf(self->arena, "%llu", (unsigned long long)whole)
                    : ll_arena_printf(self->arena, "%s", ll_format_number(number).text);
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

/* True if a --set picked one of the axis's points, whose values are then the tree's own. */
static bool pick_point(reader *self, const ll_axis *axis)
{
    const ll_pin *pin = NULL;
    for (int i = 0; i < self->pin_count; i++)
        if (self->pins[i].axis && strcmp(self->pins[i].axis, axis->name) == 0)
            pin = &self->pins[i];
    if (!pin)
        return false;
    const int place = ll_find_axis_place(axis, pin->value);
    if (place == axis->count) {
        ll_report_error(self->diagnostics, pin->origin,
                        "the axis has no such point; give one of its values (%s to %s), or set "
                        "%s itself",
                        axis->labels[0].text, axis->labels[place - 1].text, axis->keys[0].path);
        return false;
    }
    for (int k = 0; k < axis->key_count; k++) {
        const int key = --self->sweep->key_count;
        *self->targets[key] = self->sweep->keys[key].values[place];
    }
    return true;
}

static void check_name(const reader *self, const ll_axis *axis, ll_origin origin)
{
    static const char *const columns[] = {"point",  "subject",        "measure",  "simulated",
                                          "ci_low", "ci_high",        "analytic", "method",
                                          "exact",  "relative_error", "note"};
    bool is_taken = false;
    for (size_t c = 0; c < sizeof columns / sizeof *columns; c++)
        is_taken |= strcmp(columns[c], axis->name) == 0;
    for (int a = 0; a < self->sweep->axis_count; a++)
        is_taken |= strcmp(self->sweep->axes[a].name, axis->name) == 0;
    if (is_taken)
        ll_report_error(self->diagnostics, origin,
                        "the results already have a column '%s'; give this axis another name",
                        axis->name);
}

static void read_axis(reader *self, const ll_node *node)
{
    ll_sweep *sweep = self->sweep;
    const long errors = self->diagnostics->errors;
    const ll_node *vary = ll_child(node, "vary");
    ll_axis axis = {.name = text_of(node, "name"), .keys = &sweep->keys[sweep->key_count]};
    const int own_keys = node->count - !!ll_child(node, "name") - !!ll_child(node, "points") -
                         !!ll_child(node, "labels");
    if (vary && (own_keys > 1 || (vary->type == LL_NODE_LIST && !vary->count)))
        ll_report_error(self->diagnostics, node->origin,
                        "an axis has either a key with its values, or vary with at least one "
                        "such group; keep one of the two");
    if (!vary)
        read_key(self, node, node, &axis);
    for (int k = 0; vary && vary->type == LL_NODE_LIST && k < vary->count; k++)
        read_key(self, vary->children[k], node, &axis);
    if (!axis.key_count)
        return;
    if (!axis.name)
        axis.name = vary && vary->count > 1
                        ? ll_arena_printf(self->arena, "axis%d", sweep->axis_count + 1)
                        : axis.keys[0].path;
    label_axis(self, &axis, ll_child(node, "labels"));
    if (self->arena->failed || (self->diagnostics->errors == errors && pick_point(self, &axis)))
        return;
    check_name(self, &axis, node->origin);
    axis.stride = self->points <= LL_MAX_POINTS ? (int)self->points : 1;
    self->points *= axis.count;
    sweep->axes[sweep->axis_count++] = axis;
}

void ll_read_sweep(ll_node *root, const ll_pin *pins, int pin_count, ll_sweep *sweep,
                   ll_arena *arena, ll_diagnostics *diagnostics)
{
    *sweep = (ll_sweep){.point_count = 1, .origin = root->origin};
    const ll_node *axes = ll_child(root, "sweep");
    if (!axes || axes->type != LL_NODE_LIST)
        return;
    sweep->origin = axes->origin;
    for (int i = 0; i < root->count; i++)
        if (root->children[i]->type == LL_NODE_LIST)
            ll_index_entries(root->children[i], arena);
    int most_keys = axes->count;
    for (int a = 0; a < axes->count; a++)
        if (ll_child(axes->children[a], "vary"))
            most_keys += ll_child(axes->children[a], "vary")->count;
    sweep->axes = LL_NEW(arena, ll_axis, axes->count);
    sweep->keys = LL_NEW(arena, ll_swept_key, most_keys);
    reader self = {root, pins, pin_count, sweep,      LL_NEW(arena, ll_node *, most_keys),
                   1,    0,    arena,     diagnostics};
    for (int a = 0; a < axes->count && !arena->failed; a++)
        read_axis(&self, axes->children[a]);
    if (self.points > LL_MAX_POINTS)
        ll_report_error(diagnostics, axes->origin,
                        "the sweep has %s points, past the limit of %s; split it",
                        ll_format_count(self.points).text, ll_format_count(LL_MAX_POINTS).text);
    else
        sweep->point_count = (int)self.points;
}

const ll_node *ll_value_at(const ll_sweep *sweep, const ll_node *node, int point)
{
    if (!node || !node->swept)
        return node;
    const ll_swept_key *key = &sweep->keys[node->swept - 1];
    return &key->values[ll_axis_place(&sweep->axes[key->axis], point)];
}
