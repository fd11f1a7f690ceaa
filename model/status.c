#include "model/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void ll_describe(ll_error *error, const char *format, ...)
{
    ll_error described; /* a copy, so that the old text may be an argument */
    va_list arguments;
    va_start(arguments, format);
    const int wanted = vsnprintf(described.text, sizeof described.text, format, arguments);
    va_end(arguments);
    if (wanted >= LL_MESSAGE_SIZE) {
        size_t cut = LL_MESSAGE_SIZE - sizeof "...";
        while (cut > 0 && (described.text[cut] & 0xC0) == 0x80) /* keep UTF-8 whole */
            cut--;
        memcpy(described.text + cut, "...", sizeof "...");
    }
    *error = described;
}
