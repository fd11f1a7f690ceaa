#include "src/config/diagnostics.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Repeats do not fill the list, yet each costs a search for advice. */
enum { MOST_WARNINGS = 10, MOST_ERRORS_WITH_REPEATS = 20000 };

static void add(ll_diagnostics *diagnostics, ll_origin origin, bool is_error, const char *format,
                va_list arguments)
{
    diagnostics->errors += is_error;
    if (diagnostics->count >= (is_error ? LL_MOST_DIAGNOSTICS : MOST_WARNINGS) ||
        diagnostics->errors > MOST_ERRORS_WITH_REPEATS) {
        diagnostics->overflowed |= is_error;
        return;
    }
    char message[LL_MESSAGE_SIZE], line[16] = "";
    vsnprintf(message, sizeof message, format, arguments);
    if (origin.line)
        snprintf(line, sizeof line, ":%d", origin.line);
    ll_message whole;
    ll_describe(&whole, "%s%s: %s%s", origin.file, line, is_error ? "" : "warning: ", message);
    const size_t length = strlen(whole.text);
    for (int i = 0; i < diagnostics->count; i++) {
        const ll_diagnostic *old = &diagnostics->listed[i];
        const bool same_place =
            old->origin.line == origin.line && strcmp(old->origin.file, origin.file) == 0;
        /* A sweep would repeat a line's warning with other numbers. */
        if (same_place && ((!is_error && !old->is_error && diagnostics->context) ||
                           strncmp(old->text, whole.text, length) == 0))
            return;
    }
    const bool is_last = !is_error && diagnostics->count == MOST_WARNINGS - 1;
    origin.file = ll_arena_printf(&diagnostics->arena, "%s", origin.file);
    const char *text = ll_arena_printf(&diagnostics->arena, "%s%s%s", whole.text,
                                       diagnostics->context ? diagnostics->context : "",
                                       is_last ? " (any further warnings are not shown)" : "");
    if (!origin.file || !text) {
        diagnostics->out_of_memory = true;
        return;
    }
    int at = diagnostics->count++;
    for (; at > 0 && diagnostics->listed[at - 1].origin.line > origin.line &&
           strcmp(diagnostics->listed[at - 1].origin.file, origin.file) == 0;
         at--)
        diagnostics->listed[at] = diagnostics->listed[at - 1];
    diagnostics->listed[at] = (ll_diagnostic){origin, is_error, text};
}

void ll_report_error(ll_diagnostics *diagnostics, ll_origin origin, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(diagnostics, origin, true, format, arguments);
    va_end(arguments);
}

void ll_report_warning(ll_diagnostics *diagnostics, ll_origin origin, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(diagnostics, origin, false, format, arguments);
    va_end(arguments);
}

ll_message ll_on_line(const char *lead, ll_origin origin)
{
    return origin.line ? ll_say("%s on line %d", lead, origin.line) : (ll_message){""};
}

bool ll_report_status(ll_diagnostics *diagnostics, ll_origin origin, ll_status status,
                      const ll_error *error)
{
    if (status == LL_NO_MEMORY)
        diagnostics->out_of_memory = true;
    else if (status != LL_OK)
        ll_report_error(diagnostics, origin, "%s", ll_error_text(error).text);
    return status == LL_OK;
}

ll_status ll_diagnostics_status(const ll_diagnostics *diagnostics)
{
    return diagnostics->out_of_memory ? LL_NO_MEMORY : diagnostics->errors ? LL_BAD_INPUT : LL_OK;
}

ll_status ll_first_error(const ll_diagnostics *diagnostics, ll_error *error)
{
    if (diagnostics->out_of_memory)
        return ll_no_memory(error);
    for (int i = 0; i < diagnostics->count; i++)
        if (diagnostics->listed[i].is_error)
            return ll_fail(error, LL_BAD_INPUT, "%s", diagnostics->listed[i].text);
    return LL_OK;
}

void ll_diagnostics_free(ll_diagnostics *diagnostics)
{
    ll_arena_free(&diagnostics->arena);
    *diagnostics = (ll_diagnostics){0};
}
