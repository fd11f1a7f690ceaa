/* JSON written a member at a time, so that memory does not grow with the results. */
#ifndef LL_REPORT_JSON_WRITER_H
#define LL_REPORT_JSON_WRITER_H

#include "src/config/sweep.h"
#include "src/report/system_json.h"

#include <stdint.h>
#include <stdio.h>

/* After a failure nothing more is written, so the text stays invalid. */
typedef struct {
    FILE *out;
    bool failed;
} ll_json_writer;

/* Takes over the value; NULL is a failure. */
void ll_json_put(ll_json_writer *stream, const char *before, json_t *value);
void ll_json_put_text(const ll_json_writer *stream, const char *text);

/* Write errors are left for the owner of the file to find. */
ll_status ll_json_status(const ll_json_writer *stream, ll_error *error);

/* Jansson's integers are signed, so the upper half of the seeds is written as text. */
json_t *ll_json_seed(uint64_t seed);

/* Each axis's name with its label at the point. */
json_t *ll_json_axes(const ll_sweep *sweep, int point);

#endif
