#include "src/score/writers.h"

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
