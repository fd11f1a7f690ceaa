/* Errors and warnings on standard error. */
#include "src/cli/cli.h"

#include "src/text/unicode.h"

#include <string.h>
#include <sys/stat.h>

enum { SLOW_TO_READ_BYTES = 1 << 20 };

int cli_report(const char *file, ll_status status, const ll_error *error)
{
    if (status == LL_OK)
        return CLI_SUCCESS;
    ll_print_visible(stderr, !file ? "losslab" : strcmp(file, "-") ? file : "<stdin>");
    fputs(": ", stderr);
    ll_print_visible(stderr, ll_error_text(error).text);
    fputc('\n', stderr);
    const bool is_users =
        status == LL_BAD_INPUT || status == LL_TOO_LARGE || status == LL_NOT_APPLICABLE;
    return is_users ? CLI_BAD_INPUT : CLI_FAILURE;
}

int cli_print_diagnostics(const ll_diagnostics *diagnostics)
{
    ll_error error;
    /* Errors found after memory ran out may be false. */
    if (diagnostics->out_of_memory)
        return cli_report(NULL, ll_no_memory(&error), &error);
    for (int i = 0; i < diagnostics->count; i++) {
        ll_print_visible(stderr, diagnostics->listed[i].text);
        fputc('\n', stderr);
    }
    if (diagnostics->overflowed)
        fputs("losslab: there are more errors; mend these first\n", stderr);
    return diagnostics->errors ? CLI_BAD_INPUT : CLI_SUCCESS;
}

int cli_read_scenario(const cli_call *call, const char *path, ll_scenario *scenario)
{
    ll_diagnostics diagnostics = {0};
    cli_progress progress;
    cli_start_progress(&progress, path);
    struct stat file;
    if (stat(path, &file) == 0 && file.st_size > SLOW_TO_READ_BYTES)
        cli_show_activity(&progress, "reading the scenario");
    ll_scenario_read(path, call->options.overrides, call->options.override_count, scenario,
                     &diagnostics);
    cli_clear_progress(&progress);
    const int code = cli_print_diagnostics(&diagnostics);
    ll_diagnostics_free(&diagnostics);
    return code;
}
