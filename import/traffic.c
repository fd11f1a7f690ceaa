/* Traffic in CSV: a list with a row for each pair, or a matrix with the nodes' names along its top
 * and down its left side. */
#include "import/readers.h"

#include "import/tables.h"
#include "src/config/csv_cell.h"

#include <math.h>
#include <string.h>

#define LOAD_WORDS                                                                                 \
    "load|demand|traffic|erlangs|erlang|erl|value|offeredload|offeredtraffic|offered|"             \
    "volume|amount|demandvalue|loaderl|loaderlangs|trafficerl|trafficerlangs"

static bool read_list(ll_csv *csv, int from, int to, int amount, const import_file *file,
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

/* Finds the node that heads a row or a column. `is_seen` has a flag for each node. */
static bool take_heading(const import_network *network, const import_file *file, int line,
                         const char *text, bool *is_seen, int *node)
{
    if (!import_need_node(network, file, line, IMPORT_BY_NAME, text, node))
        return false;
    if (is_seen[*node])
        return IMPORT_REFUSE(file, line,
                             "'%.80s' heads two rows or two columns; write each node's name once "
                             "along the top, and once down the left",
                             text);
    is_seen[*node] = true;
    return true;
}

static bool read_matrix_column(ll_csv *csv, int column, int to, const int *sources,
                               const import_file *file, import_network *network)
{
    /* People put a cross or the like where a node meets itself. */
    for (int row = csv->first_row; row < csv->row_count; row++)
        if (sources[row] == to && !strpbrk(ll_csv_cell(csv, row, column), "0123456789"))
            ll_csv_clear_cell(csv, row, column);
    const double *amounts = import_column(csv, column, file, &network->arena);
    if (!amounts)
        return false;
    for (int row = csv->first_row; row < csv->row_count; row++) {
        const import_demand demand = {sources[row], to, amounts[row], csv->rows[row].line};
        if (!isnan(demand.amount) && !import_add_demand(network, file, demand))
            return false;
    }
    return true;
}

static bool is_node(const ll_csv *csv, int row, int column, const import_network *network)
{
    return import_find_node(network, IMPORT_BY_NAME, ll_csv_cell(csv, row, column)) !=
           IMPORT_NO_NODE;
}

/* The first row with a node past its first cell, or row_count. */
static int find_top(const ll_csv *csv, const import_network *network)
{
    for (int row = 0; row < csv->row_count; row++)
        for (int column = 1; column < csv->rows[row].count; column++)
            if (is_node(csv, row, column, network))
                return row;
    return csv->row_count;
}

/* With a node in the corner, this is a list. With a number there, the top row may be traffic that
 * only looks like nodes' numbers, unless it has all of them. */
static bool lacks_header(const ll_csv *csv, int top, const import_network *network)
{
    return top == csv->row_count || is_node(csv, top, 0, network) ||
           (ll_is_cell_value(ll_csv_cell(csv, top, 0)) &&
            csv->rows[top].count <= network->node_count);
}

static bool read_matrix(ll_csv *csv, const import_file *file, import_network *network)
{
    const int header = find_top(csv, network);
    if (lacks_header(csv, header, network))
        return IMPORT_REFUSE(file, header < csv->row_count ? csv->rows[header].line : 0,
                             "the traffic needs a header; write from,to,load above a list, or the "
                             "nodes' names along the top and down the left of a matrix, with an "
                             "empty corner");
    csv->first_row = header + 1;
    int *sources = LL_NEW(&network->arena, int, csv->row_count);
    bool *has_row = LL_NEW(&network->arena, bool, network->node_count);
    bool *has_column = LL_NEW(&network->arena, bool, network->node_count);
    if (!sources || !has_row || !has_column)
        return import_out_of_memory(file);
    if (!ll_csv_check_widths(csv, file->diagnostics))
        return false;
    for (int row = csv->first_row; row < csv->row_count; row++)
        if (!take_heading(network, file, csv->rows[row].line, ll_csv_cell(csv, row, 0), has_row,
                          &sources[row]))
            return false;
    for (int column = 1, to = IMPORT_NO_NODE; column < csv->rows[header].count; column++)
        if (!take_heading(network, file, csv->rows[header].line, ll_csv_cell(csv, header, column),
                          has_column, &to) ||
            !read_matrix_column(csv, column, to, sources, file, network))
            return false;
    return true;
}

static bool read_table(ll_csv *csv, const import_file *file, import_network *network)
{
    int from = IMPORT_NO_COLUMN, to = IMPORT_NO_COLUMN;
    const int header = import_find_ends(csv, &from, &to);
    if (header < 0)
        return read_matrix(csv, file, network);
    const int amount = import_column_of(csv, header, LOAD_WORDS);
    if (amount == IMPORT_NO_COLUMN)
        return IMPORT_REFUSE(file, csv->rows[header].line,
                             "no column holds the traffic; head one with the word load");
    csv->first_row = header + 1;
    ll_csv_drop_repeated_headers(csv);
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
