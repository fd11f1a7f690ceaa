#include "import/readers.h"

#include <string.h>
#include <strings.h>

#define BLANKS " \t\n"

/* Whether some line starts with the word, and the mark comes next. */
static bool opens_section(const char *text, const char *word, char mark)
{
    const size_t length = strlen(word);
    for (const char *at = text; *at; at += strcspn(at, "\n")) {
        at += strspn(at, BLANKS);
        if (strncasecmp(at, word, length) == 0 && at[length + strspn(at + length, BLANKS)] == mark)
            return true;
    }
    return false;
}

bool import_read_network(const import_file *file, import_network *network)
{
    const char *start = file->text + strspn(file->text, BLANKS);
    if (!*start)
        return IMPORT_REFUSE(file, 0, "the file is empty");
    bool (*read)(const import_file *, import_network *) = import_read_edge_list;
    if (*start == '<')
        read = import_read_graphml;
    else if (*start == '{')
        read = import_read_flex_network;
    else if (opens_section(start, "graph", '[') || opens_section(start, "Creator", '"'))
        read = import_read_gml;
    else if (strncmp(start, "?SNDlib", strlen("?SNDlib")) == 0 ||
             opens_section(start, "NODES", '('))
        read = import_read_sndlib;
    if (!read(file, network))
        return false;
    if (network->loop_count)
        IMPORT_WARN(
            file, network->first_loop.line, "this link joins '%.80s' to itself, and is left out%s",
            network->nodes[network->first_loop.from].name,
            network->loop_count > 1 ? ll_say(" (%d links are like this)", network->loop_count).text
                                    : "");
    return network->link_count || IMPORT_REFUSE(file, 0, "the network has no links");
}
