#include "src/figures/lettering.h"

#include "src/text/buffer.h"
#include "src/text/unicode.h"

#include <math.h>
#include <string.h>

#define ELLIPSIS "\xE2\x80\xA6"
enum { ELLIPSIS_CODE = 0x2026, ELLIPSIS_WIDTH = LL_TYPE_SIZE };

/* A shortened name starts with the word that holds a difference, unless that is further back. */
enum { LONGEST_WORD_START = 10 };

/* As shares of the type's size. They suit DejaVu Sans, the widest usual stand-in for Arial. */
static double character_width(int32_t character)
{
    static const struct {
        const char *characters;
        double width;
    } kinds[] = {{" ijlI.,:;'|/\\", 0.32},
                 {"frt()[]-!", 0.40},
                 {"mwMW%@", 0.98},
                 {"#&+<=>^~", 0.84},
                 {"ABCDEGHKNOQRSUVXYZ", 0.76}};
    static const double usual = 0.63, by_terminal_columns[] = {0.1, 0.8, 1.1};
    if (character == ELLIPSIS_CODE)
        return ELLIPSIS_WIDTH;
    if (character < 0 || character > '~')
        return LL_TYPE_SIZE * by_terminal_columns[ll_character_width(character)];
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (strchr(kinds[i].characters, character))
            return LL_TYPE_SIZE * kinds[i].width;
    return LL_TYPE_SIZE * usual;
}

double ll_drawn_width(const char *text)
{
    double widest = 0, width = 0;
    while (*text) {
        const int32_t character = ll_next_character(&text);
        width = character == '\n' ? 0 : width + character_width(character);
        widest = fmax(widest, width);
    }
    return widest;
}

int ll_line_count(const char *text)
{
    int count = *text != '\0';
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

static const char *keep(ll_buffer *text, ll_arena *arena)
{
    arena->failed |= text->failed;
    const char *kept = or_empty(ll_arena_printf(arena, "%s", ll_buffer_text(text)));
    ll_buffer_free(text);
    return kept;
}

/* As a browser shows it: one blank for each run of blanks or unprintable characters, and none at
 * either end. */
static const char *as_shown(const char *text, ll_arena *arena)
{
    ll_buffer shown = {0};
    for (bool is_apart = false; *text;) {
        const char *start = text;
        const int32_t character = ll_next_character(&text);
        const bool is_blank = ll_is_unprintable(character) || ll_is_blank(character);
        if (!is_blank && is_apart && shown.size)
            ll_buffer_add(&shown, " ", 1);
        if (!is_blank)
            ll_buffer_add(&shown, start, (size_t)(text - start));
        is_apart = is_blank;
    }
    return keep(&shown, arena);
}

/* The end of the longest start of the text that fits. */
static const char *end_within(const char *text, double width)
{
    for (const char *next = text; *next; text = next)
        if ((width -= character_width(ll_next_character(&next))) < 0)
            break;
    return text;
}

/* The start of the longest end of the text that fits. */
static const char *start_within(const char *text, double width)
{
    for (double excess = ll_drawn_width(text) - width; *text && excess > 0;)
        excess -= character_width(ll_next_character(&text));
    return text;
}

/* `is_whole` says whether no word was broken or left out. */
static const char *wrap(const char *text, double width, int most_lines, bool *is_whole,
                        ll_arena *arena)
{
    ll_buffer lines = {0};
    *is_whole = true;
    text = as_shown(text, arena);
    for (int line = 1; *text && line <= most_lines; line++) {
        const char *end = end_within(text, width), *blank = end;
        const bool is_cut = *end && line == most_lines;
        while (*end && blank > text && *blank != ' ')
            blank--;
        *is_whole &= !is_cut && blank > text;
        end = is_cut ? end_within(text, width - ELLIPSIS_WIDTH) : blank > text ? blank : end;
        ll_buffer_printf(&lines, "%s%.*s%s", line > 1 ? "\n" : "", (int)(end - text), text,
                         is_cut ? ELLIPSIS : "");
        text = end + (*end == ' ');
    }
    return keep(&lines, arena);
}

const char *ll_wrapped(const char *text, double width, int most_lines, ll_arena *arena)
{
    bool is_whole = false;
    return wrap(text, width, most_lines, &is_whole, arena);
}

const char *ll_wrapped_whole(const char *text, double width, int most_lines, ll_arena *arena)
{
    bool is_whole = false;
    const char *lines = wrap(text, width, most_lines, &is_whole, arena);
    return is_whole ? lines : NULL;
}

static const char *without_middle(const char *text, double width, ll_arena *arena)
{
    if (ll_drawn_width(text) <= width)
        return text;
    const double half = (width - ELLIPSIS_WIDTH) / 2;
    return or_empty(ll_arena_printf(arena, "%.*s" ELLIPSIS "%s",
                                    (int)(end_within(text, half) - text), text,
                                    start_within(text, half)));
}

static int32_t next_visible(const char **text)
{
    while (**text) {
        const int32_t character = ll_next_character(text);
        if (ll_character_width(character))
            return character;
    }
    return 0;
}

static bool read_alike(const char *one, const char *other)
{
    for (int32_t character = 1; character;)
        if ((character = next_visible(&one)) != next_visible(&other))
            return false;
    return true;
}

typedef struct {
    const char *given, *whole, *shown;
    bool is_confused; /* it is shown like a different text */
} name;

static bool find_confused(name *names, int count)
{
    bool has_any = false;
    for (int i = 0; i < count; i++) {
        names[i].is_confused = false;
        for (int other = 0; other < count; other++)
            names[i].is_confused |= read_alike(names[i].shown, names[other].shown) &&
                                    strcmp(names[i].given, names[other].given) != 0;
        has_any |= names[i].is_confused;
    }
    return has_any;
}

static bool is_within_character(const char *place)
{
    return (*place & 0xC0) == 0x80;
}

/* The bytes at the start and at the end that all the confused names share. */
static void find_shared(const name *names, int count, size_t *head, size_t *tail)
{
    const char *first = NULL;
    size_t shortest = 0;
    for (int i = 0; i < count; i++) {
        if (!names[i].is_confused)
            continue;
        const char *text = names[i].whole;
        const size_t length = strlen(text);
        if (!first) {
            first = text;
            *head = *tail = shortest = length;
        }
        size_t front = 0, back = 0;
        const char *first_end = first + strlen(first);
        while (front < *head && text[front] == first[front])
            front++;
        while (back < *tail && back < length && text[length - 1 - back] == *(first_end - 1 - back))
            back++;
        *head = front;
        *tail = back;
        shortest = length < shortest ? length : shortest;
    }
    *tail = *head + *tail > shortest ? shortest - *head : *tail;
}

/* The words in which it differs, after as much of its start as there is room for. */
static const char *around_difference(const char *text, size_t head, size_t tail, double width,
                                     ll_arena *arena)
{
    const char *from = text + head, *to = text + strlen(text) - tail;
    for (int back = 0; from > text && from[-1] != ' ' && back < LONGEST_WORD_START; back++)
        from--;
    for (int on = 0; *to && *to != ' ' && on < LONGEST_WORD_START; on++)
        to++;
    while (is_within_character(from) && from > text)
        from--;
    while (is_within_character(to))
        to++;
    const char *before = from > text ? ELLIPSIS : "", *after = *to ? ELLIPSIS : "";
    width -= ll_drawn_width(before) + ll_drawn_width(after);
    const char *core = without_middle(
        or_empty(ll_arena_printf(arena, "%.*s", (int)(to - from), from)), width, arena);
    const char *start_end = end_within(text, width - ll_drawn_width(core));
    if (start_end >= from)
        return or_empty(ll_arena_printf(arena, "%.*s%s%s", (int)(from - text), text, core, after));
    return or_empty(
        ll_arena_printf(arena, "%.*s%s%s%s", (int)(start_end - text), text, before, core, after));
}

static void number(name *names, int count, double width, ll_arena *arena)
{
    for (int i = 0; i < count; i++) {
        int first = 0;
        while (strcmp(names[first].given, names[i].given) != 0)
            first++;
        const char *mark = or_empty(ll_arena_printf(arena, " (%d)", first + 1));
        const char *rest = without_middle(names[i].whole, width - ll_drawn_width(mark), arena);
        names[i].shown = or_empty(ll_arena_printf(arena, "%s%s", rest, mark));
    }
}

void ll_shorten_apart(const char **texts, int count, double width, ll_arena *arena)
{
    name *names = LL_NEW(arena, name, count);
    if (!names)
        return;
    for (int i = 0; i < count; i++) {
        const char *whole = as_shown(texts[i], arena);
        names[i] = (name){texts[i], whole, without_middle(whole, width, arena), false};
    }
    if (find_confused(names, count)) {
        size_t head = 0, tail = 0;
        find_shared(names, count, &head, &tail);
        for (name *at = names; at < names + count; at++)
            if (at->is_confused && at->shown != at->whole)
                at->shown = around_difference(at->whole, head, tail, width, arena);
        if (find_confused(names, count))
            number(names, count, width, arena);
    }
    for (int i = 0; i < count; i++)
        texts[i] = names[i].shown;
}
