#include "import/import.h"

#include "import/lengths.h"
#include "import/readers.h"
#include "import/settle.h"
#include "src/config/scenario.h"
#include "src/text/decode.h"
#include "src/text/number.h"

#include <string.h>

typedef struct {
    const import_request *request;
    ll_diagnostics *diagnostics;
    import_network network;
    import_plan plan;
    import_basis basis;
    ll_buffer text; /* of the file that is being read */
} job;

static bool open_file(job *self, const char *path, import_file *file)
{
    ll_buffer bytes = {0};
    ll_error error;
    ll_origin origin = {strcmp(path, "-") ? path : "<stdin>", 0};
    ll_buffer_clear(&self->text);
    ll_status status = ll_read_file(path, &bytes, &error);
    if (status == LL_OK)
        status = ll_decode(ll_buffer_text(&bytes), bytes.size, &self->text, &origin.line, &error);
    ll_buffer_free(&bytes);
    *file = (import_file){origin.file, ll_buffer_text(&self->text), self->diagnostics};
    return ll_report_status(self->diagnostics, origin, status, &error);
}

static bool read_services(job *self)
{
    const import_request *request = self->request;
    import_file file = {"--bandwidths", request->bandwidths ? request->bandwidths : "1",
                        self->diagnostics};
    if (!request->bit_rates)
        return import_read_bandwidths(&file, &self->plan.services, &self->network.arena);
    return open_file(self, request->bit_rates, &file) &&
           import_read_bit_rates(&file, &self->network, &self->plan.services);
}

static bool make_plan(job *self, const ll_observer *observer, import_file *topology)
{
    const import_request *request = self->request;
    import_network *network = &self->network;
    import_pairs *pairs = &self->plan.pairs;
    import_file other;
    network->skips_capacities = request->capacity > 0;
    if (!open_file(self, request->network, topology) || !import_read_network(topology, network))
        return false;
    topology->text = NULL; /* the next file takes its place */
    return import_settle_links(request, topology, network) &&
           import_fill_lengths(network, topology, request->bit_rates, &self->basis) &&
           (!request->traffic ||
            (open_file(self, request->traffic, &other) && import_read_traffic(&other, network))) &&
           read_services(self) &&
           import_list_pairs(network, topology, self->plan.services.count, pairs) &&
           (request->routes
                ? open_file(self, request->routes, &other) &&
                      import_read_routes(network, &other, request->paths, pairs)
                : import_find_paths(network, topology, request->paths, observer, pairs)) &&
           import_settle_traffic(request, topology, &self->plan);
}

static const char *file_name(job *self, const char *path)
{
    return import_tidy_name(&self->network, strrchr(path, '/') ? strrchr(path, '/') + 1 : path);
}

static void write_heading(job *self, const import_file *topology, ll_buffer *out)
{
    static const char *const bases[] = {
        [IMPORT_GIVEN] = "the links' lengths",
        [IMPORT_GREAT_CIRCLES] = "great-circle distance between the nodes",
        [IMPORT_STRAIGHT_LINES] = "straight lines between the nodes",
        [IMPORT_HOPS] = "hops"};
    const import_network *network = &self->network;
    double load = 0;
    for (int p = 0; p < self->plan.pairs.count; p++)
        load += self->plan.pairs.listed[p].weight;
    ll_buffer_printf(out, "# Imported from %s: %d nodes and %d %s links.\n",
                     file_name(self, topology->name), network->node_count, network->link_count,
                     network->is_directed ? "one-way" : "two-way");
    ll_buffer_printf(out, "# Traffic: %.9g erlangs in all, spread %s over %s pairs of nodes.\n",
                     load, network->demand_count ? "by the demands" : "evenly",
                     ll_format_count(self->plan.pairs.count).text);
    ll_buffer_printf(
        out, "# Paths: %d for each pair, where it has so many; %s %s.\n", self->request->paths,
        self->request->routes ? "the first in" : "the shortest by",
        self->request->routes ? file_name(self, self->request->routes) : bases[self->basis]);
}

static bool reads_back(const import_file *topology, const ll_buffer *text)
{
    ll_scenario scenario = {0};
    ll_diagnostics found = {0};
    ll_error error = {.cause = ll_say("it has more than %d MiB", LL_MAX_FILE_BYTES >> 20)};
    ll_status status = LL_TOO_LARGE;
    if (text->size <= LL_MAX_FILE_BYTES) {
        ll_scenario_parse("the scenario", text->bytes, text->size, NULL, 0, &scenario, &found);
        status = ll_first_error(&found, &error);
    }
    ll_scenario_free(&scenario);
    ll_diagnostics_free(&found);
    if (status == LL_NO_MEMORY)
        return import_out_of_memory(topology);
    return status == LL_OK ||
           IMPORT_REFUSE(topology, 0, "this would make a scenario that is past a limit (%s)",
                         ll_error_text(&error).text);
}

ll_status import_scenario(const import_request *request, const ll_observer *observer,
                          ll_buffer *scenario, ll_diagnostics *diagnostics)
{
    job self = {.request = request, .diagnostics = diagnostics};
    self.plan = (import_plan){.network = &self.network, .spectrum = request->spectrum};
    import_file topology;
    if (make_plan(&self, observer, &topology)) {
        write_heading(&self, &topology, scenario);
        if (!import_write_scenario(&self.plan, scenario) || self.network.arena.failed)
            import_out_of_memory(&topology);
        else
            reads_back(&topology, scenario);
    }
    import_network_free(&self.network);
    ll_buffer_free(&self.text);
    return ll_diagnostics_status(diagnostics);
}
