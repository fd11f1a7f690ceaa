/* `losslab score`. */
#include "src/cli/delivery.h"

#include "src/score/charts.h"
#include "src/score/scoring.h"
#include "src/score/writers.h"

static int deliver(const cli_call *call, ll_scoring *scoring, cli_delivery *delivery)
{
    const char *texts[LL_MOST_KEPT];
    for (int f = 0; f < scoring->search.kept; f++)
        texts[f] = scoring->search.findings[f].text;
    delivery->files = (ll_stamped_files){ll_write_scoring_json, ll_write_scoring_csv, scoring,
                                         texts, scoring->search.kept};
    ll_list_scoring_warnings(scoring, cli_chosen_writer(call, delivery), &delivery->warnings);
    ll_chart charts[LL_MOST_SCORE_CHARTS];
    if (scoring->folder && !scoring->is_search) {
        const unsigned measures = scoring->shows_all       ? ~0U
                                  : scoring->plan.measures ? scoring->plan.measures
                                                           : ll_usual_measures(&scoring->score);
        delivery->charts = charts;
        delivery->chart_count = ll_chart_score(&scoring->score, measures, charts, &scoring->arena);
        ll_list_scoring_warnings(scoring, delivery->table, &delivery->page_warnings);
    }
    delivery->warnings.failed |= scoring->arena.failed;
    return cli_deliver(call, delivery);
}

static int run_scoring(const cli_call *call, ll_scoring *scoring, ll_diagnostics *diagnostics)
{
    const char *file = scoring->scenario->name;
    cli_delivery delivery = {.scenario = scoring->scenario,
                             .folder = {.stem = scoring->is_search ? "search" : "score",
                                        .numbered = scoring->is_search ? LL_WORST_STEM : NULL,
                                        .stamp = scoring->stamp},
                             .table = ll_write_scoring_table};
    int code = cli_prepare_delivery(call, &delivery);
    if (code != CLI_SUCCESS)
        return code;
    cli_progress progress;
    ll_error error;
    const ll_status status =
        ll_run_scoring(scoring, cli_start_progress(&progress, file), diagnostics, &error);
    cli_clear_progress(&progress);
    code = cli_print_diagnostics(diagnostics);
    /* Which trial a command's bad rows were for. */
    if (code == CLI_BAD_INPUT && scoring->is_search)
        cli_report(file, LL_BAD_INPUT, &(ll_error){.cause = scoring->search.failed_trial});
    code = code ? code : cli_report(file, status, &error);
    return code ? code : deliver(call, scoring, &delivery);
}

static int score_scenario(const cli_call *call, const ll_scenario *scenario)
{
    ll_scoring scoring;
    ll_diagnostics diagnostics = {0};
    ll_error error;
    const ll_status status =
        ll_prepare_scoring(&scoring, &call->options, NULL, scenario, &diagnostics, &error);
    const int code = status == LL_OK      ? run_scoring(call, &scoring, &diagnostics)
                     : diagnostics.errors ? cli_print_diagnostics(&diagnostics)
                                          : cli_report(NULL, status, &error);
    ll_diagnostics_free(&diagnostics);
    ll_scoring_free(&scoring);
    return code;
}

static int score_file(const cli_call *call)
{
    ll_scenario scenario;
    int code = cli_read_scenario(call, call->files[0], &scenario);
    if (code == CLI_SUCCESS)
        code = score_scenario(call, &scenario);
    ll_scenario_free(&scenario);
    return code;
}

const cli_command cli_score_command = {
    .name = "score",
    .bit = LL_SCORE,
    .least_files = 1,
    .most_files = 1,
    .summary = "judge approximations, yours too, against the truth",
    .details =
        "Prints the error of every method that applies, row by row, and then a ranking. The truth "
        "is the exact chain where it fits, and else a simulation. A FILE of - is standard "
        "input.\n\n"
        "Your own approximation joins as a CSV file, or as a command. The command gets one point's "
        "scenario as JSON on standard input, and prints rows of subject,measure,value. --out adds "
        "figures of the values and their errors, and the page score.html.\n\n"
        "--search varies keys within ranges to find where one approximation is worst: your "
        "--command, a --method, or else the default formula. With --out it writes those scenarios "
        "as worst-1.cfg, worst-2.cfg, ...",
    .examples = "  losslab score link.cfg\n"
                "  losslab score link.cfg --values mine.csv --format csv\n"
                "  losslab score link.cfg --command 'python3 mine.py' --method recursion\n"
                "  losslab score link.cfg --search --range link.capacity=20:60 \\\n"
                "      --range classes.video.load=0.5:8 --out worst\n",
    .run = score_file};
