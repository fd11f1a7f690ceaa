/* A column of numbers or durations. The column as a whole decides how its marks are read. */
#include "src/config/csv.h"

#include "src/config/csv_cell.h"

#include <math.h>
#include <string.h>

enum { MINUTES_AN_HOUR = 60, SECONDS_A_MINUTE = 60, SECONDS_A_DAY = 24 * 60 * 60 };

/* What a first look at the cells shows. */
typedef struct {
    char sure_mark;          /* the decimal mark of the first cell that has only one reading */
    int doubtful[2];         /* cells such as 1.250, and such as 1,250 */
    int unmarked, ungrouped; /* cells such as 45; cells such as 1250.5 */
    int whole;               /* cells such as 45, but not 0 */
    int clocks[LL_THREE_FIELDS + 1];
    int stretched; /* cells such as 25:10:00, which a spreadsheet makes of a typed 25:10 */
} survey;

typedef struct {
    const ll_csv *csv;
    int column;
    const ll_csv_style *style; /* NULL where cells are plain numbers */
    survey seen;
    char mark;
    bool refuses_doubt;
    ll_csv_rows doubtful, misfits, others, short_clocks, stretched_clocks, plain_among_clocks;
} reader;

static bool may_be_stretched(ll_clock_time time)
{
    return time.form == LL_THREE_FIELDS && time.seconds >= SECONDS_A_DAY &&
           fmod(time.seconds, SECONDS_A_MINUTE) == 0;
}

static void look_at(const char *cell, survey *seen)
{
    double by_point = 0, by_comma = 0;
    ll_clock_time time;
    const bool point = ll_read_cell_number(cell, '.', &by_point);
    const bool comma = ll_read_cell_number(cell, ',', &by_comma);
    if (point != comma && !seen->sure_mark)
        seen->sure_mark = point ? '.' : ',';
    if (point && comma && by_point != by_comma)
        seen->doubtful[strchr(cell, ',') != NULL]++;
    else if (point && comma)
        seen->unmarked++;
    seen->whole += point && comma && by_point == by_comma && by_point != 0;
    if (point || comma) {
        seen->ungrouped += strspn(cell, "0123456789") > strlen("999");
    } else if (ll_read_cell_clock(cell, &time)) {
        seen->clocks[time.form]++;
        seen->stretched += may_be_stretched(time);
    }
}

/* With no sure cell, the custom that goes with the separator is followed. Where that would make
 * thousands of every cell, it is too weak a reason. */
static void choose_mark(reader *self)
{
    const survey *seen = &self->seen;
    self->mark =
        self->style && self->style->decimal_mark ? self->style->decimal_mark : seen->sure_mark;
    if (self->mark)
        return;
    self->mark = self->csv->separator == ';' ? ',' : '.';
    self->refuses_doubt = seen->doubtful[self->mark == '.'] && (!self->style || !seen->unmarked);
}

static char other_mark(const reader *self)
{
    return self->mark == ',' ? '.' : ',';
}

/* A mark that the column shows to be decimal leaves the other for thousands, unless some large
 * numbers go without it. */
static bool is_doubtful(const reader *self, const char *cell, double value)
{
    double other = 0;
    if ((self->style && self->style->decimal_mark) ||
        !ll_read_cell_number(cell, other_mark(self), &other) || other == value)
        return false;
    if (strchr(cell, other_mark(self)))
        return !self->seen.sure_mark || self->seen.ungrouped || !self->style;
    return !self->seen.sure_mark && (self->style || self->seen.whole) && !self->refuses_doubt;
}

static double read_clock(reader *self, int row, ll_clock_time time)
{
    const int *clocks = self->seen.clocks;
    if (may_be_stretched(time) && clocks[LL_TWO_FIELDS] &&
        self->seen.stretched == clocks[LL_THREE_FIELDS] &&
        self->style->clock != LL_HOURS_AND_MINUTES)
        ll_csv_note_row(&self->stretched_clocks, row);
    if (time.form != LL_TWO_FIELDS)
        return time.seconds;
    if (!self->style->clock && !clocks[LL_THREE_FIELDS] && !clocks[LL_TWO_FIELDS_AND_FRACTION])
        ll_csv_note_row(&self->short_clocks, row);
    return time.seconds * (self->style->clock == LL_HOURS_AND_MINUTES ? MINUTES_AN_HOUR : 1);
}

static double read_cell(reader *self, int row)
{
    const char *cell = ll_csv_cell(self->csv, row, self->column);
    const int *clocks = self->seen.clocks;
    double value = NAN;
    ll_clock_time time;
    if (!*cell)
        return NAN;
    if (ll_read_cell_number(cell, self->mark, &value)) {
        if (is_doubtful(self, cell, value))
            ll_csv_note_row(&self->doubtful, row);
        if (self->style && !self->style->clock && value != 0 &&
            clocks[LL_TWO_FIELDS] + clocks[LL_TWO_FIELDS_AND_FRACTION] + clocks[LL_THREE_FIELDS])
            ll_csv_note_row(&self->plain_among_clocks, row);
        return value;
    }
    if (self->style && ll_read_cell_clock(cell, &time))
        return read_clock(self, row, time);
    ll_csv_note_row(
        ll_read_cell_number(cell, other_mark(self), &value) ? &self->misfits : &self->others, row);
    return NAN;
}

static const char *first_cell(const reader *self, const ll_csv_rows *rows)
{
    return rows->count ? ll_csv_cell(self->csv, rows->first, self->column) : "";
}

static const char *name_of(char mark)
{
    return mark == ',' ? "comma" : "point";
}

static void report_doubt(const reader *self, ll_diagnostics *diagnostics)
{
    const char *cell = first_cell(self, &self->doubtful);
    const bool is_decimal = strchr(cell, self->mark) != NULL;
    const bool is_error = self->refuses_doubt || (!self->style && !is_decimal);
    const ll_message cause = ll_say("%.40s may have a decimal mark or a thousands mark%s", cell,
                                    is_error     ? ""
                                    : is_decimal ? ", and is read as a decimal"
                                                 : ", and is read as thousands");
    const ll_message advice =
        self->style ? ll_say("to settle it, write decimal_mark = \"%s\" in the distribution for a "
                             "decimal, or decimal_mark = \"%s\" for thousands",
                             name_of(is_decimal ? self->mark : other_mark(self)),
                             name_of(is_decimal ? other_mark(self) : self->mark))
        : !is_error ? ll_say("if it has thousands, save the file with nothing between them")
                    : ll_say("save the file with commas between cells, decimal points and nothing "
                             "between thousands");
    ll_csv_report_rows(self->csv, &self->doubtful, is_error, cause.text, advice.text, diagnostics);
}

static void report(const reader *self, ll_diagnostics *diagnostics)
{
    const ll_csv *csv = self->csv;
    report_doubt(self, diagnostics);
    ll_csv_report_rows(csv, &self->misfits, true,
                       ll_say("%.40s does not fit this column's decimal %ss",
                              first_cell(self, &self->misfits), name_of(self->mark))
                           .text,
                       "use one decimal mark throughout", diagnostics);
    ll_csv_report_rows(
        csv, &self->others, true,
        ll_say("'%.40s' is not a number", first_cell(self, &self->others)).text,
        self->style
            ? "write one such as 83.5 or 0:01:23, with no unit, or leave the cell empty"
            : "write one such as 0.25, with no unit or percent sign, or leave the cell empty",
        diagnostics);
    ll_csv_report_rows(
        csv, &self->short_clocks, false,
        ll_say("%.40s is read as minutes and seconds, but may be hours and minutes",
               first_cell(self, &self->short_clocks))
            .text,
        "to settle it, write clock = \"m:ss\" or clock = \"h:mm\" in the distribution",
        diagnostics);
    ll_csv_report_rows(csv, &self->stretched_clocks, false,
                       ll_say("%.40s is read as hours, but a spreadsheet may have added :00 to "
                              "minutes and seconds",
                              first_cell(self, &self->stretched_clocks))
                           .text,
                       "if so, remove the :00, or use the exchange's own file", diagnostics);
    ll_csv_report_rows(csv, &self->plain_among_clocks, false,
                       ll_say("%.40s stands among clock times, and is read as seconds",
                              first_cell(self, &self->plain_among_clocks))
                           .text,
                       "if that is right, write clock = \"m:ss\" in the distribution", diagnostics);
}

bool ll_csv_durations(const ll_csv *csv, int column, const ll_csv_style *style, double *values,
                      ll_diagnostics *diagnostics)
{
    const long errors = diagnostics->errors;
    reader self = {.csv = csv, .column = column, .style = style};
    for (int r = csv->first_row; r < csv->row_count; r++)
        look_at(ll_csv_cell(csv, r, column), &self.seen);
    choose_mark(&self);
    for (int r = csv->first_row; r < csv->row_count; r++)
        values[r] = read_cell(&self, r);
    report(&self, diagnostics);
    return diagnostics->errors == errors;
}

bool ll_csv_numbers(const ll_csv *csv, int column, double *values, ll_diagnostics *diagnostics)
{
    return ll_csv_durations(csv, column, NULL, values, diagnostics);
}
