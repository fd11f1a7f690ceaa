#include "src/cli/delivery.h"

#include "src/cli/page.h"
#include "src/text/number.h"

#include <math.h>
#include <string.h>

ll_status cli_number(const cli_call *call, const char *name, double least, double most,
                     bool is_whole, double *value, ll_error *error)
{
    const char *text = cli_value(call, name);
    if (text && (!ll_parse_number(text, value) || *value < least || *value > most ||
                 (is_whole && *value != floor(*value))))
        return ll_fail_advising(
            error, LL_BAD_INPUT, ll_say("--%s %.80s will not do", name, text),
            ll_say("write a %s from %g to %g", is_whole ? "whole number" : "number", least, most));
    return LL_OK;
}

int cli_prepare_delivery(const cli_call *call, const ll_scenario *scenario,
                         const char *const *question, ll_stamped_folder *folder)
{
    ll_error error;
    ll_buffer asked = {0};
    for (; *question; question++)
        for (int i = 0; i < call->options.given_count; i++)
            if (strcmp(call->options.given[i].option->name, *question) == 0)
                ll_buffer_printf(&asked, "--%s %s\n", *question, call->options.given[i].value);
    folder->path = cli_value(call, "out");
    folder->may_overwrite = cli_value(call, "overwrite") != NULL;
    ll_status status =
        asked.failed ? ll_no_memory(&error)
                     : ll_make_stamp(scenario, ll_buffer_text(&asked), &folder->stamp, &error);
    ll_buffer_free(&asked);
    if (status == LL_OK && folder->path)
        status = ll_check_stamped(folder, &error);
    return cli_report(NULL, status, &error);
}

/* A failure to write one copy of the answer is no reason to withhold the other. */
int cli_deliver_with_page(const cli_call *call, const ll_stamped_folder *folder, ll_writer *table,
                          const ll_stamped_files *files, ll_buffer *warnings,
                          const cli_charts *charts)
{
    ll_error folder_error, error;
    ll_status written = folder->path ? ll_write_stamped(folder, files, &folder_error) : LL_OK;
    if (folder->path && written == LL_OK && charts) {
        const ll_answer_page page = {.scenario = charts->scenario,
                                     .table = table,
                                     .content = files->content,
                                     .warnings = ll_buffer_text(warnings)};
        written =
            cli_write_answer_page(call, folder, page, charts->charts, charts->count, &folder_error);
    }
    ll_writer *write = call->format == CLI_CSV    ? files->csv
                       : call->format == CLI_JSON ? files->json
                                                  : table;
    const ll_status printed =
        warnings->failed ? ll_no_memory(&error) : write(stdout, files->content, &error);
    const int code = cli_report(NULL, printed, &error);
    for (const char *line = ll_buffer_text(warnings); *line;) {
        const int length = (int)strcspn(line, "\n");
        error = (ll_error){.cause = ll_say("warning: %.*s", length, line)};
        cli_report(call->files[0], LL_FAILED, &error);
        line += length + (line[length] == '\n');
    }
    ll_buffer_free(warnings);
    const int folder_code = cli_report(NULL, written, &folder_error);
    return code ? code : folder_code;
}

int cli_deliver(const cli_call *call, const ll_stamped_folder *folder, ll_writer *table,
                const ll_stamped_files *files, ll_buffer *warnings)
{
    return cli_deliver_with_page(call, folder, table, files, warnings, NULL);
}
