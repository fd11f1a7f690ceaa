/* Results as booktabs tables, to \input into a paper. */
#include "src/report/latex_text.h"
#include "src/report/rounding.h"
#include "src/report/sheet.h"

#include <stdlib.h>
#include <string.h>

/* A float cannot break across pages, and LaTeX holds only so many back. */
enum { ROWS_ON_A_PAGE = 30, MOST_WAITING_FLOATS = 12 };

/* A table wider than the text shrinks if the paper uses graphicx, and else stays centred. */
static const char fit_definition[] =
    "\\providecommand{\\losslabfit}[1]{\\sbox0{#1}\\makebox[\\linewidth]{\\ifdim\\wd0>\\linewidth\n"
    "  "
    "\\ifdefined\\resizebox\\resizebox{\\linewidth}{!}{\\box0}\\else\\box0\\fi\\else\\box0\\fi}}\n";

static void write_number(FILE *out, const char *text)
{
    if (!*text)
        return;
    fputc('$', out);
    while (*text) {
        char *end = NULL;
        if (strncmp(text, "+-", 2) == 0) {
            fputs("\\pm", out);
            text += 2;
        } else if (*text == 'e') {
            fprintf(out, "{\\times}10^{%ld}", strtol(text + 1, &end, 10));
            text = end;
        } else {
            fputs(*text == '%' ? "\\" : "", out);
            fputc(*text++, out);
        }
    }
    fputc('$', out);
}

static void write_cells(FILE *out, const ll_sheet *sheet)
{
    fputs("\\losslabfit{%\n\\begin{tabular}{@{}", out);
    for (int c = 0; c < sheet->column_count; c++)
        fputc(sheet->columns[c].is_number ? 'r' : 'l', out);
    fputs("@{}}\n\\toprule\n", out);
    for (int c = 0; c < sheet->column_count; c++) {
        fputs(c ? " & " : "", out);
        ll_write_latex_text(out, sheet->columns[c].heading);
    }
    fputs(" \\\\\n\\midrule\n", out);
    for (int r = 0; r < sheet->row_count; r++) {
        fputs(sheet->starts_group[r] ? "\\addlinespace[2pt]\n" : "", out);
        for (int c = 0; c < sheet->column_count; c++) {
            const ll_sheet_column *column = &sheet->columns[c];
            fputs(c ? " & " : "", out);
            (column->is_number ? write_number : ll_write_latex_text)(out, column->cells[r]);
        }
        fputs(" \\\\\n", out);
    }
    fputs("\\bottomrule\n\\end{tabular}}\n", out);
}

static void write_sheet(FILE *out, const ll_sheet *sheet, const char *title, const char *method)
{
    fputs("\n\\begin{table}[htbp]\n\\centering\n\\footnotesize\n\\setlength{\\tabcolsep}{4pt}\n"
          "\\caption{",
          out);
    ll_write_latex_text(out, title);
    fputs(*title ? ": " : "", out);
    ll_write_latex_text(out, sheet->caption);
    fputs(sheet->is_continued ? ", continued}\n\\smallskip\n" : "}\n\\smallskip\n", out);
    write_cells(out, sheet);
    fputs("\\par\\smallskip\\raggedright\n", out);
    for (int n = 0; n < sheet->footnotes.count; n++) {
        fprintf(out, "(%c) ", 'a' + n);
        ll_write_latex_text(out, ll_footnote_text(&sheet->footnotes, n).text);
        fputs("\\par\n", out);
    }
    for (const char *line = method; *line; line += strlen(line) + 1) {
        ll_write_latex_text(out, line);
        fputs("\\par\n", out);
    }
    fputs("\\end{table}\n", out);
}

ll_status ll_write_latex(FILE *out, const void *content, ll_error *error)
{
    const ll_report *report = content;
    ll_selection selection;
    LL_TRY(ll_select_rows(report, &selection, error));
    ll_buffer method = {0};
    ll_status status = ll_describe_study(report->results, &method, error);
    const char *caveat = ll_ranking_caveat(report->results, &selection.shortlist);
    if (*caveat)
        ll_buffer_printf(&method, "%s\n", caveat);
    if (report->results->baseline.axis)
        ll_buffer_printf(&method, "%s\n", ll_verdict_meaning);
    for (size_t i = 0; i < method.size; i++)
        if (method.bytes[i] == '\n')
            method.bytes[i] = '\0';
    ll_buffer_add(&method, "", 1);
    if (method.failed)
        status = ll_no_memory(error);
    fprintf(out, "%% Needs \\usepackage{booktabs}.\n%s%s", ll_latex_definitions, fit_definition);
    ll_sheet sheet = {0};
    ll_sheet_cursor cursor = {0};
    for (int count = 0; status == LL_OK; count++) {
        status = ll_next_sheet(&selection, ROWS_ON_A_PAGE, &cursor, &sheet, error);
        if (status != LL_OK || !sheet.row_count)
            break;
        fputs(count && count % MOST_WAITING_FLOATS == 0 ? "\\clearpage\n" : "", out);
        write_sheet(out, &sheet, report->results->scenario->title, count ? "" : method.bytes);
    }
    ll_arena_free(&sheet.arena);
    ll_buffer_free(&method);
    return status;
}
