#include "src/config/scenario.h"

#include "src/config/figures.h"
#include "src/config/json.h"
#include "src/config/parse.h"
#include "src/config/schema.h"
#include "src/config/set.h"
#include "src/text/decode.h"
#include "src/text/number.h"

#include <stdio.h>
#include <string.h>

static const char *display_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

/* Stops at the first point with errors: the others would repeat them with other numbers. */
static void check_points(ll_scenario *scenario, ll_diagnostics *diagnostics)
{
    const int count = scenario->sweep.point_count;
    for (int point = 0; point < count; point++) {
        char context[48];
        snprintf(context, sizeof context, " (at point %d of the sweep)", point + 1);
        diagnostics->context = point ? context : NULL;
        ll_system system;
        ll_settings settings;
        ll_resolve(scenario, point, scenario, &system, &settings, diagnostics);
        diagnostics->context = NULL;
        const double rows = (double)system.row_count * count;
        ll_system_free(&system);
        if (rows > LL_MAX_RESULT_ROWS)
            ll_report_error(diagnostics, scenario->sweep.origin,
                            "the sweep has %s result rows, past the limit of %s; split it",
                            ll_format_count(rows).text, ll_format_count(LL_MAX_RESULT_ROWS).text);
        if (ll_diagnostics_status(diagnostics) != LL_OK)
            return;
    }
}

static void build(ll_scenario *scenario, const ll_override *overrides, int override_count,
                  ll_diagnostics *diagnostics)
{
    ll_arena *arena = &scenario->arena;
    scenario->root =
        ll_is_json(scenario->text)
            ? ll_parse_json(scenario->text, scenario->name, arena, diagnostics)
            : ll_parse_tree(scenario->text, (ll_origin){scenario->name, 1}, arena, diagnostics);
    ll_pin *pins = LL_NEW(arena, ll_pin, override_count);
    if (!scenario->root || !pins)
        return;
    ll_check_node(scenario->root, &ll_scenario_key, arena, diagnostics);
    int pin_count = 0;
    for (int i = 0; i < override_count && !arena->failed; i++) {
        const ll_override *override = &overrides[i];
        const ll_origin origin = {ll_arena_printf(arena, "%s", override->origin), 0};
        if (origin.file && ll_is_axis_name(scenario->root, override->key))
            pins[pin_count++] = (ll_pin){override->key, override->value, origin};
        else if (origin.file)
            ll_set_path(scenario->root, override->key, override->value, origin, arena, diagnostics);
    }
    if (arena->failed || diagnostics->out_of_memory)
        return;
    ll_read_sweep(scenario->root, pins, pin_count, &scenario->sweep, arena, diagnostics);
    const ll_node *title = ll_child(scenario->root, "title");
    scenario->title = title && title->type == LL_NODE_TEXT ? title->text : "";
    if (!arena->failed)
        check_points(scenario, diagnostics);
    if (!arena->failed)
        ll_read_figures(scenario, diagnostics);
}

ll_status ll_scenario_parse(const char *path, const char *bytes, size_t size,
                            const ll_override *overrides, int override_count, ll_scenario *scenario,
                            ll_diagnostics *diagnostics)
{
    *scenario = (ll_scenario){0};
    ll_arena *arena = &scenario->arena;
    ll_origin origin = {display_name(path), 0};
    ll_buffer text = {0};
    ll_error error;
    const ll_status decoded = ll_decode(bytes, size, &text, &origin.line, &error);
    if (ll_report_status(diagnostics, origin, decoded, &error)) {
        const char *slash = strrchr(path, '/');
        scenario->name = ll_arena_printf(arena, "%s", origin.file);
        scenario->folder =
            ll_arena_printf(arena, "%.*s", slash ? (int)(slash - path) + 1 : 0, path);
        scenario->text = ll_arena_printf(arena, "%s", ll_buffer_text(&text));
    }
    ll_buffer_free(&text);
    if (decoded == LL_OK && !arena->failed)
        build(scenario, overrides, override_count, diagnostics);
    diagnostics->out_of_memory |= arena->failed;
    return ll_diagnostics_status(diagnostics);
}

ll_status ll_scenario_read(const char *path, const ll_override *overrides, int override_count,
                           ll_scenario *scenario, ll_diagnostics *diagnostics)
{
    *scenario = (ll_scenario){0};
    ll_buffer bytes = {0};
    ll_error error;
    if (ll_report_status(diagnostics, (ll_origin){display_name(path), 0},
                         ll_read_file(path, &bytes, &error), &error))
        ll_scenario_parse(path, ll_buffer_text(&bytes), bytes.size, overrides, override_count,
                          scenario, diagnostics);
    ll_buffer_free(&bytes);
    return ll_diagnostics_status(diagnostics);
}

void ll_scenario_free(ll_scenario *scenario)
{
    ll_arena_free(&scenario->arena);
    *scenario = (ll_scenario){0};
}
