#include "src/text/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

typedef struct {
    bool negative, hexadecimal;
    const char *digits; /* with the point among them */
    size_t whole_digits, fraction_digits;
    long exponent;
} number_parts;

static bool split(const char *text, number_parts *parts)
{
    *parts = (number_parts){.negative = *text == '-'};
    text += *text == '-' || *text == '+';
    parts->hexadecimal = text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
    parts->digits = text += parts->hexadecimal ? 2 : 0;
    text += parts->whole_digits = strspn(text, parts->hexadecimal ? DIGITS "abcdefABCDEF" : DIGITS);
    if (parts->whole_digits && (!strcmp(text, "L") || !strcmp(text, "LL")))
        return true;
    if (parts->hexadecimal)
        return parts->whole_digits && !*text;
    if (*text == '.') {
        parts->fraction_digits = strspn(++text, DIGITS);
        text += parts->fraction_digits;
    }
    if (*text == 'e' || *text == 'E') {
        const char *digits = text + 1 + (text[1] == '-' || text[1] == '+');
        if (!strspn(digits, DIGITS))
            return false;
        parts->exponent = (long)fmax(-1e9, fmin(1e9, (double)strtol(text + 1, NULL, 10)));
        text = digits + strspn(digits, DIGITS);
    }
    return parts->whole_digits + parts->fraction_digits > 0 && !*text;
}

static unsigned digit_at(const number_parts *parts, size_t place)
{
    const char digit = parts->digits[place + (place >= parts->whole_digits)];
    return digit <= '9' ? (unsigned)(digit - '0') : (unsigned)((digit | 0x20) - 'a' + 10);
}

bool ll_parse_number(const char *text, double *value)
{
    number_parts parts;
    if (!split(text, &parts))
        return false;
    *value = strtod(text, NULL) + 0.0; /* adding 0 turns -0 into 0 */
    for (size_t i = 0; *value == 0 && i < parts.whole_digits + parts.fraction_digits; i++)
        if (digit_at(&parts, i))
            *value = parts.negative ? -DBL_TRUE_MIN : DBL_TRUE_MIN;
    return true;
}

bool ll_parse_whole(const char *text, uint64_t *value)
{
    number_parts parts;
    if (!split(text, &parts))
        return false;
    const unsigned base = parts.hexadecimal ? 16 : 10;
    const long count = (long)(parts.whole_digits + parts.fraction_digits);
    const long point = (long)parts.whole_digits + parts.exponent;
    *value = 0;
    for (long i = 0; i < count || (i < point && *value); i++) {
        const unsigned digit = i < count ? digit_at(&parts, (size_t)i) : 0;
        if (i >= point ? digit != 0 : *value > (UINT64_MAX - digit) / base)
            return false;
        if (i < point)
            *value = *value * base + digit;
    }
    return !parts.negative || *value == 0;
}

ll_number_text ll_format_number(double value)
{
    ll_number_text out = {""};
    /* Large tables hold many zeros and ones, and printing a double is slow. */
    if (!signbit(value) && value <= 9 && value == floor(value)) {
        out.text[0] = DIGITS[(int)value];
        return out;
    }
    for (int digits = DBL_DIG; !isnan(value) && digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(out.text, sizeof out.text, "%.*g", digits, value);
        if (digits == DBL_DECIMAL_DIG || strtod(out.text, NULL) == value)
            break;
    }
    return out;
}

ll_number_text ll_format_count(double count)
{
    ll_number_text plain, out = {""};
    if (!(count >= 0 && count < 1e15)) {
        snprintf(out.text, sizeof out.text, "%.3g", count);
        return out;
    }
    const int length = snprintf(plain.text, sizeof plain.text, "%.0f", count);
    for (int from = 0, to = 0; from < length; from++) {
        if (from && (length - from) % 3 == 0)
            out.text[to++] = ',';
        out.text[to++] = plain.text[from];
    }
    return out;
}

ll_number_text ll_format_seconds(double seconds)
{
    const double hour = 3600, day = 24 * hour;
    ll_number_text out;
    if (seconds < 90)
        snprintf(out.text, sizeof out.text, "%.0f s", seconds);
    else if (seconds < 1.5 * hour)
        snprintf(out.text, sizeof out.text, "%.0f min", seconds / 60);
    else if (seconds < 2 * day)
        snprintf(out.text, sizeof out.text, "%.1f hours", seconds / hour);
    else
        snprintf(out.text, sizeof out.text, "%.3g days", seconds / day);
    return out;
}
