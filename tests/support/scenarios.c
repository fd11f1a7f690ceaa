#include "tests/support/support.h"

#include "src/config/scenario.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static ll_system first_point(ll_scenario *scenario, ll_diagnostics *diagnostics)
{
    ll_error error = {0};
    ll_system system = {0};
    ll_settings settings;
    if (ll_first_error(diagnostics, &error) != LL_OK ||
        ll_scenario_point(scenario, 0, &system, &settings, &error) != LL_OK)
        ck_abort_msg("%s\n%.2000s", ll_error_text(&error).text,
                     scenario->text ? scenario->text : "");
    ll_scenario_free(scenario);
    ll_diagnostics_free(diagnostics);
    return system;
}

ll_system system_from_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = malloc(size + 1);
    va_start(arguments, format);
    vsnprintf(text, size + 1, format, arguments);
    va_end(arguments);
    ll_scenario scenario;
    ll_diagnostics diagnostics = {0};
    ll_scenario_parse("test.cfg", text, size, NULL, 0, &scenario, &diagnostics);
    free(text);
    return first_point(&scenario, &diagnostics);
}

ll_system system_from_file(const char *path)
{
    ll_scenario scenario;
    ll_diagnostics diagnostics = {0};
    ll_scenario_read(path, NULL, 0, &scenario, &diagnostics);
    return first_point(&scenario, &diagnostics);
}
