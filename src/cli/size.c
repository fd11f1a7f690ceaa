/* `losslab size`. */
#include "src/cli/delivery.h"

#include "model/limits.h"
#include "src/size/writers.h"
#include "src/text/number.h"

#include <string.h>
#include <strings.h>

enum { MOST_WARNED_POINTS = 10 };

static bool is_chosen(const cli_call *call, const char *option, const char *choice)
{
    return cli_value(call, option) && strcasecmp(cli_value(call, option), choice) == 0;
}

static ll_status read_question(const cli_call *call, ll_size_question *question, ll_error *error)
{
    *question =
        (ll_size_question){.goal = is_chosen(call, "for", "load")          ? LL_FOR_LOAD
                                   : is_chosen(call, "for", "reservation") ? LL_FOR_RESERVATION
                                                                           : LL_FOR_CAPACITY,
                           .method = call->options.methods.listed[0],
                           .uses_chain = cli_value(call, "exact") != NULL,
                           .scales_thresholds = cli_value(call, "scale-thresholds") != NULL};
    const char *target = cli_value(call, "target");
    if (target && (!ll_parse_number(target, &question->target) ||
                   question->target < LL_SMALLEST_VALUE || question->target >= 1))
        return ll_fail_advising(
            error, LL_BAD_INPUT, ll_say("--target %.80s is no blocking probability", target),
            ll_say("write a fraction above 0 and below 1, such as 0.01 for 1%%"));
    if (question->method && question->uses_chain)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("size goes by --exact or by a --method"),
                                ll_say("keep one"));
    return LL_OK;
}

/* A table has them in place. */
static void list_warnings(const ll_sizing *sizing, ll_buffer *warnings)
{
    ll_buffer lines = {0};
    int warned = 0;
    for (int p = 0; p < sizing->point_count; p++) {
        ll_buffer_clear(&lines);
        ll_list_size_warnings(sizing, p, &lines);
        if (!lines.size || lines.failed || ++warned > MOST_WARNED_POINTS)
            continue;
        for (const char *line = lines.bytes; *line; line = strchr(line, '\n') + 1) {
            if (sizing->point_count > 1)
                ll_buffer_printf(warnings, "point %d: ", p + 1);
            ll_buffer_add(warnings, line, strcspn(line, "\n") + 1);
        }
    }
    if (warned > MOST_WARNED_POINTS)
        ll_buffer_printf(warnings, "%d more points have warnings; the table and JSON show them\n",
                         warned - MOST_WARNED_POINTS);
    warnings->failed |= lines.failed;
    ll_buffer_free(&lines);
}

static int size_scenario(const cli_call *call, const ll_scenario *scenario, ll_size_plan *plan)
{
    static const char *const question[] = {"for",   "target",           "method",
                                           "exact", "scale-thresholds", NULL};
    ll_stamped_folder folder = {.stem = "size"};
    int code = cli_prepare_delivery(call, scenario, question, &folder);
    if (code != CLI_SUCCESS)
        return code;
    cli_progress progress;
    plan->observer = cli_start_progress(&progress, scenario->name);
    ll_sizing sizing;
    ll_error error;
    const ll_status status = ll_size_run(plan, scenario, &sizing, &error);
    cli_clear_progress(&progress);
    code = cli_report(scenario->name, status, &error);
    if (status == LL_OK) {
        const ll_size_report report = {&sizing, folder.stamp.text};
        const ll_stamped_files files = {ll_write_size_json, ll_write_size_csv, &report, NULL, 0};
        ll_buffer warnings = {0};
        if (call->format != CLI_TABLE)
            list_warnings(&sizing, &warnings);
        code = cli_deliver(call, &folder, ll_write_size_table, &files, &warnings);
    }
    ll_sizing_free(&sizing);
    return code;
}

static int size_file(const cli_call *call)
{
    ll_size_plan plan = {.skips_confirmation = cli_value(call, "no-confirm") != NULL,
                         .threads = call->options.threads,
                         .remote = call->options.remote};
    ll_error error;
    const ll_status status = read_question(call, &plan.question, &error);
    if (status != LL_OK)
        return cli_report(NULL, status, &error);
    ll_scenario scenario;
    int code = cli_read_scenario(call, call->files[0], &scenario);
    if (code == CLI_SUCCESS)
        code = size_scenario(call, &scenario, &plan);
    ll_scenario_free(&scenario);
    return code;
}

const cli_command cli_size_command = {
    .name = "size",
    .bit = LL_SIZE,
    .least_files = 1,
    .most_files = 1,
    .summary = "find the capacity, load or reservations that meet blocking targets",
    .details =
        "Dimensions one link, at every point of the file. A class's own target wins over "
        "--target. A FILE of - is standard input.\n\n"
        "  --for capacity     the least capacity that meets every target, keeping T/C\n"
        "  --for load         the largest factor on all loads that does\n"
        "  --for reservation  the reservations that meet the targets on the least capacity;\n"
        "                     without targets, those that equalise blocking\n\n"
        "An answer from an approximate method is confirmed by the exact chain or by simulation.",
    .examples = "  losslab size link.cfg --target 0.01\n"
                "  losslab size link.cfg --target 0.01 --set classes.video.target=0.05 --exact\n"
                "  losslab size link.cfg --target 0.01 --for load --format csv\n"
                "  losslab size link.cfg --for reservation\n",
    .run = size_file};
