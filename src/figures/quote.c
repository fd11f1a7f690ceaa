#include "src/figures/quote.h"

#include "src/text/unicode.h"

#include <string.h>

#define WORD_JOINER "\xE2\x81\xA0"

static void add_character(ll_buffer *script, const char **text, bool is_tic)
{
    /* Backticks would run a command, and @ a macro. gnuplot copies "&#x" and "]]>" into an SVG
     * as they are, which XML forbids; a character of no width breaks them up. */
    static const struct {
        const char *start, *written;
    } escapes[] = {{"\\", "\\\\"}, {"\"", "\\\""},           {"`", "\\140"},         {"@", "\\100"},
                   {"\n", "\\n"},  {"&#x", "&" WORD_JOINER}, {"]>", "]" WORD_JOINER}};
    const char *start = *text;
    const int32_t character = ll_next_character(text);
    for (size_t i = 0; i < sizeof escapes / sizeof *escapes; i++) {
        if (strncmp(start, escapes[i].start, strlen(escapes[i].start)) == 0) {
            ll_buffer_printf(script, "%s", escapes[i].written);
            return;
        }
    }
    if (character == '%' && is_tic)
        ll_buffer_printf(script, "%%%%");
    else if (ll_is_unprintable(character))
        ll_buffer_printf(script, " ");
    else
        ll_buffer_add(script, start, (size_t)(*text - start));
}

static void quote(ll_buffer *script, const char *text, bool is_tic)
{
    ll_buffer_printf(script, "\"");
    while (*text)
        add_character(script, &text, is_tic);
    ll_buffer_printf(script, "\"");
}

void ll_quote_for_gnuplot(ll_buffer *script, const char *text)
{
    quote(script, text, false);
}

void ll_quote_tic(ll_buffer *script, const char *text)
{
    quote(script, text, true);
}
