/* A CSV file with a row for each link. */
#include "import/readers.h"

#include "import/tables.h"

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
    for (int column = 0; column < csv->rows[header].count; column++) {
        bool is_read = !*ll_csv_cell(csv, header, column);
        for (int c = 0; c < COLUMNS; c++)
            is_read |= columns[c] == column;
        if (!is_read)
            IMPORT_WARN(file, csv->rows[header].line,
                        "column '%.80s' is not read; those that are: from, to, length, capacity "
                        "and name",
                        ll_csv_cell(csv, header, column));
    }
}

static bool find_columns(ll_csv *csv, const import_file *file, int *columns)
{
    const int header = import_find_ends(csv, &columns[FROM], &columns[TO]);
    csv->first_row = header + 1;
    if (header >= 0) {
        columns[LENGTH] = import_column_of(csv, header, IMPORT_LENGTH_WORDS);
        if (columns[LENGTH] == IMPORT_NO_COLUMN)
            columns[LENGTH] = import_column_of(csv, header, "weight");
        columns[CAPACITY] = import_column_of(csv, header, IMPORT_CAPACITY_WORDS);
        columns[NAME] = import_column_of(csv, header, "name|link|linkname|label|id|linkid");
        warn_of_unread_columns(csv, header, columns, file);
        return ll_csv_check_widths(csv, file->diagnostics);
    }
    for (int row = 0; row < csv->row_count; row++)
        if (csv->rows[row].count < 2 || csv->rows[row].count > CAPACITY + 1)
            return IMPORT_REFUSE(file, csv->rows[row].line,
                                 "this is not GML, GraphML, SNDlib's format, Flex Net Sim's JSON "
                                 "or an edge list in CSV; start an edge list with a header such as "
                                 "from,to,length,capacity");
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
    const double *capacities = import_column(csv, columns[CAPACITY], file, &network->arena);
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

bool import_read_edge_list(const import_file *file, import_network *network)
{
    ll_csv csv = {0};
    network->is_edge_list = true;
    network->capacity = "capacity";
    const bool is_read =
        ll_csv_parse(file->name, file->text, strlen(file->text), &csv, file->diagnostics) &&
        read_links(&csv, file, network);
    ll_csv_free(&csv);
    return is_read;
}
