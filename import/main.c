/* losslab-import takes the command line of `losslab import`, whole. */
#include "import/import.h"
#include "import/pairs.h"
#include "model/limits.h"
#include "src/cli/cli.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

static ll_status read_request(const cli_call *call, import_request *request, ll_error *error)
{
    static const char *const spectra[] = {"none", "first-fit", "best-fit", "random-fit"};
    const ll_options *options = &call->options;
    double capacity = 0, paths = 1, load = 0;
    LL_TRY(ll_option_number(options, "capacity", 1, LL_MAX_UNITS, true, &capacity, error));
    LL_TRY(ll_option_number(options, "paths", 1, IMPORT_MAX_PATHS, true, &paths, error));
    LL_TRY(ll_option_number(options, "load", LL_SMALLEST_VALUE, LL_LARGEST_VALUE, false, &load,
                            error));
    *request = (import_request){.network = call->files[0],
                                .traffic = cli_value(call, "traffic"),
                                .routes = cli_value(call, "routes"),
                                .bit_rates = cli_value(call, "bit-rates"),
                                .bandwidths = cli_value(call, "bandwidths"),
                                .spectrum = cli_value(call, "spectrum")
                                                ? spectra[ll_option_choice(options, "spectrum")]
                                                : NULL,
                                .capacity = (int)capacity,
                                .paths = (int)paths,
                                .load = load,
                                .is_directed = cli_value(call, "directed"),
                                .has_both_ways = cli_value(call, "both-ways")};
    if (request->bandwidths && request->bit_rates)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("--bandwidths and --bit-rates both give the calls' widths"),
                                ll_say("keep one"));
    return LL_OK;
}

static int print_scenario(const ll_buffer *scenario)
{
    if (fwrite(scenario->bytes, 1, scenario->size, stdout) == scenario->size && !fflush(stdout))
        return CLI_SUCCESS;
    if (errno == EPIPE)
        return CLI_FAILURE;
    const ll_error error = {.cause =
                                ll_say("cannot write to standard output: %s", strerror(errno))};
    return cli_report(NULL, LL_FAILED, &error);
}

static int import(const import_request *request)
{
    cli_progress progress;
    const ll_observer observer = cli_start_progress(&progress, request->network);
    ll_buffer scenario = {0};
    ll_diagnostics diagnostics = {0};
    import_scenario(request, &observer, &scenario, &diagnostics);
    cli_clear_progress(&progress);
    int code = cli_print_diagnostics(&diagnostics);
    if (code == CLI_SUCCESS)
        code = print_scenario(&scenario);
    ll_diagnostics_free(&diagnostics);
    ll_buffer_free(&scenario);
    return code;
}

int main(int argc, char **argv)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    cli_call call = {.command = &cli_import_command, .argc = argc, .argv = argv};
    import_request request;
    ll_error error = {ll_say("this program is a part of losslab"), ll_say("run `losslab import`")};
    ll_status status = LL_BAD_INPUT;
    if (argc > 1 && strcmp(argv[1], "import") == 0)
        status = cli_parse(&call, &error);
    if (status == LL_OK)
        status = read_request(&call, &request, &error);
    const int code = status == LL_OK ? import(&request) : cli_report(NULL, status, &error);
    ll_arena_free(&call.options.arena);
    return code;
}
