/* Numbers for people to read. Each is empty for NaN. */
#ifndef LL_REPORT_ROUNDING_H
#define LL_REPORT_ROUNDING_H

#include "src/study/results.h"
#include "src/text/number.h"

/* Five digits, as 0.012345 or 1.2345e-06. */
ll_number_text ll_round_value(double value);

/* A fraction, as 1.23%. */
ll_number_text ll_round_percent(double fraction);

/* "+- 0.00012", or "< 2.6e-06" or "> 0.9997" where the interval is lopsided. */
ll_number_text ll_round_interval(const ll_result_row *row);

/* A change from the baseline: four digits, after its sign. */
ll_number_text ll_round_change(double change);

/* "+- 0.00012", or "[-0.00012, 0.0034]" where the interval is lopsided. */
ll_number_text ll_round_change_interval(const ll_result_row *row);

/* "higher" or "lower" for a change beyond the noise, else "unclear"; "same" where there can be no
 * change, and "" without an interval. */
const char *ll_change_verdict(const ll_result_row *row);

/* A sentence for the reader of those words. */
extern const char ll_verdict_meaning[];

#endif
