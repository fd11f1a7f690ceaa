/* Latin letters with accents, as LaTeX commands that need no package. */
#ifndef LL_REPORT_LATEX_LETTERS_H
#define LL_REPORT_LATEX_LETTERS_H

#include <stdbool.h>
#include <stdio.h>

/* Writes the letter that starts the text, with any combining accents after it, and steps past them.
 * False, and nothing is done, for a letter of ASCII without accents or for anything unknown. */
bool ll_write_latin_letter(FILE *out, const char **text);

#endif
