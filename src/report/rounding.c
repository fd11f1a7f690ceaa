#include "src/report/rounding.h"

#include "sim/estimate.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Keeps trailing zeros, since they are digits too. */
static ll_number_text round_to(double value, int digits, double least_plain)
{
    ll_number_text out = {""};
    if (isnan(value))
        return out;
    snprintf(out.text, sizeof out.text, "%.*e", digits - 1, value);
    const char *exponent = strchr(out.text, 'e');
    const long power = exponent ? strtol(exponent + 1, NULL, 10) : 0;
    if (value == 0)
        snprintf(out.text, sizeof out.text, "0");
    else if (fabs(value) >= least_plain && fabs(value) < 1e9)
        snprintf(out.text, sizeof out.text, "%.*f", (int)fmax(0, digits - 1.0 - (double)power),
                 value);
    return out;
}

ll_number_text ll_round_value(double value)
{
    return round_to(value, 5, 1e-3);
}

ll_number_text ll_round_percent(double fraction)
{
    ll_number_text out = {""};
    const double percent = 100 * fraction;
    if (!isnan(percent))
        snprintf(out.text, sizeof out.text,
                 fabs(percent) < 99.995 ? "%.2f%%"
                 : fabs(percent) < 1e5  ? "%.0f%%"
                                        : "%.0e%%",
                 percent);
    return out;
}

/* Away from the mean, so that rounding never tightens a bound. */
static double round_bound_up(double bound)
{
    const double unit = pow(10, floor(log10(bound)) - 1);
    return bound > 0 && unit > 0 ? ceil(bound / unit * (1 - 1e-12)) * unit : bound;
}

ll_number_text ll_round_interval(const ll_result_row *row)
{
    ll_number_text out = {""};
    const double above = row->ci_high - row->simulated, below = row->simulated - row->ci_low;
    const bool is_share = ll_measure_table[row->row.measure].is_probability;
    if (!(fmax(above, below) > 2 * LL_LEAST_HALF_WIDTH * row->simulated) &&
        !(is_share && below > 0))
        return out;
    if (above > 1.01 * below) {
        snprintf(out.text, sizeof out.text, "< %.30s",
                 round_to(round_bound_up(row->ci_high), 2, 1e-4).text);
    } else if (is_share && below > 1.01 * above) {
        const double gap = round_bound_up(1 - row->ci_low);
        snprintf(out.text, sizeof out.text, "> %.*f", (int)fmin(9, 1 - floor(log10(gap))), 1 - gap);
    } else {
        const double least_plain = row->simulated < 1e-3 ? 1e-3 : 1e-5;
        snprintf(out.text, sizeof out.text, "+- %.30s",
                 round_to(fmax(above, below), 2, least_plain).text);
    }
    return out;
}
