#include "src/config/sweep.h"

#include "src/config/limits.h"
#include "src/config/path.h"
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
    ll_targets *targets; /* of each of the sweep's keys */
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

/* The node that a --set gave in place of this one: itself, or the class's traffic by another key.
 */
static const ll_node *pinned_for(const ll_target *target)
{
    for (int i = 0; target->key->is_traffic && i < target->parent->count; i++) {
        const ll_node *rival = target->parent->children[i];
        if (rival->is_pinned && ll_find_key(target->parent_key, rival->key)->is_traffic)
            return rival;
    }
    return target->node->is_pinned ? target->node : NULL;
}

/* Whether something inside the node is swept or pinned, and would be lost if the node varied. */
static bool holds_chosen_key(const ll_node *node)
{
    for (int i = 0; i < node->count; i++) {
        const ll_node *child = node->children[i];
        if (child->swept || child->is_pinned || holds_chosen_key(child))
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
    else if (!pinned_for(target) && holds_chosen_key(target->node))
        ll_report_error(self->diagnostics, path->origin,
                        "the whole of %s is swept, so no key inside it can be swept or set; sweep "
                        "those keys one by one",
                        path->text);
    else
        return true;
    return false;
}

/* The nodes that a swept key varies: none after an error, or if all are pinned. */
static ll_targets find_free_targets(const reader *self, const ll_node *path)
{
    const ll_targets all = ll_find_targets(self->root, path->text, false, path->origin, self->arena,
                                           self->diagnostics);
    int count = 0;
    for (int t = 0; t < all.count; t++) {
        const ll_target *target = &all.each[t];
        if (!can_vary(self, target, path))
            return (ll_targets){0};
        const ll_node *pinned = pinned_for(target);
        if (!pinned)
            all.each[count++] = *target;
        else if (pinned != target->node)
            ll_remove_child(target->parent, target->key->name);
    }
    return (ll_targets){all.each, count};
}

static void read_key(reader *self, const ll_node *group, const ll_node *axis_node, ll_axis *axis)
{
    const ll_node *path = ll_child(group, "key");
    if (!path && group->type == LL_NODE_GROUP)
        ll_report_error(self->diagnostics, group->origin,
                        "this part of the sweep has no key; write key = \"link.capacity\";");
    const ll_targets targets =
        path && path->type == LL_NODE_TEXT ? find_free_targets(self, path) : (ll_targets){0};
    if (!targets.count)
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
    if (self->values > LL_MAX_SWEPT_VALUES) {
        ll_report_error(self->diagnostics, axis_node->origin,
                        "the sweep is past the limit of %d values; split it", LL_MAX_SWEPT_VALUES);
        return;
    }
    ll_node *values = ll_list_values(group, count, self->arena);
    if (!values)
        return;
    for (int i = 0; i < count; i++) {
        values[i].key = targets.each->node->key;
        ll_check_node(&values[i], targets.each->key, self->arena, self->diagnostics);
        if (values[i].type == LL_NODE_REFUSED && !ll_child(group, "values"))
            return; /* a range's later values would fail alike */
    }
    ll_sweep *sweep = self->sweep;
    self->targets[sweep->key_count] = targets;
    sweep->keys[sweep->key_count++] = (ll_swept_key){path->text, sweep->axis_count, values};
    for (int t = 0; t < targets.count; t++) {
        targets.each[t].node->swept = sweep->key_count;
        ll_drop_rivals(&targets.each[t]);
    }
    axis->key_count++;
}

/* True if a --set picked one of the axis's points, whose values are then the tree's own. */
static bool pick_point(reader *self, const ll_axis *axis)
{
    const ll_pin *pin = NULL;
    for (int i = 0; i < self->pin_count; i++)
        if (strcmp(self->pins[i].axis, axis->name) == 0)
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
        for (int t = 0; t < self->targets[key].count; t++)
            *self->targets[key].each[t].node =
                ll_copy_node(&self->sweep->keys[key].values[place], self->arena);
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
    ll_label_axis(&axis, ll_child(node, "labels"), self->arena, self->diagnostics);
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
    reader self = {root, pins, pin_count, sweep,      LL_NEW(arena, ll_targets, most_keys),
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
