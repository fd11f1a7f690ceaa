/* `losslab check`: what a scenario is, and how large. */
#include "src/cli/cli.h"

#include "src/report/grid.h"
#include "src/report/report.h"
#include "src/study/cost.h"
#include "src/study/rounds.h"
#include "src/text/number.h"

#include <limits.h>
#include <math.h>

static void add_count(ll_buffer *lines, double count, const char *one, const char *many)
{
    if (count > 0)
        ll_buffer_printf(lines, ", %s %s", ll_format_count(count).text, count == 1 ? one : many);
}

static void describe_size(const ll_system *system, ll_buffer *lines)
{
    double units = 0;
    for (int l = 0; l < system->link_count; l++)
        units += system->links[l].capacity;
    ll_buffer_printf(lines, "Size: %s link%s", ll_format_count(system->link_count).text,
                     system->link_count == 1 ? "" : "s");
    add_count(lines, units, "unit", "units");
    if (ll_compresses(system))
        ll_buffer_printf(lines, " (limit %s)", ll_format_count(system->links[0].limit).text);
    add_count(lines, system->class_count, "class", "classes");
    add_count(lines, system->station_count, "station", "stations");
    add_count(lines, system->chain_count, "chain", "chains");
    ll_buffer_printf(lines, "\n");
}

static ll_status describe_answers(const ll_system *system, const ll_settings *settings,
                                  ll_buffer *lines, ll_error *error)
{
    const ll_method *method = NULL;
    const ll_status formula = ll_default_method(system, &method, error);
    ll_buffer_printf(lines, "Formula: %s%s\n", formula == LL_OK ? method->name : "none: ",
                     formula == LL_OK ? "" : ll_error_text(error).text);
    ll_exact_report chain;
    const ll_status exact = ll_exact_count(system, &chain, error);
    if (exact == LL_OK)
        ll_buffer_printf(lines, "Exact chain: %s%s state%s\n", chain.is_bound ? "at least " : "",
                         ll_format_count(chain.states).text, chain.states == 1 ? "" : "s");
    else
        ll_buffer_printf(lines, "Exact chain: none: %s\n", ll_error_text(error).text);
    const ll_engine *engine = ll_engine_of(settings->engine);
    const ll_round round = ll_first_round(settings);
    const ll_status simulation = ll_engine_accepts(engine, system, error);
    if (simulation == LL_OK)
        ll_buffer_printf(
            lines, "Simulation: %s%s replication%s of %s calls, each after about %s to warm up\n",
            isnan(settings->precision) ? "" : "at least ", ll_format_count(round.replications).text,
            round.replications == 1 ? "" : "s", ll_format_count((double)round.calls).text,
            ll_format_count(engine->warmup_calls(system, ll_warmup_of(system, settings))).text);
    else
        ll_buffer_printf(lines, "Simulation: none: %s\n", ll_error_text(error).text);
    const bool has_memory =
        formula != LL_NO_MEMORY && exact != LL_NO_MEMORY && simulation != LL_NO_MEMORY;
    return has_memory && !lines->failed ? LL_OK : ll_no_memory(error);
}

static ll_status describe(const ll_scenario *scenario, ll_buffer *lines, ll_error *error)
{
    const ll_sweep *sweep = &scenario->sweep;
    ll_buffer_printf(lines, "%s: valid\n", scenario->name);
    if (*scenario->title)
        ll_buffer_printf(lines, "Title: %s\n", scenario->title);
    LL_TRY(ll_describe_models(scenario, lines, error));
    if (sweep->axis_count)
        ll_buffer_printf(lines, "Sweep: %s points", ll_format_count(sweep->point_count).text);
    for (int a = 0; a < sweep->axis_count; a++)
        ll_buffer_printf(lines, "%s%d of %s%s", a ? " x " : " (", sweep->axes[a].count,
                         sweep->axes[a].name,
                         a + 1 < sweep->axis_count ? "" : "); what follows is the first\n");
    ll_system system;
    ll_settings settings;
    ll_status status = ll_scenario_point(scenario, 0, &system, &settings, error);
    if (status == LL_OK) {
        describe_size(&system, lines);
        ll_describe_features(&system, lines);
        status = describe_answers(&system, &settings, lines, error);
    }
    ll_system_free(&system);
    return status;
}

static int check_file(const cli_call *call, const char *path, bool *has_printed)
{
    ll_scenario scenario;
    int code = cli_read_scenario(call, path, &scenario);
    ll_buffer lines = {0};
    ll_error error;
    if (code == CLI_SUCCESS)
        code = cli_report(path, describe(&scenario, &lines, &error), &error);
    if (code == CLI_SUCCESS) {
        fputs(*has_printed ? "\n" : "", stdout);
        ll_print_wrapped(stdout, ll_buffer_text(&lines), 2);
        *has_printed = true;
    }
    ll_buffer_free(&lines);
    ll_scenario_free(&scenario);
    return code;
}

static int check_files(const cli_call *call)
{
    int worst = CLI_SUCCESS;
    bool has_printed = false;
    for (int f = 0; f < call->file_count; f++) {
        const int code = check_file(call, call->files[f], &has_printed);
        worst = code > worst ? code : worst;
    }
    return worst;
}

const cli_command cli_check_command = {
    .name = "check",
    .bit = LL_CHECK,
    .least_files = 1,
    .most_files = INT_MAX,
    .summary = "validate a scenario, and say which model it is and how large",
    .details = "Reads each file and checks every point of its sweep, without running anything. "
               "Reports all of a file's errors, or else which named model it is, its size, its "
               "formula and the states of its exact chain.",
    .examples = "  losslab check link.cfg\n"
                "  losslab check link.cfg --set link.capacity=2000\n",
    .run = check_files};
