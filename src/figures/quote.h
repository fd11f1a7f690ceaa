/* Users' text in a gnuplot script. It stays text if the command that takes it says noenhanced. */
#ifndef LL_FIGURES_QUOTE_H
#define LL_FIGURES_QUOTE_H

#include "src/text/buffer.h"

typedef struct {
    int columns, lines; /* longer text is wrapped at blanks, and then cut short */
    bool is_tic;        /* gnuplot reads a tic's label as a format */
} ll_text_box;

/* Appends the text with no quotes around it. Returns how many lines it took. */
int ll_escape_for_gnuplot(ll_buffer *script, const char *text, ll_text_box box);

/* The same, in double quotes. */
int ll_quote_for_gnuplot(ll_buffer *script, const char *text, ll_text_box box);

#endif
