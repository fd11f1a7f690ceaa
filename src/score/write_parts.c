#include "src/score/writers.h"

#include "src/report/grid.h"
#include "src/report/report.h"
#include "src/text/number.h"

void ll_write_comparison(FILE *out, const ll_comparison *comparison)
{
    const ll_row *row = &comparison->truth->row;
    const double truth = ll_true_value(comparison->truth);
    fprintf(out, "%d,", comparison->point + 1);
    ll_write_csv_text(out, row->subject);
    fprintf(out, ",%s,", row->name);
    ll_write_csv_text(out, comparison->method);
    fprintf(out, ",%s,%s,%s,%s", ll_format_number(comparison->value).text,
            ll_format_number(truth).text, ll_truth_source(comparison->is_simulated),
            ll_format_number(ll_relative_error(comparison->value, truth)).text);
}

json_t *ll_comparison_json(const ll_comparison *comparison)
{
    const ll_result_row *row = comparison->truth;
    const double truth = ll_true_value(row), value = comparison->value;
    return json_pack(
        "{si ss ss ss so so ss so so so sb}", "point", comparison->point + 1, "subject",
        row->row.subject, "measure", row->row.name, "method", comparison->method, "value",
        ll_json_number(value), "truth", ll_json_number(truth), "truth_source",
        ll_truth_source(comparison->is_simulated), "relative_error",
        ll_json_number(ll_relative_error(value, truth)), "ci_low", ll_json_number(row->ci_low),
        "ci_high", ll_json_number(row->ci_high), "within_noise", ll_is_within_noise(value, row));
}

void ll_start_stamped_json(ll_json_writer *stream, const char *stamp, const ll_scenario *scenario)
{
    ll_json_put(stream, "{\n\"format_version\": ", json_integer(LL_RESULTS_FORMAT_VERSION));
    ll_json_put(stream, ",\n\"fingerprint\": ", json_string(stamp));
    ll_json_put(stream, ",\n\"losslab_version\": ", json_string(LL_VERSION));
    ll_json_put(stream, ",\n\"title\": ", json_string(scenario->title));
}

void ll_name_point(const ll_sweep *sweep, int point, ll_buffer *text)
{
    if (sweep->axis_count)
        ll_buffer_printf(text, "Point %d", point + 1);
    for (int a = 0; a < sweep->axis_count; a++)
        ll_buffer_printf(text, "%s %s = %s", a ? "," : ":", sweep->axes[a].name,
                         ll_axis_label(&sweep->axes[a], point)->text);
}

void ll_print_paragraph(FILE *out, ll_buffer *text)
{
    if (text->size) {
        fputc('\n', out);
        ll_print_wrapped(out, ll_buffer_text(text), 4);
    }
    ll_buffer_clear(text);
}
