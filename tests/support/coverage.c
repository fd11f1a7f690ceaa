#include "tests/support/coverage.h"

#include "src/study/study.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void read_with_seeds(const seeded_study *study, ll_scenario *scenario)
{
    char file_text[LL_MESSAGE_SIZE] = "";
    if (study->file) {
        FILE *in = fopen(study->file, "r");
        ck_assert_msg(in && fread(file_text, 1, sizeof file_text - 1, in) && feof(in),
                      "cannot read all of %s", study->file);
        fclose(in);
    }
    ll_buffer text = {0};
    ll_buffer_printf(&text, "%s simulation = {%s}; sweep = (",
                     study->file ? file_text : study->text, study->simulation);
    if (study->axis)
        ll_buffer_printf(&text, "{name = \"x\"; %s},", study->axis);
    ll_buffer_printf(&text, "{key = \"simulation.seed\"; from = 1; step = 1; points = %d;});",
                     study->runs);
    ll_diagnostics diagnostics = {0};
    ll_scenario_parse("-", text.bytes, text.size, NULL, 0, scenario, &diagnostics);
    ll_error error = {0};
    ck_assert_msg(ll_first_error(&diagnostics, &error) == LL_OK, "%s", error.cause.text);
    ll_diagnostics_free(&diagnostics);
    ll_buffer_free(&text);
}

static ll_results run(const ll_study *study, const ll_scenario *scenario)
{
    ll_results results;
    ll_error error = {0};
    ck_assert_msg(ll_study_run(study, scenario, &results, &error) == LL_OK, "%s", error.cause.text);
    return results;
}

/* Each seed has `stride` points in a row, and the last of them is the one that is judged. */
static row_coverage cover_row(const ll_results *simulated, const ll_results *truth, int stride,
                              int r)
{
    const bool compares = stride > 1;
    const ll_result_row *solved = &truth->points[stride - 1].rows[r];
    const double exact = solved->exact - (compares ? truth->points[0].rows[r].exact : 0);
    row_coverage found = {.measure = solved->row.measure};
    snprintf(found.name, sizeof found.name, "%s %s", solved->row.subject, solved->row.name);
    double runs = 0, width = 0, own_width = 0;
    for (int p = stride - 1; p < simulated->point_count; p += stride, runs++) {
        const ll_result_row *row = &simulated->points[p].rows[r];
        const double low = compares ? row->change_low : row->ci_low;
        const double high = compares ? row->change_high : row->ci_high;
        found.covered += low <= exact && exact <= high;
        found.marked += ll_is_beyond_noise(row);
        width += high - low;
        own_width += row->ci_high - row->ci_low;
    }
    found.covered /= runs;
    found.marked /= runs;
    found.narrowing = own_width / width;
    found.has_no_noise = own_width / runs < 1e-8 * solved->exact;
    return found;
}

coverage measure_coverage(seeded_study study)
{
    const char *asked = getenv("COVERAGE_RUNS");
    study.runs = asked ? (int)strtol(asked, NULL, 10) : study.runs;
    ll_scenario scenario;
    read_with_seeds(&study, &scenario);
    const int stride = study.axis ? 2 : 1;
    bool *first_seed = calloc(scenario.sweep.point_count, sizeof *first_seed);
    first_seed[0] = first_seed[stride - 1] = true;
    const ll_message baseline = ll_say("x=%s", scenario.sweep.axes[0].labels[0].text);
    ll_results simulated = run(&(ll_study){.simulates = true,
                                           .skips_formula = true,
                                           .baseline = study.axis ? baseline.text : NULL},
                               &scenario);
    ll_results truth = run(&(ll_study){.skips_formula = true,
                                       .exact = LL_EXACT_OR_REFUSE,
                                       .chosen_points = first_seed},
                           &scenario);

    coverage found = {.row_count = truth.points[0].row_count, .runs = study.runs};
    ck_assert_int_le(found.row_count, MOST_COVERED_ROWS);
    for (int r = 0; r < found.row_count; r++) {
        found.rows[r] = cover_row(&simulated, &truth, stride, r);
        if (asked)
            printf("%5.1f%%  %-36s %.60s\n", 100 * found.rows[r].covered, found.rows[r].name,
                   study.file ? study.file : study.simulation);
    }
    fflush(stdout);
    for (int p = 0; p < simulated.point_count; p++) {
        const ll_result_row *row = simulated.points[p].rows;
        found.short_runs +=
            row->ci_high - row->simulated > simulated.points[p].settings.precision * row->simulated;
    }
    free(first_seed);
    ll_results_free(&truth);
    ll_results_free(&simulated);
    ll_scenario_free(&scenario);
    return found;
}

double allowed_miss(int runs)
{
    const double standard_errors = 3.5;
    return fmax(0.02, standard_errors * sqrt(0.95 * 0.05 / runs));
}
