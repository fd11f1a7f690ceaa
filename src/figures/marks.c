#include "src/figures/marks.h"

#include <math.h>

/* Okabe and Ito's colours, dark ones first. Dashes and markers tell them apart in grey too. */
static const struct {
    const char *colour, *dash;
    int marker; /* filled; the one before it is the same shape, open */
} styles[LL_MAX_SERIES] = {{"#0072B2", "solid", 7},          {"#D55E00", "(10,5)", 5},
                           {"#009E73", "(2,4)", 9},          {"#000000", "(12,4,2,4)", 13},
                           {"#CC79A7", "(5,4)", 11},         {"#E69F00", "(18,5)", 15},
                           {"#56B4E9", "(10,4,2,4,2,4)", 7}, {"#777777", "(2,8)", 5}};
_Static_assert((int)LL_MAX_FORMULAS <= (int)LL_MAX_SERIES, "each formula needs a style");

/* Markers' sizes, and the least share of them that a crowded figure keeps. */
static const double filled_size = 0.55, open_size = 1.15, least_size = 0.3;
static const double guide_width = 0.7;

/* As shares: of an axis, and of the room between two subjects. */
static const double level_length = 0.08, arrow_length = 0.07, subject_width = 0.8;

/* Later ones are drawn on top. A formula with no neighbour to join is a short level line. Where a
 * series lacks a formula, a thin guide leads the eye along its markers. */
typedef enum { LINE, GUIDE, EXACT, BAR, POINT, BOUND, MARKS } mark;

typedef struct {
    const ll_plot *plot;
    const ll_range *x, *y;
    ll_buffer *script;
    ll_legend *legend;
    ll_arena *arena;
    bool has[LL_MAX_SERIES][MARKS], any[MARKS];
    bool has_exact_formula[LL_MAX_FORMULAS], has_approximate_formula[LL_MAX_FORMULAS];
    double confidence; /* 0 without intervals, and NaN if they differ in it */
    double size;       /* of the markers, as a share of their usual size */
    double spacing;    /* between the series of one subject */
} painter;

/* In the data file, from 1. The exact chain's column follows the first formula's. */
static int column_of(int formula)
{
    return formula ? 7 + formula : 6;
}

static bool is_drawn(const painter *self, double value)
{
    return self->y->is_log ? value > 0 : !isnan(value);
}

static bool has_formula(const painter *self, int curve, int formula, int i)
{
    return i >= 0 && i < self->plot->sample_count &&
           is_drawn(self, self->plot->curves[curve].samples[i].formulas[formula]);
}

static bool is_alone(const painter *self, int curve, int formula, int i)
{
    return has_formula(self, curve, formula, i) &&
           (self->plot->is_by_subject || (!has_formula(self, curve, formula, i - 1) &&
                                          !has_formula(self, curve, formula, i + 1)));
}

static void find_marks(painter *self, int curve)
{
    const ll_plot *plot = self->plot;
    const bool may_guide =
        !plot->is_by_subject && !plot->meanings.joins_markers && plot->sample_count > 1;
    bool *has = self->has[curve];
    for (int i = 0; i < self->plot->sample_count; i++) {
        const ll_sample *sample = &self->plot->curves[curve].samples[i];
        bool is_bare = true;
        for (int f = 0; f < self->plot->formula_count; f++) {
            is_bare &= isnan(sample->formulas[f]);
            if (!has_formula(self, curve, f, i))
                continue;
            has[LINE] = true;
            self->has_approximate_formula[f] |= sample->is_approximate[f];
            self->has_exact_formula[f] |= !sample->is_approximate[f];
        }
        has[GUIDE] |= may_guide && is_bare && !isnan(fmax(sample->exact, sample->simulated));
        has[EXACT] |= is_drawn(self, sample->exact);
        has[POINT] |= is_drawn(self, sample->simulated);
        has[BAR] |= is_drawn(self, sample->simulated) && !isnan(sample->high);
        has[BOUND] |= !isnan(sample->bound);
        if (!isnan(sample->high) && self->confidence != sample->confidence)
            self->confidence = self->confidence == 0 ? sample->confidence : NAN;
    }
    for (mark kind = 0; kind < MARKS; kind++)
        self->any[kind] |= has[kind];
}

static double shift_of(const painter *self, int curve)
{
    return self->spacing * (curve - (self->plot->curve_count - 1) / 2.0);
}

/* Several formulas differ in dash, and in colour too unless the series need the colours. */
static ll_message line_style(const painter *self, int curve, int formula)
{
    const ll_plot *plot = self->plot;
    if (plot->formula_count == 1)
        return ll_say("ls %d%s", curve + 1, plot->is_by_subject ? " dt solid" : "");
    if (plot->curve_count == 1)
        return ll_say("ls %d", formula + 1);
    return ll_say("ls %d dt %s", curve + 1, styles[formula].dash);
}

/* A single series has no need of its colour for the markers, which stand out in black. */
static const char *marker_colour(const painter *self, mark kind)
{
    const ll_plot *plot = self->plot;
    const bool is_black = plot->curve_count == 1 && !plot->meanings.joins_markers &&
                          (kind != EXACT || plot->formula_count > 1);
    return is_black ? " lc \"black\"" : "";
}

/* Of the sample at place `i`, or with a negative place of them all. */
static void add_level(const painter *self, int curve, int formula, int i)
{
    double width = level_length * self->size * self->size * (self->x->most - self->x->least);
    if (self->spacing)
        width = fmin(width, 0.9 * self->spacing);
    if (self->x->is_log && i >= 0)
        width = self->plot->curves[curve].samples[i].x * self->size / 3;
    ll_buffer_printf(self->script, "    data index %d", curve);
    if (i >= 0)
        ll_buffer_printf(self->script, " every ::%d::%d", i, i);
    ll_buffer_printf(self->script,
                     " using ($1%+g):%d:(%g):(0) with vectors nohead %s notitle, \\\n",
                     shift_of(self, curve) - width / 2, column_of(formula), width,
                     line_style(self, curve, formula).text);
}

static void add_formula(const painter *self, int curve, int formula)
{
    bool has_line = false, has_level = false;
    for (int i = 0; i < self->plot->sample_count; i++) {
        const bool is_level = is_alone(self, curve, formula, i);
        has_line |= !is_level && has_formula(self, curve, formula, i);
        has_level |= is_level;
        if (is_level && !self->plot->is_by_subject)
            add_level(self, curve, formula, i);
    }
    if (has_level && self->plot->is_by_subject)
        add_level(self, curve, formula, -1);
    if (has_line)
        ll_buffer_printf(self->script, "    data index %d using 1:%d with lines %s notitle, \\\n",
                         curve, column_of(formula), line_style(self, curve, formula).text);
}

static void add_markers(const painter *self, int curve, mark kind)
{
    const ll_range *y = self->y;
    ll_buffer *script = self->script;
    const bool is_joined = self->plot->meanings.joins_markers && !self->plot->is_by_subject;
    const char *colour = marker_colour(self, kind);
    const int style = curve + 1;
    ll_buffer_printf(script,
                     shift_of(self, curve) != 0 ? "    data index %d using ($1%+g):"
                                                : "    data index %d using 1:",
                     curve, shift_of(self, curve));
    if (kind == GUIDE)
        ll_buffer_printf(script, "(valid(7) ? $7 : $2) with lines ls %d lw %g", style, guide_width);
    else if (kind == EXACT)
        ll_buffer_printf(script, "7 with %s ls %d pt %d ps %g lw %g%s",
                         is_joined && !self->has[curve][POINT] ? "linespoints" : "points", style,
                         styles[curve].marker - 1, open_size * self->size, (1 + self->size) / 2,
                         colour);
    else if (kind == BAR) /* librsvg refuses a whole image that has a marker of size 0 */
        ll_buffer_printf(
            script, "2:($3 > %.9g ? $3 : %.9g):4 with yerrorbars ls %d dt solid lw 1 ps 0.01%s",
            y->least, y->least, style, colour);
    else if (kind == POINT)
        ll_buffer_printf(script, "2 with %s ls %d%s", is_joined ? "linespoints" : "points", style,
                         colour);
    else
        ll_buffer_printf(script, "5:(0):(-%g * $5) with vectors as %d",
                         y->is_log ? 1 - pow(y->least / y->most, arrow_length) : 1, style);
    ll_buffer_printf(script, " notitle, \\\n");
}

static void add_series_entries(const painter *self)
{
    const ll_plot *plot = self->plot;
    const bool *any = self->any;
    const bool has_line = any[LINE] || any[GUIDE] || plot->meanings.joins_markers;
    for (int c = 0; plot->curve_count > 1 && c < plot->curve_count; c++) {
        ll_message style = ll_say("with %s%s %s", has_line ? "lines" : "",
                                  any[POINT] || any[EXACT] || !has_line ? "points" : "",
                                  any[LINE] ? line_style(self, c, 0).text : "");
        if (!any[LINE])
            ll_describe(&style, "%sls %d%s", style.text, c + 1,
                        any[GUIDE] ? ll_say(" lw %g", guide_width).text : "");
        if (any[EXACT] && !any[POINT])
            ll_describe(&style, "%s pt %d ps %g", style.text, styles[c].marker - 1, open_size);
        ll_add_entry(self->legend, style.text, plot->curves[c].label, self->arena);
    }
    self->legend->series_count = self->legend->count;
}

static void add_formula_entries(const painter *self, const char *colour)
{
    const ll_meanings *meanings = &self->plot->meanings;
    for (int f = 0; f < self->plot->formula_count; f++) {
        const bool is_exact = self->has_exact_formula[f];
        const bool is_approximate = self->has_approximate_formula[f];
        const char *exactness = !is_approximate ? " (exact)"
                                : is_exact      ? " (some approx.)"
                                                : " (approximate)";
        const char *text = ll_arena_printf(
            self->arena, "%s%s", meanings->formulas[f] ? meanings->formulas[f] : "Formula",
            meanings->omits_exactness ? "" : exactness);
        if (text && (is_exact || is_approximate))
            ll_add_entry(self->legend,
                         ll_say("with lines %s%s", line_style(self, 0, f).text, colour).text, text,
                         self->arena);
    }
}

static void add_meaning_entries(const painter *self)
{
    const ll_meanings *meanings = &self->plot->meanings;
    const bool *any = self->any, has_series = self->plot->curve_count > 1;
    const char *black = " lc \"black\"";
    add_formula_entries(self, has_series ? black : "");
    ll_message title = ll_say("%s", meanings->simulated ? meanings->simulated : "Simulation");
    if (any[BAR] && self->confidence > 0)
        ll_describe(&title, "%s, %g%% interval", title.text, 100 * self->confidence);
    else if (any[BAR])
        ll_describe(&title, "%s and interval", title.text);
    if (any[POINT])
        ll_add_entry(self->legend,
                     ll_say("with %s ls 1 lw 1 ps %g%s", any[BAR] ? "yerrorbars" : "points",
                            filled_size, has_series ? black : marker_colour(self, POINT))
                         .text,
                     title.text, self->arena);
    if (any[EXACT])
        ll_add_entry(self->legend,
                     ll_say("with points ls 1 pt %d ps %g lw 1%s", styles[0].marker - 1, open_size,
                            has_series ? black : marker_colour(self, EXACT))
                         .text,
                     meanings->exact ? meanings->exact : "Exact chain", self->arena);
    if (any[GUIDE] && any[LINE])
        ll_add_entry(self->legend, ll_say("with lines lw %g%s", guide_width, black).text,
                     "Joins markers (no formula)", self->arena);
    if (any[BOUND])
        ll_add_entry(self->legend, ll_say("with vectors as %d", LL_MAX_SERIES + 1).text,
                     "Upper bound (no losses)", self->arena);
}

/* The arrow after the last series' is the legend's. */
static void write_styles(const painter *self)
{
    const ll_plot *plot = self->plot;
    for (int s = 0; s < plot->curve_count || s < plot->formula_count; s++)
        ll_buffer_printf(self->script, "set style line %d lc \"%s\" lw 1.6 dt %s pt %d ps %g\n",
                         s + 1, styles[s].colour, styles[s].dash, styles[s].marker,
                         filled_size * self->size);
    for (int c = 0; self->any[BOUND] && c <= plot->curve_count; c++)
        ll_buffer_printf(
            self->script, "set style arrow %d head filled size screen 0.016,20 fixed lc \"%s\"\n",
            c < plot->curve_count ? c + 1 : LL_MAX_SERIES + 1,
            c < plot->curve_count && plot->curve_count > 1 ? styles[c].colour : "black");
    /* By default gnuplot blanks a disc around each error bar's point, and hides what is there. */
    ll_buffer_printf(self->script, "set errorbars %g\nset pointintervalbox 0.01\n", self->size);
}

void ll_write_marks(const ll_plot *plot, const ll_range *x, const ll_range *y, ll_buffer *script,
                    ll_legend *legend, ll_arena *arena)
{
    painter self = {
        .plot = plot, .x = x, .y = y, .script = script, .legend = legend, .arena = arena};
    self.size = fmax(fmin(sqrt((double)LL_MOST_NAMED / plot->sample_count), 1), least_size);
    self.size = round(10 * self.size) / 10;
    self.spacing = plot->is_by_subject && plot->names ? subject_width / plot->curve_count : 0;
    for (int c = 0; c < plot->curve_count; c++)
        find_marks(&self, c);
    write_styles(&self);
    ll_buffer_printf(script, "\nplot \\\n");
    for (int c = 0; c < plot->curve_count; c++)
        for (int f = 0; f < plot->formula_count; f++)
            add_formula(&self, c, f);
    for (mark kind = GUIDE; kind < MARKS; kind++)
        for (int c = 0; c < plot->curve_count; c++)
            if (self.has[c][kind])
                add_markers(&self, c, kind);
    add_series_entries(&self);
    add_meaning_entries(&self);
}
