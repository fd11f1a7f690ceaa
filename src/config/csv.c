#include "src/config/csv.h"

#include "src/config/csv_separator.h"
#include "src/text/decode.h"
#include "src/text/suggest.h"
#include "src/text/unicode.h"

#include <string.h>
#include <strings.h>

static char *skip_blanks(char *at, char separator)
{
    for (const char *next = at; *at && *at != separator && ll_is_blank(ll_next_character(&next));)
        at += next - at;
    return at;
}

/* Blanks inside quotes go too: exchanges pad their cells to a fixed width. */
static char *trim(char *cell)
{
    cell = skip_blanks(cell, '\0');
    char *end = cell;
    for (const char *at = cell; *at;)
        if (!ll_is_blank(ll_next_character(&at)))
            end = cell + (at - cell);
    *end = '\0';
    return cell;
}

static bool ends_cell(char *quote, char separator)
{
    char *next = quote + 1;
    while (*next == ' ' || (*next == '\t' && separator != '\t'))
        next++;
    return !*next || *next == separator || *next == '\n';
}

/* FreeSWITCH does not double the quotes inside a cell, and databases put a backslash before them.
 * Such a cell ends at the first quote that a separator follows. NULL if its line ends first, or
 * another quoted cell starts. */
static char *find_careless_closing(char *opening, char separator)
{
    for (char *at = opening + 1; *at && *at != '\n'; at++) {
        if (*at == '"' && ends_cell(at, separator))
            return at;
        if (*at == separator && *skip_blanks(at + 1, separator) == '"')
            break;
    }
    return NULL;
}

/* NULL if the quote is never closed. */
static char *find_closing(char *opening, char separator)
{
    char *closing = strchr(opening + 1, '"');
    while (closing && closing[1] == '"')
        closing = strchr(closing + 2, '"');
    if (closing && ends_cell(closing, separator))
        return closing;
    char *careless = find_careless_closing(opening, separator);
    if (careless || !closing)
        return careless;
    /* Text may follow, as in "Ann" <200>. On a later line, that quote opens another row's cell. */
    return memchr(opening, '\n', (size_t)(closing - opening)) ? NULL : closing;
}

/* Cuts one cell out in place. Returns what ended it, or '"' if its quote never closes. */
static char cut_cell(char **cursor, char separator, int *line, char **cell)
{
    char *from = skip_blanks(*cursor, separator), *to = from;
    *cell = from;
    if (*from == '"') {
        const char *closing = find_closing(from, separator);
        if (!closing)
            return '"';
        for (from++; from < closing; from++) {
            from += from[0] == '"' && from[1] == '"' && from + 1 < closing;
            *line += *from == '\n';
            *to++ = *from;
        }
        from++;
    }
    while (*from && *from != separator && *from != '\n')
        *to++ = *from++;
    const char ending = *from;
    *cursor = from + (ending != '\0');
    *to = '\0';
    *cell = trim(*cell);
    return ending;
}

static bool split(ll_csv *csv, char *at, int line, ll_diagnostics *diagnostics)
{
    for (; *at; line++) {
        ll_csv_row row = {.first_cell = (int)(csv->cell_store.size / sizeof(int)), .line = line};
        char ending = 0;
        do {
            char *cell = NULL;
            ending = cut_cell(&at, csv->separator, &line, &cell);
            const int offset = (int)(cell - csv->text.bytes);
            ll_buffer_add(&csv->cell_store, &offset, sizeof offset);
            row.full_count++;
            row.count = *cell ? row.full_count : row.count;
        } while (ending == csv->separator && ending != '\n');
        if (ending == '"') {
            ll_report_error(diagnostics, (ll_origin){csv->name, row.line},
                            "a quote is never closed; close it, and write \"\" for one in a cell");
            return false;
        }
        if (row.count)
            ll_buffer_add(&csv->row_store, &row, sizeof row);
    }
    diagnostics->out_of_memory |= csv->cell_store.failed || csv->row_store.failed;
    csv->rows = (ll_csv_row *)csv->row_store.bytes;
    csv->row_count = (int)(csv->row_store.size / sizeof *csv->rows);
    return !diagnostics->out_of_memory;
}

static const char *name_of(char separator)
{
    return separator == ','   ? "comma"
           : separator == ';' ? "semicolon"
           : separator == '|' ? "bar"
                              : "tab";
}

/* Many an "export to Excel" writes this, whatever the file's name says. */
static bool is_markup(const char *text)
{
    static const char *const starts[] = {"<?xml", "<!doctype html", "<html", "<table"};
    text += strspn(text, " \t\n");
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
        if (strncasecmp(text, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

bool ll_csv_parse(const char *name, const char *bytes, size_t size, ll_csv *csv,
                  ll_diagnostics *diagnostics)
{
    return ll_csv_parse_styled(name, bytes, size, NULL, csv, diagnostics);
}

bool ll_csv_parse_styled(const char *name, const char *bytes, size_t size,
                         const ll_csv_style *style, ll_csv *csv, ll_diagnostics *diagnostics)
{
    *csv = (ll_csv){.name = name, .separator = style ? style->separator : '\0'};
    ll_origin origin = {name, 0};
    ll_error error;
    const ll_status status = ll_decode(bytes, size, &csv->text, &origin.line, &error);
    if (!ll_report_status(diagnostics, origin, status, &error))
        return false;
    char *text = csv->text.bytes;
    if (is_markup(text)) {
        ll_report_error(diagnostics, origin,
                        "this file is a workbook or page in XML or HTML; open it in a spreadsheet "
                        "program, and save the sheet as CSV");
        return false;
    }
    /* Excel's way to declare the separator. */
    const size_t key = strlen("sep=");
    if (!strncasecmp(text, "sep=", key) && text[key] && strchr(LL_SEPARATORS, text[key]) &&
        text[key + 1] == '\n') {
        csv->separator = csv->separator ? csv->separator : text[key];
        return split(csv, text + key + 2, 2, diagnostics);
    }
    char rival = 0;
    if (!csv->separator)
        csv->separator = ll_choose_separator(text, &rival);
    if (rival)
        ll_report_warning(
            diagnostics, (ll_origin){name, 1},
            "the cells are split at %ss, but %ss give as regular a table; to settle it, %s",
            name_of(csv->separator), name_of(rival),
            style ? ll_say("write separator = \"%s\" or \"%s\" in the distribution",
                           name_of(csv->separator), name_of(rival))
                        .text
                  : ll_say("start the file with a line sep=%c", csv->separator).text);
    return split(csv, text, 1, diagnostics);
}

const char *ll_csv_cell(const ll_csv *csv, int row, int column)
{
    const int *offsets = (const int *)csv->cell_store.bytes;
    const ll_csv_row *cells = &csv->rows[row];
    return column < cells->count ? csv->text.bytes + offsets[cells->first_cell + column] : "";
}

void ll_csv_clear_cell(ll_csv *csv, int row, int column)
{
    if (column < csv->rows[row].count)
        csv->text.bytes[ll_csv_cell(csv, row, column) - csv->text.bytes] = '\0';
}

void ll_csv_note_row(ll_csv_rows *rows, int row)
{
    rows->first = rows->count++ ? rows->first : row;
    rows->last = row;
}

void ll_csv_report_rows(const ll_csv *csv, const ll_csv_rows *rows, bool is_error,
                        const char *cause, const char *advice, ll_diagnostics *diagnostics)
{
    if (!rows->count)
        return;
    ll_message more = {""};
    if (rows->count > 1)
        more = ll_say(" (%d rows are like this, the last on line %d)", rows->count,
                      csv->rows[rows->last].line);
    (is_error ? ll_report_error
              : ll_report_warning)(diagnostics, (ll_origin){csv->name, csv->rows[rows->first].line},
                                   "%s%s; %s", cause, more.text, advice);
}

bool ll_csv_check_widths(const ll_csv *csv, ll_diagnostics *diagnostics)
{
    const int width = csv->rows[csv->first_row - 1].count;
    ll_csv_rows wide = {0};
    for (int r = csv->first_row; r < csv->row_count; r++)
        if (csv->rows[r].count > width)
            ll_csv_note_row(&wide, r);
    ll_csv_report_rows(
        csv, &wide, true,
        ll_say("this row has %d cells, and the header %d", csv->rows[wide.first].count, width).text,
        "write decimal points, or put cells that hold a separator in quotes", diagnostics);
    return !wide.count;
}

static bool is_same_row(const ll_csv *csv, int one, int other)
{
    bool is_same = csv->rows[one].count == csv->rows[other].count;
    for (int c = 0; is_same && c < csv->rows[one].count; c++)
        is_same = strcmp(ll_csv_cell(csv, one, c), ll_csv_cell(csv, other, c)) == 0;
    return is_same;
}

/* A header may have several rows, such as one of names and one of types. */
static bool repeats_header(const ll_csv *csv, int row)
{
    enum { MOST_HEADER_ROWS = 4 };
    for (int above = 1; above <= MOST_HEADER_ROWS && above <= csv->first_row; above++)
        if (is_same_row(csv, row, csv->first_row - above))
            return true;
    return false;
}

void ll_csv_drop_repeated_headers(ll_csv *csv)
{
    int kept = csv->first_row;
    for (int r = csv->first_row; r < csv->row_count; r++)
        if (!repeats_header(csv, r))
            csv->rows[kept++] = csv->rows[r];
    csv->row_count = kept;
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

/* The cells of the first of the widest rows, which is most likely the header. */
static ll_message list_likely_header(const ll_csv *csv)
{
    int header = 0;
    for (int r = 0; r < csv->row_count; r++)
        header = csv->rows[r].count > csv->rows[header].count ? r : header;
    ll_suggestion cells = {.word = ""};
    for (int c = 0; csv->row_count && c < csv->rows[header].count; c++)
        ll_offer(&cells, ll_say("%.40s", ll_csv_cell(csv, header, c)).text);
    return csv->row_count ? ll_say(" (line %d has: %s)", csv->rows[header].line, cells.listed.text)
                          : cells.listed;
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
                            "%s column is named '%s'%s; start with a header row that has it once%s",
                            found ? "more than one" : "no", names[n],
                            found ? "" : list_likely_header(csv).text,
                            count == 1 ? ", or give the column's number" : "");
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
