#include "import/gml_text.h"

#include <ctype.h>
#include <libxml/HTMLparser.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* igraph's parser goes one call deeper for each bracket. */
enum { DEEPEST = 16, GRAPH_DEPTH = 1, ELEMENT_DEPTH = 2 };
enum { LAST_CHARACTER = 0x10FFFF, DECIMAL = 10, HEXADECIMAL = 16 };

/* The character that an & starts, or 0. `end` is set to where its ; should be. */
static long escaped_character(char *text, char **end)
{
    if (text[1] == '#') {
        const bool is_hex = tolower((unsigned char)text[2]) == 'x';
        return strtol(text + 2 + is_hex, end, is_hex ? HEXADECIMAL : DECIMAL);
    }
    const size_t length = strspn(text + 1, LETTERS DIGITS);
    *end = text + 1 + length;
    const htmlEntityDesc *entity =
        htmlEntityLookup(BAD_CAST ll_say("%.*s", (int)length, text + 1).text);
    return entity ? entity->value : 0;
}

/* An escape is always longer than its character. */
void import_unescape_gml(char *text)
{
    char *to = text;
    while (*text) {
        char *end = text;
        const long code = *text == '&' ? escaped_character(text, &end) : 0;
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

typedef struct {
    const char *start;
    size_t length;
} token;

static token token_at(const char *at)
{
    if (*at == '#')
        return (token){at, strcspn(at, "\n")};
    if (*at == '"') {
        const size_t inside = strcspn(at + 1, "\"");
        return (token){at, 1 + inside + (at[1 + inside] == '"')};
    }
    const size_t length = strcspn(at, " \t\n[]\"#");
    return (token){at, length ? length : 1};
}

static bool is(token given, const char *word)
{
    return given.length == strlen(word) && strncmp(given.start, word, given.length) == 0;
}

/* igraph takes only whole numbers for ids, and Gephi puts them in quotes. NetworkX writes 1.E-05,
 * where igraph needs a digit after the point. */
static void copy_token(token given, bool is_id, ll_buffer *out)
{
    const size_t sign = strchr("+-", *given.start) != NULL;
    const size_t digits = strspn(given.start + sign, DIGITS), point = sign + digits;
    if (is_id && *given.start == '"' && given.length > 2 &&
        strspn(given.start + 1, DIGITS) == given.length - 2 && given.start[given.length - 1] == '"')
        ll_buffer_printf(out, " %.*s ", (int)given.length - 2, given.start + 1);
    else if (digits && given.start[point] == '.' && !isdigit((unsigned char)given.start[point + 1]))
        ll_buffer_printf(out, "%.*s0%.*s", (int)point + 1, given.start,
                         (int)(given.length - point - 1), given.start + point + 1);
    else
        ll_buffer_add(out, given.start, given.length);
}

bool import_prepare_gml(const import_file *file, import_gml_text *prepared)
{
    int line = 1, depth = 0, graphs = 0;
    token before = {"", 0};
    for (const char *at = file->text; *at;) {
        const token next = token_at(at);
        depth += is(next, "[") - is(next, "]");
        if (depth > DEEPEST)
            return IMPORT_REFUSE(file, line, "brackets are more than %d deep, which is the limit",
                                 DEEPEST);
        if (depth == 0 && is(next, "graph") && graphs++)
            IMPORT_WARN(file, line, "only the file's first graph is read");
        if (depth == GRAPH_DEPTH && graphs == 1 && (is(next, "node") || is(next, "edge")))
            ll_buffer_add(is(next, "node") ? &prepared->node_lines : &prepared->edge_lines, &line,
                          sizeof line);
        copy_token(next,
                   depth == ELEMENT_DEPTH &&
                       (is(before, "id") || is(before, "source") || is(before, "target")),
                   &prepared->text);
        before = strchr(" \t\n#", *at) ? before : next;
        for (; at < next.start + next.length; at++)
            line += *at == '\n';
    }
    return !(prepared->text.failed || prepared->node_lines.failed || prepared->edge_lines.failed) ||
           import_out_of_memory(file);
}

void import_gml_text_free(import_gml_text *prepared)
{
    ll_buffer_free(&prepared->text);
    ll_buffer_free(&prepared->node_lines);
    ll_buffer_free(&prepared->edge_lines);
}
