/* What the libFuzzer targets share. `make fuzz` builds and runs them. */
#ifndef LL_TESTS_FUZZ_H
#define LL_TESTS_FUZZ_H

#include "tests/support/reading.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts, saying why, so that libFuzzer keeps the input. */
void insist(bool holds, const char *claim);
#define INSIST(claim) insist(claim, #claim)

/* What every data file holds: the targets open no file that an input names. */
void set_data_file(const uint8_t *data, size_t size);

/* What the file of this one name holds instead. */
#define SECOND_FILE "second file"
void set_second_file(const uint8_t *data, size_t size);

/* Reads a scenario. A refusal must say why. What is accepted must be a valid system that means
 * the same once it is saved and read again. `sets` is cut up in place, and may be NULL. */
void try_scenario(const char *bytes, size_t size, char *sets);

#endif
