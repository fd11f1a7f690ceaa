#include "src/report/rounding.h"

#include "sim/estimate.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An interval is lopsided if one side is longer than the other by this factor. A value that is only
 * a little lopsided is better told by its longer side than by its far end. A change is not, since
 * the longer side could seem to reach across 0. */
static const double lopsided_value = 1.2, lopsided_change = 1.01;

const char ll_verdict_meaning[] =
    "A change is \"higher\" or \"lower\" if it is beyond the noise, which means that its interval "
    "leaves out 0. Otherwise it is \"unclear\".";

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

/* For bounds, which rounding must never tighten. */
static double round_up(double bound, int digits)
{
    static const double rounding_error = 1e-12;
    const double unit = pow(10, floor(log10(fabs(bound))) - (digits - 1));
    return unit > 0 ? ceil((bound - fabs(bound) * rounding_error) / unit) * unit : bound;
}

ll_number_text ll_round_interval(const ll_result_row *row)
{
    ll_number_text out = {""};
    const double above = row->ci_high - row->simulated, below = row->simulated - row->ci_low;
    const bool is_share = ll_measure_table[row->row.measure].is_probability;
    if (!(fmax(above, below) > 2 * LL_LEAST_HALF_WIDTH * row->simulated) &&
        !(is_share && below > 0))
        return out;
    if (above > lopsided_value * below) {
        snprintf(out.text, sizeof out.text, "< %.30s",
                 round_to(round_up(row->ci_high, 2), 2, 1e-4).text);
    } else if (is_share && below > lopsided_value * above) {
        const double gap = round_up(1 - row->ci_low, 2);
        snprintf(out.text, sizeof out.text, "> %.*f", (int)fmin(9, 1 - floor(log10(gap))), 1 - gap);
    } else {
        const double least_plain = row->simulated < 1e-3 ? 1e-3 : 1e-5;
        snprintf(out.text, sizeof out.text, "+- %.30s",
                 round_to(fmax(above, below), 2, least_plain).text);
    }
    return out;
}

ll_number_text ll_round_change(double change)
{
    ll_number_text out;
    snprintf(out.text, sizeof out.text, "%s%.30s", change > 0 ? "+" : "",
             round_to(change, 4, 1e-4).text);
    return out;
}

ll_number_text ll_round_change_interval(const ll_result_row *row)
{
    ll_number_text out = {""};
    const double above = row->change_high - row->change, below = row->change - row->change_low;
    if (!(row->change_high > row->change_low))
        return out;
    if (fmax(above, below) > lopsided_change * fmin(above, below))
        snprintf(out.text, sizeof out.text, "[%.16s, %.16s]",
                 round_to(-round_up(-row->change_low, 3), 3, 1e-4).text,
                 round_to(round_up(row->change_high, 3), 3, 1e-4).text);
    else
        snprintf(out.text, sizeof out.text, "+- %.30s", round_to(fmax(above, below), 2, 1e-5).text);
    return out;
}

const char *ll_change_verdict(const ll_result_row *row)
{
    if (ll_is_beyond_noise(row))
        return row->change_low > 0 ? "higher" : "lower";
    if (isnan(row->change_high - row->change_low))
        return "";
    return row->change_low == row->change_high ? "same" : "unclear";
}
