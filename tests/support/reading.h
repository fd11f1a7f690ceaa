/* What the readers' tests and fuzzers share. */
#ifndef LL_TESTS_READING_H
#define LL_TESTS_READING_H

#include "src/config/scenario.h"

/* Appends every value of a point, so that equal text means an equal system and settings. */
void describe_point(const ll_scenario *scenario, int point, ll_buffer *text);

/* Reads bytes as the file at `path`. `sets` has a KEY=VALUE a line, and is cut up in place. */
ll_status read_with_sets(const char *path, const char *bytes, size_t size, char *sets,
                         ll_scenario *scenario, ll_diagnostics *diagnostics);

/* Appends every message, a line each. */
void list_messages(const ll_diagnostics *diagnostics, ll_buffer *text);

typedef struct {
    ll_status status;
    ll_buffer messages;
    ll_buffer meaning; /* the title, and each point with its labels; empty after an error */
} reading;

/* Reads bytes as the file test.cfg. Free with reading_free(). */
reading read_bytes(const char *bytes, size_t size, const char *sets);
void reading_free(reading *self);

#endif
