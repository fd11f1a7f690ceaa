#include "src/report/report.h"

#include "src/text/number.h"

#include <math.h>
#include <string.h>

void ll_write_csv_text(FILE *out, const char *text)
{
    /* A spreadsheet runs a cell that starts like a formula, unless an apostrophe leads it. */
    const char first = text[strspn(text, " \t\r\n")];
    const bool is_formula = (first && strchr("=+-@", first)) || *text == '\t' || *text == '\r';
    /* Some spreadsheets split at semicolons and tabs too. */
    const bool is_quoted = strpbrk(text, ",;\t\"\r\n") != NULL;
    fputs(is_quoted ? "\"" : "", out);
    fputs(is_formula ? "'" : "", out);
    for (const char *quote = strchr(text, '"'); quote; quote = strchr(text, '"')) {
        fwrite(text, 1, quote + 1 - text, out);
        fputc('"', out);
        text = quote + 1;
    }
    fputs(text, out);
    fputs(is_quoted ? "\"" : "", out);
}

static void write_number(FILE *out, double value)
{
    fputs(ll_format_number(value).text, out);
    fputc(',', out);
}

static void write_row(FILE *out, const ll_results *results, int number, const ll_result_row *row,
                      const char *note)
{
    const ll_sweep *sweep = &results->scenario->sweep;
    fprintf(out, "%d,", number + 1);
    ll_write_csv_text(out, row->row.subject);
    fprintf(out, ",%s,", row->row.name);
    write_number(out, row->simulated);
    write_number(out, row->ci_low);
    write_number(out, row->ci_high);
    write_number(out, row->analytic);
    fprintf(out, "%s,", isnan(row->analytic) ? "" : results->points[number].method->name);
    write_number(out, row->exact);
    write_number(out, ll_relative_error(row->analytic, row->simulated));
    ll_write_csv_text(out, note);
    for (int a = 0; a < sweep->axis_count; a++) {
        const ll_node *label = ll_axis_label(&sweep->axes[a], number);
        fputc(',', out);
        if (label->type == LL_NODE_WORD)
            fputs(label->text, out);
        else
            ll_write_csv_text(out, label->text);
    }
    fputc('\n', out);
}

ll_status ll_write_csv(FILE *out, const void *content, ll_error *error)
{
    const ll_results *results = ((const ll_report *)content)->results;
    const ll_sweep *sweep = &results->scenario->sweep;
    fputs(
        "point,subject,measure,simulated,ci_low,ci_high,analytic,method,exact,relative_error,note",
        out);
    for (int a = 0; a < sweep->axis_count; a++) {
        fputc(',', out);
        ll_write_csv_text(out, sweep->axes[a].name);
    }
    fputc('\n', out);
    ll_buffer note = {0};
    for (int p = 0; p < results->point_count && !ferror(out); p++) {
        const ll_point_result *point = &results->points[p];
        for (int r = 0; r < point->row_count && !note.failed; r++) {
            ll_buffer_clear(&note);
            ll_write_note(point, &point->rows[r], &note);
            if (!note.failed)
                write_row(out, results, p, &point->rows[r], ll_buffer_text(&note));
        }
    }
    const bool failed = note.failed;
    ll_buffer_free(&note);
    return failed ? ll_no_memory(error) : LL_OK;
}
