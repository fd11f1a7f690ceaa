/* SNDlib's native format: sections of entries, made of words and round brackets.
 *   NODES ( id [( longitude latitude )] ... )
 *   LINKS ( id ( source target ) capacity cost cost cost ( modules ) ... )
 *   DEMANDS ( id ( source target ) routing_unit value longest_path ... ) */
#include "import/readers.h"

#include "src/text/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { COSTS_OF_A_LINK = 3 };

typedef struct {
    char text[IMPORT_LONGEST_NAME + 1];
} word;

typedef struct {
    const import_file *file;
    import_network *network;
    const char *at; /* past the present word */
    word word;      /* empty at the end */
    int line;
    bool is_too_long;
} reader;

static void advance(reader *self)
{
    for (;; self->at++) {
        if (*self->at == '#' || (*self->at == '?' && self->line == 1))
            self->at += strcspn(self->at, "\n");
        if (!*self->at || !strchr(" \t\n", *self->at))
            break;
        self->line += *self->at == '\n' && self->at[1];
    }
    const size_t length = *self->at == '(' || *self->at == ')' ? 1 : strcspn(self->at, " \t\n()#");
    self->is_too_long = length > IMPORT_LONGEST_NAME;
    snprintf(self->word.text, sizeof self->word.text, "%.*s", (int)length, self->at);
    self->at += length;
}

static bool is(const reader *self, const char *text)
{
    return strcasecmp(self->word.text, text) == 0;
}

static bool refuse(const reader *self, const char *expected)
{
    if (is(self, ""))
        return IMPORT_REFUSE(self->file, self->line, "the file ends where %s should be", expected);
    return IMPORT_REFUSE(self->file, self->line, "'%.80s' stands where %s should be",
                         self->word.text, expected);
}

static bool take_bracket(reader *self, const char *bracket)
{
    if (!is(self, bracket))
        return refuse(self, *bracket == '(' ? "'('" : "')'");
    advance(self);
    return true;
}

static bool take_word(reader *self, const char *what, word *taken)
{
    if (is(self, "") || is(self, "(") || is(self, ")"))
        return refuse(self, what);
    if (self->is_too_long)
        return IMPORT_REFUSE(self->file, self->line, "%s is longer than the limit of %d bytes",
                             what, IMPORT_LONGEST_NAME);
    *taken = self->word;
    advance(self);
    return true;
}

static bool take_number(reader *self, const char *what, double *value)
{
    if (!ll_parse_number(self->word.text, value))
        return refuse(self, what);
    advance(self);
    return true;
}

static bool take_node(reader *self, int *node)
{
    const int line = self->line;
    word id;
    return take_word(self, "a node", &id) &&
           import_need_node(self->network, self->file, line, IMPORT_BY_ID, id.text, node);
}

static bool take_ends(reader *self, int *from, int *to)
{
    return take_bracket(self, "(") && take_node(self, from) && take_node(self, to) &&
           take_bracket(self, ")");
}

static bool skip_brackets(reader *self)
{
    const int line = self->line;
    if (!take_bracket(self, "("))
        return false;
    for (int depth = 1; depth; advance(self)) {
        if (is(self, ""))
            return IMPORT_REFUSE(self->file, line, "this '(' is never closed");
        depth += is(self, "(") - is(self, ")");
    }
    return true;
}

static bool read_node(reader *self)
{
    const int line = self->line;
    word id;
    if (!take_word(self, "a node's id", &id) ||
        !import_add_node(self->network, self->file, line, id.text, NULL))
        return false;
    import_node *node = &self->network->nodes[self->network->node_count - 1];
    return !is(self, "(") ||
           (take_bracket(self, "(") && take_number(self, "a longitude", &node->x) &&
            take_number(self, "a latitude", &node->y) && take_bracket(self, ")"));
}

static bool read_link(reader *self)
{
    import_link link = {.length = NAN, .line = self->line};
    word id;
    if (!take_word(self, "a link's id", &id) || !take_ends(self, &link.from, &link.to) ||
        !take_number(self, "the pre-installed capacity", &link.capacity))
        return false;
    for (int i = 0; i < COSTS_OF_A_LINK; i++)
        if (!take_number(self, "a cost", &(double){0}))
            return false;
    link.name = import_tidy_name(self->network, id.text);
    return skip_brackets(self) && import_add_link(self->network, self->file, link);
}

static bool read_demand(reader *self)
{
    import_demand demand = {.line = self->line};
    word id;
    if (!take_word(self, "a demand's id", &id) || !take_ends(self, &demand.from, &demand.to) ||
        !take_number(self, "the routing unit", &(double){0}) ||
        !take_number(self, "the demand's value", &demand.amount))
        return false;
    if (is(self, "UNLIMITED"))
        advance(self);
    else if (take_number(self, "a path length or UNLIMITED", &(double){0}))
        IMPORT_WARN(self->file, 0, "the demands' limits on the length of a path are not applied");
    else
        return false;
    return import_add_demand(self->network, self->file, demand);
}

static bool read_section(reader *self)
{
    bool (*read_entry)(reader *) = is(self, "NODES")     ? read_node
                                   : is(self, "LINKS")   ? read_link
                                   : is(self, "DEMANDS") ? read_demand
                                                         : NULL;
    if (!read_entry && !is(self, "META") && !is(self, "ADMISSIBLE_PATHS"))
        return refuse(self, "NODES, LINKS, DEMANDS or another section of an SNDlib network");
    advance(self);
    if (!read_entry)
        return skip_brackets(self);
    if (!take_bracket(self, "("))
        return false;
    while (!is(self, ")"))
        if (!read_entry(self))
            return false;
    return take_bracket(self, ")");
}

bool import_read_sndlib(const import_file *file, import_network *network)
{
    reader self = {.file = file, .network = network, .at = file->text, .line = 1};
    network->capacity = "pre-installed capacity";
    advance(&self);
    while (!is(&self, ""))
        if (!read_section(&self))
            return false;
    return true;
}
