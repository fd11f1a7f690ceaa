#include "src/study/results.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

double ll_half_width(const ll_result_row *row)
{
    return fmax(row->ci_high - row->simulated, row->simulated - row->ci_low);
}

double ll_relative_error(double value, double truth)
{
    const double error = truth > 0 ? fabs(value - truth) / truth : NAN;
    return isfinite(error) ? error : NAN;
}

double ll_reference_value(const ll_results *results, const ll_result_row *row)
{
    return results->is_simulated ? row->simulated : row->exact;
}

double ll_formula_value(const ll_point_result *point, const ll_result_row *row, int formula)
{
    assert(row >= point->rows && row < point->rows + point->row_count);
    assert(formula >= 0 && formula < point->formula_count);
    const double *values = point->formulas[formula].values;
    return values ? values[row - point->rows] : NAN;
}

double ll_mrae(const ll_results *results, int first, int count, ll_measure measure)
{
    return ll_formula_mrae(results, 0, first, count, measure);
}

double ll_formula_mrae(const ll_results *results, int formula, int first, int count,
                       ll_measure measure)
{
    double sum = 0, terms = 0;
    for (const ll_point_result *point = results->points + first; count-- > 0; point++) {
        for (const ll_result_row *row = point->rows; row < point->rows + point->row_count; row++) {
            const double error = ll_relative_error(ll_formula_value(point, row, formula),
                                                   ll_reference_value(results, row));
            if (row->row.measure == measure && !isnan(error)) {
                sum += error;
                terms++;
            }
        }
    }
    return terms ? sum / terms : NAN;
}

bool ll_formula_is_outside(const ll_result_row *row)
{
    return ll_is_outside_interval(row, row->analytic);
}

bool ll_is_outside_interval(const ll_result_row *row, double value)
{
    return value < row->ci_low || value > row->ci_high;
}

void ll_results_free(ll_results *results)
{
    for (int p = 0; results->points && p < results->point_count; p++) {
        free(results->points[p].amounts);
        free(results->points[p].bases);
        ll_arena_free(&results->points[p].arena);
    }
    free(results->points);
    ll_arena_free(&results->arena);
    *results = (ll_results){0};
}
