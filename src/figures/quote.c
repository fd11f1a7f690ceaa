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
    } escapes[] = {{"\\", "\\\\"}, {"\"", "\\\""},           {"`", "\\140"},
                   {"@", "\\100"}, {"&#x", "&" WORD_JOINER}, {"]>", "]" WORD_JOINER}};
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

/* After the last word that fits; or within a word, on the last line or if none does. */
static const char *end_of_line(const char *text, int columns, bool is_last)
{
    const char *blank = NULL;
    for (int width = 0, count = 0; *text; count++) {
        const char *next = text;
        blank = *text == ' ' && width ? text : blank;
        width += ll_character_width(ll_next_character(&next));
        if (count && (width > columns || count > 2 * columns))
            return blank && !is_last ? blank : text;
        text = next;
    }
    return text;
}

int ll_escape_for_gnuplot(ll_buffer *script, const char *text, ll_text_box box)
{
    int lines = 0;
    while (*text && lines < box.lines) {
        if (lines++)
            ll_buffer_printf(script, "\\n");
        for (const char *end = end_of_line(text, box.columns, lines == box.lines); text < end;)
            add_character(script, &text, box.is_tic);
        text += strspn(text, " ");
    }
    if (*text)
        ll_buffer_printf(script, "\xE2\x80\xA6");
    return lines;
}

int ll_quote_for_gnuplot(ll_buffer *script, const char *text, ll_text_box box)
{
    ll_buffer_printf(script, "\"");
    const int lines = ll_escape_for_gnuplot(script, text, box);
    ll_buffer_printf(script, "\"");
    return lines;
}
