#include "src/truth/variation.h"

#include <string.h>

ll_status ll_vary_point(const ll_scenario *scenario, int point, const ll_override *changes,
                        int change_count, ll_scenario *variation, ll_error *error)
{
    ll_buffer text = {0};
    ll_diagnostics diagnostics = {0};
    *variation = (ll_scenario){0};
    ll_scenario_write_point(scenario, point, &text);
    diagnostics.out_of_memory = text.failed;
    if (!text.failed)
        ll_scenario_parse(scenario->name, ll_buffer_text(&text), text.size, changes, change_count,
                          variation, &diagnostics);
    const ll_status status = ll_first_error(&diagnostics, error);
    /* Lines of the rewritten text would mislead. */
    const size_t length = strlen(scenario->name);
    if (status == LL_BAD_INPUT && strncmp(error->cause.text, scenario->name, length) == 0) {
        const char *rest = error->cause.text + length;
        ll_describe(&error->cause, "%s", rest + strspn(rest, ":0123456789 "));
    }
    ll_diagnostics_free(&diagnostics);
    ll_buffer_free(&text);
    return status;
}
