#include "src/report/latex_letters.h"

#include "src/text/unicode.h"

#include <string.h>
#include <unictype.h>
#include <uninorm.h>

enum { MOST_ACCENTS = 4 };

/* In ex: how far a tall letter, and each accent on it, lifts the next accent. */
static const double tall_lift = 0.6, accent_lift = 0.5;

/* LaTeX's default font encoding lacks some letters and the ogonek. Its T1 encoding has them. */
#define IN_T1(command) "{\\fontencoding{T1}\\selectfont" command "}"

typedef struct {
    ucs4_t character;
    const char *before, *after; /* the letter */
    const char *alone;          /* to go over another accent; NULL unless it stands above */
} accent;

// clang-format off
#define ABOVE(character, command) {character, command "{", "}", command "{}"}
#define HOOK "\\raise1.1ex\\hbox{\\tiny?}"
static const accent accents[] = {
    ABOVE(0x300, "\\`"), ABOVE(0x301, "\\'"), ABOVE(0x302, "\\^"), ABOVE(0x303, "\\~"),
    ABOVE(0x304, "\\="), ABOVE(0x306, "\\u"), ABOVE(0x307, "\\."), ABOVE(0x308, "\\\""),
    ABOVE(0x30A, "\\r"), ABOVE(0x30B, "\\H"), ABOVE(0x30C, "\\v"),
    {0x309, NULL, NULL, HOOK},
    {0x31B, "{", "\\kern-.15em'}", NULL}, /* the horn */
    {0x323, "\\d{", "}", NULL},
    {0x326, "\\textcommabelow{", "}", NULL},
    {0x327, "\\c{", "}", NULL},
    {0x328, "{\\fontencoding{T1}\\selectfont\\k{", "}}", NULL},
    {0x331, "\\b{", "}", NULL}};

/* Those that Unicode does not take apart, and those that are not written as they are taken apart. */
static const struct {
    const char *letter, *written;
} letters[] = {
    {"Æ", "\\AE{}"}, {"æ", "\\ae{}"}, {"Ø", "\\O{}"}, {"ø", "\\o{}"}, {"Œ", "\\OE{}"},
    {"œ", "\\oe{}"}, {"Ł", "\\L{}"}, {"ł", "\\l{}"}, {"ß", "\\ss{}"}, {"ẞ", "SS"},
    {"ı", "\\i{}"}, {"ȷ", "\\j{}"}, {"Ĳ", "IJ"}, {"ĳ", "ij"}, {"ſ", "s"}, {"ĸ", "\\textsc{k}"},
    {"ŉ", "{'}n"}, {"Ŀ", "L$\\cdot$"}, {"ŀ", "l$\\cdot$"},
    {"ª", "\\textsuperscript{a}"}, {"º", "\\textsuperscript{o}"},
    {"Þ", IN_T1("\\TH")}, {"þ", IN_T1("\\th")}, {"Ð", IN_T1("\\DH")}, {"ð", IN_T1("\\dh")},
    {"Đ", IN_T1("\\DJ")}, {"đ", IN_T1("\\dj")}, {"Ŋ", IN_T1("\\NG")}, {"ŋ", IN_T1("\\ng")},
    {"ď", IN_T1("\\v d")}, {"ť", IN_T1("\\v t")}, {"Ľ", IN_T1("\\v L")}, {"ľ", IN_T1("\\v l")},
    {"Ħ", "\\mbox{\\protect\\rlap{\\protect\\rule[1.15ex]{.75em}{.04em}}H}"},
    {"ħ", "\\mbox{\\protect\\rlap{\\protect\\rule[1.2ex]{.35em}{.04em}}h}"},
    {"Ŧ", "\\mbox{\\protect\\rlap{\\kern.16em\\protect\\rule[.75ex]{.4em}{.04em}}T}"},
    {"ŧ", "\\mbox{\\protect\\rlap{\\protect\\rule[.5ex]{.33em}{.04em}}t}"}};
// clang-format on

typedef struct {
    char ascii[2];
    const char *base;
    const accent *accents[MOST_ACCENTS]; /* the nearest to the letter first */
    int count;
} cluster;

static const char *listed_letter(ucs4_t character)
{
    for (size_t i = 0; i < sizeof letters / sizeof *letters; i++) {
        const char *text = letters[i].letter;
        if ((ucs4_t)ll_next_character(&text) == character)
            return letters[i].written;
    }
    return NULL;
}

static bool add_accent(cluster *self, ucs4_t character)
{
    for (size_t i = 0; self->count < MOST_ACCENTS && i < sizeof accents / sizeof *accents; i++) {
        if (accents[i].character == character) {
            self->accents[self->count++] = &accents[i];
            return true;
        }
    }
    return false;
}

// NOLINTNEXTLINE(misc-no-recursion): once for each accent
static bool take_apart(cluster *self, ucs4_t character)
{
    if (character < 0x80) {
        self->ascii[0] = (char)character;
        self->base = self->ascii;
        return uc_is_alpha(character);
    }
    if ((self->base = listed_letter(character)))
        return true;
    ucs4_t parts[UC_DECOMPOSITION_MAX_LENGTH];
    const int count = uc_canonical_decomposition(character, parts);
    return count > 0 && take_apart(self, parts[0]) && (count == 1 || add_accent(self, parts[1]));
}

/* Starts to set an accent over what follows. It may stand in a caption, which LaTeX copies to the
 * list of tables, so it uses none of our own definitions. */
static void start_stack(FILE *out, const cluster *self, int place)
{
    const char letter = self->base[strspn(self->base, "\\")];
    double lift = uc_is_upper((ucs4_t)letter) || strchr("bdfhkl", letter) ? tall_lift : 0;
    for (int a = 0; a < place; a++)
        lift += self->accents[a]->alone ? accent_lift : 0;
    fprintf(out, "\\mbox{\\protect\\ooalign{\\hss\\raise%.1fex\\hbox{%s}\\hss\\cr{", lift,
            self->accents[place]->alone);
}

/* TeX puts an accent above a bare letter only, so the first such goes on before any other. The
 * rest of those are stacked on the whole. */
static void write_cluster(FILE *out, const cluster *self)
{
    const accent *const *all = self->accents;
    const bool is_ascii = self->base == self->ascii;
    int first = -1;
    bool has_any_above = false;
    for (int a = 0; a < self->count; a++) {
        if (all[a]->alone && !has_any_above && all[a]->before && is_ascii)
            first = a;
        has_any_above |= all[a]->alone != NULL;
    }
    for (int a = self->count - 1; a >= 0; a--)
        if (all[a]->alone && a != first)
            start_stack(out, self, a);
    for (int a = self->count - 1; a >= 0; a--)
        fputs(all[a]->alone ? "" : all[a]->before, out);
    const bool loses_dot = has_any_above && is_ascii && strchr("ij", *self->base);
    fprintf(out, "%s%s%s%s", first >= 0 ? all[first]->before : "", loses_dot ? "\\" : "",
            self->base, first >= 0 ? all[first]->after : "");
    for (int a = 0; a < self->count; a++)
        fputs(all[a]->alone ? "" : all[a]->after, out);
    for (int a = 0; a < self->count; a++)
        fputs(all[a]->alone && a != first ? "}\\cr}}" : "", out);
}

bool ll_write_latin_letter(FILE *out, const char **text)
{
    cluster self = {0};
    const char *end = *text;
    const int32_t character = ll_next_character(&end);
    if (character <= 0 || !take_apart(&self, (ucs4_t)character))
        return false;
    for (const char *next = end; *next && add_accent(&self, (ucs4_t)ll_next_character(&next));)
        end = next;
    if (character < 0x80 && !self.count)
        return false;
    write_cluster(out, &self);
    *text = end;
    return true;
}
