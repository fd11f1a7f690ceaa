/* A CSV file with a row for each link. */
#include "import/readers.h"

#include "import/tables.h"
#include "src/config/csv_cell.h"
#include "src/config/csv_separator.h"

#include <ctype.h>
#include <string.h>

enum { FROM, TO, LENGTH, CAPACITY, NAME, COLUMNS };

static bool take_end(const ll_csv *csv, int row, int column, const import_file *file,
                     import_network *network, int *node)
{
    const int line = csv->rows[row].line;
    const char *id = ll_csv_cell(csv, row, column);
    if (!*id)
        return IMPORT_REFUSE(file, line, "a link needs a node at each end, as in A,B");
    *node = import_find_node(network, IMPORT_BY_ID, id);
    if (*node != IMPORT_NO_NODE)
        return true;
    const int alike = import_find_node(network, IMPORT_BY_NAME, id);
    if (alike != IMPORT_NO_NODE)
        IMPORT_WARN(file, line,
                    "'%.80s' and '%.80s' are two nodes; if they are one, spell them alike",
                    network->nodes[alike].name, id);
    *node = network->node_count;
    return import_add_node(network, file, line, id, NULL);
}

static void warn_of_unread_columns(const ll_csv *csv, int header, const int *columns,
                                   const import_file *file)
{
    ll_message unread = {""};
    for (int column = 0; column < csv->rows[header].count; column++) {
        bool is_read = !*ll_csv_cell(csv, header, column);
        for (int c = 0; c < COLUMNS; c++)
            is_read |= columns[c] == column;
        if (!is_read)
            unread = ll_say("%.200s%s'%.40s'", unread.text, *unread.text ? ", " : "",
                            ll_csv_cell(csv, header, column));
    }
    if (*unread.text)
        IMPORT_WARN(file, csv->rows[header].line,
                    "columns that are not read: %s; those that are: from, to, length, capacity "
                    "and name",
                    unread.text);
}

/* A node may be named #1. */
static bool is_comment(const char *start)
{
    return *start == '#' && !isdigit((unsigned char)start[1]);
}

static void drop_comments(ll_csv *csv, const import_file *file)
{
    int kept = csv->first_row, like_link = 0;
    for (int row = csv->first_row; row < csv->row_count; row++) {
        const char *start = ll_csv_cell(csv, row, 0);
        if (!is_comment(start))
            csv->rows[kept++] = csv->rows[row];
        else if (start[1] && start[1] != ' ' && csv->rows[row].count > 1 && !like_link++)
            IMPORT_WARN(file, csv->rows[row].line, "rows that start with # are taken as comments");
    }
    csv->row_count = kept;
}

/* Ends with other headings, such as u,v, are known by the length or capacity after them. */
static int find_header(const ll_csv *csv, const import_file *file, int *columns)
{
    const int header = import_find_ends(csv, &columns[FROM], &columns[TO]);
    for (int row = 0; header < 0 && row < csv->row_count; row++) {
        if (import_column_of(csv, row, IMPORT_LENGTH_WORDS "|weight|" IMPORT_CAPACITY_WORDS) !=
            LENGTH)
            continue;
        columns[FROM] = FROM;
        columns[TO] = TO;
        IMPORT_WARN(file, csv->rows[row].line,
                    "'%.40s' and '%.40s' are taken as the links' ends; the headings from and to "
                    "say so",
                    ll_csv_cell(csv, row, FROM), ll_csv_cell(csv, row, TO));
        return row;
    }
    return header;
}

static bool read_header(ll_csv *csv, int header, const import_file *file, int *columns)
{
    const ll_csv_row *row = &csv->rows[header];
    if (header && row[-1].count == row->count && row[-1].line + 1 == row->line &&
        !is_comment(ll_csv_cell(csv, header - 1, 0)))
        IMPORT_WARN(file, row->line,
                    "this row is taken as the header, and what is above it as a title; if it is a "
                    "link, start the file with the header from,to");
    columns[LENGTH] = import_column_of(csv, header, IMPORT_LENGTH_WORDS);
    if (columns[LENGTH] == IMPORT_NO_COLUMN)
        columns[LENGTH] = import_column_of(csv, header, "weight");
    columns[CAPACITY] = import_column_of(csv, header, IMPORT_CAPACITY_WORDS);
    columns[NAME] = import_column_of(csv, header, "name|link|linkname|label|id|linkid");
    warn_of_unread_columns(csv, header, columns, file);
    ll_csv_drop_repeated_headers(csv);
    return ll_csv_check_widths(csv, file->diagnostics);
}

/* Square, with the same names along the top and down the left, or with zeros on the diagonal. */
static bool is_matrix(const ll_csv *csv)
{
    bool is_named = csv->row_count > 2, is_bare = is_named;
    for (int row = 0; row < csv->row_count; row++) {
        is_named &= !row || !strcmp(ll_csv_cell(csv, row, 0), ll_csv_cell(csv, 0, row));
        is_bare &=
            csv->rows[row].count == csv->row_count && !strcmp(ll_csv_cell(csv, row, row), "0");
    }
    return is_bare || (is_named && csv->rows[0].count == csv->row_count &&
                       !ll_is_cell_value(ll_csv_cell(csv, 0, 0)));
}

static bool find_columns(ll_csv *csv, const import_file *file, int *columns)
{
    const int header = find_header(csv, file, columns);
    csv->first_row = header + 1;
    drop_comments(csv, file);
    if (header >= 0)
        return read_header(csv, header, file, columns);
    if (is_matrix(csv))
        return IMPORT_REFUSE(file, csv->rows[0].line,
                             "this is a matrix; write a row for each link, below a header such as "
                             "from,to,length, and give a matrix of traffic with --traffic");
    for (int row = 0; row < csv->row_count; row++) {
        if (strstr(ll_csv_cell(csv, row, 0), " {'") || *ll_csv_cell(csv, row, LENGTH) == '{')
            return IMPORT_REFUSE(file, csv->rows[row].line,
                                 "NetworkX's attributes in { } are not read; save the graph with "
                                 "write_graphml or write_weighted_edgelist");
        if (csv->rows[row].count < 2 || csv->rows[row].count > CAPACITY + 1)
            return IMPORT_REFUSE(file, csv->rows[row].line,
                                 "this is not GML, GraphML, SNDlib's format, Flex Net Sim's JSON "
                                 "or an edge list in CSV; start an edge list with a header such as "
                                 "from,to,length,capacity");
    }
    IMPORT_WARN(file, 0,
                "no header was found, so every row is a link, with the columns "
                "from,to,length,capacity; a header with those words says so");
    for (int c = 0; c < COLUMNS; c++)
        columns[c] = c == NAME ? IMPORT_NO_COLUMN : c;
    return true;
}

static bool read_links(ll_csv *csv, const import_file *file, import_network *network)
{
    int columns[COLUMNS];
    if (!find_columns(csv, file, columns))
        return false;
    const double *lengths = import_column(csv, columns[LENGTH], file, &network->arena);
    const double *capacities =
        import_column(csv, network->skips_capacities ? IMPORT_NO_COLUMN : columns[CAPACITY], file,
                      &network->arena);
    if (!lengths || !capacities)
        return false;
    for (int row = csv->first_row; row < csv->row_count; row++) {
        import_link link = {
            .length = lengths[row], .capacity = capacities[row], .line = csv->rows[row].line};
        if (columns[NAME] != IMPORT_NO_COLUMN)
            link.name = import_tidy_name(network, ll_csv_cell(csv, row, columns[NAME]));
        if (!take_end(csv, row, columns[FROM], file, network, &link.from) ||
            !take_end(csv, row, columns[TO], file, network, &link.to) ||
            !import_add_link(network, file, link))
            return false;
    }
    return true;
}

/* NetworkX and igraph put blanks between the cells. That is the separator where there is no other.
 */
static const char *with_commas(const char *text, ll_arena *arena)
{
    int rows = 0;
    for (const char *line = text; *line; line += *line == '\n') {
        const size_t length = strcspn(line, "\n");
        if (!is_comment(line) && strcspn(line, LL_SEPARATORS "\"\n") < length)
            return text;
        rows += length && !is_comment(line);
        line += length;
    }
    if (rows < 2)
        return text;
    char *copy = ll_arena_printf(arena, "%s", text);
    for (char *at = copy; at && *at; at++) {
        if (is_comment(at) && (at == copy || at[-1] == '\n'))
            at += strcspn(at, "\n") - 1;
        else if (*at != ' ' && *at != '\n' && at[1] == ' ')
            *++at = ',';
    }
    return copy;
}

bool import_read_edge_list(const import_file *file, import_network *network)
{
    ll_csv csv = {0};
    network->is_edge_list = true;
    network->capacity = "capacity";
    const char *text = with_commas(file->text, &network->arena);
    if (!text)
        return import_out_of_memory(file);
    const bool is_read = ll_csv_parse(file->name, text, strlen(text), &csv, file->diagnostics) &&
                         read_links(&csv, file, network);
    ll_csv_free(&csv);
    return is_read;
}
