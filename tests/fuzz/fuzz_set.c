/* Each line of an input is one --set, on a link and on a queueing-loss network. */
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

static const char *const scenarios[] = {
    "link = { capacity = 10; limit = 12; }; classes = ("
    "{ name = 'a'; kind = 'elastic'; bandwidth = 3; load = 2; retries = { bandwidth = 2; }; },"
    "{ bandwidth = 2; sources = 4; idle_load = 1; thresholds = { above = 4; bandwidth = 1; }; });"
    "sweep = ({ name = 'T'; key = 'link.limit'; values = [10, 12]; },"
    "{ name = 'x'; points = 2; vary = { key = 'classes.a.load'; from = 1; step = 1; }; });",

    "links = ({ name = 'A'; capacity = 5; }, { name = 'B'; capacity = 7; });"
    "classes = { name = 'a'; bandwidth = 1; load = 2; route = ['A', 'B']; };"
    "stations = { name = 's'; kind = 'ps'; };"
    "chains = { name = 'c'; rate = 0.1; steps = ({ station = 's'; }, { route = 'A'; bandwidth = 1;"
    "next = ({ to = 'step1'; probability = 0.5; }, { to = 'exit'; probability = 0.5; }); }); };",
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (size_t i = 0; i < sizeof scenarios / sizeof *scenarios; i++) {
        char *sets = strndup((const char *)data, size);
        try_scenario(scenarios[i], strlen(scenarios[i]), sets);
        free(sets);
    }
    return 0;
}
