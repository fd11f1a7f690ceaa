#include "src/report/html.h"

#include "src/report/rounding.h"
#include "src/report/sheet.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Of a table. A browser is slow on many more, and a long one starts folded. */
enum { MOST_ROWS = 1000, MOST_OPEN_ROWS = 25 };

static void write_sheet(FILE *out, const ll_sheet *sheet, bool is_open)
{
    ll_html_text(out, is_open ? "<details open><summary>" : "<details><summary>", sheet->caption,
                 "</summary>\n<table>\n<tr>");
    for (int c = 0; c < sheet->column_count; c++)
        ll_html_text(out, sheet->columns[c].is_number ? "<th class=\"n\">" : "<th>",
                     sheet->columns[c].heading, "</th>");
    for (int r = 0; r < sheet->row_count; r++) {
        fputs(sheet->starts_group[r] ? "</tr>\n<tr class=\"group\">" : "</tr>\n<tr>", out);
        for (int c = 0; c < sheet->column_count; c++) {
            const char *cell = sheet->columns[c].cells[r];
            if (!sheet->columns[c].is_number)
                ll_html_text(out, "<td>", cell, "</td>");
            else if (strncmp(cell, "+-", 2) == 0)
                ll_html_text(out, "<td class=\"n\">&plusmn;", cell + 2, "</td>");
            else
                ll_html_text(out, "<td class=\"n\">", cell, "</td>");
        }
    }
    fputs("</tr>\n</table>\n", out);
    for (int n = 0; n < sheet->footnotes.count; n++) {
        fprintf(out, "<p class=\"note\">(%c) ", 'a' + n);
        ll_html_text(out, "", ll_footnote_text(&sheet->footnotes, n).text, "</p>\n");
    }
    if (sheet->has_more)
        fprintf(out, "<p class=\"note\">These are the first %d rows. results.csv has all.</p>\n",
                sheet->row_count);
    fputs("</details>\n", out);
}

static ll_status write_tables(FILE *out, const ll_report *report, ll_error *error)
{
    ll_selection selection;
    LL_TRY(ll_select_rows(report, &selection, error));
    fprintf(out, "<h2>Tables</h2>\n");
    if (selection.shortlist.is_large)
        ll_html_text(out, "<p class=\"note\">results.csv has every class and link. ",
                     ll_ranking_caveat(report->results, &selection.shortlist), "</p>\n");
    if (report->results->baseline.axis)
        ll_html_text(out, "<p class=\"note\">", ll_verdict_meaning, "</p>\n");
    if (report->results->is_simulated || report->results->has_exact)
        fprintf(out, "<p class=\"note\">RAE is the formula's relative error against the %s.</p>\n",
                report->results->is_simulated ? "simulation" : "exact chain");
    ll_sheet sheet = {0};
    ll_sheet_cursor cursor = {0};
    ll_status status = LL_OK;
    for (bool is_first = true;; is_first = false) {
        status = ll_next_sheet(&selection, MOST_ROWS, &cursor, &sheet, error);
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
    ll_html_lines(out, "<p>", ll_buffer_text(&lines));
    if (results->failure.cause.text[0])
        ll_html_text(out,
                     "<p><strong>Some values are missing: ", ll_error_text(&results->failure).text,
                     "</strong></p>\n");
    ll_buffer_free(&lines);
    return status;
}

static ll_message seed_words(const ll_results *results)
{
    const uint64_t seed = results->points[0].settings.seed;
    if (!results->is_simulated)
        return (ll_message){""};
    for (int point = 1; point < results->point_count; point++)
        if (results->points[point].settings.seed != seed)
            return ll_say(", with the seeds of the sweep");
    return ll_say(", seed %" PRIu64, seed);
}

ll_status ll_write_html(FILE *out, const void *content, ll_error *error)
{
    const ll_page *page = content;
    const ll_results *results = page->report.results;
    ll_html_start(out, results->scenario);
    LL_TRY(write_method(out, results, error));
    LL_TRY(ll_html_figures(out, &page->frame, error));
    LL_TRY(write_tables(out, &page->report, error));
    ll_html_end(out, &page->frame, results->scenario, seed_words(results).text);
    return LL_OK;
}

static ll_status write_printed_table(FILE *out, const ll_answer_page *page, ll_error *error)
{
    char *text = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&text, &size);
    if (!memory)
        return ll_no_memory(error);
    ll_status status = page->table(memory, page->content, error);
    const bool is_cut = ferror(memory);
    if (fclose(memory) != 0 || is_cut || !text)
        status = ll_no_memory(error);
    if (status == LL_OK)
        ll_html_text(out, "<h2>The answer</h2>\n<pre class=\"table\">\n", text, "</pre>\n");
    free(text);
    return status;
}

ll_status ll_write_answer_html(FILE *out, const void *content, ll_error *error)
{
    const ll_answer_page *page = content;
    ll_html_start(out, page->scenario);
    ll_html_lines(out, "<p class=\"verdict\">", page->warnings);
    LL_TRY(ll_html_figures(out, &page->frame, error));
    LL_TRY(write_printed_table(out, page, error));
    ll_html_end(out, &page->frame, page->scenario, "");
    return LL_OK;
}
