#include "src/config/durations.h"

#include "src/config/csv_cell.h"
#include "src/text/decode.h"
#include "src/text/number.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define LONGEST_DURATION 1e100
#define TOTAL_TOLERANCE 1e-6 /* within which a last row looks like the sum of the others */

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

/* Data starts below the last title or header that comes before any number. A cell that starts
 * like a number, such as 12s, heads nothing: a mistyped first value must not be passed over. */
static int first_data_row(const ll_csv *csv, int place)
{
    int first = 0;
    for (int r = 0; r < csv->row_count; r++) {
        const char *cell = ll_csv_cell(csv, r, place);
        const char *digits = cell + strspn(cell, "+-.,<>~");
        const bool starts_as_number = *digits >= '0' && *digits <= '9';
        if (ll_is_cell_value(cell) ||
            (starts_as_number && !cell[strspn(cell, "0123456789+-.,eE ")]))
            break;
        if (*cell && !starts_as_number)
            first = r + 1;
    }
    return first;
}

/* Without a header, 1,5 is two cells or one number. */
static bool may_be_one_column(const ll_csv *csv)
{
    for (int r = 0; r < csv->row_count; r++)
        for (int c = 0; c < csv->rows[r].count; c++)
            if (c > 1 || strchr(ll_csv_cell(csv, r, c), '.'))
                return false;
    return csv->separator == ',' && csv->first_row == 0;
}

/* Below a header, a first value such as n/a looks just like a header below a title. */
static void warn_of_second_header(const ll_csv *csv, int place, ll_diagnostics *diagnostics)
{
    const int header = csv->first_row - 1;
    if (header < 1 || csv->first_row == csv->row_count)
        return;
    const ll_csv_row *row = &csv->rows[header];
    if (row[-1].line + 1 == row->line && row[-1].count == row->count)
        ll_report_warning(diagnostics, (ll_origin){csv->name, row->line},
                          "'%.40s' is taken as the header, and what is above it as a title; if "
                          "it is not a mistyped duration, name the column",
                          ll_csv_cell(csv, header, place));
}

/* Finds the column, and sets the first row of data. -1 after an error. */
static int find_column(ll_csv *csv, const ll_durations_source *source, ll_diagnostics *diagnostics)
{
    const ll_node *column = source->column;
    int place = 0;
    uint64_t number = 1;
    if (column && (column->type == LL_NODE_TEXT || !ll_parse_whole(column->text, &number)))
        return ll_csv_find_header(csv, &column->text, 1, &place, diagnostics) ? place : -1;
    if (number < 1 || number > INT32_MAX) {
        ll_report_error(diagnostics, column->origin, "columns count from 1; write column = 1");
        return -1;
    }
    place = (int)number - 1;
    csv->first_row = first_data_row(csv, place);
    int widest = 0;
    for (int r = csv->first_row ? csv->first_row - 1 : 0; r < csv->row_count; r++)
        widest = csv->rows[r].count > widest ? csv->rows[r].count : widest;
    const bool has_header = csv->first_row > 0 && csv->first_row < csv->row_count;
    if (has_header && !ll_csv_check_widths(csv, diagnostics))
        return -1;
    if (!column && widest > 1) {
        ll_report_error(diagnostics, (ll_origin){csv->name, csv->rows[0].line},
                        "the file has %d columns; choose one with column = \"name\" or column = 2, "
                        "or put a header above numbers with decimal commas",
                        widest);
        return -1;
    }
    warn_of_second_header(csv, place, diagnostics);
    if (widest == 2 && !source->style.separator && may_be_one_column(csv))
        ll_report_warning(
            diagnostics, (ll_origin){csv->name, csv->rows[0].line},
            "commas are read as standing between columns; write separator = \"comma\" "
            "if they do, or \"none\" if they are decimal commas");
    return place;
}

/* The cell that marks a spreadsheet's summary row, or NULL. */
static const char *summary_label(const ll_csv *csv, int row)
{
    static const char *const labels[] = {"total", "totals", "subtotal", "grand total",
                                         "sum",   "mean",   "average",  "median"};
    for (int c = 0; c < csv->rows[row].count; c++) {
        const char *cell = ll_csv_cell(csv, row, c);
        const size_t length = strcspn(cell, ":");
        for (size_t i = 0; i < sizeof labels / sizeof *labels; i++)
            if (length == strlen(labels[i]) && strncasecmp(cell, labels[i], length) == 0)
                return cell;
    }
    return NULL;
}

/* Moves the durations to the front of `samples`, and returns how many there are. */
static size_t gather_samples(const ll_csv *csv, int place, bool skips_zeros, double *samples,
                             ll_diagnostics *diagnostics)
{
    size_t count = 0;
    double sum = 0;
    ll_csv_rows kept = {0}, summaries = {0}, out_of_range = {0};
    for (int r = csv->first_row; r < csv->row_count; r++) {
        if (isnan(samples[r]) || (skips_zeros && samples[r] == 0))
            continue;
        ll_csv_rows *kind = summary_label(csv, r)                             ? &summaries
                            : samples[r] < 0 || samples[r] > LONGEST_DURATION ? &out_of_range
                                                                              : &kept;
        ll_csv_note_row(kind, r);
        if (kind == &kept)
            sum += samples[count++] = samples[r];
    }
    if (summaries.count)
        ll_csv_report_rows(csv, &summaries, true,
                           ll_say("the row '%.40s' is a summary, not a duration",
                                  summary_label(csv, summaries.first))
                               .text,
                           "remove it", diagnostics);
    if (out_of_range.count) {
        const char *cell = ll_csv_cell(csv, out_of_range.first, place);
        ll_csv_report_rows(
            csv, &out_of_range, true,
            ll_say("the duration %.40s is %s", cell, *cell == '-' ? "negative" : "too long").text,
            "write one from 0 to 1e100", diagnostics);
    }
    if (count > 3 && fabs(sum - 2 * samples[count - 1]) < TOTAL_TOLERANCE * sum)
        ll_report_warning(
            diagnostics, (ll_origin){csv->name, csv->rows[kept.last].line},
            "the last duration is the sum of the others; if it is a total, remove it");
    return count;
}

static void read_samples(ll_csv *csv, ll_durations *durations, ll_arena *arena,
                         ll_diagnostics *diagnostics)
{
    const ll_durations_source *source = &durations->source;
    const long errors = diagnostics->errors;
    const int place = find_column(csv, source, diagnostics);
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
