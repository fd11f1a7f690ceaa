#include "src/figures/samples.h"

#include <math.h>

static const ll_sample empty = {.values = {NAN, NAN, NAN}, .low = NAN, .high = NAN, .bound = NAN};

static bool comes_before(const ll_row *row, const ll_row *subject)
{
    return row->of != subject->of ? row->of < subject->of : row->index < subject->index;
}

/* Points differ in their rows, but all list them by subject. */
static const ll_result_row *find_row(const ll_point_result *point, const ll_row *subject,
                                     ll_measure measure, int mode)
{
    int at = 0;
    for (int end = point->row_count; at < end;) {
        const int middle = at + (end - at) / 2;
        if (comes_before(&point->rows[middle].row, subject))
            at = middle + 1;
        else
            end = middle;
    }
    for (; at < point->row_count && !comes_before(subject, &point->rows[at].row); at++)
        if (point->rows[at].row.measure == measure && point->rows[at].row.mode == mode)
            return &point->rows[at];
    return NULL;
}

ll_sample ll_row_sample(const ll_point_result *point, const ll_row *subject,
                        const ll_figure_request *request)
{
    const ll_result_row *row = find_row(point, subject, request->measure, request->mode);
    ll_sample sample = empty;
    if (!row)
        return sample;
    sample.values[LL_ANALYTIC] = row->analytic;
    sample.values[LL_EXACT] = row->exact;
    if (row->remark == LL_REMARK_NO_LOSSES && row->simulated == 0 && row->ci_high > 0) {
        sample.bound = row->ci_high;
    } else {
        sample.values[LL_SIMULATED] = row->simulated;
        sample.low = row->ci_low;
        sample.high = row->ci_high;
    }
    return sample;
}

static double mrae_against_chain(const ll_point_result *point, ll_measure measure)
{
    double sum = 0;
    int count = 0;
    for (int r = 0; r < point->row_count; r++) {
        const ll_result_row *row = &point->rows[r];
        const double error = ll_relative_error(row->analytic, row->exact);
        if (row->row.measure == measure && !isnan(error)) {
            sum += error;
            count++;
        }
    }
    return count ? sum / count : NAN;
}

ll_sample ll_mrae_sample(const ll_results *results, int point, ll_measure measure)
{
    ll_sample sample = empty;
    if (results->is_simulated)
        sample.values[LL_SIMULATED] = 100 * ll_mrae(results, point, 1, measure);
    sample.values[LL_EXACT] = 100 * mrae_against_chain(&results->points[point], measure);
    return sample;
}

static const double *occupancy_of(const ll_point_result *point, ll_answer answer)
{
    const double *const all[] = {point->simulated_occupancy, point->analytic_occupancy,
                                 point->exact_occupancy};
    return point->occupancy_size ? all[answer] : NULL;
}

ll_sample ll_occupancy_sample(const ll_point_result *point, int first, int count)
{
    ll_sample sample = empty;
    const int end = first + count < point->occupancy_size ? first + count : point->occupancy_size;
    for (ll_answer answer = 0; answer < LL_ANSWERS && first < end; answer++) {
        const double *occupancy = occupancy_of(point, answer);
        double sum = occupancy ? 0 : NAN;
        for (int j = first; occupancy && j < end; j++)
            sum += occupancy[j];
        sample.values[answer] = sum / (end - first);
    }
    return sample;
}

void ll_widen_to_occupied(const ll_point_result *point, double share, int *first, int *last)
{
    for (ll_answer answer = 0; answer < LL_ANSWERS; answer++) {
        const double *occupancy = occupancy_of(point, answer);
        double peak = 0;
        for (int j = 0; occupancy && j < point->occupancy_size; j++)
            peak = fmax(peak, occupancy[j]);
        for (int j = 0; occupancy && j < point->occupancy_size; j++) {
            if (occupancy[j] >= share * peak) {
                *first = j < *first ? j : *first;
                *last = j > *last ? j : *last;
            }
        }
    }
}

double ll_highest_value(const ll_sample *sample)
{
    double highest = fmax(sample->bound, sample->high);
    for (ll_answer answer = 0; answer < LL_ANSWERS; answer++)
        highest = fmax(highest, sample->values[answer]);
    return highest;
}
