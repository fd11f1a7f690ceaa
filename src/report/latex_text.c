#include "src/report/latex_text.h"

#include "src/report/latex_letters.h"
#include "src/text/unicode.h"

#include <string.h>

/* pdfLaTeX stops at a character that it has no font for, so it gets the code instead. */
const char ll_latex_definitions[] =
    "\\providecommand{\\losslabchar}[2]{\\ifdefined\\Umathchar#2\\else[U+#1]\\fi}\n";

enum { CAPITAL_ALPHA = 0x391, SMALL_ALPHA = 0x3B1, GREEK_LETTERS = 25 };

/* TeX has no command for a letter that looks like a Latin one. */
static const char *const greek[GREEK_LETTERS][2] = {{"\\mathrm{A}", "\\alpha"},
                                                    {"\\mathrm{B}", "\\beta"},
                                                    {"\\Gamma", "\\gamma"},
                                                    {"\\Delta", "\\delta"},
                                                    {"\\mathrm{E}", "\\varepsilon"},
                                                    {"\\mathrm{Z}", "\\zeta"},
                                                    {"\\mathrm{H}", "\\eta"},
                                                    {"\\Theta", "\\theta"},
                                                    {"\\mathrm{I}", "\\iota"},
                                                    {"\\mathrm{K}", "\\kappa"},
                                                    {"\\Lambda", "\\lambda"},
                                                    {"\\mathrm{M}", "\\mu"},
                                                    {"\\mathrm{N}", "\\nu"},
                                                    {"\\Xi", "\\xi"},
                                                    {"\\mathrm{O}", "o"},
                                                    {"\\Pi", "\\pi"},
                                                    {"\\mathrm{P}", "\\rho"},
                                                    {"\\Sigma", "\\varsigma"},
                                                    {"\\Sigma", "\\sigma"},
                                                    {"\\mathrm{T}", "\\tau"},
                                                    {"\\Upsilon", "\\upsilon"},
                                                    {"\\Phi", "\\varphi"},
                                                    {"\\mathrm{X}", "\\chi"},
                                                    {"\\Psi", "\\psi"},
                                                    {"\\Omega", "\\omega"}};

/* Braces keep [ and * from the \\ before them, and others from joining into ligatures. */
static const struct {
    const char *character, *written;
} symbols[] = {{"\\", "$\\backslash$"},
               {"{", "$\\{$"},
               {"}", "$\\}$"},
               {"$", "{\\char36}"},
               {"&", "\\&"},
               {"#", "\\#"},
               {"%", "\\%"},
               {"_", "\\_"},
               {"^", "\\^{}"},
               {"~", "$\\sim$"},
               {"<", "$<$"},
               {">", "$>$"},
               {"|", "$|$"},
               {"\"", "\\texttt{\\char34}"},
               {"`", "\\`{}"},
               {"'", "'{}"},
               {"-", "-{}"},
               {"[", "{[}"},
               {"]", "{]}"},
               {"*", "{*}"},
               {"\u00A0", "~"},
               {"¡", "{!`}"},
               {"¿", "{?`}"},
               {"§", "\\S{}"},
               {"–", "--{}"},
               {"—", "---{}"},
               {"‘", "{`}"},
               {"’", "{'}"},
               {"“", "{``}"},
               {"”", "{''}"},
               {"…", "\\dots{}"},
               {"±", "$\\pm$"},
               {"×", "$\\times$"},
               {"÷", "$\\div$"},
               {"·", "$\\cdot$"},
               {"°", "$^\\circ$"},
               {"−", "$-$"},
               {"≤", "$\\leq$"},
               {"≥", "$\\geq$"},
               {"≈", "$\\approx$"},
               {"≠", "$\\neq$"},
               {"∞", "$\\infty$"},
               {"→", "$\\to$"},
               {"µ", "$\\mu$"},
               {"¹", "$^1$"},
               {"²", "$^2$"},
               {"³", "$^3$"},
               {"ά", "$\\acute\\alpha$"},
               {"έ", "$\\acute\\varepsilon$"},
               {"ή", "$\\acute\\eta$"},
               {"ί", "$\\acute\\iota$"},
               {"ό", "$\\acute o$"},
               {"ύ", "$\\acute\\upsilon$"},
               {"ώ", "$\\acute\\omega$"},
               {"ϊ", "$\\ddot\\iota$"},
               {"ϋ", "$\\ddot\\upsilon$"},
               {"ΐ", "$\\acute{\\ddot\\iota}$"},
               {"ΰ", "$\\acute{\\ddot\\upsilon}$"},
               {"Ά", "\\'A"},
               {"Έ", "\\'E"},
               {"Ή", "\\'H"},
               {"Ί", "\\'I"},
               {"Ό", "\\'O"},
               {"Ύ", "$\\acute\\Upsilon$"},
               {"Ώ", "$\\acute\\Omega$"},
               {"Ϊ", "\\\"I"},
               {"Ϋ", "$\\ddot\\Upsilon$"}};

static void write_character(FILE *out, int32_t code, const char *character)
{
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++) {
        if (strcmp(symbols[i].character, character) == 0) {
            fputs(symbols[i].written, out);
            return;
        }
    }
    if (ll_is_unprintable(code))
        fputc(' ', out);
    else if (code < 0x80)
        fputs(character, out);
    else if (code >= CAPITAL_ALPHA && code < CAPITAL_ALPHA + GREEK_LETTERS)
        fprintf(out, "$%s$", greek[code - CAPITAL_ALPHA][0]);
    else if (code >= SMALL_ALPHA && code < SMALL_ALPHA + GREEK_LETTERS)
        fprintf(out, "$%s$", greek[code - SMALL_ALPHA][1]);
    else if (code >= 0x2080 && code <= 0x2089)
        fprintf(out, "$_%d$", code - 0x2080);
    else
        fprintf(out, "\\losslabchar{%04X}{%s}", (unsigned)code, character);
}

void ll_write_latex_text(FILE *out, const char *text)
{
    while (*text) {
        if (ll_write_latin_letter(out, &text))
            continue;
        const char *start = text;
        const int32_t code = ll_next_character(&text);
        char character[5] = {0};
        memcpy(character, start, (size_t)(text - start));
        if (code >= 'a' && code <= 'z')
            fputc(code, out);
        else
            write_character(out, code, character);
    }
}
