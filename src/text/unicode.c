#include "src/text/unicode.h"

#include <string.h>
#include <unistr.h>
#include <uniwidth.h>

enum { ASCII_END = 0x80 };

int32_t ll_next_character(const char **text)
{
    const uint8_t *bytes = (const uint8_t *)*text;
    ucs4_t character = *bytes;
    const int length = character < ASCII_END ? 1 : u8_strmbtouc(&character, bytes);
    *text += length > 0 ? length : 1;
    return length > 0 ? (int32_t)character : LL_INVALID_CHARACTER;
}

bool ll_is_utf8(const char *text)
{
    return !u8_check((const uint8_t *)text, strlen(text));
}

static bool within(int32_t character, int32_t first, int32_t last)
{
    return character >= first && character <= last;
}

bool ll_is_control(int32_t character)
{
    return character < 0x20 || within(character, 0x7F, 0x9F);
}

bool ll_is_unprintable(int32_t character)
{
    return ll_is_control(character) || within(character, 0xFFFE, 0xFFFF);
}

bool ll_is_blank(int32_t character)
{
    return character == ' ' || character == '\t' || character == '\f' || character == '\v' ||
           character == 0xA0 || within(character, 0x2000, 0x200D) || character == 0x202F ||
           character == 0x205F || character == 0x2060 || character == 0x3000 || character == 0xFEFF;
}

int ll_character_width(int32_t character)
{
    /* A control character or an invalid byte is shown as '?'. */
    return ll_is_control(character) ? 1 : uc_width((ucs4_t)character, "UTF-8");
}

int ll_text_width(const char *text)
{
    int width = 0;
    while (*text)
        width += ll_character_width(ll_next_character(&text));
    return width;
}

void ll_print_visible(FILE *out, const char *text)
{
    while (*text) {
        const char *start = text;
        if (ll_is_control(ll_next_character(&text)))
            fputc('?', out);
        else
            fwrite(start, 1, (size_t)(text - start), out);
    }
}
