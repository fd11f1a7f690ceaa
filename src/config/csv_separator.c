/* Any mark may also stand inside cells, as in 3,5 or Local/200;1, and may do so in every row. What
 * gives the true separator away is that it also splits the header. So each candidate is tried on
 * the first rows, and the one whose table begins highest wins. */
#include "src/config/csv_separator.h"

#include "src/config/csv_cell.h"

#include <limits.h>
#include <string.h>

#define DIGITS "0123456789"
enum { CANDIDATES = sizeof LL_SEPARATORS - 1, TRIED_ROWS = 400, ROWS_PER_STRAY_ROW = 10 };
enum { LEAST_RECORD_WIDTH = 3 }; /* two cells may be the halves of a decimal number */

/* One row, as one candidate splits it. */
typedef struct {
    int width;  /* without the empty cells at its end */
    int values; /* cells that are numbers or times */
    bool is_split;
    bool is_prose; /* a space follows each mark, as in a title */
    bool is_glued; /* some cell looks like several joined by another mark, or like a part of one */
} split_row;

typedef struct {
    split_row by[CANDIDATES];
    bool is_split; /* by any candidate; a row that is not tells nothing */
} tried_row;

typedef struct {
    bool exists;
    bool is_cut_short; /* it leaves out more rows below it than a footer would have */
    int start;         /* its header, or else its first row */
    int misfits;       /* rows that are wider than that one, or left out below */
    bool is_glued;
    int values;
} table;

/* Past one character, or past a whole quoted cell where one may start. */
static const char *step(const char *row, const char *at)
{
    const char *before = at;
    while (*at == '"' && before > row && before[-1] == ' ')
        before--;
    if (*at != '"' || (before > row && !strchr(LL_SEPARATORS, before[-1])))
        return at + 1;
    const char *closing = strchr(at + 1, '"');
    while (closing && closing[1] == '"')
        closing = strchr(closing + 2, '"');
    return (closing ? closing : at) + 1;
}

static bool is_value(const char *start, const char *end)
{
    char cell[LL_LONGEST_CELL_VALUE] = "";
    if (end - start >= 2 && *start == '"' && end[-1] == '"') {
        start++;
        end--;
    }
    if (end - start < (long)sizeof cell)
        memcpy(cell, start, (size_t)(end - start));
    return ll_is_cell_value(cell);
}

/* Asterisk names the two halves of a local channel Local/200@desk-01;1 and Local/200@desk-01;2. */
static bool is_channel_half(const char *cell, const char *mark)
{
    const char *name = mark;
    while (name > cell && !strchr(LL_SEPARATORS, name[-1]))
        name--;
    return *mark == ';' && (mark[1] == '1' || mark[1] == '2') && !strspn(mark + 2, DIGITS) &&
           strncmp(name, "Local/", strlen("Local/")) == 0;
}

/* False if the cell is empty. */
static bool note_cell(const char *start, const char *end, split_row *row)
{
    while (start < end && (*start == ' ' || *start == '\t'))
        start++;
    while (start < end && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    if (is_value(start, end))
        row->values++;
    else
        for (const char *at = start; at < end; at = step(start, at))
            row->is_glued |=
                strchr(LL_SEPARATORS, *at) && at[1] != ' ' && !is_channel_half(start, at);
    return start < end;
}

static split_row try_row(const char *start, const char *end, char mark, bool was_split)
{
    split_row row = {.is_prose = true};
    int cells = 0, filled = 0;
    for (const char *cell = start, *at = start; at <= end;
         at = at < end ? step(start, at) : at + 1) {
        if (at < end && *at != mark)
            continue;
        cells++;
        row.is_glued |= is_channel_half(cell, at);
        /* The 1 or 2 that such a split leaves is no value. */
        row.values -= is_channel_half(cell, at) && (at + 2 == end || at[2] == mark);
        if (note_cell(cell, at, &row)) {
            filled++;
            row.width = cells;
        }
        row.is_prose &= at == end || at[1] == ' ';
        cell = at + 1;
    }
    /* A tab may only indent, unless it split the row above too. */
    row.is_split = (mark == '\t' && !(was_split && row.values) ? filled : cells) > 1;
    return row;
}

static int try_rows(const char *text, tried_row *rows)
{
    int count = 0;
    for (const char *end = text; *text && count < TRIED_ROWS; text = end += *end == '\n') {
        while (*end && *end != '\n')
            end = step(text, end);
        tried_row row = {0};
        bool is_empty = false;
        for (int c = 0; c < CANDIDATES; c++) {
            row.by[c] =
                try_row(text, end, LL_SEPARATORS[c], count && rows[count - 1].by[c].is_split);
            row.is_split |= row.by[c].is_split;
            is_empty |= !row.by[c].width;
        }
        if (!is_empty)
            rows[count++] = row;
    }
    return count;
}

/* The longest run of rows that the candidate splits. Returns how many they are. */
static int longest_run(const tried_row *rows, int count, int c, int *first, int *last)
{
    int longest = 0;
    for (int r = 0, length = 0, start = 0; r < count; r++) {
        if (!rows[r].is_split)
            continue;
        start = length ? start : r;
        length = rows[r].by[c].is_split ? length + 1 : 0;
        if (length && length >= longest) {
            longest = length;
            *first = start;
            *last = r;
        }
    }
    return longest;
}

static bool is_record(const split_row *row)
{
    return row->values && row->width >= LEAST_RECORD_WIDTH;
}

/* A title is narrower than the data, or is prose where the data is not. */
static bool is_title(const split_row *row, const split_row *data)
{
    return (row->width < data->width && !(is_record(row) && 2 * row->width > data->width)) ||
           row->is_prose > data->is_prose;
}

static table find_table(const tried_row *rows, int count, int c)
{
    int first = 0, last = 0;
    const int length = longest_run(rows, count, c, &first, &last);
    if (!length || 2 * length < count - first + (length == 1))
        return (table){0};
    int middle = (first + last + 1) / 2;
    while (!rows[middle].by[c].is_split)
        middle++;
    while (is_title(&rows[first].by[c], &rows[middle].by[c]))
        first++;
    /* With no header, later rows may fill cells that the first leaves empty. */
    const int widest = is_record(&rows[first].by[c]) ? INT_MAX : rows[first].by[c].width;
    table found = {.exists = true, .start = first};
    int left_out = 0;
    for (int r = first; r < count; r++) {
        const split_row *row = &rows[r].by[c];
        left_out += rows[r].is_split && !row->is_split;
        found.misfits += row->width > widest;
        found.is_glued |= r <= last && row->is_glued;
        found.values += row->values;
    }
    found.misfits += left_out;
    found.is_cut_short = left_out > 1 + length / ROWS_PER_STRAY_ROW;
    return found;
}

/* Above 0 if the first has the better shape, and 0 if neither has. */
static int compare_shapes(const table *a, const table *b)
{
    if (a->exists != b->exists)
        return a->exists - b->exists;
    if (a->is_cut_short != b->is_cut_short)
        return b->is_cut_short - a->is_cut_short;
    return a->start != b->start ? b->start - a->start : b->misfits - a->misfits;
}

static bool is_better(const table *a, const table *b)
{
    if (compare_shapes(a, b))
        return compare_shapes(a, b) > 0;
    return a->is_glued != b->is_glued ? b->is_glued : a->values > b->values;
}

/* With no header, desk;1,50 may hold the duration 1.5 or 50. */
static bool is_rival(const table *other, const table *best)
{
    return other->exists && !compare_shapes(other, best) &&
           (best->is_glued || other->values >= best->values);
}

/* One column whose numbers hold commas: its header has none, and each other line is one value. */
static bool is_one_column(const char *text)
{
    bool in_heading = true, has_header = false;
    for (; *text; text += *text == '\n') {
        const size_t length = strcspn(text, "\n");
        const char *comma = memchr(text, ',', length);
        const size_t after = comma ? length - (size_t)(comma + 1 - text) : 0;
        const bool is_numeric = strspn(text, DIGITS ".,eE+- \t") == length;
        split_row whole = {0};
        note_cell(text, text + length, &whole);
        const bool is_one_value = whole.values && !memchr(text, '"', length);
        if (!is_numeric && !is_one_value) {
            if (!in_heading)
                return false;
            has_header = !comma;
        } else if (comma && !is_one_value &&
                   (!strspn(comma + 1, DIGITS) || memchr(comma + 1, ',', after))) {
            return false;
        }
        in_heading &= !length || !(is_numeric || is_one_value);
        text += length;
    }
    return has_header && !in_heading;
}

char ll_choose_separator(const char *text, char *rival)
{
    tried_row rows[TRIED_ROWS];
    const int count = try_rows(text, rows);
    table tables[CANDIDATES];
    int best = 0;
    for (int c = 0; c < CANDIDATES; c++) {
        tables[c] = find_table(rows, count, c);
        best = is_better(&tables[c], &tables[best]) ? c : best;
    }
    *rival = 0;
    for (int c = 0; c < CANDIDATES; c++)
        if (c != best && is_rival(&tables[c], &tables[best]))
            *rival = LL_SEPARATORS[c];
    if (tables[best].exists && LL_SEPARATORS[best] != ',')
        return LL_SEPARATORS[best];
    return is_one_column(text) ? LL_NO_SEPARATOR : ',';
}
