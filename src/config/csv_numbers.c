#include "src/config/csv.h"

#include "src/text/number.h"

#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
enum { LONGEST_NUMBER = 400 };

/* Whether the mark in 1,234 or 1.234 could stand between thousands. */
static bool may_be_thousands(const char *cell, char mark)
{
    cell += *cell == '-' || *cell == '+';
    const size_t digits = strspn(cell, DIGITS);
    return digits >= 1 && digits <= 3 && *cell != '0' && cell[digits] == mark &&
           strspn(cell + digits + 1, DIGITS) == 3 && !cell[digits + 4];
}

static bool parse_with(const char *cell, char mark, double *value)
{
    char plain[LONGEST_NUMBER];
    const size_t size = strlen(cell) + 1;
    if (size > sizeof plain || strchr(cell, mark == ',' ? '.' : ',') || strpbrk(cell, "xXL"))
        return false;
    memcpy(plain, cell, size);
    char *comma = strchr(plain, ',');
    if (comma)
        *comma = '.';
    return ll_parse_number(plain, value) && isfinite(*value);
}

/* The first cell that can only be read one way decides. Else the delimiter's custom does, and
 * `is_guess` is set. */
static char decimal_mark(const ll_csv *csv, int column, bool *is_guess)
{
    for (int r = csv->first_row; r < csv->row_count; r++) {
        const char *cell = ll_csv_cell(csv, r, column), *mark = strpbrk(cell, ".,");
        double value = 0;
        if (mark && !may_be_thousands(cell, *mark) && parse_with(cell, *mark, &value))
            return *mark;
    }
    *is_guess = true;
    return csv->delimiter == ';' ? ',' : '.';
}

bool ll_csv_numbers(const ll_csv *csv, int column, double *values, ll_diagnostics *diagnostics)
{
    const long errors = diagnostics->errors;
    bool is_guess = false;
    const char mark = decimal_mark(csv, column, &is_guess), other = mark == ',' ? '.' : ',';
    for (int r = csv->first_row; r < csv->row_count; r++) {
        const char *cell = ll_csv_cell(csv, r, column);
        const ll_origin origin = {csv->name, csv->rows[r].line};
        values[r] = NAN;
        if (!*cell || parse_with(cell, mark, &values[r]))
            continue;
        if (is_guess && may_be_thousands(cell, other))
            ll_report_error(diagnostics, origin,
                            "%.40s may have a decimal mark or a thousands "
                            "separator; save the file with commas between cells, decimal points "
                            "and nothing between thousands",
                            cell);
        else if (strchr(cell, other) && cell[strspn(cell, DIGITS ".,+-eE")] == '\0')
            ll_report_error(diagnostics, origin,
                            "%.40s does not fit this column's decimal %s; "
                            "use one mark throughout, and nothing between thousands",
                            cell, mark == ',' ? "commas" : "points");
        else
            ll_report_error(diagnostics, origin,
                            "'%.40s' is not a number; write one such as 0.25, "
                            "with no unit or percent sign, or leave the cell empty",
                            cell);
    }
    return diagnostics->errors == errors;
}
