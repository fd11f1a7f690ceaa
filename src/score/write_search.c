/* The worst cases that a search found. */
#include "src/score/writers.h"

#include "src/report/grid.h"
#include "src/report/report.h"
#include "src/report/rounding.h"

static ll_comparison comparison_of(const ll_finding *finding)
{
    return (ll_comparison){finding->point, finding->method, finding->value, &finding->truth,
                           finding->is_simulated};
}

ll_status ll_list_search(ll_cells *cells, const void *content, ll_error *error)
{
    (void)error;
    const ll_search_report *report = content;
    const ll_search *search = report->search;
    const ll_search_plan *plan = search->plan;
    ll_put_names(cells, LL_SCORE_COLUMNS ",file");
    for (int i = 0; i < plan->range_count; i++)
        ll_put_text(cells, plan->ranges[i].key);
    ll_end_line(cells);
    for (int f = 0; f < search->kept; f++) {
        const ll_finding *finding = &search->findings[f];
        const ll_comparison comparison = comparison_of(finding);
        ll_put_comparison(cells, &comparison);
        ll_put_text(cells, report->folder ? ll_say(LL_WORST_STEM "-%d.cfg", f + 1).text : "");
        for (int i = 0; i < plan->range_count; i++)
            (plan->ranges[i].is_whole ? ll_put_whole : ll_put_number)(cells, finding->values[i]);
        ll_end_line(cells);
    }
    return LL_OK;
}

static json_t *finding_json(const ll_search_report *report, int place)
{
    const ll_search_plan *plan = report->search->plan;
    const ll_finding *finding = &report->search->findings[place];
    const ll_comparison comparison = comparison_of(finding);
    json_t *settings = json_object();
    for (int i = 0; i < plan->range_count; i++)
        settings =
            ll_json_with(settings, plan->ranges[i].key,
                         plan->ranges[i].is_whole ? json_integer((json_int_t)finding->values[i])
                                                  : json_real(finding->values[i]));
    json_t *made = ll_json_with(ll_comparison_json(&comparison), "settings", settings);
    made = ll_json_with(made, "file",
                        report->folder ? json_sprintf(LL_WORST_STEM "-%d.cfg", place + 1)
                                       : json_null());
    return ll_json_with(made, "scenario", json_string(finding->text));
}

ll_status ll_write_search_json(FILE *out, const void *content, ll_error *error)
{
    const ll_search_report *report = content;
    const ll_search *search = report->search;
    const ll_search_plan *plan = search->plan;
    ll_json_writer stream = {.out = out};
    ll_start_stamped_json(&stream, report->stamp, search->scenario);
    ll_json_put(&stream, ",\n\"seed\": ", ll_json_seed(search->seed));
    ll_json_put(&stream, ",\n\"floor\": ", json_real(plan->floor));
    ll_json_put(&stream, ",\n\"trials\": ",
                json_pack("{si si si si}", "total", search->trials, "invalid", search->invalid,
                          "unanswered", search->unanswered, "below_floor", search->unscored));
    for (int i = 0; i < plan->range_count; i++)
        ll_json_put(&stream, i ? ",\n  " : ",\n\"ranges\": [\n  ",
                    json_pack("{ss sf sf}", "key", plan->ranges[i].key, "low", plan->ranges[i].low,
                              "high", plan->ranges[i].high));
    for (int f = 0; f < search->kept; f++)
        ll_json_put(&stream, f ? ",\n  " : "],\n\"worst\": [\n  ", finding_json(report, f));
    ll_json_put_text(&stream, "]}\n");
    return ll_json_status(&stream, error);
}

static void describe_search(const ll_search *search, ll_buffer *text)
{
    if (*search->scenario->title)
        ll_buffer_printf(text, "%s\n", search->scenario->title);
    ll_buffer_printf(text, "The largest errors in %s over %d trials, from seed %llu\n",
                     ll_measure_table[search->plan->measure].name, search->trials,
                     (unsigned long long)search->seed);
    ll_buffer_printf(text, "Rows with a truth below %g do not count", search->plan->floor);
    if (search->unscored)
        ll_buffer_printf(text, "; %d of the trials had no others", search->unscored);
    ll_buffer_printf(text, "\n");
    if (search->invalid)
        ll_buffer_printf(text, "Skipped as invalid: %d of the trials. The first: %s\n",
                         search->invalid, ll_error_text(&search->first_invalid).text);
    if (search->unanswered)
        ll_buffer_printf(text, "Skipped without an answer: %d of the trials. The first: %s\n",
                         search->unanswered, ll_error_text(&search->first_unanswered).text);
}

static bool is_replaced(const ll_search_plan *plan, const ll_axis *axis)
{
    for (int i = 0; i < plan->range_count; i++)
        if (plan->ranges[i].replaced == axis)
            return true;
    return false;
}

static void describe_finding(const ll_search_report *report, int place, ll_buffer *text)
{
    const ll_search *search = report->search;
    const ll_finding *finding = &search->findings[place];
    const ll_result_row *row = &finding->truth;
    const double truth = ll_true_value(row);
    ll_buffer_printf(text, "%d. %s is %s off for %s: %s against %s", place + 1, finding->method,
                     ll_round_percent(ll_relative_error(finding->value, truth)).text,
                     row->row.subject, ll_round_value(finding->value).text,
                     ll_round_value(truth).text);
    if (finding->is_simulated)
        ll_buffer_printf(text, " %s by simulation%s\n", ll_round_interval(row).text,
                         ll_is_within_noise(finding->value, row) ? ", which is within noise" : "");
    else
        ll_buffer_printf(text, " by the exact chain\n");
    const ll_sweep *sweep = &search->scenario->sweep;
    for (int a = 0; a < sweep->axis_count; a++)
        if (!is_replaced(search->plan, &sweep->axes[a]))
            ll_buffer_printf(text, "   %s = %s (from the sweep)\n", sweep->axes[a].name,
                             ll_axis_label(&sweep->axes[a], finding->point)->text);
    for (int i = 0; i < search->plan->range_count; i++)
        ll_buffer_printf(text, "   %s = %s\n", search->plan->ranges[i].key,
                         ll_format_number(finding->values[i]).text);
    if (report->folder)
        ll_buffer_printf(text, "   Written to %s/" LL_WORST_STEM "-%d.cfg\n", report->folder,
                         place + 1);
}

ll_status ll_write_search_table(FILE *out, const void *content, ll_error *error)
{
    const ll_search_report *report = content;
    ll_buffer text = {0};
    describe_search(report->search, &text);
    ll_print_wrapped(out, ll_buffer_text(&text), 2);
    ll_buffer_clear(&text);
    for (int f = 0; f < report->search->kept; f++) {
        describe_finding(report, f, &text);
        ll_print_paragraph(out, &text);
    }
    if (!report->folder)
        fputs("\n--out DIR writes these as scenario files.\n", out);
    const bool failed = text.failed;
    ll_buffer_free(&text);
    return failed ? ll_no_memory(error) : LL_OK;
}
