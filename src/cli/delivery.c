#include "src/cli/delivery.h"

#include "src/cli/page.h"

#include <string.h>

int cli_prepare_delivery(const cli_call *call, cli_delivery *delivery)
{
    ll_stamped_folder *folder = &delivery->folder;
    ll_error error;
    folder->path = cli_value(call, "out");
    folder->may_overwrite = cli_value(call, "overwrite") != NULL;
    return cli_report(NULL, folder->path ? ll_check_stamped(folder, &error) : LL_OK, &error);
}

ll_writer *cli_chosen_writer(const cli_call *call, const cli_delivery *delivery)
{
    return call->format == CLI_CSV    ? delivery->files.csv
           : call->format == CLI_JSON ? delivery->files.json
                                      : delivery->table;
}

static ll_status fill_folder(const cli_call *call, const cli_delivery *delivery, ll_error *error)
{
    LL_TRY(ll_write_stamped(&delivery->folder, &delivery->files, error));
    const ll_answer_page page = {.scenario = delivery->scenario,
                                 .table = delivery->table,
                                 .content = delivery->files.content,
                                 .warnings = ll_buffer_text(&delivery->page_warnings)};
    return cli_write_answer_page(call, &delivery->folder, page, delivery->charts,
                                 delivery->chart_count, error);
}

/* A failure to write one copy of the answer is no reason to withhold the other. */
int cli_deliver(const cli_call *call, cli_delivery *delivery)
{
    ll_error folder_error, error;
    const ll_status written =
        delivery->folder.path ? fill_folder(call, delivery, &folder_error) : LL_OK;
    const ll_status printed =
        delivery->warnings.failed || delivery->page_warnings.failed
            ? ll_no_memory(&error)
            : cli_chosen_writer(call, delivery)(stdout, delivery->files.content, &error);
    const int code = cli_report(NULL, printed, &error);
    for (const char *line = ll_buffer_text(&delivery->warnings); *line;) {
        const int length = (int)strcspn(line, "\n");
        error = (ll_error){.cause = ll_say("warning: %.*s", length, line)};
        cli_report(call->files[0], LL_FAILED, &error);
        line += length + (line[length] == '\n');
    }
    ll_buffer_free(&delivery->warnings);
    ll_buffer_free(&delivery->page_warnings);
    const int folder_code = cli_report(NULL, written, &folder_error);
    return code ? code : folder_code;
}
