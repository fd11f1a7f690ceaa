/* UTF-8, without depending on the locale. */
#ifndef LL_TEXT_UNICODE_H
#define LL_TEXT_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum { LL_INVALID_CHARACTER = -1 };

/* Reads one character of a NUL-terminated string and steps past it, or past one invalid byte. */
int32_t ll_next_character(const char **text);

bool ll_is_utf8(const char *text);
bool ll_is_control(int32_t character);

/* A control character, an invalid one, or one that XML forbids. */
bool ll_is_unprintable(int32_t character);

/* Blanks of every width, the no-break ones too; not the line feed. */
bool ll_is_blank(int32_t character);

/* Terminal columns, as ll_print_visible() shows the text. */
int ll_text_width(const char *text);
int ll_character_width(int32_t character);

/* Prints a user's text with control characters and invalid bytes as '?', so that it cannot
 * steer a terminal. */
void ll_print_visible(FILE *out, const char *text);

#endif
