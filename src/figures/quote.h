/* Users' text in a gnuplot script. It stays text if the command that takes it says noenhanced. */
#ifndef LL_FIGURES_QUOTE_H
#define LL_FIGURES_QUOTE_H

#include "src/text/buffer.h"

/* Appends the text in double quotes. Its line breaks stay. */
void ll_quote_for_gnuplot(ll_buffer *script, const char *text);

/* The same for a tic's label, which gnuplot reads as a format. */
void ll_quote_tic(ll_buffer *script, const char *text);

#endif
