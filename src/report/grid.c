#include "src/report/grid.h"

#include "src/text/unicode.h"

#include <string.h>

enum { GAP = 2 };

static int gap_before(char alignment)
{
    return alignment == 'j' ? 1 : GAP;
}

int ll_grid_width(const ll_grid *grid)
{
    int width = 0;
    for (int c = 0; grid->alignments[c]; c++)
        width += grid->widths[c] ? gap_before(grid->alignments[c]) + grid->widths[c] : 0;
    return width;
}

static int width_of(const ll_grid *grid, int column)
{
    const int width = grid->widths[column], excess = ll_grid_width(grid) - LL_PAGE_WIDTH;
    if (grid->alignments[column] != 'n' || excess <= 0 || width <= LL_LEAST_NAME_WIDTH)
        return width;
    return width - excess > LL_LEAST_NAME_WIDTH ? width - excess : LL_LEAST_NAME_WIDTH;
}

static void print_line(const ll_grid *grid, const char *const *cells)
{
    const char *name = strchr(grid->alignments, 'n');
    int apart = name ? (int)(name - grid->alignments) : -1;
    if (apart >= 0 && ll_text_width(cells[apart]) > width_of(grid, apart)) {
        fprintf(grid->out, "%*s", GAP, "");
        ll_print_visible(grid->out, cells[apart]);
        fputc('\n', grid->out);
    } else {
        apart = -1;
    }
    int blanks = 0; /* held back, so that no line ends with them */
    for (int c = 0; grid->alignments[c]; c++) {
        if (!grid->widths[c])
            continue;
        const char *cell = c == apart ? "" : cells[c];
        const int spare = width_of(grid, c) - ll_text_width(cell);
        const bool is_right = grid->alignments[c] == 'r';
        blanks += gap_before(grid->alignments[c]) + (is_right ? spare : 0);
        if (*cell) {
            fprintf(grid->out, "%*s", blanks, "");
            ll_print_visible(grid->out, cell);
            blanks = 0;
        }
        blanks += is_right ? 0 : spare;
    }
    fputc('\n', grid->out);
}

void ll_grid_line(ll_grid *grid, const char *const *cells)
{
    if (grid->out)
        print_line(grid, cells);
    for (int c = 0; !grid->out && grid->alignments[c]; c++) {
        const int width = ll_text_width(cells[c]);
        grid->widths[c] = width > grid->widths[c] ? width : grid->widths[c];
    }
}

/* A longer word is broken, between two characters. */
static size_t take_word(const char *text, char word[LL_PAGE_WIDTH])
{
    const char *end = text;
    while (*end && *end != ' ' && *end != '\n' && end - text < LL_PAGE_WIDTH - 10)
        ll_next_character(&end);
    memcpy(word, text, end - text);
    word[end - text] = '\0';
    return end - text;
}

void ll_print_wrapped(FILE *out, const char *text, int indent)
{
    int column = 0;
    while (*text) {
        char word[LL_PAGE_WIDTH];
        int blanks = (int)strspn(text, " ");
        text += blanks;
        text += take_word(text, word);
        if (column > indent && *word && column + blanks + ll_text_width(word) > LL_PAGE_WIDTH) {
            fputc('\n', out);
            column = 0;
            blanks = indent;
        }
        fprintf(out, "%*s", *word ? blanks : 0, "");
        ll_print_visible(out, word);
        column += blanks + ll_text_width(word);
        if (*text == '\n' || !*text) {
            fputc('\n', out);
            column = 0;
            text += *text == '\n';
        }
    }
}
