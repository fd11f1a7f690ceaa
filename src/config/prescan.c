#include "src/config/prescan.h"

#include "src/config/lexer.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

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
    ll_prescanned *out;
    bracket open[LL_MAX_NESTING + 1];
    int depth, skeleton_line;
    long values;
    position position;
} scanner;

#define COMPLAIN(self, ...)                                                                        \
    ll_report_error((self)->lexer.diagnostics, (self)->lexer.origin, __VA_ARGS__)

static bool in_list(const scanner *self)
{
    return self->depth && self->open[self->depth].opening != '{';
}

static void emit(scanner *self, const char *text)
{
    for (; self->skeleton_line < self->lexer.origin.line; self->skeleton_line++)
        ll_buffer_add(&self->out->skeleton, "\n", 1);
    ll_buffer_add(&self->out->skeleton, text, strlen(text));
}

static void emit_token(scanner *self, const char *prefix, ll_node_type type)
{
    const ll_node token = {
        .type = type,
        .text = ll_arena_printf(self->arena, "%s", ll_buffer_text(&self->lexer.text)),
        .origin = self->lexer.origin};
    emit(self, prefix);
    ll_buffer_printf(&self->out->skeleton, "%zu ", self->out->tokens.size / sizeof token);
    ll_buffer_add(&self->out->tokens, &token, sizeof token);
}

static bool take_key(scanner *self)
{
    ll_buffer *word = &self->lexer.text;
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
    for (size_t i = 0; i < word->size; i++)
        word->bytes[i] = (char)tolower((unsigned char)word->bytes[i]);
    emit_token(self, "k", LL_NODE_WORD);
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
        emit(self, ",");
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
    emit_token(self, "", type);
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
    emit(self, mark == '{' ? "{" : "(");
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
    emit(self, mark == '}' ? "}" : ")");
    self->depth--;
    self->position = AFTER_VALUE;
    return true;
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
        emit(self, ";");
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
        emit(self, "=");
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

bool ll_prescan(const char *text, ll_origin origin, ll_arena *arena, ll_diagnostics *diagnostics,
                ll_prescanned *scanned)
{
    scanner self = {.lexer = {.at = text, .origin = origin, .diagnostics = diagnostics},
                    .arena = arena,
                    .out = scanned,
                    .skeleton_line = 1};
    bool readable = true;
    for (int token = LL_TOKEN_WORD; readable && token != LL_TOKEN_END;) {
        token = ll_next_token(&self.lexer);
        readable = !self.lexer.text.failed && take(&self, token);
    }
    diagnostics->out_of_memory |= self.lexer.text.failed;
    ll_buffer_free(&self.lexer.text);
    return readable && !arena->failed && !scanned->tokens.failed && !scanned->skeleton.failed;
}
