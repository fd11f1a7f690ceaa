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
    fputc(',', out);
    fputs(ll_format_number(value).text, out);
}

void ll_write_csv_axes(FILE *out, const ll_sweep *sweep, int point)
{
    for (int a = 0; a < sweep->axis_count; a++) {
        const ll_node *label = ll_axis_label(&sweep->axes[a], point);
        fputc(',', out);
        if (label->type == LL_NODE_WORD)
            fputs(label->text, out);
        else
            ll_write_csv_text(out, label->text);
    }
}

static void write_row(FILE *out, const ll_results *results, int number, const ll_result_row *row,
                      int formula, const char *note)
{
    const ll_point_result *point = &results->points[number];
    const double analytic = ll_formula_value(point, row, formula);
    const char *method = ll_method_of_row(results, point, row, formula);
    fprintf(out, "%d,", number + 1);
    ll_write_csv_text(out, row->row.subject);
    fprintf(out, ",%s", row->row.name);
    write_number(out, row->simulated);
    write_number(out, row->ci_low);
    write_number(out, row->ci_high);
    write_number(out, analytic);
    fprintf(out, ",%s", method ? method : "");
    write_number(out, row->exact);
    write_number(out, ll_relative_error(analytic, row->simulated));
    fputc(',', out);
    ll_write_csv_text(out, note);
    ll_write_csv_axes(out, &results->scenario->sweep, number);
    if (results->baseline.axis) {
        write_number(out, row->change);
        write_number(out, row->change_low);
        write_number(out, row->change_high);
    }
    fputc('\n', out);
}

const char *ll_method_of_row(const ll_results *results, const ll_point_result *point,
                             const ll_result_row *row, int formula)
{
    if (results->formula_count > 1)
        return results->methods.listed[formula]->name;
    return isnan(ll_formula_value(point, row, formula)) ? NULL : point->formulas->method->name;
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
    fputs(results->baseline.axis ? ",change,change_low,change_high\n" : "\n", out);
    ll_buffer note = {0};
    for (int p = 0; p < results->point_count && !ferror(out); p++) {
        const ll_point_result *point = &results->points[p];
        for (const ll_result_row *row = point->rows; row < point->rows + point->row_count; row++) {
            for (int f = 0; f < point->formula_count && !note.failed; f++) {
                ll_buffer_clear(&note);
                ll_write_formula_note(point, row, f, &note);
                if (!note.failed)
                    write_row(out, results, p, row, f, ll_buffer_text(&note));
            }
        }
    }
    const bool failed = note.failed;
    ll_buffer_free(&note);
    return failed ? ll_no_memory(error) : LL_OK;
}
