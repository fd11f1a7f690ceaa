#include "src/report/table_lines.h"

#include "src/report/rounding.h"
#include "src/study/shortlist.h"

#include <math.h>
#include <string.h>

/* A single formula stands before the exact chain, and has its star among the marks. Several follow
 * the chain, each with its own error and star. A column that stays empty takes no room. */
enum { POINT, AXES, SUBJECT = AXES + LL_MAX_AXES, NUMBER, SIMULATED, INTERVAL, ONLY_FORMULA };
enum { EXACT = ONLY_FORMULA + 1, FORMULAS };
enum { VALUE, ERROR, STAR, FORMULA_COLUMNS };
enum { MOST_COLUMNS = FORMULAS + FORMULA_COLUMNS * LL_MOST_METHODS + 1 };
_Static_assert((int)MOST_COLUMNS <= (int)LL_MOST_COLUMNS, "the grid needs more columns");

typedef struct {
    const char *cells[MOST_COLUMNS];
    ll_number_text own[MOST_COLUMNS]; /* for the cells that have no other home */
} line;

static bool has_several(const ll_table *self)
{
    return self->results->formula_count > 1;
}

static int column_of(const ll_table *self, int formula, int part)
{
    return part == VALUE && !has_several(self) ? ONLY_FORMULA
                                               : FORMULAS + FORMULA_COLUMNS * formula + part;
}

static int marks_column(const ll_table *self)
{
    return FORMULAS + FORMULA_COLUMNS * self->results->formula_count;
}

/* Probabilities have one digit before the point, so they line up on the left. */
static void align(ll_table *self, bool is_probability)
{
    char *at = self->alignments;
    const char value = is_probability ? 'l' : 'r';
    memset(at, 'r', (size_t)marks_column(self));
    at[SUBJECT] = 'n';
    at[SIMULATED] = at[EXACT] = value;
    at[INTERVAL] = at[marks_column(self)] = 'j';
    for (int f = 0; f < self->results->formula_count; f++) {
        at[column_of(self, f, VALUE)] = value;
        at[column_of(self, f, STAR)] = 'j';
    }
}

void ll_start_table(ll_table *table, const ll_results *results)
{
    *table = (ll_table){.results = results,
                        .grid.alignments = table->alignments,
                        .has_axis_columns = true,
                        .has_errors = results->is_simulated || results->has_exact};
    for (const ll_point_result *point = results->points;
         point < results->points + results->point_count; point++) {
        for (int f = 0; f < point->formula_count; f++) {
            table->has_formula |= point->formulas[f].method != NULL;
            table->has_tilde |= point->formulas[f].method && !point->formulas[f].is_exact;
        }
    }
    align(table, true);
}

void ll_fit_table(ll_table *table)
{
    ll_grid *grid = &table->grid;
    if (ll_grid_width(grid) > LL_PAGE_WIDTH && table->results->scenario->sweep.axis_count) {
        table->has_axis_columns = false;
        memset(grid->widths, 0, SUBJECT * sizeof *grid->widths);
    }
    /* A long name gets a line of its own, so it does not count. The MRAEs remain. */
    if (has_several(table) &&
        ll_grid_width(grid) - grid->widths[SUBJECT] + LL_LEAST_NAME_WIDTH > LL_PAGE_WIDTH) {
        table->has_errors = false;
        for (int f = 0; f < table->results->formula_count; f++)
            grid->widths[column_of(table, f, ERROR)] = 0;
    }
}

static void clear(const ll_table *self, line *at)
{
    for (int c = 0; c <= marks_column(self); c++)
        at->cells[c] = "";
}

static void put(line *at, int column, ll_number_text text)
{
    at->own[column] = text;
    at->cells[column] = at->own[column].text;
}

static void put_whole(line *at, int column, int number)
{
    snprintf(at->own[column].text, sizeof at->own[column].text, "%d", number);
    at->cells[column] = at->own[column].text;
}

/* With room for a tilde before it, if the table has any. */
static void put_formula(const ll_table *self, line *at, int formula, const char *text,
                        bool is_approximate)
{
    const int column = column_of(self, formula, VALUE);
    const char *start = is_approximate ? "~" : self->has_tilde ? " " : "";
    snprintf(at->own[column].text, sizeof at->own[column].text, "%s%.38s", start, text);
    at->cells[column] = *text ? at->own[column].text : "";
}

void ll_add_table_header(ll_table *table, ll_section section)
{
    const ll_results *results = table->results;
    const ll_sweep *sweep = &results->scenario->sweep;
    line at;
    clear(table, &at);
    align(table, ll_measure_table[section.measure].is_probability);
    for (int a = 0; table->has_axis_columns && a < sweep->axis_count; a++) {
        at.cells[POINT] = "point";
        at.cells[AXES + a] = sweep->axes[a].name;
    }
    at.cells[SUBJECT] = "subject";
    if (ll_is_numbered(section.measure))
        at.cells[NUMBER] = section.measure == LL_MODE_SHARE ? "mode" : "route";
    at.cells[SIMULATED] = results->is_simulated ? "simulated" : "";
    at.cells[EXACT] = results->has_exact ? "exact" : "";
    for (int f = 0; table->has_formula && f < results->formula_count; f++) {
        put_formula(table, &at, f,
                    has_several(table) ? results->methods.listed[f]->name : "analytic", false);
        at.cells[column_of(table, f, ERROR)] =
            table->has_errors && !section.is_change ? "error" : "";
    }
    ll_grid_line(&table->grid, at.cells);
}

static void print_point_heading(ll_table *self, int number)
{
    const ll_sweep *sweep = &self->results->scenario->sweep;
    ll_buffer_clear(&self->text);
    ll_buffer_printf(&self->text, "Point %d", number + 1);
    for (int a = 0; a < sweep->axis_count; a++)
        ll_buffer_printf(&self->text, "%s %s = %s", a ? "," : ":", sweep->axes[a].name,
                         ll_axis_label(&sweep->axes[a], number)->text);
    ll_print_wrapped(self->grid.out, ll_buffer_text(&self->text), 2);
}

static void put_marks(ll_table *self, line *at, const ll_point_result *point,
                      const ll_result_row *row)
{
    ll_letters letters = {0};
    ll_add_row_footnotes(&self->footnotes, self->results, point, row, &letters);
    const bool has_star = !has_several(self) && ll_formula_is_outside(row);
    ll_number_text marks = {""};
    if (*letters.text)
        snprintf(marks.text, sizeof marks.text, "%s [%s]", has_star ? "*" : " ", letters.text);
    put(at, marks_column(self), has_star && !*letters.text ? (ll_number_text){"*"} : marks);
}

static void put_values(ll_table *self, line *at, int number, const ll_result_row *row)
{
    const ll_point_result *point = &self->results->points[number];
    put(at, SIMULATED, ll_round_value(row->simulated));
    put(at, INTERVAL, ll_round_interval(row));
    put(at, EXACT, ll_round_value(row->exact));
    for (int f = 0; f < point->formula_count; f++) {
        const double value = ll_formula_value(point, row, f);
        const double error = ll_relative_error(value, ll_reference_value(self->results, row));
        const bool is_outside = ll_is_outside_interval(row, value);
        put_formula(self, at, f, ll_round_value(value).text, !point->formulas[f].is_exact);
        put(at, column_of(self, f, ERROR), ll_round_percent(self->has_errors ? error : NAN));
        at->cells[column_of(self, f, STAR)] = is_outside && has_several(self) ? "*" : "";
        self->has_star |= is_outside;
    }
    put_marks(self, at, point, row);
}

static void put_changes(ll_table *self, line *at, int number, const ll_result_row *row)
{
    const ll_results *results = self->results;
    const ll_point_result *point = &results->points[number];
    const ll_point_result *base = &results->points[ll_baseline_of(results->baseline, number)];
    const ll_result_row *before = ll_point_row(base, row->row);
    put(at, SIMULATED, ll_round_change(row->change));
    put(at, INTERVAL, ll_round_change_interval(row));
    put(at, EXACT, ll_round_change(before ? row->exact - before->exact : NAN));
    for (int f = 0; before && f < point->formula_count; f++) {
        const double change = ll_formula_value(point, row, f) - ll_formula_value(base, before, f);
        put_formula(self, at, f, ll_round_change(change).text,
                    !point->formulas[f].is_exact || !base->formulas[f].is_exact);
    }
    at->cells[marks_column(self)] = ll_change_verdict(row);
    self->has_verdict = true;
}

void ll_add_table_row(ll_table *table, ll_section section, int point, const ll_result_row *row,
                      bool is_first)
{
    const ll_sweep *sweep = &table->results->scenario->sweep;
    line at;
    clear(table, &at);
    for (int a = 0; is_first && table->has_axis_columns && a < sweep->axis_count; a++) {
        put_whole(&at, POINT, point + 1);
        at.cells[AXES + a] = ll_axis_label(&sweep->axes[a], point)->text;
    }
    if (is_first && !table->has_axis_columns && table->grid.out)
        print_point_heading(table, point);
    at.cells[SUBJECT] = row->row.subject;
    if (ll_is_numbered(section.measure))
        put_whole(&at, NUMBER, row->row.mode);
    (section.is_change ? put_changes : put_values)(table, &at, point, row);
    ll_grid_line(&table->grid, at.cells);
}
