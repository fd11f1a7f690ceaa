#include "src/report/html_parts.h"

#include "src/text/unicode.h"

#include <errno.h>
#include <string.h>

/* In bytes. A longer one starts folded, so that a browser need not lay it out. */
enum { LONGEST_OPEN_SCENARIO = 4000 };

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
    "<style>\n"
    "body { font: 15px/1.5 system-ui, Arial, sans-serif; color: #1a1a1a; background: #fff;\n"
    "       max-width: 1040px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }\n"
    "h1 { font-size: 1.7em; line-height: 1.25; }\n"
    "h2 { font-size: 1.25em; margin-top: 1.8em; border-bottom: 1px solid #ccc; }\n"
    "pre { background: #f5f5f5; padding: 0.8em; white-space: pre-wrap; font-size: 0.87em; }\n"
    "figure { display: inline-block; vertical-align: top; margin: 0 10px 1.5em 0; width: 500px;\n"
    "         max-width: 100%; break-inside: avoid; }\n"
    "img { width: 100%; }\n"
    ".network { display: block; width: auto; margin-right: 0; text-align: center; }\n"
    ".network img { width: auto; max-width: 100%; }\n"
    "pre.table { white-space: pre; overflow-x: auto; }\n"
    ".verdict { border-left: 4px solid #0072B2; padding-left: 0.8em; }\n"
    "figcaption, .note { font-size: 0.87em; color: #555; margin: 0.2em 0; }\n"
    "figcaption { text-align: center; }\n"
    "details { margin: 0.8em 0; overflow-x: auto; }\n"
    "summary { font-weight: 600; cursor: pointer; }\n"
    "table { border-collapse: collapse; border-block: 2px solid; margin: 0.6em 0;\n"
    "        font-size: 0.93em; font-variant-numeric: tabular-nums; }\n"
    "th, td { padding: 0.1em 0.7em; text-align: left; }\n"
    "th { border-bottom: 1px solid; }\n"
    ".n { text-align: right; }\n"
    "td.n { white-space: nowrap; }\n"
    ".group { border-top: 1px solid #ddd; }\n"
    "</style>\n";

/* Up to `end`. Line breaks and tabs stay. */
static void write_part(FILE *out, const char *text, const char *end)
{
    while (text < end) {
        const char *start = text;
        const int32_t character = ll_next_character(&text);
        if (character > 0 && character < 0x80 && strchr("&<>\"'", character))
            fprintf(out, "&#%d;", character);
        else if (ll_is_unprintable(character) && character != '\n' && character != '\t')
            fputs("&#xFFFD;", out);
        else
            fwrite(start, 1, (size_t)(text - start), out);
    }
}

void ll_html_text(FILE *out, const char *before, const char *text, const char *after)
{
    fputs(before, out);
    write_part(out, text, text + strlen(text));
    fputs(after, out);
}

static void write_base64(FILE *out, FILE *in)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t count = 3; count == 3;) {
        unsigned char bytes[3] = {0};
        count = fread(bytes, 1, 3, in);
        const int bits = bytes[0] << 16 | bytes[1] << 8 | bytes[2];
        for (size_t i = 0; count && i < 4; i++)
            putc_unlocked(i <= count ? digits[bits >> (18 - 6 * i) & 63] : '=', out);
    }
}

void ll_html_start(FILE *out, const ll_scenario *scenario)
{
    const char *title = *scenario->title ? scenario->title : scenario->name;
    fputs(head, out);
    ll_html_text(out, "<title>", title, "</title>\n</head>\n<body>\n");
    ll_html_text(out, "<h1>", title, "</h1>\n");
}

void ll_html_lines(FILE *out, const char *start, const char *lines)
{
    if (!*lines)
        return;
    fputs(start, out);
    for (const char *line = lines; *line; line += strspn(line, "\n")) {
        const char *end = line + strcspn(line, "\n");
        write_part(out, line, end);
        fputs("<br>\n", out);
        line = end;
    }
    fputs("</p>\n", out);
}

/* Ends an <img> and starts its caption. As an image, an SVG keeps its own ids, and nothing in it
 * can run. */
static ll_status write_image(FILE *out, const char *folder, const char *stem, ll_error *error)
{
    ll_buffer path = {0};
    ll_buffer_printf(&path, "%s/%s.svg", folder, stem);
    FILE *in = path.failed ? NULL : fopen(path.bytes, "rbe");
    bool is_read = in != NULL;
    if (in) {
        fputs(" src=\"data:image/svg+xml;base64,", out);
        write_base64(out, in);
        fprintf(out, "\">\n<figcaption>%s.svg", stem);
        is_read = !ferror(in);
        fclose(in);
    }
    if (!is_read)
        ll_set_cause(error, "cannot read %s/%s.svg: %s", folder, stem, strerror(errno));
    ll_buffer_free(&path);
    return is_read ? LL_OK : LL_FAILED;
}

/* The caption spells out the labels that the legend had to shorten. */
static ll_status write_plot(FILE *out, const char *folder, const ll_plot *plot, ll_error *error)
{
    ll_html_text(out, "<figure><img alt=\"", plot->y_label, *plot->subtitle ? ": " : "");
    ll_html_text(out, "", plot->subtitle, "\"");
    LL_TRY(write_image(out, folder, plot->stem, error));
    bool is_shortened = false;
    for (int c = 0; c < plot->curve_count; c++)
        is_shortened |= strcmp(plot->curves[c].label, plot->curves[c].full_label) != 0;
    if (is_shortened) {
        fputs("\n<details><summary>The legend in full</summary><ol>\n", out);
        for (int c = 0; c < plot->curve_count; c++)
            ll_html_text(out, "<li>", plot->curves[c].full_label, "</li>\n");
        fputs("</ol></details>", out);
    }
    fputs("</figcaption></figure>\n", out);
    return LL_OK;
}

static ll_status write_plots(FILE *out, const ll_page_frame *frame, ll_error *error)
{
    const ll_plots *plots = &frame->figures->plots;
    fputs("<h2>Figures</h2>\n", out);
    if (*frame->figures->failure.cause.text)
        fputs("<p>gnuplot could not draw the figures. ", out);
    else if (!frame->figures->is_drawn)
        fputs("<p>The figures need gnuplot. ", out);
    if (!frame->figures->is_drawn)
        fputs("Their scripts and data are beside this page.</p>\n", out);
    for (int i = 0; frame->figures->is_drawn && i < plots->count; i++)
        LL_TRY(write_plot(out, frame->folder, &plots->plots[i], error));
    if (plots->left_out)
        fprintf(out,
                "<p class=\"note\">%ld more figures were left out. A <code>figures</code> list in "
                "the scenario chooses which are drawn.</p>\n",
                plots->left_out);
    return LL_OK;
}

static ll_status write_network(FILE *out, const ll_page_frame *frame, ll_error *error)
{
    const ll_figures *figures = frame->figures;
    fputs("<h2>The network</h2>\n", out);
    if (!figures->is_network_drawn) {
        fprintf(out, "<p>The drawing needs Graphviz. Its source is %s.gv, beside this page.</p>\n",
                figures->network_stem);
        return LL_OK;
    }
    fputs("<figure class=\"network\"><img alt=\"The links, shaded by their utilization\"", out);
    LL_TRY(write_image(out, frame->folder, figures->network_stem, error));
    ll_html_text(out, "<br>", ll_buffer_text(&figures->network_caption),
                 "</figcaption></figure>\n");
    return LL_OK;
}

ll_status ll_html_figures(FILE *out, const ll_page_frame *frame, ll_error *error)
{
    if (frame->figures->plots.count)
        LL_TRY(write_plots(out, frame, error));
    return frame->figures->network.size ? write_network(out, frame, error) : LL_OK;
}

void ll_html_end(FILE *out, const ll_page_frame *frame, const ll_scenario *scenario,
                 const char *seed_words)
{
    ll_html_text(out, "<h2>To repeat it</h2>\n<pre id=\"command\">", frame->command, "</pre>\n");
    fprintf(out, "<p>losslab " LL_VERSION "%s. The command reads this scenario%s:</p>\n",
            seed_words, frame->reads_input ? " from standard input" : "");
    const bool is_folded = strlen(scenario->text) > LONGEST_OPEN_SCENARIO;
    fputs(is_folded ? "<details><summary>The scenario</summary>\n" : "", out);
    /* A browser drops the line break that follows <pre>. */
    ll_html_text(out, "<pre id=\"scenario\">\n", scenario->text, "</pre>\n");
    fprintf(out, "%s</body>\n</html>\n", is_folded ? "</details>\n" : "");
}
