#include "src/delivery/folders.h"

#include "src/figures/figures.h"
#include "src/score/charts.h"
#include "src/score/writers.h"
#include "src/size/charts.h"
#include "src/text/number.h"

static const char *const result_names[] = {"results.csv", "results.json", LL_PAGE_NAME, NULL};
static ll_writer *const result_writers[] = {ll_write_csv, ll_write_json};

ll_status ll_claim_results(const ll_options *options, const char *folder,
                           const ll_scenario *scenario, ll_claim *claim, ll_error *error)
{
    *claim = (ll_claim){.path = folder,
                        .may_overwrite = ll_option_value(options, "overwrite") != NULL,
                        .result_names = result_names,
                        .clear = ll_remove_figures};
    LL_TRY(ll_scenario_fingerprint(scenario, options->command == LL_RUN, &claim->owner, error));
    return ll_folder_check(claim, error);
}

void ll_announce_resuming(const ll_study *study)
{
    const double count =
        study->journal && study->simulates ? (double)ll_journal_count(study->journal) : 0;
    if (count > 0)
        ll_observer_notice(&study->observer,
                           ll_say("resuming: the journal holds %s finished replications",
                                  ll_format_count(count).text)
                               .text);
}

ll_status ll_save_results(const ll_order *order, const char *folder, const ll_results *results,
                          ll_error *error)
{
    const ll_report report = {results, ll_option_value(order->options, "all") != NULL};
    for (size_t i = 0; i < sizeof result_writers / sizeof *result_writers; i++)
        LL_TRY(ll_write_file(folder, result_names[i], result_writers[i], &report, error));
    return ll_write_page(order, folder, results, error);
}

static ll_stamped_folder stamped(const ll_options *options, const char *stem, ll_stamp stamp)
{
    return (ll_stamped_folder){.path = ll_option_value(options, "out"),
                               .stem = stem,
                               .stamp = stamp,
                               .may_overwrite = ll_option_value(options, "overwrite") != NULL};
}

static ll_stamped_folder scoring_folder(const ll_options *options, const ll_scoring *scoring)
{
    ll_stamped_folder folder =
        stamped(options, scoring->is_search ? "search" : "score", scoring->stamp);
    folder.numbered = scoring->is_search ? LL_WORST_STEM : NULL;
    return folder;
}

ll_status ll_check_scoring_folder(const ll_options *options, const ll_scoring *scoring,
                                  ll_error *error)
{
    const ll_stamped_folder folder = scoring_folder(options, scoring);
    return folder.path ? ll_check_stamped(&folder, error) : LL_OK;
}

static ll_status write_scoring_page(const ll_order *order, const ll_stamped_folder *folder,
                                    const ll_scoring *scoring, ll_error *error)
{
    ll_arena arena = {0};
    ll_buffer warnings = {0};
    ll_chart charts[LL_MOST_SCORE_CHARTS];
    int count = 0;
    if (!scoring->is_search) {
        const unsigned measures = scoring->shows_all       ? ~0U
                                  : scoring->plan.measures ? scoring->plan.measures
                                                           : ll_usual_measures(&scoring->score);
        count = ll_chart_score(&scoring->score, measures, charts, &arena);
        ll_list_scoring_warnings(scoring, ll_write_scoring_table, &warnings);
    }
    const ll_answer_page page = {.scenario = scoring->scenario,
                                 .table = ll_write_scoring_table,
                                 .content = scoring,
                                 .warnings = ll_buffer_text(&warnings)};
    const ll_status status = arena.failed || warnings.failed
                                 ? ll_no_memory(error)
                                 : ll_write_answer_page(order, folder, page, charts, count, error);
    ll_buffer_free(&warnings);
    ll_arena_free(&arena);
    return status;
}

ll_status ll_save_scoring(const ll_order *order, const ll_scoring *scoring, ll_error *error)
{
    const ll_stamped_folder folder = scoring_folder(order->options, scoring);
    if (!folder.path)
        return LL_OK;
    const char *texts[LL_MOST_KEPT];
    for (int f = 0; f < scoring->search.kept; f++)
        texts[f] = scoring->search.findings[f].text;
    const ll_stamped_files files = {ll_write_scoring_json, ll_write_scoring_csv, scoring, texts,
                                    scoring->search.kept};
    LL_TRY(ll_write_stamped(&folder, &files, error));
    return write_scoring_page(order, &folder, scoring, error);
}

ll_status ll_check_sizing_folder(const ll_sizing *sizing, ll_error *error)
{
    const ll_stamped_folder folder = stamped(sizing->options, "size", sizing->stamp);
    return folder.path ? ll_check_stamped(&folder, error) : LL_OK;
}

ll_status ll_save_sizing(const ll_order *order, const ll_sizing *sizing, ll_error *error)
{
    const ll_stamped_folder folder = stamped(sizing->options, "size", sizing->stamp);
    if (!folder.path)
        return LL_OK;
    const ll_stamped_files files = {ll_write_sizing_json, ll_write_sizing_csv, sizing, NULL, 0};
    LL_TRY(ll_write_stamped(&folder, &files, error));
    ll_arena arena = {0};
    ll_chart charts[LL_MOST_SIZE_CHARTS];
    const int count = ll_chart_sizing(sizing, charts, &arena);
    const ll_answer_page page = {.scenario = sizing->scenario,
                                 .table = ll_write_sizing_table,
                                 .content = sizing,
                                 .warnings = ""};
    const ll_status status = arena.failed
                                 ? ll_no_memory(error)
                                 : ll_write_answer_page(order, &folder, page, charts, count, error);
    ll_arena_free(&arena);
    return status;
}
