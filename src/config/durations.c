#include "src/config/durations.h"

#include "src/config/csv_column.h"
#include "src/text/decode.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define LONGEST_DURATION 1e100
#define TOTAL_TOLERANCE 1e-6   /* within which a row looks like the sum of the others */
enum { LEAST_WITH_TOTAL = 4 }; /* among fewer rows, such a sum is too often chance */
enum { FOOTER_ROWS = 6 };      /* a total may have a mean, a count and the like below it */

static bool is_same_value(const ll_node *a, const ll_node *b)
{
    return a && b
               ? (a->type == LL_NODE_TEXT) == (b->type == LL_NODE_TEXT) && !strcmp(a->text, b->text)
               : a == b;
}

static bool is_same_source(const ll_durations_source *a, const ll_durations_source *b)
{
    return is_same_value(a->file, b->file) && is_same_value(a->column, b->column) &&
           a->style.separator == b->style.separator &&
           a->style.decimal_mark == b->style.decimal_mark && a->style.clock == b->style.clock &&
           a->skips_zeros == b->skips_zeros;
}

const ll_durations *ll_find_durations(const ll_scenario *scenario,
                                      const ll_durations_source *source)
{
    for (const ll_durations *known = scenario->durations; known; known = known->next)
        if (is_same_source(&known->source, source))
            return known;
    return NULL;
}

/* The cell that marks a spreadsheet's summary row, or NULL. Its first word ends at one of `ends`.
 */
static const char *summary_label(const ll_csv *csv, int row, const char *ends)
{
    static const char *const labels[] = {"total", "totals", "subtotal", "grand total",
                                         "sum",   "mean",   "average",  "median"};
    for (int c = 0; c < csv->rows[row].count; c++) {
        const char *cell = ll_csv_cell(csv, row, c);
        const size_t length = strcspn(cell, ends);
        for (size_t i = 0; i < sizeof labels / sizeof *labels; i++)
            if (length == strlen(labels[i]) && strncasecmp(cell, labels[i], length) == 0)
                return cell;
    }
    return NULL;
}

/* A caller may be named Total or Sum. Such a name stands further along a row that is filled in. */
static bool is_summary(const ll_csv *csv, int row)
{
    const char *label = summary_label(csv, row, ":");
    if (!label)
        return false;
    int gaps = 0;
    for (int c = 0; c < csv->rows[csv->first_row].count; c++)
        gaps += *ll_csv_cell(csv, csv->first_row, c) && !*ll_csv_cell(csv, row, c);
    int first = 0;
    while (!*ll_csv_cell(csv, row, first))
        first++;
    return gaps || label == ll_csv_cell(csv, row, first);
}

static bool is_total(double value, double sum, size_t terms)
{
    return terms + 1 >= LEAST_WITH_TOTAL && fabs(sum - value) < TOTAL_TOLERANCE * (sum + value);
}

/* Looks at the first call and the last few; `values` has NaN in other rows. It only
 * warns, since "Total Energy" may be a caller, and a sum may come by chance. */
static void warn_of_total(const ll_csv *csv, const double *values, const ll_csv_rows *calls,
                          double sum, ll_diagnostics *diagnostics)
{
    const double first = values[calls->first];
    if (is_total(first, sum - first, (size_t)calls->count - 1))
        ll_report_warning(
            diagnostics, (ll_origin){csv->name, csv->rows[calls->first].line},
            "the first duration is the sum of the others; if it is a total, remove it");
    for (int r = calls->last, below = 0; r >= calls->first && below < FOOTER_ROWS; r--) {
        if (isnan(values[r]))
            continue;
        const ll_origin origin = {csv->name, csv->rows[r].line};
        const char *label = summary_label(csv, r, " ");
        sum -= values[r];
        if (label)
            ll_report_warning(diagnostics, origin,
                              "%s row, '%.40s', is read as a call; if it is a summary, remove it",
                              below ? "this" : "the last", label);
        else if (is_total(values[r], sum, (size_t)(calls->count - below - 1)))
            ll_report_warning(diagnostics, origin,
                              "%s duration is the sum of those above; if it is a total, remove it",
                              below ? "this" : "the last");
        below++;
    }
}

/* Moves the durations to the front of `samples`, and returns how many there are. */
static size_t gather_samples(const ll_csv *csv, int place, bool skips_zeros, double *samples,
                             ll_diagnostics *diagnostics)
{
    double sum = 0;
    ll_csv_rows kept = {0}, summaries = {0}, out_of_range = {0};
    for (int r = csv->first_row; r < csv->row_count; r++) {
        if (skips_zeros && samples[r] == 0)
            samples[r] = NAN;
        if (isnan(samples[r]))
            continue;
        ll_csv_rows *kind = is_summary(csv, r)                                ? &summaries
                            : samples[r] < 0 || samples[r] > LONGEST_DURATION ? &out_of_range
                                                                              : &kept;
        ll_csv_note_row(kind, r);
        if (kind == &kept)
            sum += samples[r];
        else
            samples[r] = NAN;
    }
    if (summaries.count)
        ll_csv_report_rows(csv, &summaries, true,
                           ll_say("the row '%.40s' is a summary, not a duration",
                                  summary_label(csv, summaries.first, ":"))
                               .text,
                           "remove it", diagnostics);
    if (out_of_range.count) {
        const char *cell = ll_csv_cell(csv, out_of_range.first, place);
        ll_csv_report_rows(
            csv, &out_of_range, true,
            ll_say("the duration %.40s is %s", cell, *cell == '-' ? "negative" : "too long").text,
            "write one from 0 to 1e100", diagnostics);
    }
    if (kept.count)
        warn_of_total(csv, samples, &kept, sum, diagnostics);
    size_t count = 0;
    for (int r = csv->first_row; r < csv->row_count; r++)
        if (!isnan(samples[r]))
            samples[count++] = samples[r];
    return count;
}

static void read_samples(ll_csv *csv, ll_durations *durations, ll_arena *arena,
                         ll_diagnostics *diagnostics)
{
    const ll_durations_source *source = &durations->source;
    const long errors = diagnostics->errors;
    const int place = ll_csv_find_column(csv, source->column, &source->style, diagnostics);
    double *samples = place < 0 ? NULL : LL_NEW(arena, double, csv->row_count);
    if (!samples || !ll_csv_durations(csv, place, &source->style, samples, diagnostics))
        return;
    const size_t count = gather_samples(csv, place, source->skips_zeros, samples, diagnostics);
    if (diagnostics->errors > errors)
        return;
    gsl_sort(samples, 1, count);
    const double mean = gsl_stats_mean(samples, 1, count);
    if (!(mean > 0)) {
        ll_report_error(diagnostics, (ll_origin){csv->name, 1},
                        "the column has no duration above 0; write one number a row");
        return;
    }
    for (size_t i = 0; i < count; i++)
        samples[i] /= mean;
    durations->samples = samples;
    durations->count = count;
    durations->mean = mean;
    durations->cv = gsl_stats_sd_with_fixed_mean(samples, 1, count, 1);
}

const ll_durations *ll_load_durations(ll_scenario *scenario, const ll_durations_source *source,
                                      ll_diagnostics *diagnostics)
{
    const ll_node *file = source->file;
    ll_arena *arena = &scenario->arena;
    ll_durations *durations = LL_NEW(arena, ll_durations, 1);
    const char *folder = file->text[0] == '/' ? "" : scenario->folder;
    const char *path = ll_arena_printf(
        arena, "%s%s", !*folder && !strcmp(file->text, "-") ? "./" : folder, file->text);
    if (!durations || !path) {
        diagnostics->out_of_memory = true;
        return NULL;
    }
    *durations = (ll_durations){.next = scenario->durations, .source = *source};
    scenario->durations = durations;

    ll_buffer bytes = {0};
    ll_csv csv = {0};
    ll_error error = {0};
    const ll_status status = ll_read_file(path, &bytes, &error);
    error = (ll_error){ll_say("%s: %s", path, ll_error_text(&error).text),
                       ll_say("data files are looked for beside the scenario")};
    if (ll_report_status(diagnostics, file->origin, status, &error) &&
        ll_csv_parse_styled(path, ll_buffer_text(&bytes), bytes.size, &source->style, &csv,
                            diagnostics))
        read_samples(&csv, durations, arena, diagnostics);
    diagnostics->out_of_memory |= arena->failed;
    ll_csv_free(&csv);
    ll_buffer_free(&bytes);
    return durations;
}
