/* `losslab score`. */
#include "src/cli/score.h"

#include "src/text/suggest.h"

#include <string.h>
#include <strings.h>

#define DEFAULT_SECONDS 60

static ll_status add_measure(const char *name, unsigned *measures, ll_error *error)
{
    ll_suggestion suggestion = {.word = name};
    for (int m = 0; m < LL_MEASURES; m++) {
        if (ll_is_measure_name(name, ll_measure_table[m].name)) {
            *measures |= 1U << m;
            return LL_OK;
        }
        ll_offer(&suggestion, ll_measure_table[m].name);
    }
    return ll_fail_advising(error, LL_BAD_INPUT, ll_say("unknown --measure '%.80s'", name),
                            ll_advice(&suggestion));
}

static const ll_method *method_named(const char *name)
{
    const ll_method *const *method = ll_methods;
    while (*method && strcasecmp((*method)->name, name) != 0)
        method++;
    return *method;
}

static ll_status check_combination(const cli_call *call, ll_error *error)
{
    static const char *const search_options[] = {"range", "trials", "keep", "floor"};
    for (size_t i = 0; i < sizeof search_options / sizeof *search_options; i++)
        if (cli_value(call, search_options[i]) && !cli_value(call, "search"))
            return ll_fail_advising(error, LL_BAD_INPUT,
                                    ll_say("--%s belongs to a search", search_options[i]),
                                    ll_say("add --search"));
    if (cli_value(call, "exact") && cli_value(call, "simulate"))
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("the truth is --exact or --simulate"),
                                ll_say("keep one"));
    return LL_OK;
}

static ll_status read_options(const cli_call *call, ll_score_plan *plan, ll_arena *arena,
                              ll_error *error)
{
    LL_TRY(check_combination(call, error));
    ll_approximation *listed = LL_NEW(arena, ll_approximation, call->options.given_count);
    if (!listed)
        return ll_no_memory(error);
    *plan = (ll_score_plan){.approximations = listed,
                            .adds_all_methods = !call->options.methods.count,
                            .seconds = DEFAULT_SECONDS,
                            .truth.threads = call->options.threads,
                            .truth.remote = call->options.remote};
    plan->truth.choice = cli_value(call, "exact")      ? LL_TRUTH_EXACT
                         : cli_value(call, "simulate") ? LL_TRUTH_SIMULATION
                                                       : LL_TRUTH_BEST;
    for (int i = 0; i < call->options.given_count; i++) {
        const char *name = call->options.given[i].option->name,
                   *value = call->options.given[i].value;
        if (strcmp(name, "method") == 0)
            listed[plan->count++].method = method_named(value);
        else if (strcmp(name, "values") == 0)
            listed[plan->count++].file = value;
        else if (strcmp(name, "command") == 0)
            listed[plan->count++].command = value;
        else if (strcmp(name, "measure") == 0)
            LL_TRY(add_measure(value, &plan->measures, error));
    }
    return cli_number(call, "timeout", 0.001, 1e6, false, &plan->seconds, error);
}

static int score_scenario(const cli_call *call, const ll_scenario *scenario, ll_score_plan *plan)
{
    ll_stamped_folder folder = {.stem = "score"};
    int code = cli_prepare_delivery(call, scenario, (const char *[]){NULL}, &folder);
    if (code != CLI_SUCCESS)
        return code;
    cli_progress progress;
    plan->truth.observer = cli_start_progress(&progress, scenario->name);
    ll_score score;
    ll_diagnostics diagnostics = {0};
    ll_error error;
    const ll_status status = ll_score_run(plan, scenario, &score, &diagnostics, &error);
    cli_clear_progress(&progress);
    code = cli_print_diagnostics(&diagnostics);
    code = code ? code : cli_report(scenario->name, status, &error);
    if (code == CLI_SUCCESS) {
        const unsigned all = cli_value(call, "all") ? ~0U : 0;
        const ll_score_report report = {&score, folder.stamp.text, plan->measures | all};
        const ll_stamped_files files = {ll_write_score_json, ll_write_score_csv, &report, NULL, 0};
        ll_buffer warnings = {0};
        if (call->format == CLI_CSV && score.truth.simulated_count)
            ll_buffer_printf(&warnings, "a simulated truth is uncertain; the table and JSON show "
                                        "by how much, and which errors are within noise\n");
        ll_list_score_warnings(&score, &warnings);
        code = cli_deliver(call, &folder, ll_write_score_table, &files, &warnings);
    }
    ll_diagnostics_free(&diagnostics);
    ll_score_free(&score);
    return code;
}

static int score_file(const cli_call *call)
{
    ll_arena arena = {0};
    ll_scenario scenario = {0};
    ll_score_plan plan;
    ll_error error;
    const ll_status status = read_options(call, &plan, &arena, &error);
    int code = cli_report(NULL, status, &error);
    if (status == LL_OK)
        code = cli_read_scenario(call, call->files[0], &scenario);
    if (status == LL_OK && code == CLI_SUCCESS)
        code = cli_value(call, "search") ? cli_search(call, &scenario, &plan)
                                         : score_scenario(call, &scenario, &plan);
    ll_scenario_free(&scenario);
    ll_arena_free(&arena);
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
        "scenario as JSON on standard input, and prints rows of subject,measure,value.\n\n"
        "--search varies keys within ranges to find where one approximation is worst: your "
        "--command, a --method, or else the papers' formula. With --out it writes those scenarios "
        "as worst-1.cfg, worst-2.cfg, ...",
    .examples = "  losslab score link.cfg\n"
                "  losslab score link.cfg --values mine.csv --format csv\n"
                "  losslab score link.cfg --command 'python3 mine.py' --method recursion\n"
                "  losslab score link.cfg --search --range link.capacity=20:60 \\\n"
                "      --range classes.video.load=0.5:8 --out worst\n",
    .run = score_file};
