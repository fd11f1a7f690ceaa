/* Traffic in CSV: a list with a row for each pair, or a matrix with the nodes' names along its top
 * and down its left side. */
#include "import/readers.h"

#include "import/tables.h"

#include <math.h>
#include <string.h>

static bool read_list(const ll_csv *csv, int from, int to, int amount, const import_file *file,
                      import_network *network)
{
    if (!ll_csv_check_widths(csv, file->diagnostics))
        return false;
    const double *amounts = import_column(csv, amount, file, &network->arena);
    for (int row = csv->first_row; amounts && row < csv->row_count; row++) {
        import_demand demand = {.amount = amounts[row], .line = csv->rows[row].line};
        if (isnan(demand.amount))
            return IMPORT_REFUSE(file, demand.line, "the load is missing; write 0 for none");
        if (!import_need_node(network, file, demand.line, IMPORT_BY_NAME,
                              ll_csv_cell(csv, row, from), &demand.from) ||
            !import_need_node(network, file, demand.line, IMPORT_BY_NAME, ll_csv_cell(csv, row, to),
                              &demand.to) ||
            !import_add_demand(network, file, demand))
            return false;
    }
    return amounts != NULL;
}

/* People put a dash or a cross where a node meets itself, so the rows around it are read apart. */
static bool read_around(const ll_csv *csv, int column, int diagonal, double *amounts,
                        const import_file *file)
{
    const char *own = diagonal < 0 ? "0" : ll_csv_cell(csv, diagonal, column);
    if (strpbrk(own, "0123456789"))
        return ll_csv_numbers(csv, column, amounts, file->diagnostics);
    ll_csv above = *csv, below = *csv;
    above.row_count = diagonal;
    below.first_row = diagonal + 1;
    amounts[diagonal] = 0;
    return ll_csv_numbers(&above, column, amounts, file->diagnostics) &&
           ll_csv_numbers(&below, column, amounts, file->diagnostics);
}

static bool read_matrix_column(const ll_csv *csv, int column, const int *sources, double *amounts,
                               const import_file *file, import_network *network)
{
    const int header = csv->first_row - 1;
    int to = IMPORT_NO_NODE, diagonal = -1;
    if (!import_need_node(network, file, csv->rows[header].line, IMPORT_BY_NAME,
                          ll_csv_cell(csv, header, column), &to))
        return false;
    for (int row = csv->first_row; row < csv->row_count; row++)
        diagonal = sources[row] == to ? row : diagonal;
    if (!read_around(csv, column, diagonal, amounts, file))
        return false;
    for (int row = csv->first_row; row < csv->row_count; row++) {
        const import_demand demand = {sources[row], to, amounts[row], csv->rows[row].line};
        if (!isnan(demand.amount) && !import_add_demand(network, file, demand))
            return false;
    }
    return true;
}

static bool read_matrix(ll_csv *csv, const import_file *file, import_network *network)
{
    int header = 0;
    while (header < csv->row_count &&
           import_find_node(network, IMPORT_BY_NAME, ll_csv_cell(csv, header, 1)) == IMPORT_NO_NODE)
        header++;
    /* With a node in the corner, this is a list that lacks its header. */
    if (header == csv->row_count ||
        import_find_node(network, IMPORT_BY_NAME, ll_csv_cell(csv, header, 0)) != IMPORT_NO_NODE)
        return IMPORT_REFUSE(file, header < csv->row_count ? csv->rows[header].line : 0,
                             "the traffic needs a header; write from,to,load above a list, or the "
                             "nodes' names along the top and down the left of a matrix");
    csv->first_row = header + 1;
    int *sources = LL_NEW(&network->arena, int, csv->row_count);
    double *amounts = LL_NEW(&network->arena, double, csv->row_count);
    if (!sources || !amounts)
        return import_out_of_memory(file);
    if (!ll_csv_check_widths(csv, file->diagnostics))
        return false;
    for (int row = csv->first_row; row < csv->row_count; row++)
        if (!import_need_node(network, file, csv->rows[row].line, IMPORT_BY_NAME,
                              ll_csv_cell(csv, row, 0), &sources[row]))
            return false;
    for (int column = 1; column < csv->rows[header].count; column++)
        if (!read_matrix_column(csv, column, sources, amounts, file, network))
            return false;
    return true;
}

static bool read_table(ll_csv *csv, const import_file *file, import_network *network)
{
    int from = IMPORT_NO_COLUMN, to = IMPORT_NO_COLUMN;
    const int header = import_find_ends(csv, &from, &to);
    if (header < 0)
        return read_matrix(csv, file, network);
    const int amount =
        import_column_of(csv, header, "load|demand|traffic|erlangs|erlang|erl|value|offeredload");
    if (amount == IMPORT_NO_COLUMN)
        return IMPORT_REFUSE(file, csv->rows[header].line,
                             "no column holds the traffic; head one with the word load");
    csv->first_row = header + 1;
    return read_list(csv, from, to, amount, file, network);
}

bool import_read_traffic(const import_file *file, import_network *network)
{
    ll_csv csv = {0};
    ll_buffer_clear(&network->demand_store);
    network->demand_count = 0;
    const bool is_read =
        ll_csv_parse(file->name, file->text, strlen(file->text), &csv, file->diagnostics) &&
        read_table(&csv, file, network);
    ll_csv_free(&csv);
    return is_read && (network->demand_count ||
                       IMPORT_REFUSE(file, 0, "there is no traffic between two nodes here"));
}
