#include "src/config/sweep_values.h"

#include "src/config/limits.h"
#include "src/text/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double number_of(const ll_node *group, const char *key)
{
    const ll_node *node = ll_child(group, key);
    double value = NAN;
    if (node && node->type == LL_NODE_WORD)
        ll_parse_number(node->text, &value);
    return value;
}

static bool has_refused_value(const ll_node *group)
{
    for (int i = 0; i < group->count; i++)
        if (group->children[i]->type == LL_NODE_REFUSED)
            return true;
    return false;
}

int ll_count_values(const ll_node *group, const ll_node *axis, ll_diagnostics *diagnostics)
{
    if (has_refused_value(group) || has_refused_value(axis))
        return 0;
    const ll_node *values = ll_child(group, "values");
    const double from = number_of(group, "from"), to = number_of(group, "to");
    const double step = number_of(group, "step"), points = number_of(axis, "points");
    const int range_keys = !isnan(from) + !isnan(to) + !isnan(step);
    double count = points;
    if (values)
        count = range_keys ? NAN : values->count;
    else if (isnan(from) || range_keys < 2)
        count = NAN;
    else if (range_keys == 3)
        count = floor((to - from) / step + 1e-9) + 1;

    if (values ? range_keys : isnan(count))
        ll_report_error(diagnostics, group->origin,
                        "this key's values are unclear; write values = [...] alone, or from with "
                        "two of step, to and points");
    else if (!(count >= 1) || isinf(count))
        ll_report_error(diagnostics, group->origin,
                        "this key has no values; list some, or let step lead from 'from' to 'to'");
    else if (count > LL_MAX_POINTS)
        ll_report_error(diagnostics, group->origin,
                        "this range has %s points, past the limit of %s; take a larger step",
                        ll_format_count(count).text, ll_format_count(LL_MAX_POINTS).text);
    else if (!isnan(points) && count != points)
        ll_report_error(diagnostics, group->origin,
                        "this key has %.0f values, but points = %.0f; make them agree", count,
                        points);
    else
        return (int)count;
    return 0;
}

/* 2.4 + 0.4 must be the 2.8 that a user types in --set, so binary noise is rounded off. */
static double range_value(double from, double offset)
{
    const double scale = fmax(fabs(from), fabs(offset));
    if (scale == 0 || scale >= 1e14)
        return from + offset;
    char text[96];
    snprintf(text, sizeof text, "%.*f", 14 - (int)floor(log10(scale)), from + offset);
    return strtod(text, NULL) + 0.0;
}

ll_node *ll_list_values(const ll_node *group, int count, ll_arena *arena)
{
    const ll_node *listed = ll_child(group, "values");
    const double from = number_of(group, "from");
    double step = number_of(group, "step");
    if (isnan(step))
        step = count > 1 ? (number_of(group, "to") - from) / (count - 1) : 0;
    ll_node *values = LL_NEW(arena, ll_node, count);
    for (int i = 0; i < count && !arena->failed; i++) {
        if (listed) {
            values[i] = *listed->children[i];
        } else {
            values[i] = (ll_node){.type = LL_NODE_WORD, .origin = group->origin};
            values[i].text =
                ll_arena_printf(arena, "%s", ll_format_number(range_value(from, i * step)).text);
        }
    }
    return arena->failed ? NULL : values;
}
