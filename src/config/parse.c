#include "src/config/parse.h"

#include "src/config/lexer.h"
#include "src/config/limits.h"
#include "src/config/skeleton.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* What opens at this depth, such as one class, is parsed as soon as it closes. libconfig then
 * never holds more than one such piece. */
enum { PIECE_DEPTH = 2, TEXT_BLOCK_BYTES = 4096 };

typedef enum { AT_START, AFTER_KEY, AFTER_EQUALS, AFTER_VALUE } position;

typedef struct {
    char opening, closing; /* both 0 at the top level */
    ll_origin origin;
    int entries;
    int tight_commas; /* between digits, as in 0,5 */
    bool tight_in_pairs, tight_before_zero, has_spaced_comma;
} bracket;

typedef struct {
    ll_lexer lexer;
    ll_arena *arena;
    char *spare_text; /* words share blocks of the arena, for there may be millions */
    size_t spare_bytes;
    ll_skeleton whole, piece;
    bracket open[LL_MAX_NESTING + 1];
    int depth;
    long values;
    position position;
} scanner;

#define COMPLAIN(self, ...)                                                                        \
    ll_report_error((self)->lexer.diagnostics, (self)->lexer.origin, __VA_ARGS__)

static bool in_list(const scanner *self)
{
    return self->depth && self->open[self->depth].opening != '{';
}

static ll_skeleton *skeleton_of(scanner *self)
{
    return self->depth >= PIECE_DEPTH ? &self->piece : &self->whole;
}

static void emit(scanner *self, char mark)
{
    ll_add_mark(skeleton_of(self), mark, self->lexer.origin.line);
}

static char *keep_word(scanner *self)
{
    const size_t size = self->lexer.text.size + 1;
    if (size > self->spare_bytes) {
        const size_t bytes = size > TEXT_BLOCK_BYTES ? size : TEXT_BLOCK_BYTES;
        self->spare_text = LL_NEW(self->arena, char, bytes);
        self->spare_bytes = self->spare_text ? bytes : 0;
    }
    if (!self->spare_text)
        return NULL;
    char *kept = memcpy(self->spare_text, ll_buffer_text(&self->lexer.text), size);
    self->spare_text += size;
    self->spare_bytes -= size;
    return kept;
}

static void emit_token(scanner *self, ll_node_type type, bool is_key)
{
    char *text = keep_word(self);
    if (text && is_key)
        ll_lower_key(text);
    ll_add_token(skeleton_of(self),
                 &(ll_node){.type = type, .text = text, .origin = self->lexer.origin}, is_key);
}

static void begin_piece(scanner *self)
{
    ll_restart_skeleton(&self->piece, self->lexer.origin);
    ll_add_token(&self->piece, &(ll_node){.origin = self->lexer.origin}, true);
    emit(self, '=');
}

static bool end_piece(scanner *self)
{
    ll_node group;
    if (!ll_parse_skeleton(&self->piece, &group, self->arena, self->lexer.diagnostics))
        return false;
    ll_add_token(&self->whole, group.children[0], false);
    return true;
}

static bool take_key(scanner *self)
{
    const ll_buffer *word = &self->lexer.text;
    if (strncasecmp(ll_buffer_text(word), "@include", strlen("@include")) == 0) {
        COMPLAIN(self, "@include is not supported, since a scenario must be whole in one file; "
                       "paste the text here, and vary it with a sweep or --set");
        return false;
    }
    if (ll_peek_token(&self->lexer) != '=') {
        if (self->position == AFTER_VALUE && isdigit((unsigned char)*ll_buffer_text(word)))
            COMPLAIN(self, "a space inside a number; write its digits together, as in 1000000");
        else
            COMPLAIN(self, "'%.60s' has no = after it; write key = value;", ll_buffer_text(word));
        return false;
    }
    if (++self->open[self->depth].entries > LL_MAX_GROUP_KEYS) {
        COMPLAIN(self, "this group is past the limit of %d keys; put many entries in a list ( )",
                 LL_MAX_GROUP_KEYS);
        return false;
    }
    emit_token(self, LL_NODE_WORD, true);
    self->position = AFTER_KEY;
    return true;
}

static bool begin_value(scanner *self)
{
    if (++self->values > LL_MAX_VALUES) {
        COMPLAIN(self, "the file is past the limit of %d values; split the scenario",
                 LL_MAX_VALUES);
        return false;
    }
    if (!in_list(self)) {
        if (self->position != AFTER_EQUALS)
            COMPLAIN(self, "a value without a key; write key = value;");
        return self->position == AFTER_EQUALS;
    }
    if (self->position == AFTER_VALUE)
        COMPLAIN(self, "a comma is missing before this entry; put one between a list's entries");
    if (self->open[self->depth].entries++)
        emit(self, ',');
    return true;
}

static bool at_tight_comma(const scanner *self)
{
    const char *at = self->lexer.at;
    return at[0] == ',' && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1]);
}

static void note_tight_comma(scanner *self)
{
    bracket *list = &self->open[self->depth];
    const char *at = self->lexer.at;
    const bool is_tight = at_tight_comma(self);
    const bool has_point = strpbrk(ll_buffer_text(&self->lexer.text), ".eE") != NULL;
    list->tight_commas += is_tight;
    list->has_spaced_comma |= at[0] == ',' && at[1] == ' ' && isdigit((unsigned char)at[2]);
    list->tight_in_pairs &= is_tight == (list->entries % 2 == 1) && !has_point;
    list->tight_before_zero |= is_tight && at[1] == '0' && isdigit((unsigned char)at[2]);
}

static bool take_value(scanner *self, ll_node_type type)
{
    if (type == LL_NODE_WORD && in_list(self) && ll_peek_token(&self->lexer) == '=') {
        COMPLAIN(self,
                 "the key '%.60s' stands in the list that opens on line %d; close that "
                 "list, or put the key in a group { }",
                 ll_buffer_text(&self->lexer.text), self->open[self->depth].origin.line);
        return false;
    }
    if (!begin_value(self))
        return false;
    if (type == LL_NODE_WORD && in_list(self)) {
        note_tight_comma(self);
    } else if (type == LL_NODE_WORD && at_tight_comma(self)) {
        const int rest = (int)strspn(self->lexer.at, "0123456789,.eE+-");
        COMPLAIN(self,
                 "%.40s%.*s has a comma in it; write a decimal point, not a decimal comma, "
                 "and nothing between thousands",
                 ll_buffer_text(&self->lexer.text), rest, self->lexer.at);
        self->lexer.at += rest;
        type = LL_NODE_REFUSED;
    }
    emit_token(self, type, false);
    self->position = AFTER_VALUE;
    return true;
}

/* Arrays become lists, which may mix 12 and 14.5. */
static bool take_opening(scanner *self, char mark)
{
    if (!begin_value(self))
        return false;
    if (self->depth == LL_MAX_NESTING) {
        COMPLAIN(self, "brackets are past the nesting limit of %d; close some", LL_MAX_NESTING);
        return false;
    }
    self->open[++self->depth] = (bracket){.opening = mark,
                                          .closing = mark == '{'   ? '}'
                                                     : mark == '(' ? ')'
                                                                   : ']',
                                          .origin = self->lexer.origin,
                                          .tight_in_pairs = true};
    if (self->depth == PIECE_DEPTH)
        begin_piece(self);
    emit(self, mark == '{' ? '{' : '(');
    self->position = AT_START;
    return true;
}

static bool take_closing(scanner *self, char mark)
{
    const bracket *open = &self->open[self->depth];
    if (open->closing != mark) {
        if (self->depth)
            COMPLAIN(self, "'%c' does not close the '%c' of line %d; write '%c' first", mark,
                     open->opening, open->origin.line, open->closing);
        else
            COMPLAIN(self, "'%c' closes nothing; remove it", mark);
        return false;
    }
    if (open->tight_before_zero || (open->tight_in_pairs && open->tight_commas > 1))
        ll_report_error(self->lexer.diagnostics, open->origin,
                        "this list seems to have decimal commas; write decimal points, and a "
                        "space after each comma between entries");
    else if (open->tight_commas && open->has_spaced_comma)
        ll_report_warning(self->lexer.diagnostics, open->origin,
                          "this list is read as %d entries, though only some of its commas have a "
                          "space after them; if the others are decimal commas, write points",
                          open->entries);
    emit(self, mark == '}' ? '}' : ')');
    self->position = AFTER_VALUE;
    return self->depth-- != PIECE_DEPTH || end_piece(self);
}

/* A list's commas are put in by begin_value(), which drops a trailing one. */
static bool take_separator(scanner *self, char mark)
{
    if (in_list(self) && mark == ';') {
        COMPLAIN(self,
                 "a semicolon in the list that opens on line %d; close that list first, "
                 "or put commas between its entries",
                 self->open[self->depth].origin.line);
        return false;
    }
    if (in_list(self) && self->position != AFTER_VALUE)
        COMPLAIN(self, "a comma with no entry before it; remove it");
    if (!in_list(self) && self->position == AFTER_VALUE)
        emit(self, ';');
    self->position = AT_START;
    return true;
}

static bool take(scanner *self, int token)
{
    if (self->position == AFTER_EQUALS && (token == LL_TOKEN_END || strchr(",;})]", token))) {
        COMPLAIN(self, "nothing after =; write key = value;");
        take_value(self, LL_NODE_REFUSED);
    }
    switch (token) {
    case LL_TOKEN_WORD:
        return in_list(self) || self->position == AFTER_EQUALS ? take_value(self, LL_NODE_WORD)
                                                               : take_key(self);
    case LL_TOKEN_TEXT:
        return take_value(self, LL_NODE_TEXT);
    case '=':
        if (self->position != AFTER_KEY) {
            COMPLAIN(self, "= with no key before it; write key = value;");
            return false;
        }
        emit(self, '=');
        self->position = AFTER_EQUALS;
        return true;
    case '{':
    case '(':
    case '[':
        return take_opening(self, (char)token);
    case '}':
    case ')':
    case ']':
        return take_closing(self, (char)token);
    case ',':
    case ';':
        return take_separator(self, (char)token);
    case LL_TOKEN_END:
        if (self->depth)
            ll_report_error(self->lexer.diagnostics, self->open[self->depth].origin,
                            "this '%c' is never closed; end it with '%c'",
                            self->open[self->depth].opening, self->open[self->depth].closing);
        return !self->depth;
    default:
        return false;
    }
}

ll_node *ll_parse_tree(const char *text, ll_origin origin, ll_arena *arena,
                       ll_diagnostics *diagnostics)
{
    scanner self = {.lexer = {.at = text, .origin = origin, .diagnostics = diagnostics},
                    .arena = arena};
    ll_restart_skeleton(&self.whole, origin);
    ll_node *root = LL_NEW(arena, ll_node, 1);
    bool readable = root != NULL;
    for (int token = LL_TOKEN_WORD; readable && token != LL_TOKEN_END;) {
        token = ll_next_token(&self.lexer);
        readable = !self.lexer.text.failed && take(&self, token) && !arena->failed;
    }
    readable = readable && ll_parse_skeleton(&self.whole, root, arena, diagnostics);
    diagnostics->out_of_memory |= self.lexer.text.failed || arena->failed;
    ll_buffer_free(&self.lexer.text);
    ll_skeleton_free(&self.whole);
    ll_skeleton_free(&self.piece);
    return readable && !diagnostics->out_of_memory ? root : NULL;
}
