#include "src/figures/marks.h"

#include "src/figures/quote.h"
#include "src/text/unicode.h"

#include <math.h>

/* In characters: the most that a legend of two columns has room for. */
enum { NARROW_LEGEND = 24 };

/* Okabe and Ito's colours, dark ones first. Dashes and markers tell them apart in grey too. */
static const struct {
    const char *colour, *dash;
    int marker; /* filled; the one before it is the same shape, open */
} styles[LL_MAX_SERIES] = {{"#0072B2", "solid", 7},          {"#D55E00", "(10,5)", 5},
                           {"#009E73", "(2,4)", 9},          {"#000000", "(12,4,2,4)", 13},
                           {"#CC79A7", "(5,4)", 11},         {"#E69F00", "(18,5)", 15},
                           {"#56B4E9", "(10,4,2,4,2,4)", 7}, {"#777777", "(2,8)", 5}};

/* Later ones are drawn on top. A formula with no neighbour to join is a short level line. */
typedef enum { LINE, LEVEL, EXACT, BAR, POINT, BOUND, MARKS } mark;

typedef struct {
    const ll_plot *plot;
    const ll_range *x, *y;
    ll_buffer *script;
    bool has[LL_MAX_SERIES][MARKS], any[MARKS];
    double size;    /* of the markers */
    double spacing; /* between the series of one subject */
    ll_legend legend;
    int entries;
} painter;

static bool is_drawn(const painter *self, double value)
{
    return self->y->is_log ? value >= self->y->least : !isnan(value);
}

static bool has_formula(const painter *self, const ll_sample *samples, int i)
{
    return i >= 0 && i < self->plot->sample_count && is_drawn(self, samples[i].values[LL_ANALYTIC]);
}

static bool is_alone(const painter *self, const ll_sample *samples, int i)
{
    return has_formula(self, samples, i) &&
           (self->plot->is_by_subject ||
            (!has_formula(self, samples, i - 1) && !has_formula(self, samples, i + 1)));
}

static void find_marks(painter *self, int curve)
{
    const ll_sample *samples = self->plot->curves[curve].samples;
    bool *has = self->has[curve];
    for (int i = 0; i < self->plot->sample_count; i++) {
        has[is_alone(self, samples, i) ? LEVEL : LINE] |= has_formula(self, samples, i);
        has[EXACT] |= is_drawn(self, samples[i].values[LL_EXACT]);
        has[POINT] |= is_drawn(self, samples[i].values[LL_SIMULATED]);
        has[BAR] |= is_drawn(self, samples[i].values[LL_SIMULATED]) && !isnan(samples[i].high);
        has[BOUND] |= !isnan(samples[i].bound);
    }
    for (mark kind = 0; kind < MARKS; kind++)
        self->any[kind] |= has[kind];
}

static double shift_of(const painter *self, int curve)
{
    return self->spacing * (curve - (self->plot->curve_count - 1) / 2.0);
}

static void add_levels(const painter *self, int curve)
{
    const ll_plot *plot = self->plot;
    const ll_sample *samples = plot->curves[curve].samples;
    double width = 0.08 * self->size * self->size * (self->x->most - self->x->least);
    width = self->spacing ? fmin(width, 0.9 * self->spacing) : width;
    for (int i = 0; i < (plot->is_by_subject ? 1 : plot->sample_count); i++) {
        if (!plot->is_by_subject && !is_alone(self, samples, i))
            continue;
        width = self->x->is_log ? samples[i].x * self->size / 3 : width;
        ll_buffer_printf(self->script, "    data index %d", curve);
        if (!plot->is_by_subject)
            ll_buffer_printf(self->script, " every ::%d::%d", i, i);
        ll_buffer_printf(
            self->script,
            " using ($1%+g):6:(%g):(0) with vectors nohead lc \"%s\" lw 1.6 notitle, \\\n",
            shift_of(self, curve) - width / 2, width, styles[curve].colour);
    }
}

static void add_layer(const painter *self, int curve, mark kind)
{
    const ll_range *y = self->y;
    ll_buffer *script = self->script;
    const bool is_joined = self->plot->kind == LL_FIGURE_OF_MRAE;
    /* A single series has no need of its colour for the simulation, which stands out in black. */
    const char *colour = self->plot->curve_count == 1 && !is_joined ? " lc \"black\"" : "";
    const int style = curve + 1;
    if (kind == LEVEL) {
        add_levels(self, curve);
        return;
    }
    ll_buffer_printf(script,
                     self->spacing && self->plot->curve_count > 1
                         ? "    data index %d using ($1%+g):"
                         : "    data index %d using 1:",
                     curve, shift_of(self, curve));
    if (kind == LINE)
        ll_buffer_printf(script, "6 with lines ls %d", style);
    else if (kind == EXACT)
        ll_buffer_printf(script, "7 with %s ls %d pt %d ps %g lw %g",
                         is_joined && !self->has[curve][POINT] ? "linespoints" : "points", style,
                         styles[curve].marker - 1, 1.15 * self->size, 0.5 + 0.5 * self->size);
    else if (kind == BAR) /* librsvg refuses a whole image that has a marker of size 0 */
        ll_buffer_printf(script,
                         "2:($3 > %g ? $3 : %g):4 with yerrorbars ls %d dt solid lw 1 ps 0.01%s",
                         y->least, y->least, style, colour);
    else if (kind == POINT)
        ll_buffer_printf(script, "2 with %s ls %d%s", is_joined ? "linespoints" : "points", style,
                         colour);
    else
        ll_buffer_printf(script, "5:(0):(-%g * $5) with vectors as %d",
                         y->is_log ? 1 - pow(y->least / y->most, 0.07) : 1, style);
    ll_buffer_printf(script, " notitle, \\\n");
}

static void add_entry(painter *self, const char *style, const char *text)
{
    ll_buffer_printf(self->script, "%s    keyentry %s title ", self->entries++ ? ", \\\n" : "",
                     style);
    ll_quote_for_gnuplot(self->script, text, (ll_text_box){.columns = LL_WIDE_LEGEND, .lines = 1});
    ll_buffer_printf(self->script, " noenhanced");
    const int width = ll_text_width(text) < LL_WIDE_LEGEND ? ll_text_width(text) : LL_WIDE_LEGEND;
    self->legend.longest = width > self->legend.longest ? width : self->legend.longest;
}

static const char *formula_title(const ll_plot *plot)
{
    if (!plot->has_approximate_formula)
        return "Formula (exact)";
    return plot->has_exact_formula ? "Formula (some approx.)" : "Formula (approximate)";
}

static void add_meanings(painter *self)
{
    const ll_plot *plot = self->plot;
    const bool *any = self->any, is_mrae = plot->kind == LL_FIGURE_OF_MRAE;
    const char *colour = plot->curve_count > 1 ? " lc \"black\"" : "";
    ll_message style, title;
    ll_describe(&style, "with lines ls 1%s", colour);
    if (any[LINE] || any[LEVEL])
        add_entry(self, style.text, formula_title(plot));
    ll_describe(&title, any[BAR] ? "Simulation, %g%% interval" : "Simulation",
                100 * plot->confidence);
    if (any[BAR] && isnan(plot->confidence))
        ll_describe(&title, "Simulation and interval");
    ll_describe(&style, "with %s ls 1 lw 1 ps 0.55%s", any[BAR] ? "yerrorbars" : "points",
                is_mrae ? colour : " lc \"black\"");
    if (any[POINT])
        add_entry(self, style.text, is_mrae ? "Against the simulation" : title.text);
    ll_describe(&style, "with points ls 1 pt 6 ps 1.15 lw 1%s", colour);
    if (any[EXACT])
        add_entry(self, style.text, is_mrae ? "Against the exact chain" : "Exact chain");
    if (any[BOUND])
        add_entry(self, "with vectors as 9", "Upper bound (no losses)");
}

/* The series in one column and the meanings in the other, if they are about as many. */
static void add_legend(painter *self)
{
    const ll_plot *plot = self->plot;
    const bool *any = self->any;
    const int meanings = (any[LINE] || any[LEVEL]) + any[POINT] + any[EXACT] + any[BOUND];
    const int series = plot->curve_count > 1 ? plot->curve_count : 0;
    const bool has_line = any[LINE] || any[LEVEL] || plot->kind == LL_FIGURE_OF_MRAE;
    for (int c = 0; c < series; c++) {
        ll_message style;
        ll_describe(&style, "with %s%s ls %d%s", has_line ? "lines" : "",
                    any[POINT] || any[EXACT] || !has_line ? "points" : "", c + 1,
                    plot->is_by_subject ? " dt solid" : "");
        const ll_message filled = style;
        if (any[EXACT] && !any[POINT])
            ll_describe(&style, "%s pt %d ps 1.15", filled.text, styles[c].marker - 1);
        add_entry(self, style.text, plot->curves[c].label);
    }
    const bool is_narrow = self->legend.longest <= NARROW_LEGEND;
    while (is_narrow && series && self->entries < meanings)
        add_entry(self, "with lines lt nodraw", " ");
    add_meanings(self);
    while (is_narrow && series <= meanings + 2 && self->entries < 2 * series - 1)
        add_entry(self, "with lines lt nodraw", " ");
    self->legend.rows = is_narrow ? (self->entries + 1) / 2 : self->entries;
}

ll_legend ll_write_marks(const ll_plot *plot, const ll_range *x, const ll_range *y,
                         ll_buffer *script)
{
    painter self = {.plot = plot, .x = x, .y = y, .script = script};
    self.size = fmax(fmin(sqrt((double)LL_MOST_NAMED / plot->sample_count), 1), 0.3);
    self.size = round(10 * self.size) / 10;
    self.spacing = plot->is_by_subject && plot->names ? 0.8 / plot->curve_count : 0;
    for (int c = 0; c < plot->curve_count; c++) {
        find_marks(&self, c);
        ll_buffer_printf(script, "set style line %d lc \"%s\" lw 1.6 dt %s pt %d ps %g\n", c + 1,
                         styles[c].colour, styles[c].dash, styles[c].marker, 0.55 * self.size);
    }
    for (int c = 0; self.any[BOUND] && c <= plot->curve_count; c++)
        ll_buffer_printf(
            script, "set style arrow %d head nofilled size screen 0.016,28 fixed lc \"%s\"\n",
            c < plot->curve_count ? c + 1 : LL_MAX_SERIES + 1,
            c < plot->curve_count && plot->curve_count > 1 ? styles[c].colour : "black");
    /* By default gnuplot blanks a disc around each error bar's point, and hides what is there. */
    ll_buffer_printf(script, "set errorbars %g\nset pointintervalbox 0.01\n\nplot \\\n", self.size);
    for (mark kind = 0; kind < MARKS; kind++)
        for (int c = 0; c < plot->curve_count; c++)
            if (self.has[c][kind])
                add_layer(&self, c, kind);
    add_legend(&self);
    ll_buffer_printf(script, "\n");
    return self.legend;
}
