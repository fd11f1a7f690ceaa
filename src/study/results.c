#include "src/study/results.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

static const char *const remarks[LL_REMARKS] = {
    [LL_REMARK_ONE_REPLICATION] = "an interval needs two replications with data; "
                                  "raise --replications or --calls",
    [LL_REMARK_NO_TRAFFIC] = "no traffic is offered",
    [LL_REMARK_NOTHING_SEEN] = "no such call was seen; raise --calls",
    [LL_REMARK_TOO_WIDE] = "the call is wider than the link allows, so it is always lost",
    [LL_REMARK_CANNOT_BLOCK] = "the sources cannot fill the link, so there is no blocking",
    [LL_REMARK_NO_LOSSES] = "no blocking was seen, so only the upper bound means anything; raise "
                            "--calls, or use --engine markov or --exact",
    [LL_REMARK_FEW_LOSSES] = "few losses were seen, so the interval is widened; raise --calls, "
                             "or use --precision, --engine markov or --exact",
    [LL_REMARK_FEW_ADMITTED] = "few or no calls got in, so the interval is widened; raise --calls",
    [LL_REMARK_RARE_MODE] = "a mode was seldom or never used, so the interval is widened",
    [LL_REMARK_FEW_CALLS] = "few such calls were seen, so the interval is rough; raise --calls",
    [LL_REMARK_RARE_CLASS] = "another class's calls were seldom or never seen and could add to "
                             "this, so the interval is widened; raise --calls, or use --exact",
    [LL_REMARK_RARELY_COMPRESSED] = "calls seldom or never got less than their full bandwidth, so "
                                    "the interval is widened",
    [LL_REMARK_RARELY_FREE] =
        "the link seldom or never had a free unit, so the interval is widened",
};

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

int ll_row_notes(const ll_point_result *point, const ll_result_row *row,
                 const char *notes[LL_MOST_NOTES])
{
    return ll_formula_row_notes(point, row, 0, notes);
}

int ll_formula_row_notes(const ll_point_result *point, const ll_result_row *row, int formula,
                         const char *notes[LL_MOST_NOTES])
{
    int count = 0;
    if (row->remark != LL_REMARK_NONE)
        notes[count++] = remarks[row->remark];
    if (row->fell_short)
        notes[count++] = "the precision was not reached within the budget; raise --budget";
    if (point->is_short_run)
        notes[count++] = "the run is too short to trust; raise --calls";
    if (point->is_short_warmup)
        notes[count++] = "the warm-up is too short to trust; leave warmup out";
    if (point->is_clockwork)
        notes[count++] = "every time is fixed, so the long run depends on how the system starts "
                         "and may differ from a formula; give one of the times some spread";
    for (int f = 0; f < point->formula_count; f++)
        if ((f == formula || formula == LL_EVERY_FORMULA) && *point->formulas[f].note)
            notes[count++] = point->formulas[f].note;
    if (*point->chain_note)
        notes[count++] = point->chain_note;
    return count;
}

void ll_write_note(const ll_point_result *point, const ll_result_row *row, ll_buffer *text)
{
    ll_write_formula_note(point, row, 0, text);
}

void ll_write_formula_note(const ll_point_result *point, const ll_result_row *row, int formula,
                           ll_buffer *text)
{
    const char *notes[LL_MOST_NOTES];
    const int count = ll_formula_row_notes(point, row, formula, notes);
    const bool is_approximate =
        !isnan(ll_formula_value(point, row, formula)) && !point->formulas[formula].is_exact;
    if (is_approximate)
        ll_buffer_printf(text, "approximate formula");
    for (int i = 0; i < count; i++)
        ll_buffer_printf(text, "%s%s", i || is_approximate ? " | " : "", notes[i]);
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
