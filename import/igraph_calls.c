#include "import/igraph_calls.h"

#include <stdlib.h>
#include <string.h>

enum { DECIMAL = 10 };

/* An error passes up through several functions, and only the first knows the cause. */
static ll_message first_reason;

static void keep_reason(const char *reason, const char *source, int line, igraph_error_t status)
{
    (void)source, (void)line, (void)status;
    if (!*first_reason.text)
        first_reason = ll_say("%s", reason);
    IGRAPH_FINALLY_FREE();
}

void import_start_igraph(void)
{
    *first_reason.text = '\0';
    igraph_set_error_handler(keep_reason);
    /* They are about attributes that we do not read, and nodes that we count ourselves. */
    igraph_set_warning_handler(igraph_warning_handler_ignore);
    igraph_set_attribute_table(&igraph_cattribute_table);
}

bool import_igraph_did(const import_file *file, igraph_error_t status)
{
    if (status == IGRAPH_SUCCESS)
        return true;
    if (status == IGRAPH_ENOMEM)
        return import_out_of_memory(file);
    const char *reason = *first_reason.text ? first_reason.text : igraph_strerror(status);
    const char *place = strstr(reason, "line ");
    size_t length = strlen(reason);
    while (length && strchr(".\n", reason[length - 1]))
        length--;
    return IMPORT_REFUSE(file, place ? (int)strtol(place + strlen("line "), NULL, DECIMAL) : 0,
                         "%.*s", (int)length, reason);
}
