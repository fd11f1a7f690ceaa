#include "src/figures/script.h"

#include "src/figures/marks.h"
#include "src/figures/quote.h"
#include "src/text/number.h"
#include "src/text/unicode.h"

#include <math.h>

/* In the SVG's pixels. At a journal's column width of 3.5 inches, the type is 7 points. */
enum { WIDTH = 500, FRAME_HEIGHT = 280, FRAME_WIDTH = 400, LINE = 21, CHARACTER = 8 };
enum { TITLE_COLUMNS = 56, Y_LABEL_COLUMNS = 46, LONGEST_NAME = 20 };

const char *const ll_image_extensions[LL_IMAGE_FORMATS] = {"svg", "pdf", "png"};

void ll_write_plot_data(const ll_plot *plot, ll_buffer *data)
{
    ll_buffer_printf(data, "# A block for each series. NaN was not computed.\n"
                           "# x simulated ci_low ci_high upper_bound analytic exact\n");
    for (int c = 0; c < plot->curve_count; c++) {
        ll_buffer_printf(data, "%s# index %d ", c ? "\n\n" : "", c);
        ll_quote_for_gnuplot(data, plot->curves[c].label,
                             (ll_text_box){.columns = 200, .lines = 1});
        ll_buffer_printf(data, "\n");
        for (int i = 0; i < plot->sample_count; i++) {
            const ll_sample *sample = &plot->curves[c].samples[i];
            const double values[] = {sample->values[LL_SIMULATED],
                                     sample->low,
                                     sample->high,
                                     sample->bound,
                                     sample->values[LL_ANALYTIC],
                                     sample->values[LL_EXACT]};
            ll_buffer_printf(data, "%s", ll_format_number(sample->x).text);
            for (size_t v = 0; v < sizeof values / sizeof *values; v++)
                ll_buffer_printf(data, isnan(values[v]) ? " NaN" : " %.9g", values[v]);
            ll_buffer_printf(data, "\n");
        }
    }
}

static void write_range(ll_buffer *script, char axis, const ll_range *range)
{
    if (range->is_log)
        ll_buffer_printf(script, "set logscale %c\nset format %c \"10^{%%L}\"\n", axis, axis);
    else if (axis == 'x' && range->most >= 1e5 && range->most < 1e9 && range->step >= 1)
        ll_buffer_printf(script, "set format x \"%%.0f\"\n");
    ll_buffer_printf(script, "set %crange [%.12g:%.12g]\n", axis, range->least, range->most);
    if (range->first_tic)
        ll_buffer_printf(script, "set %ctics %g, %g\n", axis, range->first_tic, range->step);
    else if (range->step)
        ll_buffer_printf(script, "set %ctics %g\n", axis, range->step);
    if (range->is_log)
        ll_buffer_printf(script, range->step <= 10 ? "set m%ctics 10\n" : "unset m%ctics\n", axis);
}

/* Returns the height that the names need beyond one line. */
static int write_names(const ll_plot *plot, ll_buffer *script)
{
    const int count = plot->sample_count, step = (count - 1) / LL_MOST_NAMED + 1;
    int longest = 0;
    for (int i = 0; i < count; i += step)
        longest = ll_text_width(plot->names[i]) > longest ? ll_text_width(plot->names[i]) : longest;
    longest = longest < LONGEST_NAME ? longest : LONGEST_NAME;
    const bool is_turned = longest * CHARACTER * count / step > FRAME_WIDTH;
    ll_buffer_printf(script, "set xtics noenhanced%s (", is_turned ? " rotate by 90 right" : "");
    for (int i = 0; i < count; i += step) {
        ll_buffer_printf(script, "%s", i ? ", " : "");
        ll_quote_for_gnuplot(script, plot->names[i],
                             (ll_text_box){.columns = LONGEST_NAME, .lines = 1, .is_tic = true});
        ll_buffer_printf(script, " %d", i + 1);
    }
    ll_buffer_printf(script, ")\n");
    return is_turned ? (longest + 1) * CHARACTER - LINE / 2 : 0;
}

static int write_text(ll_buffer *script, const char *command, const char *offset, const char *text,
                      int columns)
{
    ll_buffer_printf(script, "set %s ", command);
    const int lines =
        ll_quote_for_gnuplot(script, text, (ll_text_box){.columns = columns, .lines = 2});
    ll_buffer_printf(script, " noenhanced offset %s\n", offset);
    return lines;
}

static int write_title(const ll_plot *plot, ll_buffer *script)
{
    const ll_text_box box = {.columns = TITLE_COLUMNS, .lines = 2};
    if (!*plot->title && !*plot->subtitle)
        return 0;
    ll_buffer_printf(script, "set title \"");
    int lines = ll_escape_for_gnuplot(script, plot->title, box);
    ll_buffer_printf(script, "%s", lines && *plot->subtitle ? "\\n" : "");
    lines += ll_escape_for_gnuplot(script, plot->subtitle, box);
    ll_buffer_printf(script, "\" noenhanced offset 0,-0.5\n");
    return lines;
}

/* The scales make the three look alike. `start` may turn the lines into comments. */
static void write_terminal(ll_buffer *script, const ll_plot *plot, ll_image_format format,
                           int height, ll_legend legend, const char *start)
{
    ll_buffer_printf(script, "%sset terminal ", start);
    if (format == LL_SVG)
        ll_buffer_printf(script, "svg size %d,%d background \"white\"", WIDTH, height);
    else if (format == LL_PDF)
        ll_buffer_printf(script, "pdfcairo size 3.5in,%.3fin fontscale 0.38 lw 0.8 pointscale 0.8",
                         3.5 * height / WIDTH);
    else
        ll_buffer_printf(script, "pngcairo size %d,%d fontscale 3 lw 4 dl 2.5 pointscale 6",
                         4 * WIDTH, 4 * height);
    ll_buffer_printf(script, " font \"Arial,14\"\n%sset output \"%s.%s\"\n", start, plot->stem,
                     ll_image_extensions[format]);
    /* The SVG terminal overrates the width of text, and spaces its lines more. */
    ll_buffer_printf(script, "%sset key width %g spacing %g\n", start,
                     format == LL_SVG ? -0.25 * legend.longest : 1 - 0.15 * legend.longest,
                     format == LL_SVG ? 1 : 1.25);
}

void ll_write_plot_script(const ll_plot *plot, unsigned formats, ll_buffer *script)
{
    const ll_range x = ll_x_range(plot), y = ll_y_range(plot);
    ll_buffer axes = {0}, marks = {0};
    const int top = 16 + LINE * write_title(plot, &axes);
    const int x_lines = write_text(&axes, "xlabel", "0,0.4", plot->x_label, TITLE_COLUMNS);
    write_text(&axes, "ylabel", "0.4,0", plot->y_label, Y_LABEL_COLUMNS);
    write_range(&axes, 'x', &x);
    write_range(&axes, 'y', &y);
    const int names = plot->names ? write_names(plot, &axes) : 0;
    const ll_legend legend = ll_write_marks(plot, &x, &y, &marks);

    const int notes = (*plot->note != '\0') + y.hides_zeros;
    const int legend_top = 8 + LINE * (legend.rows + notes);
    const int bottom = legend_top + 16 + LINE * (1 + x_lines) + names;
    const double height = bottom + FRAME_HEIGHT + top;

    ll_buffer_printf(script, "# `gnuplot %s.gp`, in this folder, draws the figure again.\n",
                     plot->stem);
    ll_buffer_printf(script, "reset\nset encoding utf8\ndata = \"%s.dat\"\n", plot->stem);
    write_terminal(script, plot, LL_SVG, (int)height, legend, "");
    ll_buffer_printf(script, "\n%s\n", ll_buffer_text(&axes));
    ll_buffer_printf(script,
                     "set tmargin at screen %.4f\nset bmargin at screen %.4f\n"
                     "set rmargin at screen 0.96\nset tics scale 0.7,0.35\n"
                     "set grid xtics ytics lc \"#e4e4e4\" lt 1 lw 0.6\n"
                     "set key at screen 0.51,%.4f center top vertical maxrows %d Left reverse "
                     "samplen 3\n",
                     1 - top / height, bottom / height, legend_top / height, legend.rows);
    if (*plot->note)
        ll_buffer_printf(script, "set label \"%s\" at screen 0.52,%.4f center font \",12\"\n",
                         plot->note, (LINE * notes - 8) / height);
    if (y.hides_zeros)
        ll_buffer_printf(script,
                         "set label \"Values of 0 lie below the logarithmic axis\" "
                         "at screen 0.52,%.4f center font \",12\"\n",
                         (LINE - 8) / height);
    ll_buffer_printf(script, "%s", ll_buffer_text(&marks));
    for (ll_image_format format = LL_PDF; format < LL_IMAGE_FORMATS; format++) {
        const char *start = formats & 1U << format ? "" : "# ";
        ll_buffer_printf(script, "\n");
        write_terminal(script, plot, format, (int)height, legend, start);
        ll_buffer_printf(script, "%sreplot\n", start);
    }
    ll_buffer_printf(script, "\nunset output\n");
    script->failed |= axes.failed || marks.failed;
    ll_buffer_free(&axes);
    ll_buffer_free(&marks);
}
