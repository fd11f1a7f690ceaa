/* A figure's legend. We place each entry ourselves, since gnuplot only guesses at text's width. */
#ifndef LL_FIGURES_LEGEND_H
#define LL_FIGURES_LEGEND_H

#include "src/figures/plot.h"
#include "src/text/buffer.h"

/* The series and the formulas, then the simulation, the exact chain, the guide and the bound. */
enum { LL_MOST_ENTRIES = LL_MAX_SERIES + LL_MAX_FORMULAS + 4 };

typedef struct {
    const char *style; /* gnuplot's, from "with" on */
    const char *text;
    int column, row;
} ll_legend_entry;

/* Starts as {0}. */
typedef struct {
    ll_legend_entry entries[LL_MOST_ENTRIES];
    int count;
    int series_count; /* the first entries; the others say what the marks mean */
    int rows;
    double lefts[2]; /* of the columns, in pixels */
} ll_legend;

void ll_add_entry(ll_legend *legend, const char *style, const char *text, ll_arena *arena);

/* In two columns if they fit, and else in one. */
void ll_arrange_legend(ll_legend *legend, ll_arena *arena);

/* Appends the entries to a `plot` command. `top` and the figure's `height` are in pixels. */
void ll_write_legend(const ll_legend *legend, double top, double height, ll_buffer *script);

#endif
