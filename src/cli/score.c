/* `losslab score`. */
#include "src/cli/delivery.h"

static int deliver(const cli_call *call, const ll_scoring *scoring, ll_observer observer)
{
    ll_writer *const writers[] = {[CLI_TABLE] = ll_write_scoring_table,
                                  [CLI_CSV] = ll_write_scoring_csv,
                                  [CLI_JSON] = ll_write_scoring_json};
    cli_delivery delivery = {.write = writers[call->format], .content = scoring};
    ll_list_scoring_warnings(scoring, delivery.write, &delivery.warnings);
    const ll_order order = {&call->options, call->files[0], observer};
    delivery.saved = ll_save_scoring(&order, scoring, &delivery.folder_error);
    return cli_deliver(call, &delivery);
}

static int run_scoring(const cli_call *call, ll_scoring *scoring, ll_diagnostics *diagnostics)
{
    const char *file = scoring->scenario->name;
    ll_error error;
    int code = cli_report(NULL, ll_check_scoring_folder(&call->options, scoring, &error), &error);
    if (code != CLI_SUCCESS)
        return code;
    cli_progress progress;
    const ll_observer observer = cli_start_progress(&progress, file);
    const ll_status status = ll_run_scoring(scoring, observer, diagnostics, &error);
    cli_clear_progress(&progress);
    code = cli_print_diagnostics(diagnostics);
    /* Which trial a command's bad rows were for. */
    if (code == CLI_BAD_INPUT && scoring->is_search)
        cli_report(file, LL_BAD_INPUT, &(ll_error){.cause = scoring->search.failed_trial});
    code = code ? code : cli_report(file, status, &error);
    return code ? code : deliver(call, scoring, observer);
}

static int score_scenario(const cli_call *call, const ll_scenario *scenario)
{
    ll_scoring scoring;
    ll_diagnostics diagnostics = {0};
    ll_error error;
    const ll_status status = ll_prepare_scoring(&scoring, &call->options, (ll_user_functions){0},
                                                scenario, &diagnostics, &error);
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
