/* A resolved system as JSON, with a scenario file's keys and every default filled in. */
#ifndef LL_REPORT_SYSTEM_JSON_H
#define LL_REPORT_SYSTEM_JSON_H

#include "model/system.h"

#include <jansson.h>

/* Each returns a new reference, or NULL when out of memory. */
json_t *ll_system_json(const ll_system *system);

/* null for NaN. */
json_t *ll_json_number(double value);

/* These take over both references, and return the first. If either is NULL or memory runs out,
 * they free both and return NULL, so a chain of them needs one check at its end. */
json_t *ll_json_append(json_t *array, json_t *entry);
json_t *ll_json_with(json_t *object, const char *key, json_t *value);

#endif
