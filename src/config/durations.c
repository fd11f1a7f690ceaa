#include "src/config/durations.h"

#include "src/config/csv.h"
#include "src/text/decode.h"
#include "src/text/number.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>
#include <strings.h>

const ll_durations *ll_find_durations(const ll_scenario *scenario, const char *file,
                                      const ll_node *column)
{
    for (const ll_durations *known = scenario->durations; known; known = known->next)
        if (!strcmp(known->file, file) && !strcmp(known->column, column ? column->text : ""))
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
        if (starts_as_number && !cell[strspn(cell, "0123456789+-.,eE ")])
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
    return csv->delimiter == ',' && csv->first_row == 0;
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
static int find_column(ll_csv *csv, const ll_node *column, ll_diagnostics *diagnostics)
{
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
    if (widest == 2 && may_be_one_column(csv))
        ll_report_warning(diagnostics, (ll_origin){csv->name, csv->rows[0].line},
                          "commas are read as standing between columns; if they are decimal "
                          "commas, put a header above the numbers");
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
static size_t gather_samples(const ll_csv *csv, int place, double *samples,
                             ll_diagnostics *diagnostics)
{
    size_t count = 0;
    double sum = 0;
    ll_origin origin = {csv->name, 0};
    for (int r = csv->first_row; r < csv->row_count; r++) {
        if (isnan(samples[r]))
            continue;
        origin.line = csv->rows[r].line;
        const char *label = summary_label(csv, r);
        if (label)
            ll_report_error(diagnostics, origin,
                            "the row '%.40s' is a summary, not a duration; remove it", label);
        else if (samples[r] < 0 || samples[r] > 1e100)
            ll_report_error(diagnostics, origin,
                            "the duration %.40s is %s; write one from 0 to 1e100",
                            ll_csv_cell(csv, r, place), samples[r] < 0 ? "negative" : "too long");
        else
            sum += samples[count++] = samples[r];
    }
    if (count > 3 && fabs(sum - 2 * samples[count - 1]) < 1e-6 * sum)
        ll_report_warning(
            diagnostics, origin,
            "the last duration is the sum of the others; if it is a total, remove it");
    return count;
}

static void read_samples(ll_csv *csv, const ll_node *column, ll_durations *durations,
                         ll_arena *arena, ll_diagnostics *diagnostics)
{
    const long errors = diagnostics->errors;
    const int place = find_column(csv, column, diagnostics);
    double *samples = place < 0 ? NULL : LL_NEW(arena, double, csv->row_count);
    if (!samples || !ll_csv_numbers(csv, place, samples, diagnostics))
        return;
    const size_t count = gather_samples(csv, place, samples, diagnostics);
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

const ll_durations *ll_load_durations(ll_scenario *scenario, const ll_node *file,
                                      const ll_node *column, ll_diagnostics *diagnostics)
{
    ll_arena *arena = &scenario->arena;
    ll_durations *durations = LL_NEW(arena, ll_durations, 1);
    const char *folder = file->text[0] == '/' ? "" : scenario->folder;
    const char *path = ll_arena_printf(
        arena, "%s%s", !*folder && !strcmp(file->text, "-") ? "./" : folder, file->text);
    if (!durations || !path) {
        diagnostics->out_of_memory = true;
        return NULL;
    }
    *durations = (ll_durations){
        .next = scenario->durations, .file = file->text, .column = column ? column->text : ""};
    scenario->durations = durations;

    ll_buffer bytes = {0};
    ll_csv csv = {0};
    ll_error error = {0};
    const ll_status status = ll_read_file(path, &bytes, &error);
    error = (ll_error){ll_say("%s: %s", path, ll_error_text(&error).text),
                       ll_say("data files are looked for beside the scenario")};
    if (ll_report_status(diagnostics, file->origin, status, &error) &&
        ll_csv_parse(path, ll_buffer_text(&bytes), bytes.size, &csv, diagnostics))
        read_samples(&csv, column, durations, arena, diagnostics);
    diagnostics->out_of_memory |= arena->failed;
    ll_csv_free(&csv);
    ll_buffer_free(&bytes);
    return durations;
}
