/* A resolved system as JSON, with a scenario file's keys and every default filled in. */
#ifndef LL_REPORT_SYSTEM_JSON_H
#define LL_REPORT_SYSTEM_JSON_H

#include "model/system.h"

#include <jansson.h>

/* Each returns a new reference, or NULL when out of memory. */
json_t *ll_system_json(const ll_system *system);

/* null for NaN. */
json_t *ll_json_number(double value);

#endif
