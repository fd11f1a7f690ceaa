#include "src/cli/output.h"

#include "src/report/rounding.h"
#include "src/text/unicode.h"

#include <math.h>

enum { MOST_ROWS_NAMED = 10 };

static void warn(const ll_results *results, const char *text)
{
    ll_print_visible(stderr, results->scenario->name);
    fputs(": warning: ", stderr);
    ll_print_visible(stderr, text);
    fputc('\n', stderr);
}

static void warn_of_points(const ll_results *results, int count, const char *what,
                           const char *advice)
{
    ll_message text, where = {""};
    if (results->point_count > 1)
        ll_describe(&where, " at %d of %d points", count, results->point_count);
    ll_describe(&text, "%s%s; %s", what, where.text, advice);
    if (count)
        warn(results, text.text);
}

static void warn_of_row(const ll_results *results, int point, const ll_result_row *row)
{
    ll_message text, reached = {"no blocking was seen"};
    const double half_width = fmax(row->ci_high - row->simulated, row->simulated - row->ci_low);
    if (row->simulated > 0 && !isnan(half_width))
        ll_describe(&reached, "+- %s", ll_round_percent(half_width / row->simulated).text);
    ll_describe(&text, "point %d, %.200s, %s fell short of the precision: %s", point + 1,
                row->row.subject, row->row.name, reached.text);
    warn(results, text.text);
}

void cli_print_warnings(const ll_results *results)
{
    int short_runs = 0, short_warmups = 0, short_rows = 0;
    for (int p = 0; p < results->point_count; p++) {
        const ll_point_result *point = &results->points[p];
        short_runs += point->is_short_run;
        short_warmups += point->is_short_warmup;
        for (int r = 0; r < point->row_count; r++)
            if (point->rows[r].fell_short && short_rows++ < MOST_ROWS_NAMED)
                warn_of_row(results, p, &point->rows[r]);
    }
    ll_message text;
    ll_describe(&text, "the budget is too small for %d row%s; raise --budget, or use --exact",
                short_rows, short_rows > 1 ? "s" : "");
    if (short_rows)
        warn(results, text.text);
    warn_of_points(results, short_runs, "the run is too short to trust",
                   "a replication should span at least 20 times the system's memory (its slowest "
                   "holding time, or more), so raise --calls");
    warn_of_points(results, short_warmups, "the warm-up is too short to forget the empty start",
                   "leave warmup out for an automatic one");
}
