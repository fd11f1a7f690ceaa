/* Fitting text into a figure. Widths are in the SVG's pixels, at the usual size of type. Each text
 * that is returned lives in the arena, and is "" once that has failed. */
#ifndef LL_FIGURES_LETTERING_H
#define LL_FIGURES_LETTERING_H

#include "model/arena.h"

enum { LL_TYPE_SIZE = 14, LL_LINE_HEIGHT = 21 };

/* At a journal's column width of 3.5 inches, the type is 7 points. */
enum { LL_FIGURE_WIDTH = 500, LL_FIGURE_EDGE = 8 };

/* The room for a line of a title, and for a text in a legend of one column. */
enum { LL_TITLE_WIDTH = 470, LL_LEGEND_WIDTH = 440 };

/* Of the widest line. The reader's machine chooses the font, so this errs on the wide side. */
double ll_drawn_width(const char *text);

/* 0 for an empty text. */
int ll_line_count(const char *text);

/* Broken into lines, at blanks if possible. If they are too many, the last ends in an ellipsis. */
const char *ll_wrapped(const char *text, double width, int most_lines, ll_arena *arena);

/* The same at blanks alone, or NULL if the whole text does not fit that way. */
const char *ll_wrapped_whole(const char *text, double width, int most_lines, ll_arena *arena);

/* Replaces each text by one line of at most this width. Texts that differ still read differently:
 * they keep the part in which they differ, or failing that they are numbered. */
void ll_shorten_apart(const char **texts, int count, double width, ll_arena *arena);

#endif
