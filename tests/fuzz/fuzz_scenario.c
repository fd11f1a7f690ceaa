/* An input is a scenario file: decoding, the pre-scanner, libconfig, keys, sweeps and rules. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    try_scenario((const char *)data, size, NULL);
    return 0;
}
