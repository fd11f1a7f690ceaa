/* GML, as the Internet Topology Zoo and NetworkX write it. */
#include "import/readers.h"

#include "import/graph_file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

/* igraph's parser goes one call deeper for each bracket. */
enum { DEEPEST = 16, GRAPH_DEPTH = 1, LAST_CHARACTER = 0x10FFFF, DECIMAL = 10, HEXADECIMAL = 16 };

/* NetworkX writes é as &#233;. An escape is always longer than its character. */
static void unescape(char *text)
{
    char *to = text;
    while (*text) {
        const bool is_escape = text[0] == '&' && text[1] == '#';
        const bool is_hex = is_escape && tolower((unsigned char)text[2]) == 'x';
        char *end = text;
        const long code =
            is_escape ? strtol(text + 2 + is_hex, &end, is_hex ? HEXADECIMAL : DECIMAL) : 0;
        const int size = code > 0 && code <= LAST_CHARACTER && *end == ';'
                             ? u8_uctomb((uint8_t *)to, (ucs4_t)code, (int)(end - text))
                             : 0;
        if (size > 0) {
            to += size;
            text = end + 1;
        } else {
            *to++ = *text++;
        }
    }
    *to = '\0';
}

static bool find_edge_lines(const import_file *file, ll_buffer *lines)
{
    int line = 1, depth = 0;
    bool is_quoted = false;
    for (const char *at = file->text; *at; at++) {
        line += *at == '\n';
        is_quoted ^= *at == '"';
        if (is_quoted)
            continue;
        if (*at == '#')
            at += strcspn(at, "\n") - 1;
        depth += (*at == '[') - (*at == ']');
        if (depth > DEEPEST)
            return IMPORT_REFUSE(file, line, "brackets are more than %d deep, which is the limit",
                                 DEEPEST);
        if (depth == GRAPH_DEPTH && strncmp(at, "edge", strlen("edge")) == 0 &&
            !isalnum((unsigned char)at[-1]) && !isalnum((unsigned char)at[strlen("edge")]))
            ll_buffer_add(lines, &line, sizeof line);
    }
    return true;
}

bool import_read_gml(const import_file *file, import_network *network)
{
    import_graph_text source = {
        .parse = igraph_read_graph_gml, .unescape = unescape, .text = file->text};
    const bool is_read =
        find_edge_lines(file, &source.edge_lines) && import_read_graph(file, &source, network);
    ll_buffer_free(&source.edge_lines);
    return is_read;
}
