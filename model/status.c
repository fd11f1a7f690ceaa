#include "model/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

LL_PRINTF(1, 0) static ll_message say(const char *format, va_list arguments)
{
    ll_message message;
    if (vsnprintf(message.text, sizeof message.text, format, arguments) >= LL_MESSAGE_SIZE) {
        size_t cut = LL_MESSAGE_SIZE - sizeof "...";
        while (cut > 0 && (message.text[cut] & 0xC0) == 0x80) /* keep UTF-8 whole */
            cut--;
        memcpy(message.text + cut, "...", sizeof "...");
    }
    return message;
}

ll_message ll_say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const ll_message message = say(format, arguments);
    va_end(arguments);
    return message;
}

ll_message ll_error_text(const ll_error *error)
{
    return ll_say("%s%s%s", error->cause.text, *error->advice.text ? "; " : "", error->advice.text);
}

void ll_set_cause(ll_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error->cause = say(format, arguments);
    va_end(arguments);
    error->advice.text[0] = '\0';
}

bool ll_is_unsteady(const ll_error *error)
{
    return strstr(error->cause.text, LL_NO_STEADY_STATE) != NULL;
}
