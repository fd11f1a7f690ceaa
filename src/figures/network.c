#include "src/figures/network.h"

#include "src/figures/graph.h"
#include "src/study/shortlist.h"
#include "src/text/number.h"

#include <math.h>
#include <stdlib.h>

static bool has_several_links(const ll_results *results)
{
    const ll_row second = {.of = LL_OF_LINK, .index = 1, .measure = LL_UTILIZATION};
    for (int p = 0; p < results->point_count; p++)
        if (ll_point_row(&results->points[p], second))
            return true;
    return false;
}

static int point_of_most_blocking(const ll_results *results)
{
    int worst = 0;
    double most = 0;
    for (int p = 0; p < results->point_count; p++) {
        const ll_point_result *point = &results->points[p];
        double sum = 0;
        for (int r = 0; r < point->row_count; r++)
            if (point->rows[r].row.measure == LL_CALL_CONGESTION)
                sum += fmax(ll_best_value(point, &point->rows[r]), 0);
        worst = sum > most ? p : worst;
        most = fmax(most, sum);
    }
    return worst;
}

/* Which answer ll_best_value() gives for the row. */
static const char *source_of(const ll_point_result *point, const ll_result_row *row)
{
    if (!isnan(row->simulated))
        return "simulated";
    if (!isnan(row->exact))
        return "exact chain";
    for (int f = 0; f < point->formula_count; f++)
        if (!isnan(ll_formula_value(point, row, f)))
            return point->formulas[f].is_exact ? "exact formula" : "approximate formula";
    return "not computed";
}

static int busiest_first(const void *left, const void *right)
{
    const ll_drawn_link *one = left, *other = right;
    const double a = fmax(one->share, -1), b = fmax(other->share, -1);
    return a != b ? (a < b) - (a > b) : one->link - other->link;
}

static void describe_point(const ll_sweep *sweep, int point, ll_buffer *caption)
{
    for (int a = 0; a < sweep->axis_count; a++)
        ll_buffer_printf(caption, "%s %s = %s",
                         a ? "," : " It shows the point with the most blocking:",
                         sweep->axes[a].name, ll_axis_label(&sweep->axes[a], point)->text);
    ll_buffer_printf(caption, "%s", sweep->axis_count ? "." : "");
}

static void draw(const ll_results *results, int number, ll_graph graph, ll_buffer *caption)
{
    const ll_system *system = graph.system;
    const ll_point_result *point = &results->points[number];
    ll_drawn_link *links = LL_NEW(graph.arena, ll_drawn_link, system->link_count);
    const ll_result_row *rows = &point->rows[ll_row_of(system, LL_OF_LINK, 0, LL_UTILIZATION)];
    if (!links)
        return;
    bool has_nodes = true;
    for (int l = 0; l < system->link_count; l++) {
        links[l] = (ll_drawn_link){l, ll_best_value(point, &rows[l]) / system->links[l].capacity};
        has_nodes &= system->links[l].from && system->links[l].to;
    }
    const int most = has_nodes ? LL_MOST_DRAWN_EDGES : LL_MOST_DRAWN_BOXES;
    ll_message heading =
        ll_say("Share of each link's capacity in use (%s)", source_of(point, rows));
    if (results->point_count > 1)
        ll_describe(&heading, "%s, at point %d", heading.text, number + 1);
    if (system->link_count > most) {
        qsort(links, (size_t)system->link_count, sizeof *links, busiest_first);
        ll_describe(&heading, "%s<br/>The %s busiest of %s links", heading.text,
                    ll_format_count(most).text, ll_format_count(system->link_count).text);
    }
    graph.links = links;
    graph.count = system->link_count < most ? system->link_count : most;
    graph.heading = heading.text;
    if (has_nodes) {
        ll_write_graph_of_nodes(&graph);
        ll_buffer_printf(caption, "The network's nodes and links.");
    } else {
        const bool is_whole = ll_write_graph_of_routes(&graph);
        ll_buffer_printf(caption,
                         "Each box is a link. A line joins links that follow each other on a "
                         "route, and a dashed line leads from a route to its alternative.%s Give "
                         "every link a from and a to, and the nodes are drawn instead.",
                         is_whole ? "" : " Some lines are left out.");
    }
    describe_point(&results->scenario->sweep, number, caption);
}

ll_status ll_write_network(const ll_results *results, ll_buffer *graph, ll_buffer *caption,
                           ll_error *error)
{
    if (!has_several_links(results))
        return LL_OK;
    const int point = point_of_most_blocking(results);
    ll_system system;
    ll_settings settings;
    ll_arena arena = {0};
    ll_status status = ll_scenario_point(results->scenario, point, &system, &settings, error);
    if (status == LL_OK && system.link_count > 1)
        draw(results, point, (ll_graph){.system = &system, .text = graph, .arena = &arena},
             caption);
    if (arena.failed || graph->failed || caption->failed)
        status = ll_no_memory(error);
    ll_arena_free(&arena);
    ll_system_free(&system);
    return status;
}
