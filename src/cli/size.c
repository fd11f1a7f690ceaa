/* `losslab size`. */
#include "src/cli/delivery.h"

static int deliver(const cli_call *call, const ll_sizing *sizing, ll_observer observer)
{
    ll_writer *const writers[] = {[CLI_TABLE] = ll_write_sizing_table,
                                  [CLI_CSV] = ll_write_sizing_csv,
                                  [CLI_JSON] = ll_write_sizing_json};
    cli_delivery delivery = {.write = writers[call->format], .content = sizing};
    ll_list_sizing_warnings(sizing, delivery.write, &delivery.warnings);
    const ll_order order = {&call->options, call->files[0], observer};
    delivery.saved = ll_save_sizing(&order, sizing, &delivery.folder_error);
    return cli_deliver(call, &delivery);
}

static int run_sizing(const cli_call *call, ll_sizing *sizing)
{
    const char *file = sizing->scenario->name;
    ll_error error;
    const int code = cli_report(NULL, ll_check_sizing_folder(sizing, &error), &error);
    if (code != CLI_SUCCESS)
        return code;
    cli_progress progress;
    const ll_observer observer = cli_start_progress(&progress, file);
    const ll_status status = ll_run_sizing(sizing, observer, &error);
    cli_clear_progress(&progress);
    return status == LL_OK ? deliver(call, sizing, observer) : cli_report(file, status, &error);
}

static int size_file(const cli_call *call)
{
    ll_scenario scenario;
    ll_sizing sizing = {0};
    ll_error error;
    int code = cli_read_scenario(call, call->files[0], &scenario);
    if (code == CLI_SUCCESS)
        code =
            cli_report(NULL, ll_prepare_sizing(&sizing, &call->options, &scenario, &error), &error);
    if (code == CLI_SUCCESS)
        code = run_sizing(call, &sizing);
    ll_sizing_free(&sizing);
    ll_scenario_free(&scenario);
    return code;
}

const cli_command cli_size_command = {
    .name = "size",
    .bit = LL_SIZE,
    .least_files = 1,
    .most_files = 1,
    .summary = "find the capacity, traffic or reservations that meet blocking targets",
    .details =
        "Dimensions a link or a network, at every point of the file. A class's own target wins "
        "over --target. A FILE of - is standard input.\n\n"
        "  --for capacity     the least capacity that meets every target, keeping T/C\n"
        "  --for load         the largest factor on all loads that does\n"
        "  --for sources      the most sources that do, each with the same traffic\n"
        "  --for reservation  the reservations that meet the targets on the least capacity;\n"
        "                     without targets, those that equalise blocking\n"
        "  --for offered      the loads that give the classes' carried_load\n\n"
        "An answer from an approximate method is checked by the exact chain or by simulation. If "
        "it misses a target, the search goes on with that.",
    .examples = "  losslab size link.cfg --target 0.01\n"
                "  losslab size link.cfg --target 0.01 --set classes.video.target=0.05 --exact\n"
                "  losslab size link.cfg --target 0.01 --for load --format csv\n"
                "  losslab size link.cfg --for reservation\n",
    .run = size_file};
