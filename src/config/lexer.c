#include "src/config/lexer.h"

#include "src/text/unicode.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MINUS_SIGN = 0x2212, EN_DASH = 0x2013 };

/* Past a block comment; NULL if it is never closed. One that runs into a later line's comment
 * has lost its end, and would swallow what lies between. */
static const char *comment_end(const char *at)
{
    bool is_later_line = false;
    for (at += 2; *at; at++) {
        if (at[0] == '*' && at[1] == '/')
            return at + 2;
        if (is_later_line && at[0] == '/' && at[1] == '*' && strchr(" \t\n;,", at[-1]))
            return NULL;
        is_later_line |= *at == '\n';
    }
    return NULL;
}

/* Stops at a comment that is never closed. */
static const char *skip_space(const char *at)
{
    for (;;) {
        const char *next = at;
        const int32_t character = *at ? ll_next_character(&next) : 0;
        if (character == '#' || strncmp(at, "//", 2) == 0) {
            at += strcspn(at, "\n");
        } else if (strncmp(at, "/*", 2) == 0) {
            next = comment_end(at);
            if (!next)
                return at;
            at = next;
        } else if (character == '\n' || ll_is_blank(character)) {
            at = next;
        } else {
            return at;
        }
    }
}

static void advance(ll_lexer *lexer, const char *to)
{
    for (; lexer->at < to; lexer->at++)
        lexer->origin.line += lexer->origin.line && *lexer->at == '\n';
}

/* 2 for a double quote of any shape, 1 for a single one, else 0. */
static int quote_kind(int32_t character)
{
    if (character == '"' || (character >= 0x201C && character <= 0x201F))
        return 2;
    return character == '\'' || (character >= 0x2018 && character <= 0x201B);
}

/* Inside straight double quotes curly ones are text, and so is an apostrophe within a word. */
static bool closes(int32_t opening, int32_t character, const char *after)
{
    if (opening == '"')
        return character == '"';
    return quote_kind(character) == quote_kind(opening) &&
           !(quote_kind(opening) == 1 && isalnum((unsigned char)*after));
}

/* libconfig's escapes. Any other backslash is itself, as in a Windows path. */
static const char *read_escape(const char *at, ll_buffer *text)
{
    static const char names[] = "\\\"'nrtf", meanings[] = "\\\"'\n\r\t\f";
    const char *name = at[1] ? strchr(names, at[1]) : NULL;
    if (name) {
        ll_buffer_add(text, &meanings[name - names], 1);
        return at + 2;
    }
    if (at[1] == 'x' && isxdigit((unsigned char)at[2]) && isxdigit((unsigned char)at[3])) {
        const char byte = (char)strtol((const char[]){at[2], at[3], '\0'}, NULL, 16);
        ll_buffer_add(text, &byte, 1);
        return at + 4;
    }
    ll_buffer_add(text, at, 1);
    return at + 1;
}

static bool read_string(ll_lexer *lexer)
{
    const char *at = lexer->at;
    const int32_t opening = ll_next_character(&at);
    while (*at && *at != '\n') {
        const char *start = at;
        const int32_t character = ll_next_character(&at);
        if (closes(opening, character, at)) {
            lexer->at = at;
            return true;
        }
        if (character == '\\')
            at = read_escape(start, &lexer->text);
        else
            ll_buffer_add(&lexer->text, start, (size_t)(at - start));
    }
    ll_report_error(lexer->diagnostics, lexer->origin,
                    "a quote on this line is never closed; end the string on the line where it "
                    "starts, and write \\\" for a quote inside it");
    return false;
}

/* Strings side by side are one, as in C. */
static int read_text(ll_lexer *lexer)
{
    for (;;) {
        if (!read_string(lexer))
            return LL_TOKEN_BROKEN;
        if (ll_peek_token(lexer) != '"')
            break;
        advance(lexer, skip_space(lexer->at));
    }
    const char *text = ll_buffer_text(&lexer->text);
    if (strlen(text) == lexer->text.size && ll_is_utf8(text))
        return LL_TOKEN_TEXT;
    ll_report_error(lexer->diagnostics, lexer->origin,
                    "this string holds a NUL or bytes that are not UTF-8; type the characters "
                    "themselves");
    return LL_TOKEN_BROKEN;
}

static int read_word(ll_lexer *lexer)
{
    while (*lexer->at && !strchr("{}()[]=:,;#\n", *lexer->at) && strncmp(lexer->at, "//", 2) != 0 &&
           strncmp(lexer->at, "/*", 2) != 0) {
        const char *next = lexer->at;
        const int32_t character = ll_next_character(&next);
        /* 1'000 stays one word, to be refused as a number. */
        if (ll_is_blank(character) || (quote_kind(character) && !isdigit((unsigned char)*next)) ||
            quote_kind(character) == 2)
            break;
        if (character == MINUS_SIGN || character == EN_DASH)
            ll_buffer_add(&lexer->text, "-", 1);
        else
            ll_buffer_add(&lexer->text, lexer->at, (size_t)(next - lexer->at));
        lexer->at = next;
    }
    return LL_TOKEN_WORD;
}

int ll_next_token(ll_lexer *lexer)
{
    advance(lexer, skip_space(lexer->at));
    ll_buffer_clear(&lexer->text);
    const char *next = lexer->at;
    if (!*next)
        return LL_TOKEN_END;
    if (strncmp(next, "/*", 2) == 0) {
        ll_report_error(lexer->diagnostics, lexer->origin,
                        "this comment is never closed; end it with */, before any other /*");
        return LL_TOKEN_BROKEN;
    }
    if (strchr("{}()[]=:,;", *next))
        return *lexer->at++ == ':' ? '=' : *next;
    return quote_kind(ll_next_character(&next)) ? read_text(lexer) : read_word(lexer);
}

char ll_peek_token(const ll_lexer *lexer)
{
    const char next = *skip_space(lexer->at);
    return next == ':' ? '=' : next;
}
