/* What every page is made of. A page needs no other file, and users' text in it stays text. */
#ifndef LL_REPORT_HTML_PARTS_H
#define LL_REPORT_HTML_PARTS_H

#include "src/figures/figures.h"

#include <stdio.h>

typedef struct {
    const char *command; /* that repeats the work, quoted for a shell */
    bool reads_input;    /* the command takes the scenario on its standard input */
    const ll_figures *figures;
    const char *folder; /* where their images are; the page does not name it */
} ll_page_frame;

/* Any text, between two pieces of HTML. */
void ll_html_text(FILE *out, const char *before, const char *text, const char *after);

/* A paragraph that keeps the text's lines, unless there are none. `start` is its <p>. */
void ll_html_lines(FILE *out, const char *start, const char *lines);

/* Up to the page's heading. */
void ll_html_start(FILE *out, const ll_scenario *scenario);

ll_status ll_html_figures(FILE *out, const ll_page_frame *frame, ll_error *error);

/* How to repeat the work. `seed_words` follow the version, and may be empty. */
void ll_html_end(FILE *out, const ll_page_frame *frame, const ll_scenario *scenario,
                 const char *seed_words);

#endif
