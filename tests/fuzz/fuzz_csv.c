/* An input is a CSV file, read as durations with each way to choose the column. */
#include "tests/fuzz/fuzz.h"

#include <string.h>

#define WITH(column)                                                                               \
    "link = { capacity = 1; }; classes = { bandwidth = 1; load = 1; holding = 1;"                  \
    "distribution = { kind = 'empirical'; file = 'd.csv'; " column " }; };"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const scenarios[] = {WITH(""), WITH("column = 2;"), WITH("column = 'a';")};
    set_data_file(data, size);
    for (size_t i = 0; i < sizeof scenarios / sizeof *scenarios; i++)
        try_scenario(scenarios[i], strlen(scenarios[i]), NULL);
    return 0;
}
