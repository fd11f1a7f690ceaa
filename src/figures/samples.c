#include "src/figures/samples.h"

#include "src/study/shortlist.h"

#include <math.h>

ll_sample ll_empty_sample(void)
{
    ll_sample sample = {
        .simulated = NAN, .low = NAN, .high = NAN, .confidence = NAN, .bound = NAN, .exact = NAN};
    for (int f = 0; f < LL_MAX_FORMULAS; f++)
        sample.formulas[f] = NAN;
    return sample;
}

static int drawn_formulas(const ll_point_result *point)
{
    return point->formula_count < LL_MAX_FORMULAS ? point->formula_count : LL_MAX_FORMULAS;
}

static const ll_result_row *find_row(const ll_point_result *point, const ll_row *subject,
                                     const ll_figure_request *request)
{
    return ll_point_row(point, (ll_row){.subject = subject->subject,
                                        .of = subject->of,
                                        .index = subject->index,
                                        .measure = ll_measure_for(subject->of, request->measure),
                                        .mode = request->mode});
}

static ll_sample row_sample(const ll_point_result *point, const ll_result_row *row)
{
    ll_sample sample = ll_empty_sample();
    if (!row)
        return sample;
    for (int f = 0; f < drawn_formulas(point); f++) {
        sample.formulas[f] = ll_formula_value(point, row, f);
        sample.is_approximate[f] = !point->formulas[f].is_exact;
    }
    sample.exact = row->exact;
    sample.confidence = point->settings.confidence;
    if (row->remark == LL_REMARK_NO_LOSSES && row->simulated == 0 && row->ci_high > 0) {
        sample.bound = row->ci_high;
    } else {
        sample.simulated = row->simulated;
        sample.low = row->ci_low;
        sample.high = row->ci_high;
    }
    return sample;
}

static ll_sample change_sample(const ll_results *results, const ll_figure_request *request,
                               int number, const ll_row *subject)
{
    const ll_point_result *point = &results->points[number];
    const ll_result_row *row = find_row(point, subject, request);
    if (!row || !results->baseline.axis)
        return ll_empty_sample();
    const ll_point_result *baseline = &results->points[ll_baseline_of(results->baseline, number)];
    const ll_sample before = row_sample(baseline, find_row(baseline, subject, request));
    ll_sample sample = row_sample(point, row);
    for (int f = 0; f < LL_MAX_FORMULAS; f++) {
        sample.formulas[f] -= before.formulas[f];
        sample.is_approximate[f] |= before.is_approximate[f];
    }
    sample.exact -= before.exact;
    sample.simulated = results->is_simulated ? row->change : NAN;
    sample.low = results->is_simulated ? row->change_low : NAN;
    sample.high = results->is_simulated ? row->change_high : NAN;
    sample.bound = NAN;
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

/* In percent. One formula is judged by both references, and several by the table's alone. */
static ll_sample mrae_sample(const ll_results *results, int number, ll_measure measure)
{
    const ll_point_result *point = &results->points[number];
    ll_sample sample = ll_empty_sample();
    if (point->formula_count > 1) {
        for (int f = 0; f < drawn_formulas(point); f++)
            sample.formulas[f] = 100 * ll_formula_mrae(results, f, number, 1, measure);
        return sample;
    }
    if (results->is_simulated)
        sample.simulated = 100 * ll_mrae(results, number, 1, measure);
    sample.exact = 100 * mrae_against_chain(point, measure);
    return sample;
}

ll_sample ll_sample_at(const ll_source *source, const ll_figure_request *request, int point,
                       const ll_row *subject)
{
    const ll_results *results = source->results;
    if (source->chart)
        return source->chart->sample(source->chart->context, point, subject ? subject->index : 0);
    if (!subject)
        return mrae_sample(results, point, request->measure);
    if (request->is_change)
        return change_sample(results, request, point, subject);
    return row_sample(&results->points[point], find_row(&results->points[point], subject, request));
}

ll_meanings ll_meanings_of(const ll_source *source, const ll_figure_request *request,
                           ll_arena *arena)
{
    if (source->chart)
        return source->chart->meanings;
    const ll_results *results = source->results;
    const bool is_mrae = request->kind == LL_FIGURE_OF_MRAE;
    ll_meanings meanings = {.omits_exactness = is_mrae};
    if (is_mrae && results->formula_count == 1)
        return (ll_meanings){.simulated = "Against the simulation",
                             .exact = "Against the exact chain",
                             .joins_markers = true};
    for (int f = 0; results->formula_count > 1 && f < drawn_formulas(results->points); f++) {
        const char *name = results->methods.listed[f]->name;
        meanings.formulas[f] =
            is_mrae ? ll_arena_printf(arena, "%s, against the %s", name,
                                      results->is_simulated ? "simulation" : "exact chain")
                    : name;
    }
    return meanings;
}

static double mean_of(const double *occupancy, int first, int end)
{
    double sum = 0;
    for (int j = first; occupancy && j < end; j++)
        sum += occupancy[j];
    return occupancy && first < end ? sum / (end - first) : NAN;
}

ll_sample ll_occupancy_sample(const ll_point_result *point, int first, int count)
{
    ll_sample sample = ll_empty_sample();
    const int end = first + count < point->occupancy_size ? first + count : point->occupancy_size;
    sample.simulated = mean_of(point->simulated_occupancy, first, end);
    sample.exact = mean_of(point->exact_occupancy, first, end);
    for (int f = 0; f < drawn_formulas(point); f++) {
        sample.formulas[f] = mean_of(point->formulas[f].occupancy, first, end);
        sample.is_approximate[f] = !point->formulas[f].is_exact;
    }
    return sample;
}

static void widen(const double *occupancy, int size, double share, int *first, int *last)
{
    double peak = 0;
    for (int j = 0; occupancy && j < size; j++)
        peak = fmax(peak, occupancy[j]);
    for (int j = 0; occupancy && j < size; j++) {
        if (occupancy[j] >= share * peak) {
            *first = j < *first ? j : *first;
            *last = j > *last ? j : *last;
        }
    }
}

void ll_widen_to_occupied(const ll_point_result *point, double share, int *first, int *last)
{
    widen(point->simulated_occupancy, point->occupancy_size, share, first, last);
    widen(point->exact_occupancy, point->occupancy_size, share, first, last);
    for (int f = 0; f < drawn_formulas(point); f++)
        widen(point->formulas[f].occupancy, point->occupancy_size, share, first, last);
}

double ll_highest_value(const ll_sample *sample)
{
    double highest =
        fmax(fmax(sample->simulated, sample->exact), fmax(sample->bound, sample->high));
    for (int f = 0; f < LL_MAX_FORMULAS; f++)
        highest = fmax(highest, sample->formulas[f]);
    return highest;
}
