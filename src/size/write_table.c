/* A sizing for people: a line for each point of a sweep, or one point in full. */
#include "src/size/remarks.h"

#include "src/report/grid.h"
#include "src/report/rounding.h"
#include "src/truth/writing.h"

#include <math.h>
#include <string.h>

/* A longer list of classes or settings is cut to its first few. */
enum { LONGEST_LIST = 30, SHORT_LIST = 10, MOST_SETTING_COLUMNS = 4 };

typedef struct {
    const ll_sizing *sizing;
    FILE *out;
    bool shows_all;
    ll_buffer text;
} table;

static const char *heading_of(const ll_sizing *sizing)
{
    static const char *const headings[LL_SIZE_GOALS] = {
        [LL_FOR_CAPACITY] = "The least capacity that meets every target",
        [LL_FOR_LOAD] = "The largest factor on all loads that meets every target",
        [LL_FOR_RESERVATION] = "The reservations that meet every target on the least capacity",
        [LL_FOR_OFFERED] = "The offered traffic that gives the carried loads",
        [LL_FOR_SOURCES] = "The most sources that meet every target"};
    const ll_size_goal goal = sizing->question.goal;
    return goal == LL_FOR_RESERVATION && !sizing->answers->has_targets
               ? "The reservations that equalise blocking"
               : headings[goal];
}

static ll_number_text target_of(const ll_sized_class *class)
{
    ll_number_text target = {""};
    if (class->target > 0)
        snprintf(target.text, sizeof target.text, "%g", class->target);
    return target;
}

static const char *truth_of(const ll_size_answer *answer)
{
    return answer->is_simulated ? "simulation" : "exact chain";
}

static ll_message method_of(const ll_size_answer *answer)
{
    if (!answer->is_by_formula)
        return ll_say("%s", truth_of(answer));
    return ll_say("%s (%s)", answer->method, answer->is_exact ? "exact" : "approximate");
}

static int shown_of(const table *self, int count)
{
    return self->shows_all || count <= LONGEST_LIST ? count : SHORT_LIST;
}

/* The tightest class after this one, which may be NULL. Ties go by place. */
static const ll_sized_class *next_tightest(const ll_size_answer *answer, const ll_sized_class *last)
{
    const double ceiling = last ? ll_tightness(answer, last) : INFINITY;
    const ll_sized_class *next = NULL;
    for (int c = 0; c < answer->class_count; c++) {
        const ll_sized_class *class = &answer->classes[c];
        const double tightness = ll_tightness(answer, class);
        const bool is_after = tightness < ceiling || (tightness == ceiling && class > last);
        if (is_after && (!next || tightness > ll_tightness(answer, next)))
            next = class;
    }
    return next;
}

static void add_classes(const table *self, const ll_size_answer *answer, ll_grid *grid)
{
    const bool has_method = answer->is_by_formula || !answer->is_simulated;
    const ll_message method = method_of(answer);
    ll_grid_line(grid, (const char *[]){"call congestion", answer->has_targets ? "target" : "",
                                        has_method ? method.text : "",
                                        answer->has_truth ? truth_of(answer) : "", "", ""});
    const int shown = shown_of(self, answer->class_count);
    const ll_sized_class *class = NULL;
    for (int c = 0; c < shown; c++) {
        class = shown < answer->class_count ? next_tightest(answer, class) : &answer->classes[c];
        const ll_number_text target = target_of(class);
        const ll_number_text blocking = ll_round_value(has_method ? class->blocking : NAN);
        const ll_number_text truth = ll_round_value(ll_true_value(&class->truth));
        const ll_number_text interval = ll_round_interval(&class->truth);
        ll_grid_line(grid, (const char *[]){class->name, target.text, blocking.text, truth.text,
                                            interval.text, ll_verdict_word(class->verdict)});
    }
}

static void print_settings(table *self, int point)
{
    const ll_size_answer *answer = &self->sizing->answers[point];
    const ll_setting_list *settings = &answer->settings;
    ll_buffer *text = &self->text;
    ll_name_point(&self->sizing->scenario->sweep, point, text);
    const int shown = shown_of(self, settings->count);
    for (int s = 0; s < shown; s++) {
        const ll_setting *setting = &settings->entries[s];
        ll_buffer_printf(text, "%s  %s = %s", text->size ? "\n" : "", setting->key,
                         ll_show_setting(setting->value).text);
        const double first = ll_setting_value(&answer->first.settings, setting->key);
        if (!isnan(first) && first != setting->value)
            ll_buffer_printf(text, " (the formula gives %s)", ll_show_setting(first).text);
    }
    if (shown < settings->count)
        ll_buffer_printf(text, "\n  and %d more; --all shows them", settings->count - shown);
    ll_print_paragraph(self->out, text);
}

static void print_point(table *self, int point)
{
    const ll_size_answer *answer = &self->sizing->answers[point];
    print_settings(self, point);
    ll_grid grid = {.alignments = "nrrrjl"};
    add_classes(self, answer, &grid);
    grid.out = self->out;
    fputc('\n', self->out);
    add_classes(self, answer, &grid);
    const int hidden = answer->class_count - shown_of(self, answer->class_count);
    if (hidden)
        fprintf(self->out, "  and %d more that are %s; --all shows them\n", hidden,
                answer->has_targets ? "further within their targets, or have none"
                                    : "blocked less");
    ll_list_size_warnings(self->sizing, point, true, &self->text);
    ll_list_size_remarks(self->sizing, point, &self->text);
    ll_print_paragraph(self->out, &self->text);
}

/* A sweep's columns: the point, the axes, some settings, and then these. */
enum { FORMULA, CLASS, BLOCKING, INTERVAL, SOURCE, VERDICT, LAST_COLUMNS };
#define LAST_ALIGNMENTS "rnrjll"
_Static_assert(1 + LL_MAX_AXES + MOST_SETTING_COLUMNS + LAST_COLUMNS <= LL_MOST_COLUMNS,
               "a grid has room for every column");

typedef struct {
    const char *keys[MOST_SETTING_COLUMNS];
    int key_count;
    bool has_formula; /* some point's answer is not the formula's */
    char alignments[LL_MOST_COLUMNS + 1];
} layout;

static void add_sweep_heading(const ll_sweep *sweep, const layout *columns, bool has_targets,
                              ll_grid *grid)
{
    const char *cells[LL_MOST_COLUMNS] = {"point"}, **cell = cells + 1;
    for (int a = 0; a < sweep->axis_count; a++)
        *cell++ = sweep->axes[a].name;
    for (int s = 0; s < columns->key_count; s++)
        *cell++ = columns->keys[s];
    cell[FORMULA] = columns->has_formula ? "formula" : "";
    cell[CLASS] = has_targets ? "tightest" : "worst";
    cell[BLOCKING] = "blocking";
    cell[SOURCE] = "by";
    cell[INTERVAL] = cell[VERDICT] = "";
    ll_grid_line(grid, cells);
}

static void add_sweep_line(const ll_sizing *sizing, const layout *columns, int point, ll_grid *grid)
{
    const ll_sweep *sweep = &sizing->scenario->sweep;
    const ll_size_answer *answer = &sizing->answers[point];
    const ll_number_text number = ll_format_number(point + 1);
    const char *cells[LL_MOST_COLUMNS] = {number.text}, **cell = cells + 1;
    for (int a = 0; a < sweep->axis_count; a++)
        *cell++ = ll_axis_label(&sweep->axes[a], point)->text;
    ll_number_text values[MOST_SETTING_COLUMNS];
    for (int s = 0; s < columns->key_count; s++) {
        values[s] = ll_show_setting(ll_setting_value(&answer->settings, columns->keys[s]));
        *cell++ = values[s].text;
    }
    const ll_sized_class *class = ll_tightest_class(answer);
    const ll_setting_list *by_formula = columns->has_formula ? ll_formula_settings(answer) : NULL;
    const ll_number_text first =
        ll_show_setting(by_formula ? ll_setting_value(by_formula, columns->keys[0]) : NAN);
    const ll_number_text blocking = ll_round_value(ll_best_blocking(class));
    const ll_number_text interval = ll_round_interval(&class->truth);
    cell[FORMULA] = first.text;
    cell[CLASS] = class->name;
    cell[BLOCKING] = blocking.text;
    cell[INTERVAL] = interval.text;
    cell[SOURCE] = answer->is_by_formula && !answer->has_truth ? answer->method : truth_of(answer);
    cell[VERDICT] = ll_verdict_word(class->verdict);
    ll_grid_line(grid, cells);
}

static void add_sweep(const ll_sizing *sizing, const layout *columns, ll_grid *grid)
{
    add_sweep_heading(&sizing->scenario->sweep, columns, sizing->answers->has_targets, grid);
    for (int p = 0; p < sizing->point_count && !(grid->out && ferror(grid->out)); p++)
        add_sweep_line(sizing, columns, p, grid);
}

/* The leading setting, and as many others as fit the page. */
static ll_grid lay_out(const ll_sizing *sizing, layout *columns)
{
    const ll_setting_list *settings = &sizing->answers->settings;
    *columns = (layout){.keys = {settings->entries[settings->leading].key}, .key_count = 1};
    for (int s = 0; s < settings->count && columns->key_count < MOST_SETTING_COLUMNS; s++)
        if (s != settings->leading)
            columns->keys[columns->key_count++] = settings->entries[s].key;
    for (int p = 0; p < sizing->point_count; p++)
        columns->has_formula |= sizing->answers[p].first.settings.count > 0;
    for (;; columns->key_count--) {
        const int numbers = 1 + sizing->scenario->sweep.axis_count + columns->key_count;
        memset(columns->alignments, 'r', (size_t)numbers);
        memcpy(columns->alignments + numbers, LAST_ALIGNMENTS, sizeof LAST_ALIGNMENTS);
        ll_grid grid = {.alignments = columns->alignments};
        add_sweep(sizing, columns, &grid);
        if (columns->key_count == 1 || ll_grid_width(&grid) <= LL_PAGE_WIDTH)
            return grid;
    }
}

static void print_sweep(table *self)
{
    const ll_sizing *sizing = self->sizing;
    layout columns;
    ll_grid grid = lay_out(sizing, &columns);
    grid.out = self->out;
    fputc('\n', self->out);
    add_sweep(sizing, &columns, &grid);
    ll_list_all_size_warnings(sizing, false, &self->text);
    ll_print_paragraph(self->out, &self->text);
    if (columns.has_formula)
        ll_buffer_printf(&self->text, "Where the formula's answer failed its check, the search "
                                      "went on to the confirmed one.\n");
    ll_buffer_printf(&self->text, "--all shows every class, %sand how each answer was found.\n",
                     columns.key_count < sizing->answers->settings.count ? "every key, " : "");
    ll_print_paragraph(self->out, &self->text);
}

ll_status ll_write_sizing_table(FILE *out, const void *content, ll_error *error)
{
    const ll_sizing *sizing = content;
    table self = {sizing, out, ll_option_value(sizing->options, "all") != NULL, {0}};
    ll_print_wrapped(out, sizing->scenario->title, 2);
    fprintf(out, "%s\n", heading_of(sizing));
    if (sizing->point_count > 1 && !self.shows_all)
        print_sweep(&self);
    else
        for (int p = 0; p < sizing->point_count && !ferror(out); p++)
            print_point(&self, p);
    const bool failed = self.text.failed;
    ll_buffer_free(&self.text);
    return failed ? ll_no_memory(error) : LL_OK;
}
