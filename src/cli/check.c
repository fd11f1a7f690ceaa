/* `losslab check`. */
#include "src/cli/cli.h"

#include "src/report/grid.h"
#include "src/report/outline.h"

#include <limits.h>

static int check_file(const cli_call *call, const char *path, bool *has_printed)
{
    ll_scenario scenario;
    int code = cli_read_scenario(call, path, &scenario);
    ll_buffer lines = {0};
    ll_error error;
    if (code == CLI_SUCCESS)
        code = cli_report(path, ll_outline_scenario(&scenario, &lines, &error), &error);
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
