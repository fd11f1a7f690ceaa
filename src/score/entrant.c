#include "src/score/entrant.h"

#include "src/report/system_json.h"
#include "src/score/command.h"
#include "src/score/values.h"
#include "src/text/decode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool gives_nothing(const ll_catalog *catalog, const ll_entrant *entrant)
{
    for (int r = 0; r < catalog->row_count; r++)
        if (!isnan(entrant->values[r]))
            return false;
    return true;
}

void ll_read_entrant_file(const ll_asking *asking, ll_entrant *entrant)
{
    const char *path = entrant->source.file, *name = strcmp(path, "-") == 0 ? "<stdin>" : path;
    ll_diagnostics *diagnostics = asking->diagnostics;
    ll_buffer bytes = {0};
    ll_error error;
    const ll_status status = ll_read_file(path, &bytes, &error);
    if (ll_report_status(diagnostics, (ll_origin){name, 0}, status, &error) &&
        ll_read_values(name, &bytes, asking->catalog, LL_ANY_POINT, entrant->values, diagnostics) &&
        gives_nothing(asking->catalog, entrant))
        ll_report_error(diagnostics, (ll_origin){name, 1},
                        "the file has no values; write rows of point,subject,measure,value");
    ll_buffer_free(&bytes);
}

/* Appends one line. */
static ll_status write_point(const ll_scenario *scenario, int point, ll_buffer *line,
                             ll_error *error)
{
    ll_system system;
    ll_settings settings;
    json_t *json = ll_scenario_point(scenario, point, &system, &settings, error) == LL_OK
                       ? ll_json_with(ll_system_json(&system), "point", json_integer(point + 1))
                       : NULL;
    char *text = json ? json_dumps(json, JSON_COMPACT) : NULL;
    ll_buffer_printf(line, "%s\n", text ? text : "");
    const bool failed = !text || line->failed;
    free(text);
    json_decref(json);
    ll_system_free(&system);
    return failed ? ll_no_memory(error) : LL_OK;
}

static ll_message place_of(const ll_asking *asking, int point)
{
    return asking->catalog->point_count > 1 ? ll_say(" at point %d", point + 1) : (ll_message){""};
}

static ll_status ask_command(const ll_asking *asking, ll_entrant *entrant, int point,
                             const char *input, ll_error *error)
{
    const ll_message where = place_of(asking, point);
    const char *origin =
        ll_arena_printf(&asking->diagnostics->arena, "<output of %s%s>", entrant->name, where.text);
    if (!origin)
        return ll_no_memory(error);
    ll_buffer output = {0};
    ll_status status = ll_run_command(entrant->source.command, input, asking->seconds,
                                      asking->observer, &output, error);
    if (status == LL_OK && strspn(ll_buffer_text(&output), " \t\r\n") == output.size)
        status = ll_fail_advising(error, LL_FAILED, ll_say("printed nothing"),
                                  ll_say("print rows of subject,measure,value to standard output"));
    if (status == LL_FAILED)
        ll_describe(&error->cause, "the command '%.200s'%s %s", entrant->source.command, where.text,
                    error->cause.text);
    if (status == LL_OK && !ll_read_values(origin, &output, asking->catalog, point, entrant->values,
                                           asking->diagnostics))
        status = ll_first_error(asking->diagnostics, error);
    ll_buffer_free(&output);
    return status;
}

static ll_status ask_function(const ll_asking *asking, ll_entrant *entrant, int point,
                              const char *input, ll_error *error)
{
    const ll_user_function *function = entrant->source.function;
    const ll_catalog_page *page = &asking->catalog->pages[point];
    const ll_answer_sheet sheet = {page, entrant->values + page->first};
    ll_set_cause(error, "it failed");
    const ll_status status = function->answer(function->context, input, &sheet, error);
    if (status != LL_OK && !ll_is_fatal(status))
        ll_describe(&error->cause, "%s%s: %s", entrant->name, place_of(asking, point).text,
                    error->cause.text);
    return status;
}

ll_status ll_ask_entrant(const ll_asking *asking, ll_entrant *entrant, ll_error *error)
{
    const int count = asking->catalog->point_count;
    ll_buffer input = {0};
    ll_status status = LL_OK;
    for (int point = 0; status == LL_OK && point < count; point++) {
        ll_buffer_clear(&input);
        status = write_point(asking->scenario, point, &input, error);
        if (status == LL_OK)
            status = entrant->source.command
                         ? ask_command(asking, entrant, point, input.bytes, error)
                         : ask_function(asking, entrant, point, input.bytes, error);
        if (status == LL_OK)
            status = ll_observe(asking->observer, (point + 1.0) / count, error);
    }
    ll_buffer_free(&input);
    return status;
}
