/* An input is a topology file. After a form feed comes a second file, which is read as the traffic,
 * the routes and the bit rates in turn. */
#include "tests/fuzz/fuzz.h"

#include "import/import.h"

#include <string.h>

static void try_import(import_request request)
{
    ll_buffer scenario = {0};
    ll_diagnostics diagnostics = {0};
    request.network = "network";
    const ll_status status = import_scenario(&request, &(ll_observer){0}, &scenario, &diagnostics);
    INSIST(status == LL_OK ? scenario.size > 0 : diagnostics.count > 0);
    /* Of the scenario's limits, so small a file can pass only the one on the least load. */
    for (int d = 0; d < diagnostics.count; d++) {
        const char *text = diagnostics.listed[d].text;
        insist(!strstr(text, "the scenario:") || strstr(text, "load"), text);
    }
    ll_diagnostics_free(&diagnostics);
    ll_buffer_free(&scenario);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *feed = memchr(data, '\f', size);
    const size_t first = feed ? (size_t)(feed - data) : size;
    set_data_file(data, first);
    if (!feed) {
        try_import((import_request){.paths = 1, .bandwidths = "1,2"});
        try_import((import_request){.capacity = 5, .paths = 3, .is_directed = true});
        return 0;
    }
    set_second_file(feed + 1, size - first - 1);
    try_import((import_request){.capacity = 5, .paths = 1, .traffic = SECOND_FILE});
    try_import((import_request){.capacity = 5, .paths = 2, .routes = SECOND_FILE});
    try_import((import_request){.capacity = 5, .paths = 2, .bit_rates = SECOND_FILE});
    return 0;
}
