#include "src/figures/axes.h"

#include "src/figures/lettering.h"
#include "src/figures/quote.h"

#include <math.h>
#include <string.h>

/* Names stay level if they fit on a few lines, with a gap between them. Else they are turned
 * upright, and shortened. In pixels. */
enum { MOST_NAME_LINES = 3, NAME_GAP = 8, LONGEST_UPRIGHT_NAME = 190 };

/* The room that a line of type needs, as a multiple of its size. */
static const double line_pitch = 1.25;

static void write_tics(ll_buffer *script, char axis, const ll_range *range)
{
    if (range->listed_count) {
        ll_buffer_printf(script, "set %ctics (", axis);
        for (int i = 0; i < range->listed_count; i++)
            ll_buffer_printf(script, "%s%.15g", i ? ", " : "", range->listed_tics[i]);
        ll_buffer_printf(script, ")\n");
    } else if (range->first_tic) {
        ll_buffer_printf(script, "set %ctics %g, %g\n", axis, range->first_tic, range->step);
    } else if (range->step) {
        ll_buffer_printf(script, "set %ctics %g\n", axis, range->step);
    }
}

void ll_write_range(ll_buffer *script, char axis, const ll_range *range)
{
    if (range->is_log)
        ll_buffer_printf(script, "set logscale %c\n", axis);
    if (range->digits)
        ll_buffer_printf(script, "set format %c \"%%.%dh\"\n", axis, range->digits);
    else if (range->is_log)
        ll_buffer_printf(script, "set format %c \"10^{%%L}\"\n", axis);
    ll_buffer_printf(script, "set %crange [%.15g:%.15g]\n", axis, range->least, range->most);
    write_tics(script, axis, range);
    if (range->is_log)
        ll_buffer_printf(script, range->step == 10 ? "set m%ctics 10\n" : "unset m%ctics\n", axis);
}

/* False, and nothing is changed, unless every name fits. */
static bool wrap_names(const char **names, int count, double width, ll_arena *arena)
{
    const char *wrapped[LL_MOST_NAMED];
    memcpy((void *)wrapped, (const void *)names, count * sizeof *names);
    ll_shorten_apart(wrapped, count, INFINITY, arena);
    for (int i = 0; i < count; i++)
        if (!(wrapped[i] = ll_wrapped_whole(wrapped[i], width, MOST_NAME_LINES, arena)))
            return false;
    memcpy((void *)names, (const void *)wrapped, count * sizeof *names);
    return true;
}

double ll_write_names(const ll_plot *plot, double frame_width, ll_buffer *script, ll_arena *arena)
{
    const int step = (plot->sample_count - 1) / LL_MOST_NAMED + 1;
    const double room = frame_width * step / plot->sample_count;
    const char *names[LL_MOST_NAMED];
    int count = 0;
    for (int i = 0; i < plot->sample_count; i += step)
        names[count++] = plot->names[i];
    /* Where names are skipped, the first still stands at the frame's edge. */
    const bool is_level = step == 1 && wrap_names(names, count, room - NAME_GAP, arena);
    const double size = is_level ? LL_TYPE_SIZE : fmin(floor(room / line_pitch), LL_TYPE_SIZE);
    const double shrink = size / LL_TYPE_SIZE;
    ll_buffer_printf(script, "set xtics noenhanced");
    if (!is_level) {
        ll_shorten_apart(names, count, LONGEST_UPRIGHT_NAME / shrink, arena);
        ll_buffer_printf(script, " rotate by 90 right font \",%g\"", size);
    }
    double height = LL_LINE_HEIGHT;
    for (int i = 0; i < count; i++) {
        ll_buffer_printf(script, i ? ", " : " (");
        ll_quote_tic(script, names[i]);
        ll_buffer_printf(script, " %d", i * step + 1);
        const int lines = ll_line_count(names[i]);
        height = fmax(height, is_level ? LL_LINE_HEIGHT * lines + (lines > 1 ? NAME_GAP : 0)
                                       : shrink * ll_drawn_width(names[i]) + NAME_GAP);
    }
    ll_buffer_printf(script, ")\n");
    return height;
}
