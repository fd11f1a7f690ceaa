#include "src/score/writers.h"

void ll_put_comparison(ll_cells *cells, const ll_comparison *comparison)
{
    const ll_row *row = &comparison->truth->row;
    const double truth = ll_true_value(comparison->truth);
    ll_put_whole(cells, comparison->point + 1);
    ll_put_text(cells, row->subject);
    ll_put_text(cells, row->name);
    ll_put_text(cells, comparison->method);
    ll_put_number(cells, comparison->value);
    ll_put_number(cells, truth);
    ll_put_text(cells, ll_truth_source(comparison->is_simulated));
    ll_put_number(cells, ll_relative_error(comparison->value, truth));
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
