/* Every text gets a place of its own, worked out here from its size, so that none overlaps. */
#include "src/figures/script.h"

#include "src/figures/axes.h"
#include "src/figures/images.h"
#include "src/figures/labels.h"
#include "src/figures/lettering.h"
#include "src/figures/marks.h"
#include "src/figures/quote.h"
#include "src/text/number.h"

#include <math.h>

/* In the SVG's pixels. The y axis's label may be a little longer than the frame. */
enum { FRAME_HEIGHT = 280, Y_LABEL_LENGTH = 304, LEAST_RIGHT_MARGIN = 20, TIC_GAP = 12 };
enum { WIDTH = LL_FIGURE_WIDTH, EDGE = LL_FIGURE_EDGE, LINE = LL_LINE_HEIGHT };
enum { MOST_LINES = 3, NOTE_SIZE = 12, PNG_ZOOM = 4 };
static const double pdf_inches = 3.5;

/* Distances are in pixels from the figure's left and bottom. */
typedef struct {
    const char *title, *x_label, *y_label, *note; /* wrapped */
    ll_range x, y;
    ll_legend legend;
    double left, right, bottom, height; /* of the frame, and the figure's height */
    double x_label_top, legend_top, note_top;
    ll_buffer names, marks; /* commands */
    ll_arena arena;
} layout;

static void write_value(ll_buffer *data, double value)
{
    ll_buffer_printf(data, isnan(value) ? " NaN" : " %.9g", value);
}

void ll_write_plot_data(const ll_plot *plot, ll_buffer *data)
{
    ll_buffer_printf(data, "# A block for each series. NaN was not computed.\n"
                           "# x simulated ci_low ci_high upper_bound analytic exact");
    for (int f = 1; f < plot->formula_count; f++)
        ll_buffer_printf(data, " analytic_%d", f + 1);
    for (int c = 0; c < plot->curve_count; c++) {
        ll_buffer_printf(data, "%s# index %d ", c ? "\n\n" : "\n", c);
        ll_quote_for_gnuplot(data, plot->curves[c].full_label);
        ll_buffer_printf(data, "\n");
        for (int i = 0; i < plot->sample_count; i++) {
            const ll_sample *sample = &plot->curves[c].samples[i];
            const double values[] = {sample->simulated, sample->low,         sample->high,
                                     sample->bound,     sample->formulas[0], sample->exact};
            ll_buffer_printf(data, "%s", ll_format_number(sample->x).text);
            for (size_t v = 0; v < sizeof values / sizeof *values; v++)
                write_value(data, values[v]);
            for (int f = 1; f < plot->formula_count; f++)
                write_value(data, sample->formulas[f]);
            ll_buffer_printf(data, "\n");
        }
    }
}

static void lay_out_across(const ll_plot *plot, layout *self)
{
    self->y = ll_y_range(plot);
    self->y_label = ll_wrapped(plot->y_label, Y_LABEL_LENGTH, MOST_LINES, &self->arena);
    self->left = EDGE + LINE * ll_line_count(self->y_label) + self->y.label_width + TIC_GAP;
    self->right = WIDTH - LEAST_RIGHT_MARGIN;
    /* A tic at either end of the x axis has half of its label outside the frame. */
    const double overhang = ll_x_range(plot, self->right - self->left).label_width / 2;
    self->left = ceil(fmax(self->left, overhang));
    self->right = floor(fmin(self->right, WIDTH - overhang));
    self->x = ll_x_range(plot, self->right - self->left);
}

static double height_of(const char *text)
{
    return LINE * ll_line_count(text);
}

static void lay_out(const ll_plot *plot, layout *self)
{
    ll_arena *arena = &self->arena;
    lay_out_across(plot, self);
    const double frame_width = self->right - self->left;
    self->title = ll_join(ll_wrapped(plot->title, LL_TITLE_WIDTH, MOST_LINES, arena), "\n",
                          ll_wrapped(plot->subtitle, LL_TITLE_WIDTH, MOST_LINES + 1, arena), arena);
    self->x_label = ll_wrapped(plot->x_label, frame_width, MOST_LINES, arena);
    self->note =
        ll_join(ll_wrapped(plot->note, LL_TITLE_WIDTH, MOST_LINES, arena), "\n",
                self->y.hides_zeros ? "Values of 0 lie below the logarithmic axis" : "", arena);
    const double tics = plot->names ? ll_write_names(plot, frame_width, &self->names, arena) : LINE;
    ll_write_marks(plot, &self->x, &self->y, &self->marks, &self->legend, arena);
    ll_arrange_legend(&self->legend, arena);

    self->note_top = EDGE / 2.0 + height_of(self->note);
    self->legend_top = self->note_top + LINE * self->legend.rows;
    self->x_label_top = self->legend_top + EDGE + height_of(self->x_label);
    self->bottom = ceil(self->x_label_top + tics + EDGE);
    self->height = self->bottom + FRAME_HEIGHT + 2 * EDGE + height_of(self->title);
}

/* The point is the middle of the first line. */
static void write_label(ll_buffer *script, const layout *self, const char *text, double x, double y,
                        const char *style)
{
    if (!*text)
        return;
    ll_buffer_printf(script, "set label ");
    ll_quote_for_gnuplot(script, text);
    ll_buffer_printf(script, " noenhanced at screen %.4f,%.4f center%s\n", x / WIDTH,
                     y / self->height, style);
}

static void write_labels(ll_buffer *script, const layout *self)
{
    const double half = LINE / 2.0;
    write_label(script, self, self->title, WIDTH / 2.0, self->height - EDGE - half, "");
    write_label(script, self, self->x_label, (self->left + self->right) / 2,
                self->x_label_top - half, "");
    write_label(script, self, self->y_label, EDGE / 2.0 + half, self->bottom + FRAME_HEIGHT / 2.0,
                " rotate by 90");
    write_label(script, self, self->note, WIDTH / 2.0, self->note_top - half,
                ll_say(" font \",%d\"", NOTE_SIZE).text);
}

static void write_frame(ll_buffer *script, const layout *self)
{
    ll_write_range(script, 'x', &self->x);
    ll_write_range(script, 'y', &self->y);
    ll_buffer_printf(script,
                     "%s\nset lmargin at screen %.4f\nset rmargin at screen %.4f\n"
                     "set tmargin at screen %.4f\nset bmargin at screen %.4f\n"
                     "set tics scale 0.7,0.35\nset clip two\n"
                     "set grid xtics ytics lc \"#e4e4e4\" lt 1 lw 0.6\n"
                     "set key at screen 0,1 left top Left reverse samplen 3\n",
                     ll_buffer_text(&self->names), self->left / WIDTH, self->right / WIDTH,
                     (self->bottom + FRAME_HEIGHT) / self->height, self->bottom / self->height);
    if (self->y.has_negatives)
        ll_buffer_printf(script, "set xzeroaxis lt 1 lc \"#555555\" lw 0.8\n");
}

/* The scales make the three look alike. `start` may turn the lines into comments. */
static void write_terminal(ll_buffer *script, const ll_plot *plot, ll_image_format format,
                           int height, const char *start)
{
    ll_buffer_printf(script, "%sset terminal ", start);
    if (format == LL_SVG)
        ll_buffer_printf(script, "svg size %d,%d background \"white\"", WIDTH, height);
    else if (format == LL_PDF)
        ll_buffer_printf(script, "pdfcairo size %gin,%.3fin fontscale 0.38 lw 0.8 pointscale 0.8",
                         pdf_inches, pdf_inches * height / WIDTH);
    else
        ll_buffer_printf(script, "pngcairo size %d,%d fontscale 3 lw 4 dl 2.5 pointscale 6",
                         PNG_ZOOM * WIDTH, PNG_ZOOM * height);
    ll_buffer_printf(script, " font \"Arial,%d\"\n%sset output \"%s.%s\"\n", LL_TYPE_SIZE, start,
                     plot->stem, ll_image_extensions[format]);
}

void ll_write_plot_script(const ll_plot *plot, unsigned formats, ll_buffer *script)
{
    layout self = {0};
    lay_out(plot, &self);
    ll_buffer_printf(script, "# `gnuplot %s.gp`, in this folder, draws the figure again.\n",
                     plot->stem);
    ll_buffer_printf(script, "reset\nset encoding utf8\ndata = \"%s.dat\"\n", plot->stem);
    write_terminal(script, plot, LL_SVG, (int)self.height, "");
    ll_buffer_printf(script, "\n");
    write_labels(script, &self);
    write_frame(script, &self);
    ll_buffer_printf(script, "%s", ll_buffer_text(&self.marks));
    ll_write_legend(&self.legend, self.legend_top, self.height, script);
    for (ll_image_format format = LL_PDF; format < LL_IMAGE_FORMATS; format++) {
        const char *start = formats & 1U << format ? "" : "# ";
        ll_buffer_printf(script, "\n");
        write_terminal(script, plot, format, (int)self.height, start);
        ll_buffer_printf(script, "%sreplot\n", start);
    }
    ll_buffer_printf(script, "\nunset output\n");
    script->failed |= self.names.failed || self.marks.failed || self.arena.failed;
    ll_buffer_free(&self.names);
    ll_buffer_free(&self.marks);
    ll_arena_free(&self.arena);
}
