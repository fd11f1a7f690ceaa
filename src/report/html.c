#include "src/report/html.h"

#include "src/report/sheet.h"
#include "src/text/unicode.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

/* Of a table. A browser is slow on many more, and a long one starts folded. */
enum { MOST_ROWS = 1000, MOST_OPEN_ROWS = 25 };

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
    "figcaption, .note { font-size: 0.87em; color: #555; margin: 0.2em 0; }\n"
    "figcaption { text-align: center; }\n"
    "details { margin: 0.8em 0; overflow-x: auto; }\n"
    "summary { font-weight: 600; cursor: pointer; }\n"
    "table { border-collapse: collapse; border-block: 2px solid; margin: 0.6em 0;\n"
    "        font-size: 0.93em; font-variant-numeric: tabular-nums; }\n"
    "th, td { padding: 0.1em 0.7em; text-align: left; }\n"
    "th { border-bottom: 1px solid; }\n"
    ".n { text-align: right; white-space: nowrap; }\n"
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

static void write_text(FILE *out, const char *before, const char *text, const char *after)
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

/* As an image, an SVG keeps its own ids, and nothing in it can run. */
static ll_status write_figure(FILE *out, const char *folder, const ll_plot *plot, ll_error *error)
{
    ll_buffer path = {0};
    ll_buffer_printf(&path, "%s/%s.svg", folder, plot->stem);
    FILE *in = path.failed ? NULL : fopen(path.bytes, "rbe");
    bool is_read = in != NULL;
    if (in) {
        write_text(out, "<figure><img alt=\"", plot->y_label, *plot->subtitle ? ": " : "");
        write_text(out, "", plot->subtitle, "\" src=\"data:image/svg+xml;base64,");
        write_base64(out, in);
        fprintf(out, "\">\n<figcaption>%s.svg</figcaption></figure>\n", plot->stem);
        is_read = !ferror(in);
        fclose(in);
    }
    if (!is_read)
        *error = (ll_error){
            .cause = ll_say("cannot read %s/%s.svg: %s", folder, plot->stem, strerror(errno))};
    ll_buffer_free(&path);
    return is_read ? LL_OK : LL_FAILED;
}

static ll_status write_figures(FILE *out, const ll_page *page, ll_error *error)
{
    const ll_plots *plots = &page->figures->plots;
    if (!plots->count)
        return LL_OK;
    fputs("<h2>Figures</h2>\n", out);
    if (!page->figures->is_drawn)
        fputs("<p>The figures need gnuplot. Their scripts and data are beside this page.</p>\n",
              out);
    for (int i = 0; page->figures->is_drawn && i < plots->count; i++)
        LL_TRY(write_figure(out, page->folder, &plots->plots[i], error));
    if (plots->left_out)
        fprintf(out,
                "<p class=\"note\">%ld more figures were left out. A <code>figures</code> list in "
                "the scenario chooses which are drawn.</p>\n",
                plots->left_out);
    return LL_OK;
}

static void write_sheet(FILE *out, const ll_sheet *sheet, bool is_open)
{
    write_text(out, is_open ? "<details open><summary>" : "<details><summary>", sheet->caption,
               "</summary>\n<table>\n<tr>");
    for (int c = 0; c < sheet->column_count; c++)
        write_text(out, sheet->columns[c].is_number ? "<th class=\"n\">" : "<th>",
                   sheet->columns[c].heading, "</th>");
    for (int r = 0; r < sheet->row_count; r++) {
        fputs(sheet->starts_group[r] ? "</tr>\n<tr class=\"group\">" : "</tr>\n<tr>", out);
        for (int c = 0; c < sheet->column_count; c++) {
            const char *cell = sheet->columns[c].cells[r];
            if (!sheet->columns[c].is_number)
                write_text(out, "<td>", cell, "</td>");
            else if (strncmp(cell, "+-", 2) == 0)
                write_text(out, "<td class=\"n\">&plusmn;", cell + 2, "</td>");
            else
                write_text(out, "<td class=\"n\">", cell, "</td>");
        }
    }
    fputs("</tr>\n</table>\n", out);
    for (int n = 0; n < sheet->footnote_count; n++) {
        fprintf(out, "<p class=\"note\">(%c) ", 'a' + n);
        write_text(out, "", sheet->footnotes[n], "</p>\n");
    }
    if (sheet->has_more)
        fprintf(out, "<p class=\"note\">These are the first %d rows. results.csv has all.</p>\n",
                sheet->row_count);
    fputs("</details>\n", out);
}

static ll_status write_tables(FILE *out, const ll_report *report, ll_error *error)
{
    fprintf(out, "<h2>Tables</h2>\n");
    if (report->results->is_simulated || report->results->has_exact)
        fprintf(out, "<p class=\"note\">RAE is the formula's relative error against the %s.</p>\n",
                report->results->is_simulated ? "simulation" : "exact chain");
    ll_sheet sheet = {0};
    ll_sheet_cursor cursor = {0};
    ll_status status = LL_OK;
    for (bool is_first = true;; is_first = false) {
        status = ll_next_sheet(report, MOST_ROWS, &cursor, &sheet, error);
        if (status != LL_OK || !sheet.row_count)
            break;
        write_sheet(out, &sheet, is_first || sheet.row_count <= MOST_OPEN_ROWS);
        if (sheet.has_more)
            ll_skip_to_next_table(&cursor);
    }
    ll_arena_free(&sheet.arena);
    return status;
}

static ll_status write_method(FILE *out, const ll_results *results, ll_error *error)
{
    ll_buffer lines = {0};
    const ll_status status = ll_describe_study(results, &lines, error);
    fputs("<p>", out);
    for (const char *line = ll_buffer_text(&lines); *line; line += strspn(line, "\n")) {
        const char *end = line + strcspn(line, "\n");
        write_part(out, line, end);
        fputs("<br>\n", out);
        line = end;
    }
    fputs("</p>\n", out);
    if (results->failure.cause.text[0])
        write_text(out,
                   "<p><strong>Some values are missing: ", ll_error_text(&results->failure).text,
                   "</strong></p>\n");
    ll_buffer_free(&lines);
    return status;
}

static void write_recipe(FILE *out, const ll_page *page)
{
    const ll_results *results = page->report.results;
    write_text(out, "<h2>To repeat it</h2>\n<pre id=\"command\">", page->command, "</pre>\n");
    fputs("<p>losslab " LL_VERSION, out);
    bool has_one_seed = true;
    for (int point = 1; point < results->point_count; point++)
        has_one_seed &= results->points[point].settings.seed == results->points[0].settings.seed;
    if (results->is_simulated && has_one_seed)
        fprintf(out, ", seed %" PRIu64, results->points[0].settings.seed);
    else if (results->is_simulated)
        fputs(", with the seeds of the sweep", out);
    fprintf(out, ". The command reads this scenario%s:</p>\n",
            page->reads_input ? " from standard input" : "");
    /* A browser drops the line break that follows <pre>. */
    write_text(out, "<pre id=\"scenario\">\n", results->scenario->text, "</pre>\n");
}

ll_status ll_write_html(FILE *out, const void *content, ll_error *error)
{
    const ll_page *page = content;
    const ll_scenario *scenario = page->report.results->scenario;
    const char *title = *scenario->title ? scenario->title : scenario->name;
    fputs(head, out);
    write_text(out, "<title>", title, "</title>\n</head>\n<body>\n");
    write_text(out, "<h1>", title, "</h1>\n");
    LL_TRY(write_method(out, page->report.results, error));
    LL_TRY(write_figures(out, page, error));
    LL_TRY(write_tables(out, &page->report, error));
    write_recipe(out, page);
    fputs("</body>\n</html>\n", out);
    return LL_OK;
}
