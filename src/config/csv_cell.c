#include "src/config/csv_cell.h"

#include "src/text/number.h"
#include "src/text/unicode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
enum { GROUP = 3, INDIAN_GROUP = 2, CURLY_APOSTROPHE = 0x2019, MOST_CLOCK_DIGITS = 9 };
enum { SIXTY = 60, SECONDS_A_DAY = 24 * 60 * 60 };

static bool is_thousands_mark(int32_t character, char decimal_mark)
{
    return character == (decimal_mark == ',' ? '.' : ',') || character == '\'' ||
           character == CURLY_APOSTROPHE || (ll_is_blank(character) && character != '\t');
}

/* Copies the digits before the decimal mark, and returns what follows them. NULL if they are
 * grouped otherwise than 1,234,567 or 12,34,567. */
static const char *copy_whole_part(const char *at, char decimal_mark, char **to)
{
    const bool starts_with_zero = *at == '0';
    int32_t mark = 0;
    for (int groups = 0;; groups++) {
        const size_t digits = strspn(at, DIGITS);
        memcpy(*to, at, digits);
        *to += digits;
        at += digits;
        const char *next = at;
        const int32_t character = *at ? ll_next_character(&next) : 0;
        if (!is_thousands_mark(character, decimal_mark))
            return !groups || (digits == GROUP && (!*at || *at == decimal_mark)) ? at : NULL;
        if (starts_with_zero || digits < (groups ? INDIAN_GROUP : 1) || digits > GROUP ||
            (groups && character != mark))
            return NULL;
        mark = character;
        at = next;
    }
}

bool ll_read_cell_number(const char *cell, char decimal_mark, double *value)
{
    char plain[LL_LONGEST_CELL_VALUE], *to = plain;
    if (strlen(cell) >= sizeof plain)
        return false;
    if (*cell == '-' || *cell == '+')
        *to++ = *cell++;
    const char *rest = copy_whole_part(cell, decimal_mark, &to);
    if (rest && *rest == decimal_mark) {
        *to++ = '.';
        rest++;
    }
    if (!rest || rest[strspn(rest, DIGITS "eE+-")])
        return false;
    memcpy(to, rest, strlen(rest) + 1);
    return ll_parse_number(plain, value) && isfinite(*value);
}

/* Steps past "2 days, ", as Python and databases write it, and returns the 2. */
static long take_days(const char **at)
{
    const size_t digits = strspn(*at, DIGITS);
    if (!digits || digits > MOST_CLOCK_DIGITS || strncmp(*at + digits, " day", strlen(" day")) != 0)
        return 0;
    const long days = strtol(*at, NULL, 10);
    *at += digits + strlen(" day");
    *at += **at == 's';
    *at += strspn(*at, ", ");
    return days;
}

bool ll_read_cell_clock(const char *cell, ll_clock_time *time)
{
    const char *at = cell;
    const long days = take_days(&at);
    const bool has_days = at != cell;
    double seconds = 0, fraction = 0;
    int fields = 0;
    do {
        at += fields > 0;
        const size_t digits = strspn(at, DIGITS);
        if (!digits || digits > (fields ? 2 : MOST_CLOCK_DIGITS))
            return false;
        const long field = strtol(at, NULL, 10);
        if (fields++ && field >= SIXTY)
            return false;
        seconds = seconds * SIXTY + (double)field;
        at += digits;
    } while (*at == ':' && fields < 3);
    if (*at && (!strchr(".,", *at) || at[1 + strspn(at + 1, DIGITS)] ||
                !ll_read_cell_number(at, *at, &fraction)))
        return false;
    time->seconds = (double)days * SECONDS_A_DAY + seconds + fraction;
    time->form = fields == 3 ? LL_THREE_FIELDS : *at ? LL_TWO_FIELDS_AND_FRACTION : LL_TWO_FIELDS;
    return fields == 3 || (fields == 2 && !has_days);
}

bool ll_is_cell_value(const char *cell)
{
    double number = 0;
    ll_clock_time time;
    return ll_read_cell_number(cell, '.', &number) || ll_read_cell_number(cell, ',', &number) ||
           ll_read_cell_clock(cell, &time);
}
