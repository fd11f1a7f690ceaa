#include "import/services.h"

#include "import/json_file.h"
#include "model/limits.h"
#include "src/text/number.h"

#include <math.h>
#include <string.h>

/* Lengths are sums, so one that equals a reach may come out a rounding above it. */
static const double reach_slack = 1e-12;

bool import_read_bandwidths(const import_file *option, import_services *services, ll_arena *arena)
{
    const size_t most = strlen(option->text) + 1;
    import_modulation *modulations = LL_NEW(arena, import_modulation, most);
    *services = (import_services){LL_NEW(arena, import_service, most), 0};
    for (const char *at = option->text; !arena->failed; at++) {
        const size_t length = strcspn(at, ",");
        const size_t blanks = strspn(at, " ");
        uint64_t width = 0;
        if (!ll_parse_whole(ll_say("%.*s", (int)(length - blanks), at + blanks).text, &width) ||
            width < 1 || width > LL_MAX_UNITS)
            return IMPORT_REFUSE(option, 0,
                                 "'%.*s' is not a width; write whole numbers from 1 to %s, with "
                                 "commas between",
                                 (int)length, at, ll_format_count(LL_MAX_UNITS).text);
        for (int s = 0; s < services->count; s++)
            if (modulations[s].bandwidth == (int)width)
                return IMPORT_REFUSE(option, 0, "width %d is there twice; name it once",
                                     (int)width);
        modulations[services->count] = (import_modulation){(int)width, INFINITY};
        services->listed[services->count] = (import_service){
            ll_arena_printf(arena, "width %d", (int)width), &modulations[services->count], 1};
        services->count++;
        at += length;
        if (!*at)
            break;
    }
    return !arena->failed || import_out_of_memory(option);
}

static bool read_modulation(const import_file *file, int line, const char *name,
                            const json_t *given, import_modulation *modulation)
{
    const double slots = json_number_value(json_object_get(given, "slots"));
    const json_t *reach = json_object_get(given, "reach");
    if (slots < 1 || slots > LL_MAX_UNITS || slots != floor(slots) || !json_is_number(reach) ||
        json_number_value(reach) < 0)
        return IMPORT_REFUSE(file, line,
                             "modulation '%.80s' of this bit rate needs whole slots and a reach, "
                             "as in {\"slots\": 4, \"reach\": 2720}; bands are not covered",
                             name);
    *modulation = (import_modulation){(int)slots, json_number_value(reach)};
    return true;
}

static bool read_bit_rate(const import_file *file, int line, const json_t *groups,
                          import_service *service, ll_arena *arena)
{
    size_t count = 0;
    for (size_t g = 0; g < json_array_size(groups); g++)
        count += json_object_size(json_array_get(groups, g));
    if (!count)
        return IMPORT_REFUSE(file, line,
                             "a bit rate needs a list of modulations, as in \"100\": [{\"QPSK\": "
                             "{\"slots\": 4, \"reach\": 2720}}]");
    import_modulation *modulations = LL_NEW(arena, import_modulation, count);
    if (!modulations)
        return import_out_of_memory(file);
    service->modulations = modulations;
    for (size_t g = 0; g < json_array_size(groups); g++) {
        json_t *group = json_array_get(groups, g);
        for (void *each = json_object_iter(group); each; each = json_object_iter_next(group, each))
            if (!read_modulation(file, line, json_object_iter_key(each),
                                 json_object_iter_value(each),
                                 &modulations[service->modulation_count++]))
                return false;
    }
    return true;
}

static bool read_bit_rates(const import_file *file, json_t *root, import_network *network,
                           import_services *services)
{
    ll_arena *arena = &network->arena;
    const int *lines = import_json_lines(file, NULL, json_object_size(root), arena);
    *services = (import_services){LL_NEW(arena, import_service, json_object_size(root)), 0};
    if (!lines || !services->listed)
        return import_out_of_memory(file);
    for (void *each = json_object_iter(root); each; each = json_object_iter_next(root, each)) {
        const int line = lines[services->count];
        const char *rate = json_object_iter_key(each);
        import_service *service = &services->listed[services->count++];
        if (!ll_parse_number(rate, &(double){0}))
            return IMPORT_REFUSE(file, line, "'%.80s' is not a bit rate, such as \"100\"", rate);
        service->name = ll_arena_printf(arena, "%s Gbps", rate);
        if (!read_bit_rate(file, line, json_object_iter_value(each), service, arena))
            return false;
    }
    if (arena->failed)
        return import_out_of_memory(file);
    return services->count || IMPORT_REFUSE(file, 0, "there are no bit rates here");
}

bool import_read_bit_rates(const import_file *file, import_network *network,
                           import_services *services)
{
    json_t *root = import_parse_json(file);
    const bool is_read = root && read_bit_rates(file, root, network, services);
    json_decref(root);
    return is_read;
}

int import_bandwidth_over(const import_service *service, double length)
{
    for (int m = 0; m < service->modulation_count; m++)
        if (length <= service->modulations[m].reach * (1 + reach_slack))
            return service->modulations[m].bandwidth;
    return 0;
}
