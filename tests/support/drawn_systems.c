#include "tests/support/drawn_systems.h"

#include "tests/support/support.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    uint64_t state;
    char text[8192];
    int length;
} draft;

static double uniform(draft *scenario)
{
    uint64_t bits = scenario->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return (double)(bits >> 11) * 0x1p-53;
}

static int between(draft *scenario, int low, int high)
{
    return low + (int)(uniform(scenario) * (high - low + 1));
}

static bool one_in(draft *scenario, int count)
{
    return between(scenario, 1, count) == 1;
}

static double around_one(draft *scenario, double decades)
{
    return pow(10, (uniform(scenario) - 0.5) * decades);
}

LL_PRINTF(2, 3) static void put(draft *scenario, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    scenario->length += vsnprintf(scenario->text + scenario->length,
                                  sizeof scenario->text - scenario->length, format, arguments);
    va_end(arguments);
}

static ll_system finished(const draft *scenario)
{
    return system_from_text("%s", scenario->text);
}

static void put_clumps(draft *scenario)
{
    static const char *const sizes[] = {"\"fixed\"; mean = 2", "\"fixed\"; mean = 6",
                                        "\"geometric\"; mean = 1.7",
                                        "\"list\"; probabilities = [0, 0.6, 0.3, 0, 0.1]"};
    if (one_in(scenario, 3)) {
        put(scenario, "peakedness = %e; ", 1 + uniform(scenario));
        return;
    }
    put(scenario, "batch = { kind = %s; ", sizes[between(scenario, 0, 3)]);
    put(scenario, "blocking = \"%s\"; }; ", one_in(scenario, 2) ? "partial" : "complete");
}

/* Opens a class. Returns its holding time. */
static double put_traffic(draft *scenario, int k, int bandwidth, int capacity, drawn_ranges ranges)
{
    const double holding = around_one(scenario, ranges.holding_decades);
    const double load = around_one(scenario, ranges.load_decades) * capacity / bandwidth / 3;
    put(scenario, "%s{ name = \"c%d\"; bandwidth = %d; holding = %e; ", k ? ",\n" : "", k,
        bandwidth, holding);
    const bool is_finite = one_in(scenario, 3);
    if (is_finite)
        put(scenario, "sources = %d; idle_load = %e; ", between(scenario, 1, capacity), load);
    else
        put(scenario, "load = %e; ", load);
    if (ranges.may_count && !is_finite && !one_in(scenario, 3))
        put_clumps(scenario);
    if (ranges.may_count && one_in(scenario, 3))
        put(scenario, "max_calls = %d; ", between(scenario, 1, capacity / bandwidth + 1));
    if (one_in(scenario, 3))
        put(scenario, "reservation = %d; ", between(scenario, 0, ranges.bandwidth));
    return holding;
}

static void put_modes(draft *scenario, int bandwidth, double holding, int capacity)
{
    const bool retries = one_in(scenario, 2);
    put(scenario, "%s = (", retries ? "retries" : "thresholds");
    for (int m = 0, count = between(scenario, 1, 2), above = 0; m < count && bandwidth > 1; m++) {
        bandwidth = between(scenario, (bandwidth + 1) / 2, bandwidth - 1);
        put(scenario, "%s{ bandwidth = %d; ", m ? ", " : "", bandwidth);
        above += between(scenario, 1, (capacity + 1) / 2);
        if (!retries)
            put(scenario, "above = %d; ", above);
        if (one_in(scenario, 2))
            put(scenario, "holding = %e; ", holding * around_one(scenario, 1));
        put(scenario, "}");
    }
    put(scenario, "); ");
}

ll_system drawn_link(int seed, drawn_ranges ranges)
{
    static const char *const kinds[] = {"stream", "elastic", "adaptive"};
    draft scenario = {.state = seed};
    const int capacity = between(&scenario, (ranges.capacity + 2) / 3, ranges.capacity);
    const int extra = one_in(&scenario, 2) ? between(&scenario, 1, (capacity + 1) / 2) : 0;
    put(&scenario, "link = { capacity = %d; limit = %d; };\nclasses = (\n", capacity,
        capacity + extra);
    for (int k = 0, count = between(&scenario, 2, ranges.classes); k < count; k++) {
        const int bandwidth = between(&scenario, 1, ranges.bandwidth);
        const double holding = put_traffic(&scenario, k, bandwidth, capacity, ranges);
        put(&scenario, "kind = \"%s\"; ", kinds[between(&scenario, extra && !ranges.may_mix, 2)]);
        if (bandwidth > 1 && one_in(&scenario, 3))
            put_modes(&scenario, bandwidth, holding, capacity);
        put(&scenario, "}");
    }
    put(&scenario, ");\n");
    return finished(&scenario);
}

static void put_links(draft *scenario, int least, int most)
{
    put(scenario, "links = (");
    for (int l = 0; l < 3; l++)
        put(scenario, "%s{ name = \"%c\"; capacity = %d; }", l ? ", " : "", 'A' + l,
            between(scenario, least, most));
    put(scenario, ");\n");
}

static void put_route(draft *scenario)
{
    static const char *const routes[] = {"\"A\"", "\"B\"", "\"A\", \"B\"", "\"B\", \"C\"",
                                         "\"C\", \"A\""};
    put(scenario, "route = [%s]; ", routes[between(scenario, 0, 4)]);
}

ll_system drawn_network(int seed, drawn_ranges ranges)
{
    draft scenario = {.state = seed};
    put_links(&scenario, (ranges.capacity + 1) / 2, ranges.capacity);
    put(&scenario, "classes = (\n");
    for (int k = 0, count = between(&scenario, 2, ranges.classes); k < count; k++) {
        put_traffic(&scenario, k, between(&scenario, 1, ranges.bandwidth), ranges.capacity, ranges);
        put_route(&scenario);
        put(&scenario, "}");
    }
    put(&scenario, ");\n");
    return finished(&scenario);
}

/* A closed chain starts at the delay station, where customers overtake one another. */
static void put_step(draft *scenario, int step, int count, bool is_open, bool is_separable)
{
    static const char *const stations[] = {"think", "queue", "queue", "share"};
    const int place = is_open ? 4 : step == 0 ? 0 : between(scenario, 1, 6);
    const bool is_queued = place == 1 || place == 2;
    put(scenario, "%s{ name = \"s%d\"; holding = %e; ", step ? ",\n" : "", step,
        is_separable && is_queued ? 0.7 : around_one(scenario, 2));
    if (place < 4) {
        put(scenario, "station = \"%s\"; ", stations[place]);
    } else {
        put_route(scenario);
        put(scenario, "bandwidth = %d; ", between(scenario, 1, 2));
        put(scenario, "reservation = %d; ", !is_separable && one_in(scenario, 3));
    }
    if (step < count - 1 && one_in(scenario, 2))
        put(scenario,
            "next = ({ to = \"s%d\"; probability = 0.375; }, { to = \"s%d\"; probability = 0.625; "
            "});",
            between(scenario, 0, step), step + 1);
    put(scenario, "}");
}

ll_system drawn_chains(int seed, bool is_separable)
{
    draft scenario = {.state = seed};
    put_links(&scenario, 1, 3);
    put(&scenario, "classes = ({ name = \"c\"; load = 0.8; bandwidth = 2; route = [\"A\"]; });\n"
                   "stations = ({ name = \"think\"; kind = \"delay\"; },\n");
    put(&scenario, "{ name = \"queue\"; kind = \"fcfs\"; servers = %d; },\n",
        between(&scenario, 1, 2));
    put(&scenario, "{ name = \"share\"; kind = \"ps\"; servers = %d; });\nchains = (\n",
        between(&scenario, 1, 2));
    for (int c = 0; c < 2; c++) {
        const bool is_open = c == 1 && one_in(&scenario, 4);
        put(&scenario, "%s{ name = \"k%d\"; %s = %d; steps = (\n", c ? ",\n" : "", c,
            is_open ? "rate" : "population", between(&scenario, 1, 3 - c));
        for (int step = 0, count = between(&scenario, 2, 4 - c); step < count; step++)
            put_step(&scenario, step, count, is_open, is_separable);
        put(&scenario, "); }");
    }
    put(&scenario, ");\n");
    return finished(&scenario);
}
