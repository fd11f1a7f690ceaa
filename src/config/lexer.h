/* The words, strings and marks of a scenario. */
#ifndef LL_CONFIG_LEXER_H
#define LL_CONFIG_LEXER_H

#include "src/config/diagnostics.h"
#include "src/text/buffer.h"

/* A token is one of these, or one of the marks { } ( ) [ ] = , ; as itself. */
enum { LL_TOKEN_END = 0, LL_TOKEN_BROKEN = 1, LL_TOKEN_WORD = 2, LL_TOKEN_TEXT = 3 };

typedef struct {
    const char *at;
    ll_origin origin; /* of the last token */
    ll_buffer text;   /* of the last word or string */
    ll_diagnostics *diagnostics;
} ll_lexer;

/* LL_TOKEN_BROKEN comes after an error that leaves the rest unreadable. */
int ll_next_token(ll_lexer *lexer);

/* The first byte of the next token, without taking it. */
char ll_peek_token(const ll_lexer *lexer);

#endif
