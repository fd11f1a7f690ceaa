#include "src/score/ranges.h"

#include "src/config/path.h"
#include "src/text/number.h"
#include "src/text/unicode.h"
#include "src/truth/variation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { WIDE_RATIO = 20, DIGITS = 4 };

static bool split(const char *text, ll_range *range, ll_arena *arena)
{
    char *key = ll_arena_printf(arena, "%s", text);
    char *equals = key ? strrchr(key, '=') : NULL, *colon = equals ? strchr(equals, ':') : NULL;
    if (!colon || !ll_is_utf8(text))
        return false;
    *equals = *colon = '\0';
    range->key = key;
    return ll_parse_number(equals + 1, &range->low) && ll_parse_number(colon + 1, &range->high);
}

static void check_range(ll_range *range, const ll_key *key, ll_origin origin,
                        ll_diagnostics *diagnostics)
{
    range->is_whole = key->type == LL_KEY_WHOLE;
    if ((!range->is_whole && key->type != LL_KEY_REAL) || !strncasecmp(range->key, "sweep.", 6) ||
        !strncasecmp(range->key, "simulation.", 11))
        ll_report_error(diagnostics, origin,
                        "this key is no number of the system; give one such as link.capacity");
    else if (range->low > range->high)
        ll_report_error(diagnostics, origin, "the range runs backwards; write the low end first");
    else if (range->low < key->least || range->high > key->most)
        ll_report_error(diagnostics, origin, "%s runs from %s to %s; keep the range within that",
                        key->name, ll_format_number(key->least).text,
                        ll_format_number(key->most).text);
    else if (range->is_whole &&
             (range->low != floor(range->low) || range->high != floor(range->high)))
        ll_report_error(diagnostics, origin, "%s is a whole number; write whole ends", key->name);
}

/* One node stands for all the ways of giving a class's traffic. */
static const ll_node *node_of(const ll_target *target)
{
    return target->key->is_traffic ? target->parent : target->node;
}

static const ll_axis *axis_of(const ll_node *node, const ll_sweep *sweep, ll_scenario *copy,
                              ll_diagnostics *diagnostics)
{
    for (const ll_axis *axis = sweep->axes; axis && axis < sweep->axes + sweep->axis_count;
         axis++) {
        ll_target target;
        if (axis->key_count == 1 &&
            ll_follow_path(copy->root, axis->keys[0].path, false, sweep->origin, &copy->arena,
                           diagnostics, &target) &&
            node_of(&target) == node)
            return axis;
    }
    return NULL;
}

void ll_read_ranges(const ll_scenario *scenario, const char *const *texts, int count,
                    ll_range *ranges, ll_arena *arena, ll_diagnostics *diagnostics)
{
    /* Following a path may add to the tree, so this is a copy. */
    ll_scenario copy;
    ll_error error;
    const ll_node **nodes = LL_NEW(arena, const ll_node *, count);
    const ll_status status = ll_vary_point(scenario, 0, NULL, 0, &copy, &error);
    ll_report_status(diagnostics, (ll_origin){scenario->name, 0}, status, &error);
    for (int i = 0; status == LL_OK && i < count; i++) {
        const ll_origin origin = {ll_arena_printf(arena, "--range %s", texts[i]), 0};
        ll_target target;
        if (arena->failed)
            break;
        if (!split(texts[i], &ranges[i], arena)) {
            ll_report_error(diagnostics, origin,
                            "this is no range; write KEY=LOW:HIGH, as in link.capacity=20:60");
        } else if (ll_follow_path(copy.root, ranges[i].key, false, origin, &copy.arena, diagnostics,
                                  &target)) {
            check_range(&ranges[i], target.key, origin, diagnostics);
            nodes[i] = node_of(&target);
            ranges[i].replaced = axis_of(nodes[i], &scenario->sweep, &copy, diagnostics);
            for (int earlier = 0; earlier < i; earlier++)
                if (nodes[earlier] == nodes[i])
                    ll_report_error(diagnostics, origin, "%s already has a range; keep one",
                                    ranges[earlier].key);
        }
    }
    diagnostics->out_of_memory |= arena->failed || copy.arena.failed;
    ll_scenario_free(&copy);
}

/* Half a unit more at each end gives the ends of a whole range their share. */
static double end_of(const ll_range *range, int side)
{
    return (side < 0 ? range->low : range->high) + (range->is_whole ? 0.5 * side : 0);
}

static bool is_wide(const ll_range *range)
{
    return range->low > 0 && range->high >= WIDE_RATIO * range->low;
}

double ll_range_value(const ll_range *range, double place)
{
    if (place <= 0 || place >= 1)
        return place <= 0 ? range->low : range->high;
    const double low = end_of(range, -1), high = end_of(range, 1);
    double value = is_wide(range) ? low * pow(high / low, place) : low + place * (high - low);
    if (range->is_whole) {
        value = fabs(round(value));
    } else if (high > low) {
        /* A narrow range far from 0 needs more digits. */
        char digits[48];
        snprintf(digits, sizeof digits, "%.*g", DIGITS + (int)log10(high / (high - low)), value);
        value = strtod(digits, NULL);
    }
    return fmax(range->low, fmin(value, range->high));
}

double ll_range_place(const ll_range *range, double value)
{
    const double low = end_of(range, -1), high = end_of(range, 1);
    if (high == low)
        return 0;
    return is_wide(range) ? log(value / low) / log(high / low) : (value - low) / (high - low);
}
