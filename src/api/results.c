/* Reading results. */
#include "src/api/api.h"

#include "src/report/report.h"

#include <math.h>
#include <string.h>

static bool within(int index, int count)
{
    return index >= 0 && index < count;
}

static const ll_point_result *point_at(const losslab_results *results, int point)
{
    return within(point, results->found.point_count) ? &results->found.points[point] : NULL;
}

static const ll_result_row *row_at(const losslab_results *results, int point, int row)
{
    const ll_point_result *found = point_at(results, point);
    return found && within(row, found->row_count) ? &found->rows[row] : NULL;
}

int losslab_point_count(const losslab_results *results)
{
    return results->found.point_count;
}

const char *losslab_axis_name(const losslab_results *results, int axis)
{
    const ll_sweep *sweep = &results->scenario.sweep;
    return within(axis, sweep->axis_count) ? sweep->axes[axis].name : NULL;
}

const char *losslab_axis_value(const losslab_results *results, int point, int axis)
{
    const ll_sweep *sweep = &results->scenario.sweep;
    return within(axis, sweep->axis_count) && point_at(results, point)
               ? ll_axis_label(&sweep->axes[axis], point)->text
               : NULL;
}

const char *losslab_method(const losslab_results *results, int point)
{
    const ll_point_result *found = point_at(results, point);
    return found && found->method ? found->method->name : NULL;
}

int losslab_method_is_exact(const losslab_results *results, int point)
{
    const ll_point_result *found = point_at(results, point);
    return found && found->method && found->is_exact;
}

int losslab_row_count(const losslab_results *results, int point)
{
    const ll_point_result *found = point_at(results, point);
    return found ? found->row_count : 0;
}

const char *losslab_subject(const losslab_results *results, int point, int row)
{
    const ll_result_row *found = row_at(results, point, row);
    return found ? found->row.subject : NULL;
}

const char *losslab_measure(const losslab_results *results, int point, int row)
{
    const ll_result_row *found = row_at(results, point, row);
    return found ? found->row.name : NULL;
}

int losslab_find_row(const losslab_results *results, int point, const char *subject,
                     const char *measure)
{
    const ll_point_result *found = point_at(results, point);
    for (int row = 0; found && row < found->row_count; row++)
        if (!strcmp(found->rows[row].row.subject, subject) &&
            !strcmp(found->rows[row].row.name, measure))
            return row;
    return -1;
}

double losslab_value(const losslab_results *results, int point, int row, losslab_column column)
{
    const ll_result_row *found = row_at(results, point, row);
    if (!found || !within((int)column, LOSSLAB_EXACT + 1))
        return NAN;
    const double values[] = {[LOSSLAB_SIMULATED] = found->simulated,
                             [LOSSLAB_CI_LOW] = found->ci_low,
                             [LOSSLAB_CI_HIGH] = found->ci_high,
                             [LOSSLAB_ANALYTIC] = found->analytic,
                             [LOSSLAB_EXACT] = found->exact};
    return values[column];
}

const char *losslab_note(const losslab_results *results, int point, int row, int note)
{
    const ll_result_row *found = row_at(results, point, row);
    const char *notes[LL_MOST_NOTES];
    return found && within(note, ll_row_notes(point_at(results, point), found, notes)) ? notes[note]
                                                                                       : NULL;
}

ll_writer *ll_results_writer(losslab_format format)
{
    static ll_writer *const writers[] = {[LOSSLAB_TABLE] = ll_write_table,
                                         [LOSSLAB_CSV] = ll_write_csv,
                                         [LOSSLAB_JSON] = ll_write_json,
                                         [LOSSLAB_LATEX] = ll_write_latex};
    return within((int)format, sizeof writers / sizeof *writers) ? writers[format] : NULL;
}

losslab_status losslab_write(const losslab_results *results, losslab_format format, FILE *out)
{
    return ll_write_for_caller(ll_results_writer(format), &(ll_report){.results = &results->found},
                               out);
}
