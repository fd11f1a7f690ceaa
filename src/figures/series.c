#include "src/figures/series.h"

#include "src/figures/labels.h"
#include "src/figures/lettering.h"
#include "src/text/number.h"

#include <math.h>
#include <string.h>

/* Series differ in their axes' values, and in their subject, which counts as one more axis. */
enum { SUBJECT = LL_MAX_AXES, DIMENSIONS };

/* In pixels: how far a name in a legend may be shortened, and by how much at a time. */
enum { SHORTEST_NAME = 60, SHORTENING = 10 };
enum { LONGEST_NUMBER = 12 }; /* in characters */

/* A part of the labels: "name = value", or a value alone. */
typedef struct {
    int count, kept; /* of its values */
    const char *name;
    const char *values[LL_MAX_SERIES];
    bool is_numeric; /* a number is rounded, and never cut */
} dimension;

static void count_values(const ll_sweep *sweep, const ll_figure_request *request,
                         const ll_plot *plot, dimension *dimensions)
{
    for (int d = 0; d < DIMENSIONS; d++) {
        dimensions[d] = (dimension){.count = 1, .kept = 1, .name = "", .values = {""}};
        if (d < sweep->axis_count && d != request->x)
            dimensions[d].count = ll_chosen_count(&request->axes[d], &sweep->axes[d]);
        else if (d == SUBJECT && request->subject_count && !plot->is_by_subject)
            dimensions[d].count = request->subject_count;
    }
}

/* The dimensions take turns to add a value, while the series stay within the limit. */
static int keep_values(dimension *dimensions)
{
    int series = 1;
    for (int turn = 0; turn < DIMENSIONS * LL_MAX_SERIES; turn++) {
        dimension *next = &dimensions[turn % DIMENSIONS];
        const int more = series / next->kept * (next->kept + 1);
        if (next->kept < next->count && more <= LL_MAX_SERIES) {
            next->kept++;
            series = more;
        }
    }
    return series;
}

/* Which of a dimension's kept values a series has. */
static int value_of(const dimension *dimensions, int d, int series)
{
    for (int earlier = 0; earlier < d; earlier++)
        series /= dimensions[earlier].kept;
    return series % dimensions[d].kept;
}

static const char *name_of(const ll_row *subject)
{
    return subject->of == LL_OF_GROUP && subject->index == LL_ALL ? "All calls" : subject->subject;
}

static void place_series(const ll_sweep *sweep, const ll_figure_request *request,
                         const ll_plot *plot, dimension *dimensions, ll_series *series)
{
    for (int c = 0; c < plot->curve_count; c++) {
        for (int d = 0; d < DIMENSIONS; d++) {
            dimension *part = &dimensions[d];
            const int v = value_of(dimensions, d, c), i = ll_spread(v, part->kept, part->count);
            if (d == SUBJECT && request->subject_count && !plot->is_by_subject) {
                series->subjects[c] = &request->subjects[i];
                part->values[v] = name_of(&request->subjects[i]);
            } else if (d < sweep->axis_count && d != request->x) {
                const ll_axis *axis = &sweep->axes[d];
                const ll_axis_choice *choice = &request->axes[d];
                const int place = ll_chosen_place(choice, i);
                double number = 0;
                series->points[c] += axis->stride * place;
                part->name = choice->labels ? "" : axis->name;
                part->values[v] = choice->labels ? choice->labels[i] : axis->labels[place].text;
                part->is_numeric =
                    (!c || part->is_numeric) && ll_parse_number(part->values[v], &number);
            }
        }
    }
}

/* Joins the parts in which the series differ, or else those that they share. */
static const char *join_parts(const dimension *dimensions, int series, bool are_shared,
                              ll_arena *arena)
{
    const char *text = "";
    for (int turn = 0; turn < DIMENSIONS; turn++) {
        const int d = (SUBJECT + turn) % DIMENSIONS;
        const dimension *part = &dimensions[d];
        if ((part->kept == 1) == are_shared)
            text = ll_join(
                text, ", ",
                ll_join(part->name, " = ", part->values[value_of(dimensions, d, series)], arena),
                arena);
    }
    return text;
}

/* A range's values may be as long as 3.33333333333333. They lose digits, if they still differ. */
static void round_apart(dimension *part, ll_arena *arena)
{
    const char *rounded[LL_MAX_SERIES];
    for (int v = 0; v < part->kept; v++) {
        double number = 0;
        rounded[v] = part->values[v];
        if (strlen(rounded[v]) > LONGEST_NUMBER && ll_parse_number(rounded[v], &number) &&
            number != floor(number))
            rounded[v] = ll_join(ll_say("%g", number).text, "", "", arena);
        for (int earlier = 0; earlier < v; earlier++)
            if (strcmp(rounded[earlier], rounded[v]) == 0)
                return;
    }
    memcpy((void *)part->values, (const void *)rounded, part->kept * sizeof *rounded);
}

/* With each name and each value at most `width` wide. Returns the width of the widest label. */
static double shorten_labels(const dimension *whole, int count, double width, const char **labels,
                             ll_arena *arena)
{
    dimension parts[DIMENSIONS];
    const char *names[DIMENSIONS];
    for (int d = 0; d < DIMENSIONS; d++)
        names[d] = whole[d].kept > 1 ? whole[d].name : "";
    ll_shorten_apart(names, DIMENSIONS, width, arena);
    for (int d = 0; d < DIMENSIONS; d++) {
        parts[d] = whole[d];
        parts[d].name = *whole[d].name ? names[d] : "";
        if (parts[d].is_numeric)
            round_apart(&parts[d], arena);
        else
            ll_shorten_apart(parts[d].values, parts[d].kept, width, arena);
    }
    double widest = 0;
    for (int c = 0; c < count; c++) {
        labels[c] = join_parts(parts, c, false, arena);
        widest = fmax(widest, ll_drawn_width(labels[c]));
    }
    return widest;
}

ll_series ll_choose_series(const ll_sweep *sweep, const ll_figure_request *request, ll_plot *plot,
                           ll_arena *arena)
{
    dimension dimensions[DIMENSIONS];
    ll_series series = {.wanted = 1};
    count_values(sweep, request, plot, dimensions);
    for (int d = 0; d < DIMENSIONS; d++)
        series.wanted *= dimensions[d].count;
    const int count = plot->curve_count = keep_values(dimensions);
    place_series(sweep, request, plot, dimensions, &series);

    const char *labels[LL_MAX_SERIES];
    double width = LL_LEGEND_WIDTH;
    while (shorten_labels(dimensions, count, width, labels, arena) > LL_LEGEND_WIDTH &&
           width > SHORTEST_NAME)
        width -= SHORTENING;
    ll_shorten_apart(labels, count, LL_LEGEND_WIDTH, arena);
    for (int c = 0; c < count; c++)
        plot->curves[c] = (ll_curve){labels[c], join_parts(dimensions, c, false, arena), NULL};
    plot->subtitle = join_parts(dimensions, 0, true, arena);
    return series;
}
