#include "src/report/report.h"

#include <math.h>

static void put_row(ll_cells *cells, const ll_results *results, int number,
                    const ll_result_row *row, int formula, const char *note)
{
    const ll_point_result *point = &results->points[number];
    const double analytic = ll_formula_value(point, row, formula);
    const char *method = ll_method_of_row(results, point, row, formula);
    ll_put_whole(cells, number + 1);
    ll_put_text(cells, row->row.subject);
    ll_put_text(cells, row->row.name);
    ll_put_number(cells, row->simulated);
    ll_put_number(cells, row->ci_low);
    ll_put_number(cells, row->ci_high);
    ll_put_number(cells, analytic);
    ll_put_text(cells, method ? method : "");
    ll_put_number(cells, row->exact);
    ll_put_number(cells, ll_relative_error(analytic, row->simulated));
    ll_put_text(cells, note);
    ll_put_axes(cells, &results->scenario->sweep, number);
    if (results->baseline.axis) {
        ll_put_number(cells, row->change);
        ll_put_number(cells, row->change_low);
        ll_put_number(cells, row->change_high);
    }
    ll_end_line(cells);
}

const char *ll_method_of_row(const ll_results *results, const ll_point_result *point,
                             const ll_result_row *row, int formula)
{
    if (results->formula_count > 1)
        return results->methods.listed[formula]->name;
    return isnan(ll_formula_value(point, row, formula)) ? NULL : point->formulas->method->name;
}

ll_status ll_list_results(ll_cells *cells, const void *content, ll_error *error)
{
    const ll_results *results = ((const ll_report *)content)->results;
    ll_put_names(cells, "point,subject,measure,simulated,ci_low,ci_high,analytic,method,exact,"
                        "relative_error,note");
    ll_put_axis_names(cells, &results->scenario->sweep);
    ll_put_names(cells, results->baseline.axis ? "change,change_low,change_high" : "");
    ll_end_line(cells);
    ll_buffer note = {0};
    for (int p = 0; p < results->point_count && !cells->failed; p++) {
        const ll_point_result *point = &results->points[p];
        for (const ll_result_row *row = point->rows; row < point->rows + point->row_count; row++) {
            for (int f = 0; f < point->formula_count && !note.failed; f++) {
                ll_buffer_clear(&note);
                ll_write_formula_note(point, row, f, &note);
                if (!note.failed)
                    put_row(cells, results, p, row, f, ll_buffer_text(&note));
            }
        }
    }
    const bool failed = note.failed;
    ll_buffer_free(&note);
    return failed ? ll_no_memory(error) : LL_OK;
}

ll_status ll_write_csv(FILE *out, const void *content, ll_error *error)
{
    return ll_list_results(&(ll_cells){.out = out}, content, error);
}
