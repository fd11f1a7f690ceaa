/* Written a member at a time, so that memory does not grow with the results. */
#include "src/report/report.h"

#include "model/naming.h"
#include "src/report/json_writer.h"
#include "src/study/study.h"
#include "src/text/number.h"

#include <math.h>

static void put_numbers(ll_json_writer *self, const char *before, const double *values, int count)
{
    ll_json_put_text(self, before);
    ll_json_put_text(self, values ? "[" : "null");
    for (int i = 0; values && i < count; i++) {
        ll_json_put_text(self, i ? ", " : "");
        ll_json_put_text(self, isfinite(values[i]) ? ll_format_number(values[i]).text : "null");
    }
    ll_json_put_text(self, values ? "]" : "");
}

static json_t *chain_json(const ll_exact_report *chain)
{
    if (!chain->most_waiting)
        return json_pack("{sI sf}", "states", (json_int_t)chain->states, "residual",
                         chain->residual);
    return json_pack("{sI sf si sf}", "states", (json_int_t)chain->states, "residual",
                     chain->residual, "redial_cut", chain->most_waiting, "probability_at_cut",
                     chain->at_cut);
}

static json_t *settings_json(const ll_point_result *point)
{
    const ll_settings *settings = &point->settings;
    json_t *made =
        json_pack("{ss si sI}", "engine", ll_engine_of(settings->engine)->name, "replications",
                  settings->replications, "calls", (json_int_t)settings->calls);
    made = ll_json_with(made, "seed", ll_json_seed(settings->seed));
    made = ll_json_with(made, "confidence", ll_json_number(settings->confidence));
    made = ll_json_with(made, "warmup", ll_json_number(point->warmup));
    made = ll_json_with(made, "precision", ll_json_number(settings->precision));
    made = ll_json_with(made, "streams",
                        json_string(settings->has_own_streams ? "independent" : "shared"));
    return ll_json_with(made, "is_engine_automatic", json_boolean(point->is_engine_automatic));
}

static json_t *with_replications(json_t *made, const ll_point_result *point, int row)
{
    json_t *values = json_array(), *weights = json_array();
    for (size_t r = 0; r < (size_t)point->settings.replications; r++) {
        const size_t at = r * point->row_count + row;
        const double base = point->bases[at];
        values = ll_json_append(values, ll_json_number(base > 0 ? point->amounts[at] / base : NAN));
        weights = ll_json_append(weights, ll_json_number(base));
    }
    return ll_json_with(ll_json_with(made, "replications", values), "weights", weights);
}

static json_t *with_change(json_t *made, const ll_result_row *row)
{
    made = ll_json_with(made, "change", ll_json_number(row->change));
    made = ll_json_with(made, "change_low", ll_json_number(row->change_low));
    made = ll_json_with(made, "change_high", ll_json_number(row->change_high));
    return ll_json_with(made, "is_beyond_noise", json_boolean(ll_is_beyond_noise(row)));
}

static json_t *row_json(const ll_results *results, const ll_point_result *point, int index,
                        int formula)
{
    const ll_result_row *row = &point->rows[index];
    const double analytic = ll_formula_value(point, row, formula);
    const char *method = ll_method_of_row(results, point, row, formula);
    json_t *made = json_pack("{ss ss}", "subject", row->row.subject, "measure", row->row.name);
    made = ll_json_with(made, "simulated", ll_json_number(row->simulated));
    made = ll_json_with(made, "ci_low", ll_json_number(row->ci_low));
    made = ll_json_with(made, "ci_high", ll_json_number(row->ci_high));
    made = ll_json_with(made, "analytic", ll_json_number(analytic));
    made = ll_json_with(made, "method", method ? json_string(method) : json_null());
    made = ll_json_with(made, "exact", ll_json_number(row->exact));
    made = ll_json_with(made, "relative_error",
                        ll_json_number(ll_relative_error(analytic, row->simulated)));
    ll_buffer note = {0};
    ll_write_formula_note(point, row, formula, &note);
    made = ll_json_with(made, "note", note.failed ? NULL : json_string(ll_buffer_text(&note)));
    ll_buffer_free(&note);
    made = results->baseline.axis ? with_change(made, row) : made;
    return point->amounts ? with_replications(made, point, index) : made;
}

/* Each of several formulas, with its MRAE over `count` points. One point's has its details. */
static void put_formulas(ll_json_writer *self, const ll_results *results, int first, int count,
                         const ll_point_result *point)
{
    for (int f = 0; f < results->formula_count; f++) {
        ll_json_put(self, f ? ", {\"method\": " : "[{\"method\": ",
                    json_string(results->methods.listed[f]->name));
        ll_json_put(self, ", \"mrae\": ",
                    ll_json_number(ll_formula_mrae(results, f, first, count, LL_CALL_CONGESTION)));
        if (point) {
            const ll_formula_result *formula = &point->formulas[f];
            ll_json_put(self, ", \"is_exact\": ",
                        formula->method ? json_boolean(formula->is_exact) : json_null());
            put_numbers(self, ", \"occupancy\": ", formula->occupancy, point->occupancy_size);
        }
        ll_json_put_text(self, "}");
    }
    ll_json_put_text(self, "]");
}

static void put_system(ll_json_writer *self, const ll_scenario *scenario, int number)
{
    ll_system system;
    ll_settings settings;
    ll_error error;
    self->failed |= ll_scenario_point(scenario, number, &system, &settings, &error) != LL_OK;
    if (!self->failed) {
        ll_json_put(self, ",\n    \"model\": ", json_string(ll_name_model(&system).name));
        ll_json_put(self, ",\n    \"scenario\": ", ll_system_json(&system));
    }
    ll_system_free(&system);
}

static void put_point(ll_json_writer *self, const ll_results *results, int number)
{
    const ll_point_result *point = &results->points[number];
    ll_json_put(self,
                number ? ",\n  { \"point\": " : "\n  { \"point\": ", json_integer(number + 1));
    ll_json_put(self, ",\n    \"axes\": ", ll_json_axes(&results->scenario->sweep, number));
    put_system(self, results->scenario, number);
    ll_json_put(self, ",\n    \"simulation\": ",
                results->is_simulated ? settings_json(point) : json_null());
    ll_json_put(self, ",\n    \"formula\": ",
                point->method ? json_pack("{ss sb}", "method", point->method->name, "is_exact",
                                          point->is_exact)
                              : json_null());
    ll_json_put(self, ",\n    \"exact_chain\": ",
                point->chain.states ? chain_json(&point->chain) : json_null());
    ll_json_put(
        self, ",\n    \"mrae\": ", ll_json_number(ll_mrae(results, number, 1, LL_CALL_CONGESTION)));
    if (results->formula_count > 1) {
        ll_json_put_text(self, ",\n    \"formulas\": ");
        put_formulas(self, results, number, 1, point);
    }
    if (results->baseline.axis)
        ll_json_put(self, ",\n    \"baseline_point\": ",
                    json_integer(ll_baseline_of(results->baseline, number) + 1));
    ll_json_put_text(self, ",\n    \"rows\": [");
    for (int r = 0; r < point->row_count && !self->failed; r++)
        for (int f = 0; f < point->formula_count; f++)
            ll_json_put(self, r || f ? ",\n      " : "\n      ", row_json(results, point, r, f));
    const int size = point->occupancy_size;
    put_numbers(self, "],\n    \"occupancy\": {\n      \"simulated\": ", point->simulated_occupancy,
                size);
    put_numbers(self, ",\n      \"analytic\": ", point->analytic_occupancy, size);
    put_numbers(self, ",\n      \"exact\": ", point->exact_occupancy, size);
    ll_json_put_text(self, "} }");
}

ll_status ll_write_json(FILE *out, const void *content, ll_error *error)
{
    const ll_results *results = ((const ll_report *)content)->results;
    ll_json_writer self = {.out = out};
    ll_json_put(&self, "{\n\"format_version\": ", json_integer(LL_RESULTS_FORMAT_VERSION));
    ll_json_put(&self, ",\n\"losslab_version\": ", json_string(LL_VERSION));
    ll_json_put(&self, ",\n\"title\": ", json_string(results->scenario->title));
    ll_json_put(&self, ",\n\"seed\": ", ll_json_seed(results->points[0].settings.seed));
    ll_json_put(&self, ",\n\"mrae\": ",
                ll_json_number(ll_mrae(results, 0, results->point_count, LL_CALL_CONGESTION)));
    if (results->formula_count > 1) {
        ll_json_put_text(&self, ",\n\"formulas\": ");
        put_formulas(&self, results, 0, results->point_count, NULL);
    }
    ll_json_put_text(&self, ",\n\"points\": [");
    for (int p = 0; p < results->point_count && !self.failed; p++)
        put_point(&self, results, p);
    ll_json_put_text(&self, "\n]}\n");
    return ll_json_status(&self, error);
}
