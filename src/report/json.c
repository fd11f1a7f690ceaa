/* Written a member at a time, so that memory does not grow with the results. */
#include "src/report/report.h"

#include "model/naming.h"
#include "src/report/system_json.h"
#include "src/study/study.h"
#include "src/text/number.h"

#include <inttypes.h>
#include <math.h>

typedef struct {
    FILE *out;
    const ll_results *results;
    bool failed;
} writer;

/* Takes over the value. After a failure nothing more is written, so the text stays invalid. */
static void put(writer *self, const char *before, json_t *value)
{
    self->failed = self->failed || !value || fputs(before, self->out) < 0 ||
                   json_dumpf(value, self->out, JSON_ENCODE_ANY) != 0;
    json_decref(value);
}

static void put_text(const writer *self, const char *text)
{
    if (!self->failed)
        fputs(text, self->out);
}

static void put_numbers(writer *self, const char *before, const double *values, int count)
{
    put_text(self, before);
    put_text(self, values ? "[" : "null");
    for (int i = 0; values && i < count; i++) {
        put_text(self, i ? ", " : "");
        put_text(self, isfinite(values[i]) ? ll_format_number(values[i]).text : "null");
    }
    put_text(self, values ? "]" : "");
}

/* Jansson's integers are signed, so the upper half of the seeds is written as text. */
static json_t *seed_json(uint64_t seed)
{
    char text[24];
    snprintf(text, sizeof text, "%" PRIu64, seed);
    return seed <= INT64_MAX ? json_integer((json_int_t)seed) : json_string(text);
}

static json_t *label_json(const ll_node *label)
{
    uint64_t whole = 0;
    double number = 0;
    if (label->type != LL_NODE_WORD || !ll_parse_number(label->text, &number))
        return json_string(label->text);
    return ll_parse_whole(label->text, &whole) ? seed_json(whole) : ll_json_number(number);
}

static json_t *axes_json(const ll_sweep *sweep, int number)
{
    json_t *axes = json_object();
    for (const ll_axis *axis = sweep->axes; axis < sweep->axes + sweep->axis_count; axis++)
        axes = ll_json_with(axes, axis->name, label_json(ll_axis_label(axis, number)));
    return axes;
}

static json_t *settings_json(const ll_point_result *point)
{
    const ll_settings *settings = &point->settings;
    json_t *made =
        json_pack("{ss si sI}", "engine", ll_engine_of(settings->engine)->name, "replications",
                  settings->replications, "calls", (json_int_t)settings->calls);
    made = ll_json_with(made, "seed", seed_json(settings->seed));
    made = ll_json_with(made, "confidence", ll_json_number(settings->confidence));
    made = ll_json_with(made, "warmup", ll_json_number(point->warmup));
    return ll_json_with(made, "precision", ll_json_number(settings->precision));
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

static json_t *row_json(const ll_point_result *point, int index)
{
    const ll_result_row *row = &point->rows[index];
    json_t *made = json_pack("{ss ss}", "subject", row->row.subject, "measure", row->row.name);
    made = ll_json_with(made, "simulated", ll_json_number(row->simulated));
    made = ll_json_with(made, "ci_low", ll_json_number(row->ci_low));
    made = ll_json_with(made, "ci_high", ll_json_number(row->ci_high));
    made = ll_json_with(made, "analytic", ll_json_number(row->analytic));
    made = ll_json_with(made, "method",
                        isnan(row->analytic) ? json_null() : json_string(point->method->name));
    made = ll_json_with(made, "exact", ll_json_number(row->exact));
    made = ll_json_with(made, "relative_error",
                        ll_json_number(ll_relative_error(row->analytic, row->simulated)));
    ll_buffer note = {0};
    ll_write_note(point, row, &note);
    made = ll_json_with(made, "note", note.failed ? NULL : json_string(ll_buffer_text(&note)));
    ll_buffer_free(&note);
    return point->amounts ? with_replications(made, point, index) : made;
}

static void put_system(writer *self, int number)
{
    ll_system system;
    ll_settings settings;
    ll_error error;
    self->failed |=
        ll_scenario_point(self->results->scenario, number, &system, &settings, &error) != LL_OK;
    if (!self->failed) {
        put(self, ",\n    \"model\": ", json_string(ll_name_model(&system).name));
        put(self, ",\n    \"scenario\": ", ll_system_json(&system));
    }
    ll_system_free(&system);
}

static void put_point(writer *self, int number)
{
    const ll_results *results = self->results;
    const ll_point_result *point = &results->points[number];
    put(self, number ? ",\n  { \"point\": " : "\n  { \"point\": ", json_integer(number + 1));
    put(self, ",\n    \"axes\": ", axes_json(&results->scenario->sweep, number));
    put_system(self, number);
    put(self,
        ",\n    \"simulation\": ", results->is_simulated ? settings_json(point) : json_null());
    put(self, ",\n    \"formula\": ",
        point->method
            ? json_pack("{ss sb}", "method", point->method->name, "is_exact", point->is_exact)
            : json_null());
    put(self, ",\n    \"exact_chain\": ",
        point->chain.states ? json_pack("{sI sf}", "states", (json_int_t)point->chain.states,
                                        "residual", point->chain.residual)
                            : json_null());
    put(self, ",\n    \"mrae\": ", ll_json_number(ll_mrae(results, number, 1, LL_CALL_CONGESTION)));
    put_text(self, ",\n    \"rows\": [");
    for (int r = 0; r < point->row_count && !self->failed; r++)
        put(self, r ? ",\n      " : "\n      ", row_json(point, r));
    const int size = point->occupancy_size;
    put_numbers(self, "],\n    \"occupancy\": {\n      \"simulated\": ", point->simulated_occupancy,
                size);
    put_numbers(self, ",\n      \"analytic\": ", point->analytic_occupancy, size);
    put_numbers(self, ",\n      \"exact\": ", point->exact_occupancy, size);
    put_text(self, "} }");
}

ll_status ll_write_json(FILE *out, const void *content, ll_error *error)
{
    const ll_results *results = ((const ll_report *)content)->results;
    writer self = {out, results, false};
    put(&self, "{\n\"format_version\": ", json_integer(LL_RESULTS_FORMAT_VERSION));
    put(&self, ",\n\"losslab_version\": ", json_string(LL_VERSION));
    put(&self, ",\n\"title\": ", json_string(results->scenario->title));
    put(&self, ",\n\"seed\": ", seed_json(results->points[0].settings.seed));
    put(&self, ",\n\"mrae\": ",
        ll_json_number(ll_mrae(results, 0, results->point_count, LL_CALL_CONGESTION)));
    put_text(&self, ",\n\"points\": [");
    for (int p = 0; p < results->point_count && !self.failed; p++)
        put_point(&self, p);
    put_text(&self, "\n]}\n");
    return self.failed && !ferror(out) ? ll_no_memory(error) : LL_OK;
}
