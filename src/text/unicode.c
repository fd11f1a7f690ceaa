#include "src/text/unicode.h"

int32_t ll_next_character(const char **text)
{
    static const int32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return LL_INVALID_CHARACTER;
    const int following = bytes[0] >= 0xF0 ? 3 : bytes[0] >= 0xE0 ? 2 : 1;
    int32_t character = bytes[0] & (0x3F >> following);
    for (int i = 1; i <= following; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return LL_INVALID_CHARACTER;
        character = character << 6 | (bytes[i] & 0x3F);
    }
    if (character < least[following] || character > 0x10FFFF ||
        (character >= 0xD800 && character <= 0xDFFF))
        return LL_INVALID_CHARACTER;
    *text += following;
    return character;
}

bool ll_is_utf8(const char *text)
{
    while (*text)
        if (ll_next_character(&text) == LL_INVALID_CHARACTER)
            return false;
    return true;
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
    static const struct {
        int32_t first, last;
        int width;
    } ranges[] = {{0x0300, 0x036F, 0},  {0x200B, 0x200F, 0}, {0xFE00, 0xFE0F, 0},
                  {0x1100, 0x115F, 2},  {0x2E80, 0xA4CF, 2}, {0xAC00, 0xD7A3, 2},
                  {0xF900, 0xFAFF, 2},  {0xFF00, 0xFF60, 2}, {0x1F300, 0x1FAFF, 2},
                  {0x20000, 0x3FFFD, 2}};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        if (within(character, ranges[i].first, ranges[i].last))
            return ranges[i].width;
    return 1;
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
