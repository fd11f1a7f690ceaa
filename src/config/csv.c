#include "src/config/csv.h"

#include "src/text/decode.h"
#include "src/text/unicode.h"

#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
enum { NO_DELIMITER = '\n' };

/* One column with a header and decimal commas: its first lines have no comma, and the others
 * are each one number. */
static bool is_one_column(const char *text)
{
    bool in_heading = true, has_header = false;
    for (; *text; text += *text == '\n') {
        const size_t length = strcspn(text, "\n");
        const char *comma = memchr(text, ',', length);
        const bool is_number = strspn(text, DIGITS ".,eE+- \t") == length;
        if (length && !is_number) {
            if (!in_heading)
                return false;
            has_header = !comma;
        } else if (comma && (!strspn(comma + 1, DIGITS) ||
                             memchr(comma + 1, ',', length - (size_t)(comma + 1 - text)))) {
            return false;
        }
        in_heading &= !length || !is_number;
        text += length;
    }
    return has_header && !in_heading;
}

/* The first candidate that at least half of the lines have outside quotes. */
static char choose_delimiter(const char *text)
{
    static const char candidates[] = ";\t|";
    long lines = 0, having[sizeof candidates] = {0};
    for (const char *at = text; *at; at += *at == '\n') {
        bool quoted = false, has[sizeof candidates] = {0}, is_empty = true;
        for (; *at && *at != '\n'; at++) {
            const char *candidate = strchr(candidates, *at);
            quoted ^= *at == '"';
            if (candidate && !quoted &&
                (*at != '\t' || (!is_empty && at[strspn(at, "\t ")] > '\n')))
                has[candidate - candidates] = true;
            is_empty &= *at == ' ' || *at == '\t';
            at += *at == '\t' ? strspn(at, "\t ") - 1 : 0;
        }
        lines += !is_empty;
        for (size_t c = 0; candidates[c]; c++)
            having[c] += has[c];
    }
    for (size_t c = 0; candidates[c]; c++)
        if (having[c] && 2 * having[c] >= lines)
            return candidates[c];
    return is_one_column(text) ? NO_DELIMITER : ',';
}

static char *skip_blanks(char *at, char delimiter)
{
    for (const char *next = at; *at && *at != delimiter && ll_is_blank(ll_next_character(&next));)
        at += next - at;
    return at;
}

/* Cuts one cell out in place. Returns what ended it, or '"' if its quote never closes. */
static char cut_cell(char **cursor, char delimiter, int *line, char **cell)
{
    char *from = skip_blanks(*cursor, delimiter), *to = from, *end = from;
    *cell = from;
    if (*from == '"') {
        for (from++; *from != '"' || from[1] == '"'; from++) {
            if (!*from)
                return '"';
            from += *from == '"';
            *line += *from == '\n';
            *to++ = *from;
        }
        from++;
        end = to;
    }
    while (*from && *from != delimiter && *from != '\n') {
        const char *next = from;
        const bool is_blank = ll_is_blank(ll_next_character(&next));
        while (from < next)
            *to++ = *from++;
        end = is_blank ? end : to;
    }
    const char ending = *from;
    *cursor = from + (ending != '\0');
    *end = '\0';
    return ending;
}

static bool split(ll_csv *csv, char *at, int line, ll_diagnostics *diagnostics)
{
    for (; *at; line++) {
        ll_csv_row row = {.first_cell = (int)(csv->cell_store.size / sizeof(int)), .line = line};
        char ending = 0;
        int cells = 0;
        do {
            char *cell = NULL;
            ending = cut_cell(&at, csv->delimiter, &line, &cell);
            const int offset = (int)(cell - csv->text.bytes);
            ll_buffer_add(&csv->cell_store, &offset, sizeof offset);
            cells++;
            row.count = *cell ? cells : row.count;
        } while (ending == csv->delimiter && ending != '\n');
        if (ending == '"') {
            ll_report_error(diagnostics, (ll_origin){csv->name, row.line},
                            "a quote is never closed; close it, and write \"\" for one in a cell");
            return false;
        }
        if (row.count)
            ll_buffer_add(&csv->row_store, &row, sizeof row);
    }
    diagnostics->out_of_memory |= csv->cell_store.failed || csv->row_store.failed;
    csv->rows = (const ll_csv_row *)csv->row_store.bytes;
    csv->row_count = (int)(csv->row_store.size / sizeof *csv->rows);
    return !diagnostics->out_of_memory;
}

bool ll_csv_parse(const char *name, const char *bytes, size_t size, ll_csv *csv,
                  ll_diagnostics *diagnostics)
{
    *csv = (ll_csv){.name = name};
    ll_origin origin = {name, 0};
    ll_error error;
    const ll_status status = ll_decode(bytes, size, &csv->text, &origin.line, &error);
    if (!ll_report_status(diagnostics, origin, status, &error))
        return false;
    char *text = csv->text.bytes;
    /* Excel's way to declare the delimiter. */
    if (strncasecmp(text, "sep=", 4) == 0 && text[4] && strchr(",;\t|", text[4]) &&
        text[5] == '\n') {
        csv->delimiter = text[4];
        return split(csv, text + 6, 2, diagnostics);
    }
    csv->delimiter = choose_delimiter(text);
    return split(csv, text, 1, diagnostics);
}

const char *ll_csv_cell(const ll_csv *csv, int row, int column)
{
    const int *offsets = (const int *)csv->cell_store.bytes;
    const ll_csv_row *cells = &csv->rows[row];
    return column < cells->count ? csv->text.bytes + offsets[cells->first_cell + column] : "";
}

bool ll_csv_check_widths(const ll_csv *csv, ll_diagnostics *diagnostics)
{
    const long errors = diagnostics->errors;
    const int width = csv->rows[csv->first_row - 1].count;
    for (int r = csv->first_row; r < csv->row_count; r++)
        if (csv->rows[r].count > width)
            ll_report_error(diagnostics, (ll_origin){csv->name, csv->rows[r].line},
                            "this row has %d cells, and the header %d; write decimal points, or "
                            "put cells that hold a comma in quotes",
                            csv->rows[r].count, width);
    return diagnostics->errors == errors;
}

/* How many of the row's cells have this name; `column` is the first. */
static int count_named(const ll_csv *csv, int row, const char *name, int *column)
{
    int count = 0;
    for (int c = csv->rows[row].count - 1; c >= 0; c--) {
        if (strcasecmp(ll_csv_cell(csv, row, c), name) == 0) {
            *column = c;
            count++;
        }
    }
    return count;
}

bool ll_csv_find_header(ll_csv *csv, const char *const *names, int count, int *columns,
                        ll_diagnostics *diagnostics)
{
    int best_row = 0, most_found = 0;
    for (int r = 0; r < csv->row_count; r++) {
        int found = 0;
        for (int n = 0; n < count; n++)
            found += count_named(csv, r, names[n], &columns[n]) > 0;
        /* A title can be the very word that heads the column. */
        const bool follows_title = found && found == most_found && r == best_row + 1;
        if (found > most_found || follows_title) {
            best_row = r;
            most_found = found;
        }
    }
    const ll_origin origin = {csv->name, csv->row_count ? csv->rows[best_row].line : 1};
    bool is_whole = true;
    for (int n = 0; n < count; n++) {
        const int found = csv->row_count ? count_named(csv, best_row, names[n], &columns[n]) : 0;
        if (found != 1)
            ll_report_error(diagnostics, origin,
                            "%s column is named '%s'; start with a header "
                            "row that has it once",
                            found ? "more than one" : "no", names[n]);
        is_whole &= found == 1;
    }
    csv->first_row = best_row + 1;
    return is_whole && ll_csv_check_widths(csv, diagnostics);
}

void ll_csv_free(ll_csv *csv)
{
    ll_buffer_free(&csv->text);
    ll_buffer_free(&csv->row_store);
    ll_buffer_free(&csv->cell_store);
}
