#include "src/figures/legend.h"

#include "src/figures/lettering.h"
#include "src/figures/quote.h"

#include <assert.h>
#include <math.h>

/* In pixels: an entry's line or marker, before its text; and between the columns. */
enum { SAMPLE_WIDTH = 46, COLUMN_GAP = 20 };

/* Series get a column of their own if that leaves at most so many rows half empty. */
enum { MOST_UNEVEN_ROWS = 2 };

void ll_add_entry(ll_legend *legend, const char *style, const char *text, ll_arena *arena)
{
    assert(legend->count < LL_MOST_ENTRIES);
    const ll_legend_entry entry = {.style = ll_arena_printf(arena, "%s", style),
                                   .text = ll_arena_printf(arena, "%s", text)};
    if (!arena->failed)
        legend->entries[legend->count++] = entry;
}

/* The first column takes `split` entries. Returns whether the legend then fits the figure. */
static bool try_columns(ll_legend *legend, int split)
{
    double widths[2] = {0};
    legend->rows = split > legend->count - split ? split : legend->count - split;
    for (int i = 0; i < legend->count; i++) {
        ll_legend_entry *entry = &legend->entries[i];
        entry->column = i >= split;
        entry->row = i - entry->column * split;
        widths[entry->column] =
            fmax(widths[entry->column], SAMPLE_WIDTH + ll_drawn_width(entry->text));
    }
    const double width = widths[0] + (widths[1] > 0 ? COLUMN_GAP + widths[1] : 0);
    legend->lefts[0] = (LL_FIGURE_WIDTH - width) / 2;
    legend->lefts[1] = legend->lefts[0] + widths[0] + COLUMN_GAP;
    return width <= LL_FIGURE_WIDTH - LL_FIGURE_EDGE;
}

void ll_arrange_legend(ll_legend *legend, ll_arena *arena)
{
    const int series = legend->series_count, meanings = legend->count - series;
    const char *texts[LL_MOST_ENTRIES];
    for (int i = 0; i < meanings; i++)
        texts[i] = legend->entries[series + i].text;
    ll_shorten_apart(texts, meanings, LL_LEGEND_WIDTH, arena);
    for (int i = 0; i < meanings; i++)
        legend->entries[series + i].text = texts[i];
    const bool is_even = series && series <= meanings + MOST_UNEVEN_ROWS;
    if (!try_columns(legend, is_even ? series : (legend->count + 1) / 2))
        try_columns(legend, legend->count);
}

void ll_write_legend(const ll_legend *legend, double top, double height, ll_buffer *script)
{
    for (int i = 0; i < legend->count; i++) {
        const ll_legend_entry *entry = &legend->entries[i];
        ll_buffer_printf(script, "%s    keyentry %s title ", i ? ", \\\n" : "", entry->style);
        ll_quote_for_gnuplot(script, entry->text);
        ll_buffer_printf(script, " at screen %.4f,%.4f noenhanced",
                         (legend->lefts[entry->column] + SAMPLE_WIDTH) / LL_FIGURE_WIDTH,
                         (top - (entry->row + 0.5) * LL_LINE_HEIGHT) / height);
    }
    /* The command needs something after its last comma. */
    ll_buffer_printf(script, legend->count ? "\n" : "    keyentry with lines notitle\n");
}
