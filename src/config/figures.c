#include "src/config/figures.h"

#include "src/config/keys.h"
#include "src/text/number.h"
#include "src/text/suggest.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define REFUSE(node, ...) ll_report_error(self->diagnostics, (node)->origin, __VA_ARGS__)

typedef struct {
    ll_scenario *scenario;
    const ll_system *system; /* of the first point: a sweep changes no names */
    ll_diagnostics *diagnostics;
    bool is_left_out;
} reader;

bool ll_stands_for_measure(const ll_row *row, ll_measure measure, int mode)
{
    /* These two come and go with compression. */
    if (measure == LL_SERVICE_TIME || measure == LL_GRANTED_BANDWIDTH)
        return row->of == LL_OF_CLASS && row->measure == LL_CALL_CONGESTION;
    return row->measure == measure && row->mode == mode;
}

static const char *text_of(const ll_node *group, const char *key)
{
    const ll_node *node = ll_child(group, key);
    return node ? node->text : NULL;
}

static int choice_of(const ll_node *node, const char *key)
{
    return ll_word_place(ll_find_key(ll_find_key(&ll_scenario_key, "figures"), key), node->text);
}

static bool read_measure(reader *self, const ll_node *node, ll_suggestion *others,
                         ll_figure_request *figure)
{
    const ll_system *system = self->system;
    for (int r = 0; r < system->row_count; r++) {
        if (strcasecmp(system->rows[r].name, node->text) == 0) {
            figure->measure = system->rows[r].measure;
            figure->mode = system->rows[r].mode;
            return true;
        }
    }
    for (ll_measure measure = 0; measure < LL_MEASURES; measure++) {
        int r = 0;
        while (r < system->row_count && !ll_stands_for_measure(&system->rows[r], measure, 0))
            r++;
        if (r == system->row_count)
            continue;
        const char *name =
            ll_is_numbered(measure) ? system->rows[r].name : ll_measure_table[measure].name;
        figure->measure = measure;
        if (strcasecmp(name, node->text) == 0)
            return true;
        ll_offer(others, name);
    }
    REFUSE(node, "this system has no measure '%.80s'; %s", node->text, ll_advice(others).text);
    return false;
}

static bool read_quantity(reader *self, const ll_node *group, ll_figure_request *figure)
{
    const ll_node *measure = ll_child(group, "measure"), *of = ll_child(group, "of");
    const bool is_mrae = measure && strcasecmp(measure->text, "mrae") == 0;
    figure->is_change = measure && strcasecmp(measure->text, "change") == 0;
    if (is_mrae || figure->is_change) {
        figure->kind = is_mrae ? LL_FIGURE_OF_MRAE : LL_FIGURE_OF_ROWS;
        if (of && !read_measure(self, of, &(ll_suggestion){.word = of->text}, figure))
            return false;
        if (of && is_mrae && !ll_is_scored(figure->measure))
            REFUSE(of, "%.80s enters no MRAE; choose another measure", of->text);
        return true;
    }
    if (of)
        REFUSE(of, "'of' belongs to measure = \"mrae\" or \"change\"; remove it");
    if (!measure)
        return true;
    if (strcasecmp(measure->text, "occupancy") == 0) {
        figure->kind = LL_FIGURE_OF_OCCUPANCY;
        if (!ll_is_one_link(self->system))
            REFUSE(measure, "only one link with classes has an occupancy distribution; "
                            "draw \"utilization\"");
        return true;
    }
    ll_suggestion others = {.word = measure->text};
    ll_offer(&others, "mrae");
    ll_offer(&others, "change");
    ll_offer(&others, "occupancy");
    return read_measure(self, measure, &others, figure);
}

static void read_subjects(reader *self, const ll_node *list, ll_figure_request *figure)
{
    if (figure->kind != LL_FIGURE_OF_ROWS) {
        REFUSE(list, "the MRAE and the occupancy are of the whole system; remove 'subject'");
        return;
    }
    ll_arena *arena = &self->scenario->arena;
    ll_row *subjects = LL_NEW(arena, ll_row, list->count);
    figure->subjects = subjects;
    for (int i = 0; subjects && i < list->count; i++) {
        const ll_node *name = list->children[i];
        ll_suggestion others = {.word = name->text};
        const ll_row *found = NULL;
        for (int r = 0; r < self->system->row_count && !found; r++) {
            const ll_row *row = &self->system->rows[r];
            if (!ll_stands_for_measure(row, ll_measure_for(row->of, figure->measure), figure->mode))
                continue;
            found = strcmp(row->subject, name->text) == 0 ? row : NULL;
            ll_offer(&others, row->subject);
        }
        if (found)
            subjects[figure->subject_count++] =
                (ll_row){.subject = name->text, .of = found->of, .index = found->index};
        else
            REFUSE(name, "no subject '%.80s' has the measure %s; %s", name->text,
                   ll_measure_table[figure->measure].name, ll_advice(&others).text);
    }
}

/* Whether the file may have this axis, though --set holds it still or replaced the sweep. */
static bool is_held(const reader *self, const char *name)
{
    const ll_node *axes = ll_child(self->scenario->root, "sweep");
    for (int a = 0; axes && a < axes->count; a++) {
        const ll_node *axis = axes->children[a], *vary = ll_child(axis, "vary");
        const char *own = text_of(axis, "name");
        const char *key = text_of(vary && vary->count == 1 ? vary->children[0] : axis, "key");
        if ((own && strcmp(own, name) == 0) || (key && strcmp(key, name) == 0))
            return true;
    }
    return axes && !axes->origin.line;
}

/* If so, another axis may have become the first. */
static bool has_lost_an_axis(const ll_scenario *scenario)
{
    const ll_node *axes = ll_child(scenario->root, "sweep");
    return !axes->origin.line || axes->count > scenario->sweep.axis_count;
}

static int find_axis(reader *self, const ll_node *name)
{
    const ll_sweep *sweep = &self->scenario->sweep;
    ll_suggestion others = {.word = name->text};
    for (int a = 0; a < sweep->axis_count; a++) {
        const ll_axis *axis = &sweep->axes[a];
        if (strcmp(axis->name, name->text) == 0 ||
            (axis->key_count == 1 && strcmp(axis->keys[0].path, name->text) == 0))
            return a;
        ll_offer(&others, axis->name);
    }
    if (!is_held(self, name->text))
        REFUSE(name, "the sweep has no axis '%.80s'; %s", name->text, ll_advice(&others).text);
    return LL_NO_AXIS;
}

static void read_x(reader *self, const ll_node *x, ll_figure_request *figure)
{
    const bool has_own_x = figure->kind == LL_FIGURE_OF_OCCUPANCY;
    figure->x = self->scenario->sweep.axis_count && !has_own_x ? 0 : LL_NO_AXIS;
    if (!x)
        return;
    if (has_own_x) {
        REFUSE(x, "the occupancy is its figure's x; remove 'x'");
    } else if (strcmp(x->text, "subject") != 0) {
        figure->x = find_axis(self, x);
        self->is_left_out |= figure->x == LL_NO_AXIS;
    } else if (figure->kind == LL_FIGURE_OF_MRAE) {
        REFUSE(x, "the MRAE is a mean over the subjects; draw it along an axis of the sweep");
    } else {
        figure->x = LL_NO_AXIS;
    }
}

static void read_values(reader *self, const ll_node *group, const ll_axis *axis,
                        ll_axis_choice *choice)
{
    const ll_node *values = ll_child(group, "values"), *labels = ll_child(group, "labels");
    const int count = values ? values->count : axis->count;
    if (values && !count)
        REFUSE(values, "values is empty; list some, or remove it to draw them all");
    if (labels && labels->count != count)
        REFUSE(labels, "there are %d labels for %d values; give one for each", labels->count,
               count);
    int *places = values ? LL_NEW(&self->scenario->arena, int, count) : NULL;
    *choice = (ll_axis_choice){.places = places, .place_count = count};
    for (int i = 0; places && i < count; i++) {
        const ll_node *value = values->children[i];
        places[i] = ll_find_axis_place(axis, value->text);
        if (places[i] == axis->count)
            REFUSE(value, "the axis %s has no value %.60s; give one of its values (%s to %s)",
                   axis->name, value->text, axis->labels[0].text,
                   axis->labels[axis->count - 1].text);
    }
    if (labels)
        choice->labels = LL_NEW(&self->scenario->arena, const char *, labels->count);
    for (int i = 0; labels && choice->labels && i < labels->count; i++)
        choice->labels[i] = labels->children[i]->text;
}

static void read_series(reader *self, const ll_node *list, ll_figure_request *figure)
{
    const ll_sweep *sweep = &self->scenario->sweep;
    for (int a = 0; a < sweep->axis_count; a++)
        figure->axes[a].splits = a != figure->x;
    for (int i = 0; i < list->count; i++) {
        const ll_node *group = list->children[i], *name = ll_child(group, "axis");
        if (!name) {
            REFUSE(group, "this series has no axis; write axis = \"its name\";");
            continue;
        }
        const int a = find_axis(self, name);
        if (a == LL_NO_AXIS) /* its title might name a value that was not run */
            self->is_left_out |= ll_child(group, "values") != NULL;
        else if (figure->axes[a].splits)
            read_values(self, group, &sweep->axes[a], &figure->axes[a]);
        else if (a == figure->x && !has_lost_an_axis(self->scenario))
            REFUSE(name, "%s is this figure's x; name another axis, or choose another x",
                   name->text);
        else if (a == figure->x)
            self->is_left_out = true;
        else
            REFUSE(name, "%s is in 'series' twice; keep one", name->text);
    }
}

static void read_shown(reader *self, const ll_node *list, ll_figure_request *figure)
{
    for (int answer = 0; answer < LL_ANSWERS; answer++)
        figure->hides[answer] = list->count > 0;
    for (int i = 0; i < list->count; i++) {
        const int answer = choice_of(list->children[i], "show");
        if (answer >= 0)
            figure->hides[answer] = false;
        else
            REFUSE(list->children[i], "cannot show '%.60s'; use simulated, analytic or exact",
                   list->children[i]->text);
    }
}

/* False for "auto". */
static bool read_end(reader *self, const ll_node *end, double *value)
{
    static const double largest = 1e290; /* gnuplot's arithmetic fails beyond it */
    if (strcasecmp(end->text, "auto") == 0)
        return false;
    if (ll_parse_number(end->text, value) && fabs(*value) <= largest)
        return true;
    REFUSE(end, "an axis cannot end at '%.60s'; write a number or \"auto\"", end->text);
    return false;
}

static ll_axis_ends read_ends(reader *self, const ll_node *list)
{
    ll_axis_ends ends = {0};
    if (list && list->count != 2) {
        REFUSE(list, "%s needs two ends; write [0, 10], or (0, \"auto\")", list->key);
    } else if (list) {
        ends.has_least = read_end(self, list->children[0], &ends.least);
        ends.has_most = read_end(self, list->children[1], &ends.most);
        if (ends.has_least && ends.has_most && ends.least >= ends.most)
            REFUSE(list, "%s must rise; write its lower end first", list->key);
    }
    return ends;
}

static void read_ranges(reader *self, const ll_node *group, ll_figure_request *figure)
{
    const ll_node *y = ll_child(group, "y_range");
    figure->x_ends = read_ends(self, ll_child(group, "x_range"));
    const ll_axis_ends ends = figure->y_ends = read_ends(self, y);
    if (figure->scale == LL_SCALE_LOG && figure->is_change)
        REFUSE(group, "a change may be negative, so it has no logarithmic axis; remove scale");
    else if (figure->scale == LL_SCALE_LOG &&
             ((ends.has_least && ends.least <= 0) || (ends.has_most && ends.most <= 0)))
        REFUSE(y, "a logarithmic axis has no place for 0 or less; raise y_range, or remove scale");
}

static void read_figure(reader *self, const ll_node *group, ll_figure_request *figure)
{
    *figure = (ll_figure_request){.name = text_of(group, "name"),
                                  .title = text_of(group, "title"),
                                  .x_label = text_of(group, "x_label"),
                                  .y_label = text_of(group, "y_label")};
    const ll_node *subjects = ll_child(group, "subject"), *series = ll_child(group, "series");
    const ll_node *scale = ll_child(group, "scale"), *shown = ll_child(group, "show");
    if (read_quantity(self, group, figure) && subjects)
        read_subjects(self, subjects, figure);
    read_x(self, ll_child(group, "x"), figure);
    if (series)
        read_series(self, series, figure);
    if (scale)
        figure->scale = (ll_scale)choice_of(scale, "scale");
    read_ranges(self, group, figure);
    if (shown)
        read_shown(self, shown, figure);
    if (figure->kind != LL_FIGURE_OF_MRAE || self->scenario->sweep.axis_count)
        return;
    self->is_left_out = true;
    if (!ll_child(self->scenario->root, "sweep"))
        REFUSE(group, "the MRAE is drawn along a sweep; add one, or remove this figure");
}

void ll_read_figures(ll_scenario *scenario, ll_diagnostics *diagnostics)
{
    const ll_node *list = ll_child(scenario->root, "figures");
    if (!list || ll_diagnostics_status(diagnostics) != LL_OK)
        return;
    ll_system system;
    ll_settings settings;
    ll_error error;
    const ll_status status = ll_scenario_point(scenario, 0, &system, &settings, &error);
    ll_figure_request *figures = LL_NEW(&scenario->arena, ll_figure_request, list->count);
    if (ll_report_status(diagnostics, list->origin, status, &error) && figures) {
        for (int i = 0; i < list->count; i++) {
            reader self = {scenario, &system, diagnostics, false};
            read_figure(&self, list->children[i], &figures[scenario->figure_count]);
            scenario->figure_count += !self.is_left_out;
        }
        scenario->figures = scenario->figure_count || !list->count ? figures : NULL;
    }
    ll_system_free(&system);
}
