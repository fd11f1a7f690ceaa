#include "import/tables.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define FROM_WORDS                                                                                 \
    "from|source|src|origin|start|fromnode|sourcenode|srcnode|node1|nodea|city1|site1|sitea|aend|" \
    "sourceid|srcid|fromid|startnode|fromcity|fromsite|originnode|anode"
#define TO_WORDS                                                                                   \
    "to|target|dst|dest|destination|end|tonode|targetnode|dstnode|destinationnode|node2|nodeb|"    \
    "city2|site2|siteb|bend|targetid|dstid|destinationid|toid|endnode|tocity|tosite|bnode|"        \
    "zend|nodez|sitez|znode"

bool import_is_heading(const char *heading, const char *words)
{
    char plain[IMPORT_LONGEST_NAME];
    size_t size = 0;
    for (; *heading && !strchr("([/", *heading) && size < sizeof plain; heading++)
        if (!strchr(" _-#.", *heading))
            plain[size++] = (char)tolower((unsigned char)*heading);
    while (*words) {
        const size_t length = strcspn(words, "|");
        if (length == size && memcmp(words, plain, size) == 0)
            return true;
        words += length + (words[length] == '|');
    }
    return false;
}

int import_column_of(const ll_csv *csv, int row, const char *words)
{
    for (int column = 0; column < csv->rows[row].count; column++)
        if (import_is_heading(ll_csv_cell(csv, row, column), words))
            return column;
    return IMPORT_NO_COLUMN;
}

int import_find_ends(const ll_csv *csv, int *from, int *to)
{
    for (int row = 0; row < csv->row_count; row++) {
        *from = import_column_of(csv, row, FROM_WORDS);
        *to = import_column_of(csv, row, TO_WORDS);
        if (*from != IMPORT_NO_COLUMN && *to != IMPORT_NO_COLUMN)
            return row;
    }
    return -1;
}

bool import_is_missing(const char *text)
{
    static const char *const marks[] = {"",    "-",    "--",  "–",    "—",   "NA",
                                        "N/A", "#N/A", "NaN", "NULL", "None"};
    for (size_t m = 0; m < sizeof marks / sizeof *marks; m++)
        if (strcasecmp(text, marks[m]) == 0)
            return true;
    return false;
}

double *import_column(ll_csv *csv, int column, const import_file *file, ll_arena *arena)
{
    double *values = LL_NEW(arena, double, csv->row_count);
    if (!values) {
        import_out_of_memory(file);
        return NULL;
    }
    for (int row = 0; row < csv->row_count; row++)
        values[row] = NAN;
    for (int row = csv->first_row; column != IMPORT_NO_COLUMN && row < csv->row_count; row++)
        if (import_is_missing(ll_csv_cell(csv, row, column)))
            ll_csv_clear_cell(csv, row, column);
    const bool is_read =
        column == IMPORT_NO_COLUMN || ll_csv_numbers(csv, column, values, file->diagnostics);
    return is_read ? values : NULL;
}
