#include "src/report/cells.h"

#include "src/text/number.h"

#include <assert.h>
#include <math.h>
#include <string.h>

/* From here on a double cannot hold every whole number. */
static const double inexact_wholes = 0x1p53;

static void write_text(FILE *out, const char *text)
{
    /* A spreadsheet runs a cell that starts like a formula, unless an apostrophe leads it. */
    const char first = text[strspn(text, " \t\r\n")];
    const bool is_formula = (first && strchr("=+-@", first)) || *text == '\t' || *text == '\r';
    /* Some spreadsheets split at semicolons and tabs too. */
    const bool is_quoted = strpbrk(text, ",;\t\"\r\n") != NULL;
    fputs(is_quoted ? "\"" : "", out);
    fputs(is_formula ? "'" : "", out);
    for (const char *quote = strchr(text, '"'); quote; quote = strchr(text, '"')) {
        fwrite(text, 1, quote + 1 - text, out);
        fputc('"', out);
        text = quote + 1;
    }
    fputs(text, out);
    fputs(is_quoted ? "\"" : "", out);
}

ll_column *ll_column_at(const ll_cells *cells, int place)
{
    const bool exists = place >= 0 && (size_t)place < cells->columns.size / sizeof(ll_column);
    return exists ? (ll_column *)cells->columns.bytes + place : NULL;
}

static void add_column(ll_cells *cells, const char *name)
{
    const ll_column column = {.name = ll_arena_printf(&cells->arena, "%s", name)};
    ll_buffer_add(&cells->columns, &column, sizeof column);
    cells->failed = cells->columns.failed || cells->arena.failed;
}

static void keep(ll_cells *cells, ll_cell_kind kind, double number, const char *text)
{
    ll_column *column = ll_column_at(cells, cells->place);
    assert(column);
    const int row = cells->lines - 1;
    /* Most cells repeat the one above, and share its copy. */
    const char *above = row ? ((const char **)column->texts.bytes)[row - 1] : "";
    const char *copy = strcmp(above, text) ? ll_arena_printf(&cells->arena, "%s", text) : above;
    column->kind = kind > column->kind ? kind : column->kind;
    ll_buffer_add(&column->numbers, &number, sizeof number);
    ll_buffer_add(&column->texts, (const void *)&copy, sizeof copy);
    cells->failed = column->numbers.failed || column->texts.failed || cells->arena.failed;
}

/* A number may come with its own spelling in `text`. */
static void put(ll_cells *cells, ll_cell_kind kind, double number, const char *text)
{
    if (cells->failed)
        return;
    if (cells->out && cells->place)
        fputc(',', cells->out);
    if (!cells->out && !cells->lines)
        add_column(cells, text);
    else if (!cells->out)
        keep(cells, kind, number, text);
    else if (kind == LL_CELL_TEXT)
        write_text(cells->out, text);
    else
        fputs(*text ? text : ll_format_number(number).text, cells->out);
    cells->place++;
}

void ll_put_text(ll_cells *cells, const char *text)
{
    put(cells, LL_CELL_TEXT, NAN, text);
}

void ll_put_number(ll_cells *cells, double value)
{
    put(cells, LL_CELL_NUMBER, value, "");
}

void ll_put_whole(ll_cells *cells, double value)
{
    put(cells, fabs(value) < inexact_wholes ? LL_CELL_WHOLE : LL_CELL_NUMBER, value, "");
}

void ll_end_line(ll_cells *cells)
{
    assert(cells->failed || !ll_column_at(cells, cells->place));
    if (cells->out && !cells->failed)
        cells->failed = fputc('\n', cells->out) == EOF || ferror(cells->out);
    cells->place = 0;
    cells->lines++;
}

void ll_put_names(ll_cells *cells, const char *names)
{
    for (const char *name = names; *name; name += *name == ',') {
        const int length = (int)strcspn(name, ",");
        ll_put_text(cells, ll_say("%.*s", length, name).text);
        name += length;
    }
}

void ll_put_axis_names(ll_cells *cells, const ll_sweep *sweep)
{
    for (int a = 0; a < sweep->axis_count; a++)
        ll_put_text(cells, sweep->axes[a].name);
}

/* A seed that a double would round stays text. */
static void put_label(ll_cells *cells, const ll_node *label)
{
    const bool has_only_digits = !label->text[strspn(label->text, "-0123456789")];
    double number = NAN;
    if (label->type != LL_NODE_WORD || !ll_parse_number(label->text, &number) ||
        (has_only_digits && number >= inexact_wholes))
        ll_put_text(cells, label->text);
    else
        put(cells, has_only_digits ? LL_CELL_WHOLE : LL_CELL_NUMBER, number, label->text);
}

void ll_put_axes(ll_cells *cells, const ll_sweep *sweep, int point)
{
    for (int a = 0; a < sweep->axis_count; a++)
        put_label(cells, ll_axis_label(&sweep->axes[a], point));
}

void ll_cells_free(ll_cells *cells)
{
    for (int place = 0; ll_column_at(cells, place); place++) {
        ll_buffer_free(&ll_column_at(cells, place)->numbers);
        ll_buffer_free(&ll_column_at(cells, place)->texts);
    }
    ll_buffer_free(&cells->columns);
    ll_arena_free(&cells->arena);
}
