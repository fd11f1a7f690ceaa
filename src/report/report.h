/* Results as text. Each writer is an ll_writer whose content is an ll_report. */
#ifndef LL_REPORT_REPORT_H
#define LL_REPORT_REPORT_H

#include "src/report/cells.h"
#include "src/store/files.h"
#include "src/study/results.h"

enum { LL_RESULTS_FORMAT_VERSION = 1 };

typedef struct {
    const ll_results *results;
    bool shows_all; /* every row, even of a sweep or a large system */
} ll_report;

ll_writer ll_write_table, ll_write_csv, ll_write_json, ll_write_latex;

/* The cells of the CSV. */
ll_lister ll_list_results;

/* A row's `method` in CSV and JSON, or NULL. Where there are several, it tells their rows apart, so
 * even one without a value is named. */
const char *ll_method_of_row(const ll_results *results, const ll_point_result *point,
                             const ll_result_row *row, int formula);

/* Appends lines that say what was done: the model, the simulation's settings, and each formula
 * with whether it is exact. */
ll_status ll_describe_study(const ll_results *results, ll_buffer *lines, ll_error *error);

/* Appends the model's lines alone. */
ll_status ll_describe_models(const ll_scenario *scenario, ll_buffer *lines, ll_error *error);

/* Appends lines on what the system uses beyond the papers' models, and on its classes' keys. */
void ll_describe_features(const ll_system *system, ll_buffer *lines);

#endif
