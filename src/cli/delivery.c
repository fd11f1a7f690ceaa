#include "src/cli/delivery.h"

#include <string.h>

/* A failure to write one copy of the answer is no reason to withhold the other. */
int cli_deliver(const cli_call *call, cli_delivery *delivery)
{
    ll_error error;
    const ll_status printed = delivery->warnings.failed
                                  ? ll_no_memory(&error)
                                  : delivery->write(stdout, delivery->content, &error);
    const int code = cli_report(NULL, printed, &error);
    for (const char *line = ll_buffer_text(&delivery->warnings); *line;) {
        const int length = (int)strcspn(line, "\n");
        error = (ll_error){.cause = ll_say("warning: %.*s", length, line)};
        cli_report(call->files[0], LL_FAILED, &error);
        line += length + (line[length] == '\n');
    }
    ll_buffer_free(&delivery->warnings);
    const int folder_code = cli_report(NULL, delivery->saved, &delivery->folder_error);
    return code ? code : folder_code;
}
