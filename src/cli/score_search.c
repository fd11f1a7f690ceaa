/* `losslab score --search`. */
#include "src/cli/score.h"

#include <string.h>

#define DEFAULT_FLOOR 1e-6

enum { DEFAULT_TRIALS = 200, DEFAULT_KEPT = 3, MOST_KEPT = 100 };

static ll_status read_plan(const cli_call *call, const ll_score_plan *given, ll_search_plan *plan,
                           ll_error *error)
{
    if (cli_value(call, "values"))
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("--values has none for the scenarios that a search makes"),
                                ll_say("use --command"));
    if (given->count > 1)
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("a search is about one approximation"),
                                ll_say("keep one --method or --command"));
    if (given->measures & (given->measures - 1) || cli_value(call, "all"))
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("a search is about one measure"),
                                ll_say("give one --measure"));
    *plan =
        (ll_search_plan){.seconds = given->seconds, .truth = given->truth, .floor = DEFAULT_FLOOR};
    if (given->count)
        plan->approximation = given->approximations[0];
    while (given->measures >> plan->measure > 1)
        plan->measure++;
    double trials = DEFAULT_TRIALS, keep = DEFAULT_KEPT;
    LL_TRY(cli_number(call, "trials", 1, LL_MAX_TRIALS, true, &trials, error));
    LL_TRY(cli_number(call, "keep", 1, MOST_KEPT, true, &keep, error));
    plan->trials = (int)trials;
    plan->keep = (int)keep;
    return cli_number(call, "floor", 0, 1e15, false, &plan->floor, error);
}

static ll_status list_ranges(const cli_call *call, const char **texts, int *count, ll_error *error)
{
    for (int i = 0; i < call->options.given_count; i++) {
        if (strcmp(call->options.given[i].option->name, "range") != 0)
            continue;
        if (*count == LL_MAX_RANGES)
            return ll_fail(error, LL_TOO_LARGE, "a search takes at most %d ranges", LL_MAX_RANGES);
        texts[(*count)++] = call->options.given[i].value;
    }
    return *count ? LL_OK
                  : ll_fail_advising(error, LL_BAD_INPUT, ll_say("--search needs a range"),
                                     ll_say("add one such as --range link.capacity=20:60"));
}

static int deliver(const cli_call *call, const ll_stamped_folder *folder, const ll_search *search)
{
    const char *texts[MOST_KEPT];
    for (int f = 0; f < search->kept; f++)
        texts[f] = search->findings[f].text;
    const ll_search_report report = {search, folder->stamp.text, folder->path};
    const ll_stamped_files files = {ll_write_search_json, ll_write_search_csv, &report, texts,
                                    search->kept};
    ll_buffer warnings = {0};
    if (search->unanswered && call->format != CLI_TABLE)
        ll_buffer_printf(&warnings, "%d of %d trials had no answer; the first: %s\n",
                         search->unanswered, search->trials,
                         ll_error_text(&search->first_unanswered).text);
    return cli_deliver(call, folder, ll_write_search_table, &files, &warnings);
}

static int run_search(const cli_call *call, const ll_scenario *scenario, ll_search_plan *plan,
                      ll_diagnostics *diagnostics)
{
    static const char *const question[] = {"range",   "trials",  "floor", "method",
                                           "command", "measure", NULL};
    ll_stamped_folder folder = {.stem = "search", .numbered = LL_WORST_STEM};
    int code = cli_prepare_delivery(call, scenario, question, &folder);
    if (code != CLI_SUCCESS)
        return code;
    cli_progress progress;
    plan->truth.observer = cli_start_progress(&progress, scenario->name);
    ll_search search;
    ll_error error;
    const ll_status status = ll_search_run(plan, scenario, &search, diagnostics, &error);
    cli_clear_progress(&progress);
    /* The error adds which trial a command's bad rows were for. */
    cli_print_diagnostics(diagnostics);
    if (status == LL_BAD_INPUT && diagnostics->errors)
        error = (ll_error){.cause = ll_say("%s", search.failed_trial.text)};
    code = status == LL_OK ? deliver(call, &folder, &search)
                           : cli_report(scenario->name, status, &error);
    ll_search_free(&search);
    return code;
}

int cli_search(const cli_call *call, const ll_scenario *scenario, const ll_score_plan *given)
{
    ll_search_plan plan;
    const char *texts[LL_MAX_RANGES];
    ll_error error;
    ll_status status = read_plan(call, given, &plan, &error);
    if (status == LL_OK)
        status = list_ranges(call, texts, &plan.range_count, &error);
    if (status != LL_OK)
        return cli_report(NULL, status, &error);
    ll_range ranges[LL_MAX_RANGES];
    ll_arena arena = {0};
    ll_diagnostics diagnostics = {0};
    plan.ranges = ranges;
    ll_read_ranges(scenario, texts, plan.range_count, ranges, &arena, &diagnostics);
    const int code = ll_diagnostics_status(&diagnostics) == LL_OK
                         ? run_search(call, scenario, &plan, &diagnostics)
                         : cli_print_diagnostics(&diagnostics);
    ll_diagnostics_free(&diagnostics);
    ll_arena_free(&arena);
    return code;
}
