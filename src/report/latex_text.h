#ifndef LL_REPORT_LATEX_TEXT_H
#define LL_REPORT_LATEX_TEXT_H

#include <stdio.h>

/* Defines the one command that the text below may use. */
extern const char ll_latex_definitions[];

/* Any text, so that it prints as it reads with no package and with any engine. */
void ll_write_latex_text(FILE *out, const char *text);

#endif
